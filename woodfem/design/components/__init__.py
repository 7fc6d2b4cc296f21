"""Sheets, braces and joints as elastic-perfectly-plastic springs, for the hand methods."""
