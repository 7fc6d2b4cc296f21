"""The yield constructions of the standards, on one envelope."""

import math
from dataclasses import dataclass, field

import numpy as np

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
class _Line:
    slope: float
    intercept: float

    def between(self, low: float, high: float) -> Points:
        """Its two ends, at two forces."""
        return [((force - self.intercept) / self.slope, force) for force in (low, high)]

    def over(self, end: float) -> Points:
        return [(0.0, self.intercept), (end, self.intercept + self.slope * end)]

    def meets(self, other: "_Line") -> tuple[float, float]:
        x = (other.intercept - self.intercept) / (self.slope - other.slope)
        return x, self.intercept + self.slope * x


def _chord(envelope: Envelope, low: float, high: float) -> _Line:
    """The line through the points at two shares of the peak."""
    start, end = (envelope.reaches(share * envelope.peak) for share in (low, high))
    slope = (high - low) * envelope.peak / (end - start)
    return _Line(slope, low * envelope.peak - slope * start)


def _tangent(envelope: Envelope, slope: float) -> tuple[_Line, float]:
    """The line of a given slope that touches from above, and where it touches."""
    intercepts = envelope.force - slope * envelope.x
    return _Line(slope, float(intercepts.max())), float(envelope.x[intercepts.argmax()])


def _equal_area_plateau(envelope: Envelope, stiffness: float, d_u: float) -> float | None:
    square = d_u**2 - 2 * envelope.up_to(d_u).area() / stiffness
    return stiffness * (d_u - math.sqrt(square)) if square >= 0 else None


def _elastoplastic(stiffness: float, plateau: float, d_u: float) -> Points:
    return [(0.0, 0.0), (plateau / stiffness, plateau), (d_u, plateau)]


def japan(envelope: Envelope) -> Construction:
    peak = envelope.peak
    first, second = _chord(envelope, 0.1, 0.4), _chord(envelope, 0.4, 0.9)
    if second.slope > 0.99 * first.slope:
        raise NoConstructionError(
            "the envelope is straight or stiffens, so there is no yield point"
        )
    third, _ = _tangent(envelope, second.slope)
    _, p_y = first.meets(third)
    if not 0.4 * peak * (1 - 1e-9) <= p_y <= 0.9 * peak:
        raise NoConstructionError(
            f"lines I and III cross at {p_y / peak:.2f} Pmax, outside 0.4 to 0.9 Pmax"
        )
    d_y, d_u = envelope.reaches(p_y), envelope.ultimate()
    stiffness = p_y / d_y
    p_u = _equal_area_plateau(envelope, stiffness, d_u)
    if p_u is None:
        raise NoConstructionError("no plateau encloses the same area as the envelope")
    lines = {
        "I": first.between(0, peak),
        "II": second.between(0.4 * peak, peak),
        "III": third.between(max(third.intercept, 0), 1.05 * peak),
        "IV": [(0.0, p_y), (d_y, p_y)],
        "V and VI": _elastoplastic(stiffness, p_u, d_u),
    }
    return Construction(p_y, d_y, p_u, d_u, stiffness, d_u * stiffness / p_u, lines)


def astm(envelope: Envelope) -> Construction:
    """The equivalent energy elastic-plastic curve of ASTM E2126."""
    stiffness = 0.4 * envelope.peak / envelope.reaches(0.4 * envelope.peak)
    d_u = envelope.failure()
    plateau = _equal_area_plateau(envelope, stiffness, d_u)
    remark = "" if plateau else "No plateau has equal area, so the yield force is 0.85 of the peak."
    p_y = plateau or 0.85 * envelope.peak
    if p_y / stiffness >= d_u * (1 - 1e-6):
        raise NoConstructionError("the envelope ends before the elastic line reaches its plateau")
    lines = {"EEEP": _elastoplastic(stiffness, p_y, d_u)}
    p_u = float(np.interp(d_u, envelope.x, envelope.force))
    return Construction(
        p_y, p_y / stiffness, p_u, d_u, stiffness, d_u * stiffness / p_y, lines, remark
    )


def en12512(envelope: Envelope) -> Construction:
    """The yield point of EN 12512 for a curve without two straight parts."""
    first, d_u = _chord(envelope, 0.1, 0.4), envelope.ultimate()
    second, touch = _tangent(envelope.up_to(d_u), first.slope / 6)
    if touch >= envelope.x[-1]:
        raise NoConstructionError(
            "the envelope never flattens to a sixth of its first slope, so there is no tangent"
        )
    d_y, p_y = first.meets(second)
    if not 0 < d_y < d_u:
        raise NoConstructionError("the two lines cross outside the envelope")
    lines = {
        "10 % to 40 %": first.between(0, envelope.peak),
        "1/6 tangent": second.over(1.3 * touch),
    }
    p_u = float(np.interp(d_u, envelope.x, envelope.force))
    return Construction(p_y, d_y, p_u, d_u, first.slope, d_u / d_y, lines)


METHODS = {"japan": japan, "astm": astm, "en12512": en12512}
