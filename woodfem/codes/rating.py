"""What the ratings of all standards share."""

import math
from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from woodfem.codes.constructions import Construction, NoConstructionError, Points
from woodfem.curves.cycles import SIDES, Reduction
from woodfem.curves.envelopes import Envelope
from woodfem.curves.record import Record, x_scale

Construct = Callable[[Envelope], Construction]
Limit = tuple[float, str, str]
"""The displacement beyond which a standard does not look: its size, its unit, and in words."""


@dataclass(frozen=True)
class Specimen:
    """What is to be rated, with the options of `woodfem.evaluate`."""

    record: Record
    reduced: Reduction
    is_joint: bool
    drift: float | None
    reduction: float


@dataclass(frozen=True)
class Rating:
    """One side, signed and in the record's units. What does not exist is None, and the notes
    say why."""

    p_max: float | None = None
    """The peak force."""
    d_max: float | None = None
    """The displacement at p_max."""
    p_y: float | None = None
    """The yield force."""
    d_y: float | None = None
    """The displacement at yield."""
    p_u: float | None = None
    """The ultimate force. In the Japanese method it is the plateau of equal area."""
    d_u: float | None = None
    """The ultimate displacement."""
    stiffness: float | None = None
    """The initial stiffness, as the method defines it."""
    ductility: float | None = None
    """The ductility μ, as the method defines it."""
    ds: float | None = None
    """The Japanese Ds, which is 1/√(2μ − 1)."""
    indices: dict[str, float | None] = field(default_factory=dict)
    """The Japanese indices: "yield" and "two_thirds_peak", and for a wall "ductility" and
    "at_drift"."""
    p_0: float | None = None
    """The smallest index, with no allowance for scatter."""
    multiplier: float | None = None
    """The Japanese wall multiplier of this one specimen. It needs the record's length."""
    brace_factor: float | None = None
    """β′ of the S19 study on braced walls. It needs repeated cycles."""
    notes: list[str] = field(default_factory=list)
    """Why a value is missing, and anything else to know. Each names its method and its side."""
    lines: dict[str, Points] = field(default_factory=dict)
    """The construction lines, for drawing."""


@dataclass(frozen=True, repr=False)
class Evaluation:
    """A record, with the rating of each of its sides."""

    method: str
    """The standard: "japan", "astm" or "en12512"."""
    record: Record
    """The record that was rated."""
    reduction: Reduction
    """Reversals, `cycles`, and `envelope(side, repeat)`."""
    positive: Rating
    """The rating of the side with positive displacements."""
    negative: Rating
    """The rating of the side with negative displacements."""
    average: Rating | None = None
    """Of the average envelope of ASTM E2126, as magnitudes. None for the other methods."""

    def summary(self) -> dict[str, Any]:
        """Everything but the arrays, ready for JSON."""
        record = self.record
        names = [*SIDES, "average"] if self.average else [*SIDES]
        sides = {side: asdict(getattr(self, side)) for side in names}
        for rating in sides.values():
            del rating["lines"]
        return {
            "record": record.name,
            "method": self.method,
            "simulated": record.simulated,
            "x_unit": record.x_unit or None,
            "force_unit": record.force_unit or None,
            "notes": [*record.notes, *self.reduction.notes],
            **sides,
            "force_max": float(record.force.max()),
            "force_min": float(record.force.min()),
            "dead_band": self.reduction.dead_band,
            "reversals": len(self.reduction.reversals),
            "cycles": [asdict(cycle) for cycle in self.reduction.cycles],
        }

    def __repr__(self) -> str:
        return f"<Evaluation of {self.record.name!r} by {self.method}>"


def _in_record_units(limit: Limit, record: Record) -> tuple[float | None, str]:
    size, unit, words = limit
    if scale := x_scale(record, unit):
        return size / scale, f"The envelope is cut off at {words}."
    lacking = "--height" if record.x_unit else "--x-unit"
    return None, f"The limit of {words} is not applied: give {lacking}."


def rate_envelope(envelope: Envelope, construct: Construct, sign: int, notes: list[str]) -> Rating:
    peak = Rating(
        sign * envelope.peak, sign * float(envelope.x[envelope.force.argmax()]), notes=notes
    )
    try:
        found = construct(envelope)
    except NoConstructionError as error:
        return replace(peak, notes=[*notes, f"The construction does not exist: {error}."])
    figures = (found.p_y, found.d_y, found.d_u, found.stiffness)
    if not (
        all(0 < each < math.inf for each in figures) and found.ductility >= 1 and found.p_u > 0
    ):
        problem = "it gives a force, stiffness or ductility that cannot be. Check the record"
        return replace(peak, notes=[*notes, f"The construction does not exist: {problem}."])
    if found.d_u < envelope.failure():
        notes = [*notes, "The force rises above 80 % of the peak again beyond d_u."]
    if found.d_u == envelope.x[-1] and not any("cut off" in note for note in notes):
        never_fell = "The force never fell to 80 % of the peak, so d_u is the end of the test"
        notes = [*notes, f"{never_fell}, and the true ductility may be higher."]
    return replace(
        peak,
        p_y=sign * found.p_y,
        d_y=sign * found.d_y,
        p_u=sign * found.p_u,
        d_u=sign * found.d_u,
        stiffness=found.stiffness,
        ductility=found.ductility,
        notes=[*notes, *filter(None, [found.remark])],
        lines={name: [(sign * x, sign * y) for x, y in line] for name, line in found.lines.items()},
    )


def rate_sides(
    specimen: Specimen,
    construct: Construct,
    limit: Limit | None = None,
    complete: Callable[[Rating, Envelope, Specimen], Rating] | None = None,
    remarks: Sequence[str] = (),
) -> dict[str, Rating]:
    """Rate each side up to the limit. `complete` adds what else the standard has to say of it."""
    end, note = _in_record_units(limit, specimen.record) if limit else (None, "")
    ratings = dict.fromkeys(SIDES, Rating(notes=["This side was not loaded."]))
    for side, whole in specimen.reduced.sides.items():
        envelope = whole.up_to(end)
        if envelope.peak <= 0:
            ratings[side] = Rating(notes=["There is no force within the limit. Check --x-unit."])
            continue
        notes = [note] if note and (end is None or envelope is not whole) else []
        rating = rate_envelope(envelope, construct, SIDES[side], [*notes, *remarks])
        if whole.remark:
            rating = replace(rating, notes=[*rating.notes, whole.remark])
        ratings[side] = complete(rating, envelope, specimen) if complete else rating
    return ratings
