"""From what the yield model gives to the mean curve of one fastener."""

from typing import NamedTuple

from woodfem.elements.laws import Pinching4

Points = tuple[tuple[float, float], ...]
# Shares of the peak force: at the first two points, and at the ultimate slip.
_FIRST = 0.4
_KNEE = 0.75
ULTIMATE = 0.8


class Constants(NamedTuple):
    """All that is fitted to tests of joints."""

    strength: float
    """The peak, over the yield model's force with its rope effect."""
    stiffness: float
    """The first slope, over the slip modulus of Eurocode 5."""
    knee: float
    """The slip at three quarters of the peak, over that at the peak."""
    ultimate_slip: float
    """Where the force has fallen to 80 %, in diameters."""
    peak_slip: float
    """As a share of the ultimate slip."""
    screw_stiffness: float = 1.0
    """A further factor on the first slope of a screw."""


# `python -m woodfem.validation.suite.fasteners` fits them again.
FITTED = Constants(
    strength=1.502,
    stiffness=1.251,
    knee=0.349,
    ultimate_slip=6.549,
    peak_slip=0.64,
    screw_stiffness=0.326,
)


def backbone(force: float, slip_modulus: float, diameter: float, fitted: Constants) -> Points:
    """Four [slip, force] points. The last is where the falling line has all but reached zero."""
    peak = fitted.strength * force
    ultimate = fitted.ultimate_slip * diameter
    first = _FIRST * peak / (fitted.stiffness * slip_modulus)
    at_peak = fitted.peak_slip * ultimate
    # A very soft joint would otherwise stiffen on its way to the knee.
    stretch = max(1.0, 2 * first / (fitted.knee * at_peak))
    ultimate = stretch * ultimate
    at_peak = stretch * at_peak
    return (
        (first, _FIRST * peak),
        (fitted.knee * at_peak, _KNEE * peak),
        (at_peak, peak),
        (at_peak + (ultimate - at_peak) / (1 - ULTIMATE), 1e-4 * peak),
    )


def with_loops(points: Points) -> Pinching4:
    """The pinching is that of the sheathing nail of Benedetti et al. (2022). The damage is the mean
    of Folz and Filiatrault (2001) and Anderson et al. (2007)."""
    return Pinching4(
        points=points, reload_deformation=0.651, reload_force=0.126, unload_force=0.042, damage=0.14
    )
