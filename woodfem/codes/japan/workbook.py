"""The standard house of HOWTEC's wall-quantity workbook 1.2.1 (2025), in N and mm.

The workbook turns finishes into weights per floor area on a plan of 6 by 16.5 m. Its rounding of
wall loads up to 10 N/m² is inferred from its worked example.
"""

import math

_LENGTH = 16_500.0
_WIDTH = 6000.0
_OPENINGS = 0.09
# In N/mm².
_CEILING = 100e-6
_WALL_INSULATION = 70e-6
_GLAZING = 400e-6
_INNER_WALLS = 200e-6
FLOOR = 610e-6
LIVE = 600e-6
LIVE_ON_POSTS = 1300e-6
SUGI = 17.7
"""The reference strength Fc of ungraded sugi in compression, in MPa (notice 1452)."""
AREA_ON_A_POST = 5e6
"""The floor that the workbook takes one post to carry."""
_LONG_TERM = 1.1 / 3
_MOST_SLENDERNESS = 150.0


def roof_factor(eaves: float, pitch: float) -> float:
    """The area of the roof over that of the floor. `pitch` is rise over run."""
    covered = (_LENGTH + 2 * eaves) * (_WIDTH + 2 * eaves)
    return covered * math.hypot(1, pitch) / (_LENGTH * _WIDTH)


def roof_load(covering: float, eaves: float, pitch: float) -> float:
    """Per floor area, with the ceiling's insulation, from the covering's weight per roof area."""
    return covering * roof_factor(eaves, pitch) + _CEILING


def wall_load(cladding: float, height: float) -> float:
    """All the walls of a storey per floor area, from the cladding's weight per wall area."""
    outer = 2 * (_LENGTH + _WIDTH) * height / (_LENGTH * _WIDTH)
    parts = (cladding * (1 - _OPENINGS), _WALL_INSULATION * (1 - _OPENINGS), _GLAZING * _OPENINGS)
    rounded = sum(1e-5 * math.ceil(outer * part / 1e-5 - 1e-9) for part in parts)
    return rounded + _INNER_WALLS * height / 2800


def clear_length(height: float, is_under_a_floor: bool) -> float:
    """Of a post between its beams, which the workbook takes as 120 or 105 mm deep."""
    return height - (120.0 if is_under_a_floor else 105.0)


def slenderness(side: float, length: float) -> float:
    """A post's length over its least radius of gyration."""
    return length * math.sqrt(12) / side


def least_post(
    load: float, length: float, area: float = AREA_ON_A_POST, strength: float = SUGI
) -> int:
    """The side of the smallest square post that does not buckle, to 1 mm.

    Args:
        load: The weight on each unit of floor area, in N/mm².
        length: The post's length between its beams, in mm.
        area: The floor that it carries, in mm².
        strength: The reference strength Fc of its timber, in MPa.

    Source:
        Notices 1349 of 2000 and 1024 of 2001. Article 43 limits the slenderness to 150.
    """
    side = max(math.ceil(length * math.sqrt(12) / _MOST_SLENDERNESS), 1)
    while True:
        ratio = slenderness(side, length)
        factor = min(1.0, 1.3 - 0.01 * ratio) if ratio <= 100 else 3000 / ratio**2
        if factor * _LONG_TERM * strength * side**2 >= load * area:
            return side
        side += 1
