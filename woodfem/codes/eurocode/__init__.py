"""The European standards. EN 12512 gives a protocol and a rating, and Eurocode 5 a design."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count

import numpy as np

from woodfem.codes import constructions as draw
from woodfem.codes.constructions import Construction, NoConstructionError
from woodfem.codes.eurocode import walls
from woodfem.codes.rating import Rating, Specimen, rate_sides
from woodfem.codes.standard import Method, Protocol, Standard
from woodfem.curves.envelopes import Envelope
from woodfem.curves.record import x_scale

_JOINT_LIMIT = (30.0, "mm", "30 mm")


def _cycles() -> Iterator[list[float]]:
    yield from ([0.25], [0.5], [0.75] * 3, [1.0] * 3)
    yield from ([multiple] * 3 for multiple in count(2.0, 2.0))


def _construct(envelope: Envelope) -> Construction:
    """The yield point of EN 12512 for a curve without two straight parts."""
    first = draw.chord(envelope, 0.1, 0.4)
    d_u = envelope.ultimate()
    second, touch = draw.tangent(envelope.up_to(d_u), first.slope / 6)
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


def _with_caution(rating: Rating, _: Envelope, specimen: Specimen) -> Rating:
    """Say where the limit for joints, had it been applied, might have changed the rating."""
    millimetres = x_scale(specimen.record, "mm")
    reach = abs(rating.d_u or rating.d_max or 0)
    if specimen.is_joint or (millimetres and reach * millimetres <= _JOINT_LIMIT[0]):
        return rating
    note = "The limit of 30 mm that EN 12512 sets on the ultimate slip of a joint is not applied."
    return replace(rating, notes=[*rating.notes, note, "Add --joint to apply it."])


def _rate(specimen: Specimen) -> dict[str, Rating]:
    limit = _JOINT_LIMIT if specimen.is_joint else None
    return rate_sides(specimen, _construct, limit, _with_caution)


STANDARD = Standard(
    protocols={"en12512": Protocol(_cycles, "the estimated yield displacement", 8.0)},
    ratings={"en12512": Method("EN 12512", _rate)},
    designs={"ec5": {"sheathed-wall": {"auto": walls.design}}},
)
