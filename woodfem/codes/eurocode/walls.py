"""The racking capacity of a wall by method A of EN 1995-1-1, 9.2.4.2. It was read second-hand."""

import math
from collections import Counter
from typing import NamedTuple

from woodfem.codes.design import Design, OutOfScopeError, Step
from woodfem.codes.eurocode import fasteners
from woodfem.codes.eurocode.fasteners import Side
from woodfem.codes.walls import Facing, Fixing, Span, Wall

_DURATION = 1.1  # kmod for an instantaneous load in service class 1 or 2
_MATERIAL = 1.3  # γM for joints
_LOAD = 1.5  # γQ


class _Face(NamedTuple):
    facing: Facing
    capacity: float
    stiffness: float
    slip_modulus: float
    steps: list[Step]
    panels: list[Span]
    flow: float
    """The most that any of its panels carries for each mm of its width."""


def _withdrawal(nail: Fixing, timber: float, sheet: float, notes: list[str]) -> float:
    """Fax,Rk of 8.3.2."""
    head = fasteners.pull_through(nail.head, sheet)
    if nail.shank in ("smooth", "square"):
        # 8.3.2(7) takes a short point's hold down to nothing at eight diameters.
        short = min(1.0, max(nail.penetration / (4 * nail.diameter) - 2, 0.0))
        return min(
            head, short * fasteners.smooth_withdrawal(nail.diameter, nail.penetration, timber)
        )
    if not nail.withdrawal_strength:
        notes.append(
            "The rope effect is left out, as it needs the maker's withdrawal strength. For a nail, "
            "give it as `withdrawal_strength`."
        )
        return 0.0
    short = min(1.0, max(nail.penetration / (2 * nail.diameter) - 3, 0.0))
    return min(head, short * nail.withdrawal_strength * nail.diameter * nail.penetration)


def _one_fastener(wall: Wall, facing: Facing, notes: list[str]) -> tuple[float, list[Step]]:
    family = facing.material.get("family")
    key = facing.key
    if family not in ("plywood", "OSB", "particleboard"):
        problem = "8.3.1.3 is applied to plywood, OSB and particleboard only."
        raise OutOfScopeError(problem, f"{key}.material")
    nail = facing.fixed()
    for entry, where in ((wall.timber, "frame.timber"), (facing.material, f"{key}.material")):
        if "characteristic_density" not in entry:
            problem = 'Eurocode 5 needs a characteristic density, as "C24" and "OSB/3" have.'
            raise OutOfScopeError(problem, where)
    timber, sheet = (each["characteristic_density"] for each in (wall.timber, facing.material))
    least = 14 if nail.kind == "staple" else 8 if nail.shank in ("smooth", "square") else 6
    if nail.penetration < least * nail.diameter or nail.diameter > 6 or timber > 500:
        raise OutOfScopeError(
            f"section 8 needs a point {least} diameters into the timber, and a drilled hole above "
            "6 mm or 500 kg/m³.",
            f"{key}.fastener",
        )
    head = fasteners.embedment(family, nail.diameter, facing.thickness, sheet)
    point = fasteners.embedment("timber", nail.diameter, nail.penetration, timber)
    is_staple = nail.kind == "staple"
    moment = nail.moment
    withdrawal = 0.0 if is_staple else _withdrawal(nail, timber, sheet, notes)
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


def _face(wall: Wall, facing: Facing, notes: list[str]) -> _Face:
    force, steps = _one_fastener(wall, facing, notes)
    nail = facing.fixed()
    spacing = facing.edge_spacing
    height = wall.height
    widest = 200 if nail.kind == "screw" else 150
    if not facing.is_blocked or spacing > widest * 1.02:
        problem = f"method A needs fasteners on every edge, at most {widest} mm apart: 10.8.2."
        raise OutOfScopeError(problem, f"{facing.key}.spacing")
    if facing.field_spacing > 1.02 * min(2 * spacing, 300):
        notes.append("10.8.2 asks for field fasteners within twice the edge spacing and 300 mm.")
    if facing.closest_spacing < 8.5 * nail.diameter or facing.edge_distance < 3 * nail.diameter:
        notes.append(
            "8.3.1.3 asks for fasteners at least 8.5 diameters apart and 3 from an edge. These are "
            "closer, so the timber or the sheet may split first."
        )
    if wall.clear_span > 100 * facing.thickness:
        problem = "the sheets may buckle: 9.2.4.2(11) needs studs within 100 thicknesses."
        raise OutOfScopeError(problem, f"{facing.key}.thickness")
    boxes = [board.cells[0] for board in wall.whole_boards(facing)]
    columns = Counter((box.left, box.right) for box in boxes)
    density = math.sqrt(wall.timber["density"] * facing.material["density"])
    slip = fasteners.slip_modulus(nail.kind, nail.diameter, density) * (1 + (nail.kind == "staple"))
    capacity = stiffness = flow = 0.0
    panels = []
    for (left, right), rows in sorted(columns.items()):
        width = right - left
        stacked = sum(box.height for box in boxes if box[:2] == (left, right))
        if width < height / 4 * 0.999 or stacked < 0.9 * height:
            notes.append(f"The sheets at x = {left:g} mm make no panel h/4 wide: not counted.")
            continue
        panel = 1.2 * force * width * min(1.0, 2 * width / height) / spacing
        steps.append(Step(f"Panel at x = {left:g} mm: 1.2·Ff·b·c/s", "(9.21), (9.22)", panel, "N"))
        capacity += panel
        flow = max(flow, panel / width)
        panels.append((max(left, 0.0), min(right, wall.length)))
        nails = 2 * (rows * width + height) * spacing / (slip * width**2)
        stiffness += 1 / (nails + height / (facing.shear_modulus * facing.thickness * width))
    if not capacity:
        raise OutOfScopeError("9.2.4.2 needs a panel h/4 wide, with no opening.", facing.key)
    steps.append(Step("Slip modulus Kser", "table 7.1", slip, "N/mm"))
    return _Face(facing, capacity, stiffness, slip, steps, panels, flow)


def _second_face(faces: list[_Face]) -> float:
    """The share of the weaker face that counts: 9.2.4.2(7)."""
    if (
        len({(f.facing.material["source"], f.facing.thickness, f.facing.fixing) for f in faces})
        == 1
    ):
        return 1.0
    moduli = [face.slip_modulus for face in faces]
    return 0.75 if max(moduli) <= 1.1 * min(moduli) else 0.5


def _joined(panels: list[Span]) -> list[Span]:
    piers: list[Span] = []
    for left, right in sorted(panels):
        start, end = piers.pop() if piers and left - piers[-1][1] < 10 else (left, right)
        piers.append((start, max(end, right)))
    return piers


def design(wall: Wall) -> Design:
    notes = list(wall.notes)
    faces = wall.covered(lambda facing: _face(wall, facing, notes), notes)
    steps = [step for face in faces for step in face.steps]
    weaker, stronger = sorted(
        sum(face.capacity for face in faces if face.facing.face == side)
        for side in ("front", "back")
    )
    capacity = stronger + _second_face(faces) * weaker
    if weaker:
        steps.append(Step("Share of the weaker face", "9.2.4.2(7)", _second_face(faces)))
    # Each panel is held down for itself, so the one that carries most for its width governs.
    flows = [
        (sum(face.capacity for face in own), max((face.flow for face in own), default=0.0))
        for side in ("front", "back")
        for own in [[face for face in faces if face.facing.face == side]]
    ]
    hold_down = (max(flows)[1] + _second_face(faces) * min(flows)[1]) * wall.height
    piers = _joined([panel for face in faces for panel in face.panels])
    height = wall.height
    load = capacity * _DURATION / _MATERIAL / _LOAD
    sways = [load / sum(face.stiffness for face in faces)]
    left, right = min(piers, key=lambda pier: pier[0] - pier[1])
    tension = hold_down * load / capacity
    sways.append(2 * tension * height**2 / (3 * wall.chord_rigidity * (right - left)))
    sways.append(wall.uplift((left, right), tension) * height / (right - left))
    steps += [
        Step("Characteristic capacity Fv,Rk", "(9.20)", capacity, "N"),
        Step("Hold-down force under it, F·h/b", "(9.23)", hold_down, "N"),
        Step("Design capacity, with kmod = 1.1 and γM = 1.3", "(2.17)", load * _LOAD, "N"),
        Step("Service load, that over 1.5", "EN 1990", load, "N"),
        Step("Deflection from slip and sheet shear", "mechanics", sways[0], "mm"),
        Step("Deflection from the end posts", "mechanics", sways[1], "mm"),
        Step("Deflection from the hold-down", "mechanics", sways[2], "mm"),
    ]
    notes += wall.unheld(piers, hold_down)
    notes.append("Eurocode 5 has no formula for a wall's deflection, so it is found from Kser.")
    return Design(
        "EN 1995-1-1", "method A", capacity, "characteristic", sum(sways), load, steps, notes
    )
