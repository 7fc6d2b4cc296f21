"""The lines that standards draw on an envelope to find its yield point."""

import math
from dataclasses import dataclass, field

from woodfem.curves.envelopes import Envelope

Points = list[tuple[float, float]]


class NoConstructionError(Exception):
    """The curve has a shape on which the standard's lines do not meet as they should."""


@dataclass(frozen=True)
class Construction:
    """As magnitudes."""

    p_y: float
    d_y: float
    p_u: float
    d_u: float
    stiffness: float
    ductility: float
    lines: dict[str, Points] = field(default_factory=dict)
    remark: str = ""


@dataclass(frozen=True)
class StraightLine:
    slope: float
    intercept: float

    def between(self, low: float, high: float) -> Points:
        """Its two ends, at two forces."""
        return [((force - self.intercept) / self.slope, force) for force in (low, high)]

    def over(self, end: float) -> Points:
        return [(0.0, self.intercept), (end, self.intercept + self.slope * end)]

    def meets(self, other: "StraightLine") -> tuple[float, float]:
        x = (other.intercept - self.intercept) / (self.slope - other.slope)
        return x, self.intercept + self.slope * x


def chord(envelope: Envelope, low: float, high: float) -> StraightLine:
    """The line through the points at two shares of the peak."""
    start, end = (envelope.reaches(share * envelope.peak) for share in (low, high))
    slope = (high - low) * envelope.peak / (end - start)
    return StraightLine(slope, low * envelope.peak - slope * start)


def tangent(envelope: Envelope, slope: float) -> tuple[StraightLine, float]:
    """The line of a given slope that touches from above, and where it touches."""
    intercepts = envelope.force - slope * envelope.x
    return StraightLine(slope, float(intercepts.max())), float(envelope.x[intercepts.argmax()])


def equal_area_plateau(envelope: Envelope, stiffness: float, d_u: float) -> float | None:
    square = d_u**2 - 2 * envelope.up_to(d_u).area() / stiffness
    return stiffness * (d_u - math.sqrt(square)) if square >= 0 else None


def elastoplastic(stiffness: float, plateau: float, d_u: float) -> Points:
    return [(0.0, 0.0), (plateau / stiffness, plateau), (d_u, plateau)]
