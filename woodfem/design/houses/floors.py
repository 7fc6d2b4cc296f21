"""The shear stiffness of the strips of floor between wall lines, after HOWTEC (1999), chapter 3."""

import math

from woodfem.core.errors import located
from woodfem.design.components import timber
from woodfem.design.components.panels import sheet_spring
from woodfem.design.components.spring import Spring, side_by_side
from woodfem.design.houses.house import House, Level
from woodfem.design.houses.masses import band
from woodfem.elements.catalogue import LawBook
from woodfem.meshing.region import Line
from woodfem.parts.floors.keys import FloorType
from woodfem.parts.layers.fastening import placed_fastener
from woodfem.parts.layers.sheathing import Sheathing

# A steel corner brace, in N·mm/rad and N·mm: sheet 3.2 of the report.
_CORNER_STIFFNESS = 490.3e6
_CORNER_STRENGTH = 4.9e6


def _sheet_nails(kind: FloorType, table: Sheathing) -> tuple[list[tuple[float, float]], float]:
    """The nails of a whole sheet whose ends lie on joists, and its area."""
    assert table.sheet
    is_lying = table.laid == "lying" or "laid" not in table.model_fields_set
    across, along = table.sheet[::-1] if is_lying else table.sheet
    inset = table.edge_distance
    spacing = table.spacing
    nails = set[tuple[float, float]]()
    if not spacing:
        return [], across * along
    joists = Line(False, 0.0, 0.0, across).spread(kind.joists.spacing).clip(inset, across - inset)
    rows = [
        (Line(True, x, inset, along - inset), spacing.field if 0 < n < len(joists) - 1 else None)
        for n, x in enumerate(joists.tolist())
    ]
    if kind.blocking:
        rows += [(Line(False, y, inset, across - inset), None) for y in (inset, along - inset)]
    for line, own in rows:
        if (pitch := own or spacing.edge) != "none":
            nails |= {line.point(round(at, 3)) for at in line.spread(float(pitch)).tolist()}
    return sorted(nails), across * along


def sheathing_per_area(laws: LawBook, kind: FloorType) -> Spring:
    """Shear flow against shear strain: the nails, in series with any rolling of the joists."""
    layers = []
    behind = (kind.joists.timber or kind.timber, kind.joists.section[1])
    for number, table in enumerate(kind.sheathing, start=1):
        nails, area = _sheet_nails(kind, table)
        faces = 2 if table.face == "both" else 1
        fastener = placed_fastener(laws, table, f"sheathing[{number}]", *behind)
        layers.append(sheet_spring(fastener, table, nails).times(faces / area))
    if not (nailed := side_by_side(layers)):
        return nailed
    flexibility = 1 / nailed.stiffness
    width, depth = kind.joists.section
    if kind.for_checks.joists_roll:
        polar = width * depth * (width**2 + depth**2) / 12
        rigidity = timber.modulus(kind, kind.joists, "G") * polar
        flexibility += depth**2 * kind.joists.spacing / rigidity
    return Spring(1 / flexibility / (1 + kind.for_checks.pitch**2), nailed.strength, math.inf)


def corner_braces(count: int, sides: tuple[float, float], beam_rigidity: float) -> float:
    """The moment per shear strain of a bay's braces, in series with the beams' weak bending."""
    short, long = sorted(sides)
    beams = {1: 3 / (short + long), 2: 12 / (short + 2 * long), 4: 24 / (short + long)}[count]
    return 1 / (1 / (count * _CORNER_STIFFNESS) + 1 / (beams * beam_rigidity))


class Floors:
    """Those on top of a storey."""

    def __init__(self, house: House, level: Level) -> None:
        self._floors = level.storey.floors
        self._per_area = dict[str, Spring]()
        for name, kind in {floor.keys.type: floor.type for floor in self._floors}.items():
            if kind:
                with located(f"floor_types.{name}"):
                    self._per_area[name] = sheathing_per_area(house.laws, kind)
        frame = level.framing.commonest._frame
        weak = timber.second_moment(frame.top_beam.section[::-1])
        self._beam_rigidity = timber.modulus(frame, frame.top_beam) * weak

    def strip(self, axis: int, low: float, high: float) -> Spring:
        """Shear against shear strain of the floors between two values of a coordinate."""
        stiffness = strength = 0.0
        for floor in self._floors:
            area = floor.shape.intersection(band(axis, low, high)).area
            width = high - low
            if area < width:
                continue
            if not floor.type:
                return Spring(math.inf, math.inf, math.inf)
            own = self._per_area[floor.keys.type].times(area / width)
            stiffness += own.stiffness
            strength += own.strength
            if count := floor.type.for_checks.corner_braces:
                braced = corner_braces(count, (width, area / width), self._beam_rigidity)
                stiffness += braced / width
                strength += count * _CORNER_STRENGTH / width
        return Spring(stiffness, strength, math.inf)
