"""Scales that name the damage of a timber building from its peak drift."""

import math
from dataclasses import dataclass

COLLAPSE = "collapse"


@dataclass(frozen=True)
class DamageScale:
    levels: dict[str, float]
    """Each name, with the drift in rad up to which it holds."""
    source: str

    def level(self, drift: float, has_collapsed: bool = False) -> str:
        """The name for a peak drift in rad, whose sign is ignored."""
        if has_collapsed:
            return COLLAPSE
        return next(name for name, most in self.levels.items() if abs(drift) <= most)


YAMADA = DamageScale(
    {"none or slight": 1 / 120, "minor": 1 / 60, "moderate": 1 / 30, "severe": math.inf},
    "Damage levels are those of Yamada (2009), for timber houses.",
)
FEMA_356 = DamageScale(
    {
        "immediate occupancy": 0.01,
        "life safety": 0.02,
        "collapse prevention": 0.03,
        "beyond collapse prevention": math.inf,
    },
    "Levels are the transient drifts of wood stud walls in FEMA 356, Table C1-3, as quoted "
    "second-hand. They describe damage, and are no acceptance check.",
)
