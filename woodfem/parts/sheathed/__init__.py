"""Sheets nailed to a timber frame, as a wall or as a floor."""
