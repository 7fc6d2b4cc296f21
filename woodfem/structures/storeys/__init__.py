"""Storey models: masses on springs."""
