"""A panel of mud as one shear spring."""

from collections.abc import Mapping
from typing import Any

from woodfem.elements.laws import Multilinear

# The shorter side over the longer, between the faces of the timber, of the panels that were tested.
TESTED_SHAPE = 1715 / 2625


def shape_factor(width: float, height: float) -> float:
    """A long or a tall panel turns in its frame and crushes its corners before it shears. The
    moment of that goes with the square of the shorter side. Assumed: the tested panels were just at
    the change, which errs on the weak side."""
    return min(min(width, height) / max(width, height) / TESTED_SHAPE, 1.0)


def coat_law(coat: Mapping[str, Any], area: float, height: float) -> Multilinear:
    """Force against sway, from a coat's stress against strain. `area` is of its level section."""
    points = [(strain * height, stress * area) for strain, stress in coat["points"]]
    return Multilinear(**{**coat, "points": points})
