"""Whole walls, which stand alone or in a building."""
