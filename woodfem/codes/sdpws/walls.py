"""Segmented, perforated and force-transfer shear walls."""

from collections.abc import Iterator, Sequence
from statistics import fmean
from typing import NamedTuple

from woodfem.codes.design import PER_LENGTH, Design, OutOfScopeError, Step
from woodfem.codes.sdpws.deflection import four_terms, three_terms
from woodfem.codes.sdpws.force_transfer import diekmann
from woodfem.codes.sdpws.piers import ROUNDING, SLENDEREST, Sheathed, effective_widths, sheathed
from woodfem.codes.sdpws.unit_shear import FOOT, INCH, PLF
from woodfem.codes.walls import Span, Wall

# Deflection is given under the LRFD seismic capacity, since drift is checked at strength level.
_STRENGTH_LEVEL = 0.5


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


def _segmented(on: Sheathed) -> _Found:
    height = on.wall.height
    is_alone = len(on.piers) == 1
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
            Step("Its hold-down force at the nominal shear, vh", "4.3.6.4.2", shear * height, "N"),
        ]
        sways.append(_deflection(on, (left, right), right - left, _STRENGTH_LEVEL * shear))
    on.notes.extend(on.wall.unheld([pier for pier, _ in counted], on.nominal * height))
    if len(counted) > 1:
        on.notes.append(
            "Piers share the load by capacity. The deflection is the largest of theirs."
        )
    return _Found(on.nominal * sum(widths), steps, *max(sways, key=lambda each: each[0]))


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
    cells = [cell for board in on.faces[0].facing.boards for cell in board.cells]
    area = 0.0
    for (_, left), (right, _) in zip(on.piers, on.piers[1:], strict=False):
        sheathed = sum(max(min(c.right, right) - max(c.left, left), 0) * c.height for c in cells)
        area += max((right - left) * wall.height - sheathed, (right - left) * wall.height / 3)
    factor = perforated_factor(length, wall.height, solid, area)
    steps = [
        Step("Nominal shear, at most 2435 plf", "4.3.2.3", nominal, PER_LENGTH),
        Step("Length of the piers ΣLi, times 2b/h where h/b > 2", "4.3.3.4", sum(widths), "mm"),
        Step("Share of the wall that is open", "4.3.5.6", area / length / wall.height),
        Step("Opening factor Co = Awall/(3Ao + Afhs) ≤ 1", "4.3.5.6", factor),
        Step("Hold-down force at the nominal shear", "4.3.6.4.2", nominal * wall.height, "N"),
    ]
    on.notes.extend(wall.unheld([ends], nominal * wall.height))
    on.notes.append("The sill under every pier must also be anchored for an uplift of vmax.")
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
    area = sum(c.width * c.height for board in on.faces[0].facing.boards for c in board.cells)
    solid = (on.piers[-1][1] - on.piers[0][0]) * on.wall.height
    solid -= sum(box.width * box.height for box in openings)
    if min(bottom, on.wall.height - top) < 100 or area < 0.95 * solid:
        raise OutOfScopeError("Diekmann's method needs sheathing above and below each.", key)
    if min(right - left for left, right in on.piers) * ROUNDING < 2 * FOOT:
        raise OutOfScopeError("4.3.2.2 needs piers of 2 ft or more.", key)
    if not all(any(abs(y - at) < 2 for at in on.wall.strap_levels) for y in (bottom, top)):
        on.notes.append(
            "The method needs straps at the head and the sill, and the model lacks one."
        )
    return bottom, top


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
    on.notes.extend(wall.unheld([ends], capacity * unit.hold_down))

    def listed(what: str, values: Sequence[float], unit: str) -> list[Step]:
        numbered = enumerate(values, start=1)
        return [Step(what.format(n), "4.3.2.2, Diekmann", capacity * v, unit) for n, v in numbered]

    steps = [
        *listed("Hold-down force at the nominal shear", [unit.hold_down], "N"),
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
    on.notes.append("The deflection is the mean of the piers', both ways. SDPWS gives no formula.")
    return _Found(capacity, steps, fmean(sways), [])


METHODS = {"segmented": _segmented, "perforated": _perforated, "force-transfer": _force_transfer}


def _as_detailed(on: Sheathed) -> str:
    wall = on.wall
    if len(on.piers) == 1 or all(wall.anchor(x) for pier in on.piers for x in pier):
        return "force-transfer" if wall.strap_levels and len(on.piers) > 1 else "segmented"
    return "force-transfer" if wall.strap_levels else "perforated"


def _detailing(on: Sheathed) -> Iterator[str]:
    """What 4.3.7.1 asks besides, from memory."""
    if any(face.facing.edge_distance < 3 / 8 * INCH / ROUNDING for face in on.faces):
        yield "4.3.7.1 needs nails 3/8 in or more from the edge of a sheet, and these are closer."
    is_dense = any(face.row.spacing <= 2 + (face.row.nail == "10d") for face in on.faces)
    if is_dense and on.wall.thinnest_stud < 2.5 * INCH / ROUNDING:
        yield "At this spacing, 4.3.7.1 needs 3x or doubled framing where two sheets meet."


def design(wall: Wall, method: str | None = None) -> Design:
    """By default the method is the one that the wall's straps and hold-downs suit."""
    on = sheathed(wall)
    method = method or _as_detailed(on)
    capacity, steps, deflection, terms = METHODS[method](on)
    on.notes.extend(_detailing(on))
    both = Step("Both faces, Ga·min(v/Ga)", "4.3.5.4", on.nominal, PER_LENGTH)
    steps = [
        *(step for face in on.faces for step in face.steps),
        *[both] * (len(on.faces) > 1),
        *steps,
        Step("Nominal capacity", "4.3.5", capacity, "N"),
        Step("ASD, seismic: nominal / 2.8", "4.1.4.1", capacity / 2.8, "N"),
        Step("ASD, wind: nominal / 2.0", "4.1.4.2", capacity / 2.0, "N"),
        Step("LRFD, wind: 0.8 nominal", "4.1.4.2", 0.8 * capacity, "N"),
        Step("LRFD, seismic: 0.5 nominal", "4.1.4.1", _STRENGTH_LEVEL * capacity, "N"),
        *terms[:3],
        Step("Deflection under the LRFD seismic load", "4.3.4", deflection, "mm"),
        *terms[3:],
    ]
    force = _STRENGTH_LEVEL * capacity
    return Design("SDPWS 2021", method, capacity, "nominal", deflection, force, steps, on.notes)
