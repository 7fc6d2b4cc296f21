"""The hand methods against the figures printed in HOWTEC (1999), in its kgf and cm."""

from functools import partial

from woodfem import design
from woodfem.validation.suite.cases import Case, verification

GROUP = "hand methods"


def cases() -> list[Case]:
    check = partial(verification, GROUP)
    sheet = partial(
        design.sheet_stiffness,
        length=91,
        nails_across=7,
        nail_stiffness=535.85,
        shear_rigidity=3600,
    )
    above, below = sheet(height=104.5, nails_up=8), sheet(height=190, nails_up=14)
    strength = design.sheet_yield(
        length=91, height=190, nails_across=7, nails_up=14, nail_yield=102
    )
    found = [
        check("upper-sheet", "stiffness", "kgf/cm", 608.2, above),
        check("lower-sheet", "stiffness", "kgf/cm", 407.56, below),
        check("lower-sheet", "yield_force", "kgf", 612, strength),
    ]
    nails = [
        (x, y) for x in range(0, 61, 15) for y in range(0, 121, 15) if x % 30 == 0 or y % 120 == 0
    ]
    array = design.nail_array(nails, nail_stiffness=344.7, nail_yield=110.3)
    printed = {"Ix_cm2": 54900, "Iy_cm2": 17100, "Zx_cm": 915, "Zy_cm": 570}
    for quantity, value in printed.items():
        name, unit = quantity.split("_")
        found.append(check("nail-array", quantity, unit, value, getattr(array, name.lower())))
    for name, piers, posts, force, sway in (("3PWCO", 2, 4, 930, 1.65), ("3PWLO", 1, 3, 580, 1.64)):
        wall = design.sheets_and_posts(
            sheets_below=piers * below,
            sheets_above=3 * above,
            height_below=190,
            height_above=104.5,
            post_rigidity=posts * 88400 * 10.5**4 / 12,
        )
        found.append(
            check(f"{name}-by-hand", "top_displacement", "cm", sway, force / wall.stiffness)
        )
        if name == "3PWCO":  # The printed shears of 3PWLO contradict its printed displacement.
            found.append(
                check("3PWCO-by-hand", "shear_above", "kgf", 971.41, force * wall.share_above)
            )
            found.append(
                check("3PWCO-by-hand", "shear_below", "kgf", 907.23, force * wall.share_below)
            )
    return found
