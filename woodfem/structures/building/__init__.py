"""A whole building, from its plan."""
