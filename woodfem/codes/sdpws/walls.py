"""Segmented, perforated and force-transfer shear walls."""

import math
from collections.abc import Sequence
from statistics import fmean
from typing import NamedTuple

from woodfem.codes.design import PER_LENGTH, Design, Findings, OutOfScopeError, Step
from woodfem.codes.facings import Span
from woodfem.codes.sdpws.deflection import four_terms, three_terms
from woodfem.codes.sdpws.detailing import check_detailing
from woodfem.codes.sdpws.force_transfer import diekmann
from woodfem.codes.sdpws.piers import (
    ROUNDING,
    SLENDEREST,
    Sheathed,
    common_piers,
    effective_widths,
    is_stocky,
    sheathed,
)
from woodfem.codes.sdpws.unit_shear import FOOT, PLF, UnitShear, unit_shear, with_hold_downs
from woodfem.codes.walls import Wall

# Deflection is given under the LRFD seismic capacity, since drift is checked at strength level.
_STRENGTH_LEVEL = 0.5
# The share of the nominal shear that ASD allows in wind, which is more than in an earthquake.
_ASD_WIND = 0.5
_NOT_CHECKED = (
    "any load",
    "the end posts, the studs and the bearing on the plates",
    "anchor bolts, their washers and the foundation",
    "the fastening of hold-downs and straps, and their design values where the law gives none",
    "the staggering of nails, and the stitching of doubled studs",
    "collectors, and the wall's ties to the floors",
    "wet service",
)
_SECOND_HAND = (
    "4.1.4",
    "4.3.2",
    "4.3.3",
    "4.3.4 and its commentary",
    "4.3.5",
    "4.3.6.4",
    "table 4.3A, with its notes on timber and on 10d nails",
    "4.3.7.1 on studs and framing",
)
_FROM_MEMORY = (
    "4.3.7.1 on field nails, edge distance and the size of sheets",
    "the note to table 4.3A on walls with two faces",
)


class _Found(NamedTuple):
    capacity: float
    steps: list[Step]
    deflection: float
    deflection_steps: list[Step]


def _deflection(on: Sheathed, pier: Span, width: float, shear: float) -> tuple[float, list[Step]]:
    steps = three_terms(on.wall, pier, width, on.wall.height, shear, on.stiffness)
    total = sum(step.value for step in steps)
    if len(on.faces) == 1 and on.faces[0].facing.is_blocked:
        steps.append(four_terms(on.faces[0], on.wall.height, shear, steps))
    return total, steps


def _hold_down(on: Sheathed, pier: Span, shear: float, clause: str) -> list[Step]:
    """Checks the anchors of a stretch of wall under a nominal shear for each mm of its length."""
    wall = on.wall
    tension = wall.tension(pier, shear, wall.height)
    wall.check_anchors(on.found, pier, tension, _ASD_WIND)
    return [
        Step("Arm beff, from a bolt to the far post", "4.3.6.4.2", wall.arm(pier), "mm"),
        Step("Hold-down force at the nominal shear, v·b·h/beff", clause, tension, "N"),
    ]


def _segmented(on: Sheathed) -> _Found:
    height = on.wall.height
    is_alone = sum(is_stocky(on, pier, height) for pier in on.piers) == 1
    widths = effective_widths(on, height, is_alone)
    rule = ("1.25 − 0.125h/b", "4.3.3.2") if is_alone else ("2b/h", "4.3.5.5.1")
    steps = []
    sways = []
    counted = [(pier, width) for pier, width in zip(on.piers, widths, strict=True) if width]
    for number, ((left, right), width) in enumerate(counted, start=1):
        shear = on.nominal * width / (right - left)
        steps += [
            Step(f"Length of pier {number}", "4.3.2.1", right - left, "mm"),
            Step(f"Its aspect factor, {rule[0]} ≤ 1", rule[1], width / (right - left)),
            *_hold_down(on, (left, right), shear, "4.3.6.4.2"),
        ]
        sways.append(_deflection(on, (left, right), right - left, _STRENGTH_LEVEL * shear))
    if len(counted) > 1:
        on.found.note("Piers share the load by capacity. The deflection is the largest of theirs.")
    return _Found(on.nominal * sum(widths), steps, *max(sways, key=lambda each: each[0]))


def _sheathed_area(on: Sheathed, left: float, right: float) -> float:
    """Between two x, on the face that has less."""
    areas = []
    for face in on.faces:
        cells = [cell for board in face.facing.boards for cell in board.cells]
        widths = [max(min(cell.right, right) - max(cell.left, left), 0.0) for cell in cells]
        heights = [min(cell.top, on.wall.height) - max(cell.bottom, 0.0) for cell in cells]
        areas.append(sum(w * h for w, h in zip(widths, heights, strict=True)))
    return min(areas)


def _whole_wall(on: Sheathed, clause: str) -> Span:
    ends = on.piers[0][0], on.piers[-1][1]
    if any(box.left < ends[0] or box.right > ends[1] for box in on.wall.openings):
        raise OutOfScopeError(f"{clause} needs a full-height pier at each end.", "openings")
    return ends


def perforated_factor(length: float, height: float, solid: float, opening_area: float) -> float:
    """Co of 4.3.5.6, from the length of the full-height piers. Any consistent units will do."""
    return min(1.0, length * height / (3 * opening_area + solid * height))


def _perforated(on: Sheathed) -> _Found:
    wall = on.wall
    ends = _whole_wall(on, "4.3.2.3")
    widths = effective_widths(on, on.wall.height)
    if not (widths[0] and widths[-1]):
        raise OutOfScopeError("4.3.2.3 needs a pier with h/b up to 3.5 at each end.", "openings")
    if wall.height > 20 * FOOT * ROUNDING:
        raise OutOfScopeError("4.3.2.3 allows perforated walls up to 20 ft.", "height")
    nominal = min(on.nominal, 2435 * PLF)
    length = ends[1] - ends[0]
    solid = sum(right - left for left, right in on.piers)
    # Whatever is not sheathed is an opening, and none counts as less than a third of the height.
    area = 0.0
    for (_, left), (right, _) in zip(on.piers, on.piers[1:], strict=False):
        whole = (right - left) * wall.height
        area += max(whole - _sheathed_area(on, left, right), whole / 3)
    factor = perforated_factor(length, wall.height, solid, area)
    steps = [
        Step("Nominal shear, at most 2435 plf", "4.3.2.3", nominal, PER_LENGTH),
        Step("Length of the piers ΣLi, times 2b/h where h/b > 2", "4.3.3.4", sum(widths), "mm"),
        Step("Share of the wall that is open", "4.3.5.6", area / length / wall.height),
        Step("Opening factor Co = Awall/(3Ao + Afhs) ≤ 1", "4.3.5.6", factor),
        *_hold_down(on, ends, nominal, "4.3.6.4.2"),
    ]
    on.found.note("The sill under every pier must also be anchored for an uplift of vmax.")
    if wall.is_sill_bolted:
        on.found.withhold(
            f"A perforated wall needs its sill held down for {nominal:.3g} kN/m under every pier, "
            "and the sill's bending and anchor bolts are not checked. Hold down both ends of "
            "every pier, and use --method segmented."
        )
    sway = _deflection(on, ends, sum(widths), _STRENGTH_LEVEL * nominal)
    return _Found(nominal * factor * sum(widths), steps, *sway)


def _opening_levels(on: Sheathed) -> Span:
    openings = sorted(on.wall.openings)
    key = "openings"
    if not openings or len(openings) != len(on.piers) - 1:
        raise OutOfScopeError("force transfer needs one opening between each two piers.", key)
    bottom, top = openings[0][2:]
    if any(abs(box.bottom - bottom) + abs(box.top - top) > 2 for box in openings):
        raise OutOfScopeError("Diekmann's method needs one head and one sill for them all.", key)
    area = _sheathed_area(on, on.piers[0][0], on.piers[-1][1])
    solid = (on.piers[-1][1] - on.piers[0][0]) * on.wall.height
    solid -= sum(box.width * box.height for box in openings)
    if min(bottom, on.wall.height - top) < 100 or area < 0.95 * solid:
        raise OutOfScopeError("Diekmann's method needs sheathing above and below each.", key)
    if min(right - left for left, right in on.piers) * ROUNDING < 2 * FOOT:
        raise OutOfScopeError("4.3.2.2 needs piers of 2 ft or more.", key)
    if not on.is_blocked:
        on.found.withhold("Diekmann's statics passes shear over every joint. Block the sheets.")
    return bottom, top


def _check_strap(on: Sheathed, level: float, jamb: float, pier: Span, force: float) -> None:
    """A strap must cross the corner of an opening, and pass its force into the whole pier."""
    place = f"at x = {jamb:g}, y = {level:g} mm"
    straps = [
        strap
        for strap in on.wall.straps
        if abs(strap.level - level) < 2 and strap.span[0] < jamb < strap.span[1]
    ]
    if not straps:
        on.found.fail(f"The method needs a strap over the corner {place}, and none reaches it.")
        return
    strength = sum(strap.strength for strap in straps)
    needed = f"the {force / 1000:.3g} kN that the capacity needs"
    if strength < force:
        on.found.fail(f"The strap {place} cannot carry {needed}. Choose a stronger one.")
    elif math.isinf(strength):
        on.found.withhold(f"The strap {place} has no strength to set beside {needed}.")
    start = min(strap.span[0] for strap in straps)
    end = max(strap.span[1] for strap in straps)
    if max(start - pier[0], pier[1] - end) > on.wall.stud_spacing:
        on.found.withhold(
            f"The strap {place} stops short. Diekmann's statics needs it across the whole pier."
        )


def _force_transfer(on: Sheathed) -> _Found:
    wall = on.wall
    ends = _whole_wall(on, "4.3.2.2")
    bottom, top = _opening_levels(on)
    piers = [b - a for a, b in on.piers]
    effective = effective_widths(on, top - bottom)
    if not all(effective) or wall.height > SLENDEREST * (ends[1] - ends[0]):
        raise OutOfScopeError("4.3.3.3 needs h/b up to 3.5 in the wall and every pier.", "openings")
    gaps = [box.width for box in sorted(wall.openings)]
    unit = diekmann(1.0, wall.height, piers, gaps, top - bottom)
    demands = [v * b / e for v, b, e in zip(unit.beside, piers, effective, strict=True)]
    capacity = on.nominal / max(*demands, unit.above_and_below, *map(abs, unit.corner_zones))
    jambs = [(pier, x) for pier in on.piers for x in pier][1:-1]
    for (pier, x), corner in zip(jambs, unit.corners, strict=True):
        for level in (bottom, top):
            _check_strap(on, level, x, pier, capacity * corner)

    def listed(what: str, values: Sequence[float], unit: str) -> list[Step]:
        numbered = enumerate(values, start=1)
        return [Step(what.format(n), "4.3.2.2, Diekmann", capacity * v, unit) for n, v in numbered]

    steps = [
        *_hold_down(on, ends, capacity * unit.hold_down / wall.height, "4.3.2.2, Diekmann"),
        *listed("Shear above and below the openings", [unit.above_and_below], PER_LENGTH),
        *listed("Shear in pier {}", unit.beside, PER_LENGTH),
        *listed("Shear in pier {}, over its aspect factor 2b/h", demands, PER_LENGTH),
        *listed("Shear in the corner zones of pier {}", unit.corner_zones, PER_LENGTH),
        *listed("Strap force at jamb {}", unit.corners, "N"),
    ]
    # The pier that lifts sways over its full height, and the others from the sill of the openings.
    sways = []
    for lifted in (0, len(piers) - 1):
        for index, (width, shear) in enumerate(zip(piers, unit.beside, strict=True)):
            height = wall.height - bottom * (index != lifted)
            load = _STRENGTH_LEVEL * capacity
            terms = three_terms(wall, ends, width, height, load * shear, on.stiffness)
            sways.append(sum(step.value for step in terms))
    on.found.note("The deflection is the mean of the piers', both ways. SDPWS gives no formula.")
    return _Found(capacity, steps, fmean(sways), [])


METHODS = {"segmented": _segmented, "perforated": _perforated, "force-transfer": _force_transfer}


def _suited(wall: Wall, piers: Sequence[Span]) -> list[str]:
    """The methods for which a wall has the hardware. More hardware never takes one away."""
    if len(piers) == 1:
        return ["segmented"]
    methods = ["force-transfer"] if wall.straps else []
    if all(wall.anchors_at(x) for pier in piers for x in pier):
        methods.append("segmented")
    return [*methods, "perforated"]


class _Rated(NamedTuple):
    on: Sheathed
    method: str
    found: _Found


def _by_method(wall: Wall, faces: Sequence[UnitShear], piers: list[Span], method: str) -> _Rated:
    held = piers if method == "segmented" else [(piers[0][0], piers[-1][1])]
    on = sheathed(wall, [with_hold_downs(face, wall, held) for face in faces], piers)
    return _Rated(on, method, METHODS[method](on))


def _idle_straps(strapped: _Rated | None) -> list[str]:
    """What there is to say of straps on which the capacity does not rest."""
    if strapped is None:
        return ["The straps are not counted, since force transfer does not apply to this wall."]
    return [
        "The straps are not counted, since force transfer gives only "
        f"{strapped.found.capacity / 1000:.3g} kN. See it with --method force-transfer.",
        *(f"By force transfer: {reason.text}" for reason in strapped.on.found.ranked_reasons()),
    ]


def _rated(wall: Wall, faces: Sequence[UnitShear], method: str | None) -> _Rated:
    """By one method, or else by the one that gives most among those that suit the wall."""
    piers = common_piers(wall, faces)
    rated = []
    refusals = []
    for each in [method] if method else _suited(wall, piers):
        try:
            rated.append(_by_method(wall, faces, piers, each))
        except OutOfScopeError as error:
            refusals.append(error)
    if not rated:
        raise refusals[0]
    best = max(rated, key=lambda each: round(each.found.capacity, 3))
    if wall.straps and not method and best.method != "force-transfer":
        strapped = next((each for each in rated if each.method == "force-transfer"), None)
        best.on.found.notes.extend(_idle_straps(strapped))
    return best


def _by_make(faces: Sequence[UnitShear]) -> list[UnitShear]:
    """Tables that give one face the same values are one kind of sheathing."""
    makes: dict[tuple[object, ...], UnitShear] = {}
    for face in faces:
        facing = face.facing
        values = str(face.row), face.nominal, face.stiffness, facing.fixed().diameter
        make = facing.face, facing.is_blocked, "grade" in facing.material, *values
        if make in makes:
            facing = makes[make].facing.together_with(facing)
        makes[make] = face._replace(facing=facing)
    return list(makes.values())


def _strongest(wall: Wall, faces: Sequence[UnitShear], method: str | None) -> _Rated:
    """A second face that is shorter, or unblocked, takes nothing from what the first has alone."""
    if len({face.facing.face for face in faces}) < len(faces):
        raise OutOfScopeError(
            "the method takes one kind of sheathing on a face. Design each part as a wall of its "
            "own.",
            "sheathing",
        )
    choices = [faces, *([face] for face in faces)] if faces[1:] else [faces]
    rated = []
    refusals = []
    for choice in choices:
        try:
            rated.append(_rated(wall, choice, method))
        except OutOfScopeError as error:
            refusals.append(error)
    if not rated:
        raise refusals[-1]
    strongest = max(rated, key=lambda each: round(each.found.capacity, 3))
    if len(strongest.on.faces) < len(faces):
        face = strongest.on.faces[0].facing.face
        strongest.on.found.note(
            f"Only the {face} face is counted. The other covers another length, or is unblocked."
        )
    return strongest


def design(wall: Wall, method: str | None = None) -> Design:
    """By default the method is the strongest that the wall's straps and hold-downs suit."""
    found = Findings(list(wall.notes))
    faces = wall.covered(lambda facing: unit_shear(wall, facing), found)
    on, method, (capacity, steps, deflection, terms) = _strongest(wall, _by_make(faces), method)
    check_detailing(on)
    found.extend(on.found)
    both = Step("Both faces: twice the weaker, or the stronger", "4.3.5.4", on.nominal, PER_LENGTH)
    steps = [
        *(step for face in on.faces for step in face.steps),
        *[both] * (len(on.faces) > 1),
        *steps,
        Step("Nominal capacity", "4.3.5", capacity, "N"),
        Step("ASD, seismic: nominal / 2.8", "4.1.4.1", capacity / 2.8, "N"),
        Step("ASD, wind: nominal / 2.0", "4.1.4.2", _ASD_WIND * capacity, "N"),
        Step("LRFD, wind: 0.8 nominal", "4.1.4.2", 0.8 * capacity, "N"),
        Step("LRFD, seismic: 0.5 nominal", "4.1.4.1", _STRENGTH_LEVEL * capacity, "N"),
        *terms[:3],
        Step("Deflection under the LRFD seismic load", "4.3.4", deflection, "mm"),
        *terms[3:],
    ]
    return Design(
        standard="SDPWS 2021",
        method=method,
        capacity=capacity,
        basis="nominal",
        deflection=deflection,
        deflection_force=_STRENGTH_LEVEL * capacity,
        steps=steps,
        notes=found.every_note(),
        reasons=found.ranked_reasons(),
        not_checked=_NOT_CHECKED,
        second_hand=_SECOND_HAND,
        from_memory=_FROM_MEMORY,
    )
