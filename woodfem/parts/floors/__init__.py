"""Floors and roofs, which act in their own plane."""
