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
# Ungraded sugi in long-term compression (notice 1452).
_ALLOWABLE = 1.1 / 3 * 17.7
# The floor that one post carries.
_AREA_ON_A_POST = 5e6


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


def least_post(load: float, length: float) -> int:
    """The side of the smallest square post, to 1 mm, that carries 5 m² of `load` without buckling
    (notices 1349 of 2000 and 1024 of 2001). Its slenderness is at most 150."""
    side = math.ceil(length * math.sqrt(12) / 150)
    while True:
        slenderness = length * math.sqrt(12) / side
        factor = min(1.0, 1.3 - 0.01 * slenderness) if slenderness <= 100 else 3000 / slenderness**2
        if factor * _ALLOWABLE * side**2 >= load * _AREA_ON_A_POST:
            return side
        side += 1
