"""The racking capacity of a wall by method A of EN 1995-1-1, 9.2.4.2. It was read second-hand."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from woodfem.codes.design import Design, Findings, OutOfScopeError, Step
from woodfem.codes.eurocode import fasteners
from woodfem.codes.eurocode.duration import joint_factor
from woodfem.codes.eurocode.fasteners import Side
from woodfem.codes.facings import Facing, Fixing, Span, joined
from woodfem.codes.walls import Wall

_MATERIAL = 1.3  # γM for joints
_LOAD = 1.5  # γQ
# Assumed: a panel may have one level joint, on blocking.
_MOST_ROWS = 2
_NOT_CHECKED = (
    "any load",
    "the end posts, the studs and the bearing on the rails",
    "the design resistance of hold-downs, and the sliding of the sill",
    "the shear strength of the sheets, and whether their type suits the service class",
    "the least thickness of timber that is nailed without drilling",
    "the national annex, and Eurocode 8",
)
_SECOND_HAND = ("table 3.1", "table 7.1", "8.2.2", "(8.14) to (8.26)", "(9.20) to (9.22)")
_FROM_MEMORY = (
    "(2.6) and γM",
    "the least spacings, edge distances and penetrations of 8.3",
    "8.4",
    "9.2.4.2 on two faces, narrow panels and buckling",
    "10.8.2",
    "the least head and wire of a nail in 8.3.1",
)


class _Panel(NamedTuple):
    """A sheet of the full height, or a column of sheets."""

    span: Span
    flow: float
    """What it carries for each mm of its width."""


class _Face(NamedTuple):
    facing: Facing
    stiffness: float
    slip_modulus: float
    duration_factor: float
    steps: list[Step]
    panels: list[_Panel]
    piers: list[Span]
    """What it sheathes over the full height, with the sheets that make no panel."""


class _Strip(NamedTuple):
    """A stretch of wall over which neither face changes."""

    span: Span
    flow: float
    """What both faces carry for each mm of its width."""
    share: float | None
    """That of the weaker face, if it has two."""


def _withdrawal(nail: Fixing, timber: float, sheet: float | None, found: Findings) -> float:
    """Fax,Rk of 8.3.2."""
    if sheet is None:
        found.note("The rope effect is left out, as it needs the sheet's `characteristic_density`.")
        return 0.0
    head = fasteners.pull_through(nail.head, sheet)
    if nail.shank in ("smooth", "square"):
        # 8.3.2(7) takes a short point's hold down to nothing at eight diameters.
        short = min(1.0, max(nail.penetration / (4 * nail.diameter) - 2, 0.0))
        return min(
            head, short * fasteners.smooth_withdrawal(nail.diameter, nail.penetration, timber)
        )
    if not nail.withdrawal_strength:
        found.note(
            "The rope effect is left out, as it needs the maker's withdrawal strength. For a nail, "
            "give it as `withdrawal_strength`."
        )
        return 0.0
    short = min(1.0, max(nail.penetration / (2 * nail.diameter) - 3, 0.0))
    return min(head, short * nail.withdrawal_strength * nail.diameter * nail.penetration)


def _one_fastener(wall: Wall, facing: Facing, found: Findings) -> tuple[float, list[Step]]:
    family = facing.family
    key = facing.key
    if family not in ("plywood", "OSB", "particleboard"):
        problem = "8.3.1.3 is applied to plywood, OSB and particleboard only."
        raise OutOfScopeError(problem, f"{key}.material")
    nail = facing.fixed()
    timber = wall.least("characteristic_density")
    sheet = facing.material.get("characteristic_density")
    if timber is None or (sheet is None and family == "plywood"):
        problem = 'Eurocode 5 needs a characteristic density, as "C24" and "OSB/3" have.'
        raise OutOfScopeError(problem, "frame.timber" if timber is None else f"{key}.material")
    densest = max(each["characteristic_density"] for each in wall.timbers)
    least = 14 if nail.kind == "staple" else 8 if nail.shank in ("smooth", "square") else 6
    if nail.penetration < least * nail.diameter or nail.diameter > 6 or densest > 500:
        raise OutOfScopeError(
            f"section 8 needs a point {least} diameters into the timber, and a drilled hole above "
            "6 mm or 500 kg/m³.",
            f"{key}.fastener",
        )
    head = fasteners.embedment(family, nail.diameter, facing.thickness, sheet or 0.0)
    point = fasteners.embedment("timber", nail.diameter, nail.penetration, timber)
    is_staple = nail.kind == "staple"
    if is_staple:
        found.note(
            "The crowns of the staples are taken to lie at more than 30° to the grain of the "
            "timber. Otherwise 8.4(5) leaves them 0.7 of this capacity."
        )
    moment = nail.moment
    withdrawal = 0.0 if is_staple else _withdrawal(nail, timber, sheet, found)
    sides = Side(facing.thickness, head), Side(nail.penetration, point)
    share = fasteners.ROPE_SHARE[nail.shank]
    mode = fasteners.governing(
        fasteners.single_shear(nail.diameter, moment, *sides, withdrawal, share)
    )
    force = mode.force * (1 + is_staple)
    return force, [
        Step(f"Embedment strength of the {facing.face} sheets", "8.3.1.3", head, "MPa"),
        Step("Embedment strength of the timber", "(8.15)", point, "MPa"),
        Step("Yield moment", "(8.29)" if is_staple else "(8.14)", moment, "N*mm"),
        Step(f"Yield force of a shank: {mode.name}", "(8.6)", mode.yield_force, "N"),
        Step("Rope effect, Fax/4", "8.2.2(2)", mode.rope, "N"),
        Step("One fastener, Ff,Rk", "8.4(5)" if is_staple else "8.2.2", force, "N"),
    ]


def _least_distances(wall: Wall, nail: Fixing) -> tuple[float, float]:
    """In diameters, between fasteners and to the side of the timber, with no drilled holes: tables
    8.2 and 8.3. Through a sheet, 8.3.1.3 allows 0.85 of the spacing of nails."""
    if nail.kind == "staple":
        return 15, 10
    if max(each["characteristic_density"] for each in wall.timbers) > 420:
        return 0.85 * 15, 7
    return 0.85 * (10 if nail.diameter < 5 else 12), 5


def _check_detailing(wall: Wall, facing: Facing, found: Findings) -> None:
    nail = facing.fixed()
    key = facing.key
    if facing.has_studs and facing.field_spacing > 1.02 * min(2 * facing.edge_spacing, 300):
        found.fail(
            "10.8.2 asks for field fasteners within twice the edge spacing and 300 mm. Lower "
            f"{key}.spacing.field."
        )
    apart, from_timber = _least_distances(wall, nail)
    if facing.closest_spacing < apart * nail.diameter or facing.edge_distance < 3 * nail.diameter:
        found.fail(
            f"Section 8 asks for fasteners at least {apart:g} diameters apart and 3 from the edge "
            f"of a sheet. Those of {key} are closer, so the timber or the sheet may split first."
        )
    if facing.clearance.distance < from_timber * nail.diameter:
        found.fail(
            f"Section 8 asks for fasteners {from_timber * nail.diameter:.3g} mm from the side of "
            f"the timber, and those of {key} have {facing.clearance}. Widen the members behind "
            "the edges of the sheets."
        )
    if nail.kind == "nail" and not nail.has_full_head_and_wire:
        found.withhold(
            "The formulas of 8.3.1 are for nails with a head of 2 diameters and wire of 600 MPa, "
            f"and those of {key} have {nail.head / nail.diameter:.3g} and {nail.strength:g} MPa."
        )
    if wall.service.service_class == 3:
        found.withhold("Service class 3 needs plywood of type EN 636-3, and protected fasteners.")


def _require_scope(wall: Wall, facing: Facing) -> None:
    widest = 200 if facing.fixed().kind == "screw" else 150
    if not facing.is_blocked or facing.edge_spacing > widest * 1.02:
        problem = f"method A needs fasteners on every edge, at most {widest} mm apart: 10.8.2."
        raise OutOfScopeError(problem, f"{facing.key}.spacing")
    if wall.clear_span > 100 * facing.thickness:
        problem = "the sheets may buckle: 9.2.4.2(11) needs studs within 100 thicknesses."
        raise OutOfScopeError(problem, f"{facing.key}.thickness")


def _face(wall: Wall, facing: Facing, found: Findings) -> _Face:
    force, steps = _one_fastener(wall, facing, found)
    _require_scope(wall, facing)
    service = wall.service
    factor = joint_factor(facing.material["family"], service.service_class, service.load_duration)
    if factor is None:
        problem = f"table 3.1 does not allow {facing.family} in service class 3."
        raise OutOfScopeError(problem, f"{facing.key}.material")
    nail = facing.fixed()
    spacing = facing.edge_spacing
    height = wall.height
    piers = wall.piers([facing])
    boards = wall.whole_boards(facing, piers)
    columns = {(board.cells[0].left, board.cells[0].right) for board in boards}
    density = math.sqrt((wall.least("density") or 0.0) * facing.material["density"])
    slip = fasteners.slip_modulus(nail.kind, nail.diameter, density) * (1 + (nail.kind == "staple"))
    stiffness = 0.0
    panels = []
    for left, right in sorted(columns):
        width = right - left
        column = [board for board in boards if board.cells[0][:2] == (left, right)]
        is_whole = wall.piers([facing.with_boards(column)])
        if width < height / 4 * 0.999 or not is_whole:
            found.note(f"The sheets at x = {left:g} mm make no panel h/4 wide: not counted.")
            continue
        rows = len(column)
        if rows > _MOST_ROWS:
            found.withhold(
                f"The sheets at x = {left:g} mm lie in {rows} rows, and method A is taken to allow "
                "one level joint. Use taller sheets."
            )
        # A sheet that lies is no better than the same sheet upright.
        side = min(width, max(board.cells[0].height for board in column))
        panel = 1.2 * force * width * min(1.0, 2 * side / height) / spacing
        steps.append(Step(f"Panel at x = {left:g} mm: 1.2·Ff·b·c/s", "(9.21), (9.22)", panel, "N"))
        panels.append(_Panel((max(left, 0.0), min(right, wall.length)), panel / width))
        nails = 2 * (rows * width + height) * spacing / (slip * width**2)
        stiffness += 1 / (nails + height / (facing.shear_modulus * facing.thickness * width))
    if not panels:
        raise OutOfScopeError(
            "9.2.4.2 needs a panel h/4 wide with no opening, which is nailed to the sill and to "
            "the top rail.",
            facing.key,
        )
    _check_detailing(wall, facing.within(*piers), found)
    steps.append(Step("Slip modulus Kser", "table 7.1", slip, "N/mm"))
    return _Face(facing, stiffness, slip, factor, steps, panels, piers)


def _weaker_share(front: _Face, back: _Face) -> float:
    """The share of the weaker face that counts: 9.2.4.2(7). Sheets are alike by their values."""
    kinds = [
        (each.material, each.shear_modulus, each.thickness, each.fixing)
        for each in (front.facing, back.facing)
    ]
    if kinds[0] == kinds[1]:
        return 1.0
    moduli = front.slip_modulus, back.slip_modulus
    return 0.75 if max(moduli) <= 1.1 * min(moduli) else 0.5


def _strips(faces: Sequence[_Face]) -> Iterator[_Strip]:
    panels = [(panel, face) for face in faces for panel in face.panels]
    for span in pairwise(sorted({x for panel, _ in panels for x in panel.span})):
        middle = sum(span) / 2
        own = [(panel, face) for panel, face in panels if panel.span[0] < middle < panel.span[1]]
        flows = sorted(panel.flow for panel, _ in own)
        if len(own) == 1:
            yield _Strip(span, flows[0], None)
        elif own:
            share = _weaker_share(own[0][1], own[1][1])
            yield _Strip(span, flows[1] + share * flows[0], share)


def _held_at(wall: Wall, faces: Sequence[_Face], x: float, side: int) -> float:
    """Where the left (0) or the right (1) end of a run of panels is to be held down. Sheets that
    make no panel are nailed like the others, and so pass the uplift on to the end of their pier."""
    if wall.anchors_at(x):
        return x
    piers = [pier for face in faces for pier in face.piers if pier[0] <= x <= pier[1]]
    return min((pier[side] for pier in piers), key=lambda end: abs(end - x), default=x)


def _piers(wall: Wall, faces: Sequence[_Face], strips: Sequence[_Strip]) -> dict[Span, float]:
    """Each stretch that is held down, with the flow of the panel that carries most. Each panel is
    held down for itself, so that one governs."""
    flows: dict[Span, float] = {}
    for left, right in joined([strip.span for strip in strips]):
        held = _held_at(wall, faces, left, 0), _held_at(wall, faces, right, 1)
        own = [strip.flow for strip in strips if left <= strip.span[0] < right]
        flows[held] = max(flows.get(held, 0.0), *own)
    return flows


def design(wall: Wall) -> Design:
    found = Findings(list(wall.notes))
    faces = wall.covered(lambda facing: _face(wall, facing, found), found)
    strips = list(_strips(faces))
    capacity = sum(flow * (span[1] - span[0]) for span, flow, _ in strips)
    height = wall.height
    flows = _piers(wall, faces, strips)
    tensions = {pier: wall.tension(pier, flow, height) for pier, flow in flows.items()}
    for pier, tension in tensions.items():
        wall.check_anchors(found, pier, tension)
    factor = min(face.duration_factor for face in faces)
    load = capacity * factor / _MATERIAL / _LOAD
    longest = max(tensions, key=lambda pier: pier[1] - pier[0])
    width = longest[1] - longest[0]
    hold_down = max(tensions.values())
    tension = hold_down * load / capacity
    sheets = load / sum(face.stiffness for face in faces)
    posts = 2 * tension * height**2 / (3 * wall.chord_rigidity * width)
    rocking = wall.uplift(longest, tension) * height / width
    shares = sorted({strip.share for strip in strips if strip.share})
    service = f"service class {wall.service.service_class}, {wall.service.load_duration}"
    steps = [
        *(step for face in faces for step in face.steps),
        *(Step("Share of the weaker face", "9.2.4.2(7)", share) for share in shares),
        Step("Characteristic capacity Fv,Rk", "(9.20)", capacity, "N"),
        Step("Hold-down force under it, F·h/b, over its arm", "(9.23)", hold_down, "N"),
        Step(f"kmod of the joint: {service}", "table 3.1, (2.6)", factor),
        Step("Design capacity, with that and γM = 1.3", "(2.17)", load * _LOAD, "N"),
        Step("Service load, that over 1.5", "EN 1990", load, "N"),
        Step("Deflection from slip and sheet shear", "mechanics", sheets, "mm"),
        Step("Deflection from the end posts", "mechanics", posts, "mm"),
        Step("Deflection from the hold-down", "mechanics", rocking, "mm"),
    ]
    found.note(
        f"The design capacity is for {service} load. Set checks.service_class and "
        "checks.load_duration for others."
    )
    found.note("Eurocode 5 has no formula for a wall's deflection, so it is found from Kser.")
    return Design(
        standard="EN 1995-1-1",
        method="method A",
        capacity=capacity,
        basis="characteristic",
        deflection=sheets + posts + rocking,
        deflection_force=load,
        steps=steps,
        notes=found.every_note(),
        reasons=found.ranked_reasons(),
        not_checked=_NOT_CHECKED,
        second_hand=_SECOND_HAND,
        from_memory=_FROM_MEMORY,
    )
