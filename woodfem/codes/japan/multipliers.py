"""Statutory wall multipliers, in N and mm.

Source: article 46 of the Enforcement Order and notice 1100 of 1981, as revised in 2025. They were
read second-hand, and this is only a part of the list.
"""

MOST = 7.0
"""The cap on the sum of a wall's multipliers."""
SHEAR_PER_LENGTH = 1.96
"""The allowable shear of a multiplier of 1, in N/mm."""
# By the least thickness of a brace that is 90 mm wide: its multiplier alone, and crossed.
_BRACES = {90: (3.0, 5.0), 45: (2.0, 4.0), 30: (1.5, 3.0), 15: (1.0, 2.0)}
# Material, least thickness, nail, widest spacing and multiplier, for one face. The thicknesses,
# and the row of OSB at 150 mm, are assumed. Any nail is taken to suit gypsum board.
_SHEETS = (
    ("plywood", 9.0, "CN50", 75.0, 3.7),
    ("plywood", 7.5, "CN50", 150.0, 2.5),
    ("plywood", 7.5, "N50", 150.0, 2.5),
    ("OSB", 9.0, "N50", 75.0, 3.7),
    ("OSB", 7.5, "N50", 150.0, 2.5),
    ("gypsum", 12.0, "", 150.0, 0.9),
)


def brace_class(section: tuple[float, float]) -> int:
    """The thickness of the largest listed brace that fits inside a section, or 0 if none does."""
    fitting = (size for size in _BRACES if min(section) >= size and max(section) >= 90)
    return next(fitting, 0)


def brace_multiplier(section: tuple[float, float], given: float | None, is_crossed: bool) -> float:
    """Of the braces of one bay. `given` is a rating of one brace that replaces the table's."""
    single, crossed = _BRACES.get(brace_class(section), (0.0, 0.0))
    if given is not None and given != single:
        single = given
        crossed = 2 * given
    return crossed if is_crossed else single


def tall_brace_factor(length: float, height: float) -> float:
    """3.5·Ld/Ho, at most 1, for a braced bay that is more than 3.2 m high."""
    return min(1.0, 3.5 * length / height) if height > 3200 else 1.0


def sheet_multiplier(material: str, thickness: float, nail: str, spacing: float) -> float:
    """Of one face that is nailed all round. It is 0 if the table has no such sheet."""
    listed = (
        multiplier
        for name, thinnest, its_nail, widest, multiplier in _SHEETS
        if name == material and thickness >= thinnest and spacing <= widest
        if not its_nail or nail.split("-")[0] == its_nail
    )
    return next(listed, 0.0)
