"""The design checks of a house, as tables and as a printable page."""
