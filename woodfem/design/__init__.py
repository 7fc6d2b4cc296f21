"""Hand formulas and code checks, in N and mm. The names here are public."""

from woodfem.design.walls import (
    nail_array,
    opening_factor,
    sheet_stiffness,
    sheet_yield,
    sheets_and_posts,
)

__all__ = ["nail_array", "opening_factor", "sheet_stiffness", "sheet_yield", "sheets_and_posts"]
