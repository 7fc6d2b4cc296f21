"""The Japanese rating of one specimen: its construction, indices, multiplier and brace factor."""

import math
from dataclasses import replace

from woodfem.codes import constructions as draw
from woodfem.codes.constructions import Construction, NoConstructionError
from woodfem.codes.rating import Rating, Specimen, rate_sides
from woodfem.core.units import factor
from woodfem.curves.cycles import Reduction
from woodfem.curves.envelopes import Envelope
from woodfem.curves.record import Record, is_true_shear, x_scale

# The rated shear of a wall of multiplier 1, in N/mm.
_UNIT_WALL = 1.96
_WALL_LIMIT = (1 / 15, "rad", "1/15 rad")
_JOINT_LIMIT = (30.0, "mm", "30 mm")


def wall_multiplier(rated_force: float, length: float, reduction: float = 1.0) -> float:
    """From N and mm, before it is cut to one decimal."""
    return reduction * rated_force / (_UNIT_WALL * length)


def brace_factor(ultimate_drift: float, damping: float) -> float:
    """β′ of the S19 study, from δu in rad and the whole equivalent damping."""
    return min(1.5, 0.45 / (math.sqrt(ultimate_drift) * (1 + 10 * damping)))


def construct(envelope: Envelope) -> Construction:
    peak = envelope.peak
    first = draw.chord(envelope, 0.1, 0.4)
    second = draw.chord(envelope, 0.4, 0.9)
    if second.slope > 0.99 * first.slope:
        if envelope.x[-1] > 1.5 * envelope.reaches(0.9 * peak):
            raise NoConstructionError(
                "the envelope bends only above 0.9 Pmax, as an elastic-plastic one does, so lines "
                "I and III give no yield point. The method astm can rate it"
            )
        raise NoConstructionError(
            "the envelope is straight or stiffens, so there is no yield point"
        )
    third, _ = draw.tangent(envelope, second.slope)
    _, p_y = first.meets(third)
    if not 0.4 * peak * (1 - 1e-9) <= p_y <= 0.9 * peak:
        raise NoConstructionError(
            f"lines I and III cross at {p_y / peak:.2f} Pmax, outside 0.4 to 0.9 Pmax"
        )
    d_y = envelope.reaches(p_y)
    d_u = envelope.ultimate()
    stiffness = p_y / d_y
    p_u = draw.equal_area_plateau(envelope, stiffness, d_u)
    if p_u is None:
        raise NoConstructionError("no plateau encloses the same area as the envelope")
    lines = {
        "I": first.between(0, peak),
        "II": second.between(0.4 * peak, peak),
        "III": third.between(max(third.intercept, 0), 1.05 * peak),
        "IV": [(0.0, p_y), (d_y, p_y)],
        "V and VI": draw.elastoplastic(stiffness, p_u, d_u),
    }
    return Construction(p_y, d_y, p_u, d_u, stiffness, d_u * stiffness / p_u, lines)


def multiplier_of(record: Record, force: float, reduction: float) -> tuple[float | None, list[str]]:
    """The wall multiplier of a force in the record's unit, or a note on what it lacks."""
    newtons = factor(record.force_unit, "N")
    if newtons and record.length:
        return wall_multiplier(abs(force) * newtons, record.length, reduction), []
    return None, [f"The wall multiplier needs {'--length' if newtons else '--force-unit'}."]


def _brace_factor(rating: Rating, record: Record, reduced: Reduction) -> float | None:
    radians = x_scale(record, "rad")
    d_u = abs(rating.d_u or 0)
    steady = [c.damping for c in reduced.cycles if c.repeat > 1 and max(c.x_max, -c.x_min) <= d_u]
    return brace_factor(d_u * radians, 0.05 + max(0, *steady)) if radians and steady else None


def _drift(specimen: Specimen) -> float:
    """Of the fourth index: true shear with tie-rods, and apparent with fixed feet."""
    return specimen.drift or (1 / 150 if is_true_shear(specimen.record) else 1 / 120)


def _with_indices(rating: Rating, envelope: Envelope, specimen: Specimen) -> Rating:
    assert rating.p_max is not None
    record = specimen.record
    joint = specimen.is_joint
    reduction = specimen.reduction
    ds = 1 / math.sqrt(2 * rating.ductility - 1) if rating.ductility else None
    indices = {"yield": rating.p_y, "two_thirds_peak": 2 / 3 * rating.p_max}
    notes = list(rating.notes)
    drift = _drift(specimen)
    if not joint:
        radians = x_scale(record, "rad")
        at_drift = envelope.at(drift / radians) if radians else None
        indices["ductility"] = 0.2 * rating.p_u / ds if rating.p_u and ds else None
        indices["at_drift"] = None if at_drift is None else math.copysign(at_drift, rating.p_max)
        if radians and at_drift is None:
            notes.append(f"This side never reached 1/{1 / drift:.0f} rad.")
    beta = None if joint else _brace_factor(rating, record, specimen.reduced)
    known = [value for value in indices.values() if value is not None]
    p_0 = min(known, key=abs) if len(known) == len(indices) else None
    multiplier, lacking = multiplier_of(record, p_0, reduction) if p_0 and not joint else (None, [])
    rating = replace(rating, ds=ds, indices=indices, p_0=p_0, brace_factor=beta)
    return replace(rating, multiplier=multiplier, notes=notes + lacking)


def rate(specimen: Specimen) -> dict[str, Rating]:
    limit = _JOINT_LIMIT if specimen.is_joint else _WALL_LIMIT
    notes = []
    if is_true_shear(specimen.record):
        notes.append(
            "The wall has tie-rods, so it is rated on its true shear drift, with the fourth "
            f"index at 1/{1 / _drift(specimen):.0f} rad."
        )
    return rate_sides(specimen, construct, limit, _with_indices, notes)
