"""Sheets nailed to a timber frame."""
