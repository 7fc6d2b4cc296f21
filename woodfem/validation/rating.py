"""Rates records by a standard."""

import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from woodfem.analysis.result import Result
from woodfem.core.errors import InputError, located, suggest
from woodfem.core.units import convert, factor
from woodfem.curves.cycles import SIDES, Reduction, reduce_record
from woodfem.curves.envelopes import Envelope, average_envelope
from woodfem.curves.record import Record, x_scale
from woodfem.records.reading import Source, as_record
from woodfem.validation import japan
from woodfem.validation.constructions import METHODS, NoConstructionError, Points


@dataclass(frozen=True)
class Rating:
    """One side, signed and in the record's units. What does not exist is None, and the notes
    say why."""

    p_max: float | None = None
    d_max: float | None = None
    """The displacement at p_max."""
    p_y: float | None = None
    d_y: float | None = None
    p_u: float | None = None
    d_u: float | None = None
    stiffness: float | None = None
    ductility: float | None = None
    ds: float | None = None
    indices: dict[str, float | None] = field(default_factory=dict)
    p_0: float | None = None
    """The smallest index, with no allowance for scatter."""
    multiplier: float | None = None
    brace_factor: float | None = None
    notes: list[str] = field(default_factory=list)
    lines: dict[str, Points] = field(default_factory=dict)
    """The construction lines, for drawing."""


@dataclass(frozen=True, repr=False)
class Evaluation:
    method: str
    record: Record
    reduction: Reduction
    """Reversals, `cycles`, and `envelope(side, repeat)`."""
    positive: Rating
    negative: Rating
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
            "notes": record.notes,
            **sides,
            "force_max": float(record.force.max()),
            "force_min": float(record.force.min()),
            "dead_band": self.reduction.dead_band,
            "reversals": len(self.reduction.reversals),
            "cycles": [asdict(cycle) for cycle in self.reduction.cycles],
        }

    def __repr__(self) -> str:
        return f"<Evaluation of {self.record.name!r} by {self.method}>"


def _limit(record: Record, method: str, joint: bool) -> tuple[float | None, str]:
    """The displacement beyond which the standard does not look, and a note on it."""
    if method == "astm" or (method == "en12512" and not joint):
        return None, ""
    size, unit, words = (
        (japan.JOINT_LIMIT, "mm", "30 mm") if joint else (japan.WALL_LIMIT, "rad", "1/15 rad")
    )
    if scale := x_scale(record, unit):
        return size / scale, f"The envelope is cut off at {words}."
    return (
        None,
        f"The limit of {words} is not applied: give {'--height' if record.x_unit else '--x-unit'}.",
    )


def _constructed(envelope: Envelope, method: str, sign: int, notes: list[str]) -> Rating:
    peak = Rating(
        sign * envelope.peak, sign * float(envelope.x[envelope.force.argmax()]), notes=notes
    )
    try:
        found = METHODS[method](envelope)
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
        notes = [*notes, "The force never fell to 80 % of the peak, so d_u is the end of the test."]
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


def _astm_average(sides: dict[str, Envelope]) -> Rating:
    if len(sides) < 2:
        return Rating(notes=["There is no average envelope, as only one side was loaded."])
    average = average_envelope(*sides.values())
    rating = _constructed(average, "astm", 1, [])
    is_short = average.x[-1] < 0.95 * sum(each.x[-1] for each in sides.values()) / 2
    notes = ["The average envelope ends with the last cycle that has both sides."] * bool(is_short)
    envelope = list(zip(average.x.tolist(), average.force.tolist(), strict=True))
    return replace(rating, notes=rating.notes + notes, lines=rating.lines | {"Envelope": envelope})


def _en12512_notes(rating: Rating, record: Record) -> list[str]:
    """Where the limit for joints, had it been applied, might have changed the rating."""
    millimetres = x_scale(record, "mm")
    reach = abs(rating.d_u or rating.d_max or 0)
    if millimetres and reach * millimetres <= japan.JOINT_LIMIT:
        return []
    return [
        "The limit of 30 mm that EN 12512 sets on the ultimate slip of a joint is not applied.",
        "Add --joint to apply it.",
    ]


def _on_true_shear(record: Record) -> Record:
    """The Japanese tie-rod test takes rocking and sliding out of the drift."""
    if record._true_shear is None:
        return record
    return replace(record, x=record._true_shear, _true_shear=None, _is_true_shear=True)


def multiplier_of(record: Record, force: float, reduction: float) -> tuple[float | None, list[str]]:
    """The wall multiplier of a force in the record's unit, or a note on what it lacks."""
    newtons = factor(record.force_unit, "N")
    if newtons and record.length:
        return japan.wall_multiplier(abs(force) * newtons, record.length, reduction), []
    return None, [f"The wall multiplier needs {'--length' if newtons else '--force-unit'}."]


def _brace_factor(rating: Rating, record: Record, reduced: Reduction) -> float | None:
    radians, d_u = x_scale(record, "rad"), abs(rating.d_u or 0)
    steady = [c.damping for c in reduced.cycles if c.repeat > 1 and max(c.x_max, -c.x_min) <= d_u]
    return japan.brace_factor(d_u * radians, 0.05 + max(0, *steady)) if radians and steady else None


def _with_indices(
    rating: Rating, record: Record, envelope: Envelope, joint: bool, drift: float, reduction: float
) -> Rating:
    assert rating.p_max is not None
    ds = japan.structural_factor(rating.ductility) if rating.ductility else None
    indices = {"yield": rating.p_y, "two_thirds_peak": 2 / 3 * rating.p_max}
    notes = list(rating.notes)
    if not joint:
        radians = x_scale(record, "rad")
        at_drift = envelope.at(drift / radians) if radians else None
        indices["ductility"] = 0.2 * rating.p_u / ds if rating.p_u and ds else None
        indices["at_drift"] = None if at_drift is None else math.copysign(at_drift, rating.p_max)
        if radians and at_drift is None:
            notes.append(f"This side never reached 1/{1 / drift:.0f} rad.")
    known = [value for value in indices.values() if value is not None]
    p_0 = min(known, key=abs) if len(known) == len(indices) else None
    multiplier, lacking = multiplier_of(record, p_0, reduction) if p_0 and not joint else (None, [])
    return replace(
        rating, ds=ds, indices=indices, p_0=p_0, multiplier=multiplier, notes=notes + lacking
    )


def evaluate(
    source: Source,
    method: str = "japan",
    *,
    joint: bool = False,
    drift: float | str | None = None,
    reduction: float = 1.0,
    dead_band: float | None = None,
) -> Evaluation:
    """Rate a record, a result or a file by "japan", "astm" (E2126) or "en12512".

    Args:
        source: A Record, a Result, or a file that `read_record` reads without help.
        method: The standard.
        joint: Apply the rules for joints, which end the envelope at 30 mm.
        drift: Of the fourth Japanese index, in rad. By default it is 1/120. A computed wall with
            tie-rods is rated on its true shear drift, and then the default is 1/150.
        reduction: The factor on the multiplier for durability and workmanship.
        dead_band: The smallest swing that counts as a reversal, in the record's unit.

    Returns:
        A rating of each side in the record's units, and for "astm" one of their `average`.
    """
    if method not in METHODS:
        raise InputError(f"'{method}' is not known. {suggest(method, METHODS)}", "--method")
    record, is_japanese_wall = as_record(source), method == "japan" and not joint
    record = _on_true_shear(record) if is_japanese_wall else record
    usual = japan.TIE_ROD_DRIFT if record._is_true_shear else japan.FIXED_FEET_DRIFT
    with located("--drift"):
        angle = usual if drift is None else convert(drift, "rad")
        if not 0 < angle <= japan.WALL_LIMIT:
            raise InputError("must be above zero and at most 1/15. Write it like 1/150.")
    if not 0 < reduction <= 1:
        raise InputError("must be above 0 and at most 1.", "--reduction")
    # The true shear is not what the analysis controls, so it can waver where the sway does not.
    reduced = reduce_record(record, (dead_band or None) if record._is_true_shear else dead_band)
    limit, limit_note = _limit(record, method, joint)
    ratings = dict.fromkeys(SIDES, Rating(notes=["This side was not loaded."]))
    for side, whole in reduced.sides.items():
        envelope = whole.up_to(limit)
        if envelope.peak <= 0:
            ratings[side] = Rating(notes=["There is no force within the limit. Check --x-unit."])
            continue
        notes = [limit_note] if limit_note and (limit is None or envelope is not whole) else []
        if record._is_true_shear:
            notes.append(
                "The wall has tie-rods, so it is rated on its true shear drift, with the fourth "
                f"index at 1/{1 / angle:.0f} rad."
            )
        rating = _constructed(envelope, method, SIDES[side], notes)
        if method == "en12512" and not joint:
            rating = replace(rating, notes=rating.notes + _en12512_notes(rating, record))
        if method == "japan":
            rating = _with_indices(rating, record, envelope, joint, angle, reduction)
            beta = None if joint else _brace_factor(rating, record, reduced)
            rating = replace(rating, brace_factor=beta)
        ratings[side] = rating
    if method == "astm":
        ratings["average"] = _astm_average(reduced.sides)
    return Evaluation(method, record, reduced, **ratings)


def rate_series(
    evaluations: Sequence[Evaluation], *, side: str | None = None, reduction: float = 1.0
) -> dict[str, Any]:
    """The Japanese rating of like specimens together, in the units of the first.

    Each gives the side that was pushed furthest, unless `side` is "positive" or "negative". Walls
    are rated at the 50 % lower bound, and joints at the 5 % one.
    """
    if side not in (None, *SIDES):
        raise InputError(f"'{side}' is not known. {suggest(str(side), SIDES)}", "--side")
    if len(evaluations) < 2 or any(each.method != "japan" for each in evaluations):
        raise InputError("a series needs two or more records, rated by the Japanese method.")
    first, indices, sides = evaluations[0].record, [], []
    for each in evaluations:
        record = each.record
        sides.append(
            side or ("positive" if record.x.max() >= -0.99 * record.x.min() else "negative")
        )
        rating: Rating = getattr(each, sides[-1])
        same = record.force_unit == first.force_unit
        scale = 1.0 if same else factor(record.force_unit, first.force_unit or "?")
        if scale is None:
            raise InputError("differs from that of the first record.", "--force-unit", record.name)
        if rating.p_0 is None:
            note = f"{record.name} lacks an index on its {sides[-1]} side. {' '.join(rating.notes)}"
            return {"indices": {}, "p_0": None, "multiplier": None, "notes": [note]}
        indices.append({name: scale * (value or 0) for name, value in rating.indices.items()})
    is_joint = "ductility" not in indices[0]
    bounds, bound = japan.lower_bounds(indices), "lower_5" if is_joint else "lower_50"
    governing = min(bounds, key=lambda name: bounds[name][bound])
    p_0 = bounds[governing][bound]
    series = {"sides": sides, "indices": bounds, "bound": bound, "governing": governing}
    if p_0 <= 0:
        note = "The scatter is so large that the lower bound is below zero. Test more specimens."
        return series | {"p_0": None, "multiplier": None, "notes": [note]}
    multiplier, notes = (None, []) if is_joint else multiplier_of(first, p_0, reduction)
    if len(indices) < (usual := 6 if is_joint else 3):
        notes.append(f"There are {len(indices)} specimens; the usual number is {usual}.")
    certified = math.floor(10 * multiplier + 1e-9) / 10 if multiplier else None
    return series | {
        "p_0": p_0,
        "multiplier": multiplier,
        "certified_multiplier": certified,
        "notes": notes,
    }


def is_ratable(result: Result) -> bool:
    """The test standards rate single walls under a static load."""
    details, is_wall = result.details, result.description["kind"].endswith("wall")
    return is_wall and len(details["storey_heights_mm"]) == 1 and "modes" not in details
