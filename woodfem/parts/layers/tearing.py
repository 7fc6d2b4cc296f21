"""The edges that a nail can tear out through: those of its sheet, and the sides of its member."""

import math
from collections.abc import Iterator
from typing import Annotated, Any, NamedTuple

from pydantic import Field

from woodfem.core.description import Description, shorthand
from woodfem.core.errors import InputError
from woodfem.core.units import Size, Stress
from woodfem.elements import catalogue
from woodfem.elements.fasteners import Fastener
from woodfem.elements.laws import Law
from woodfem.meshing.nailing import Nail
from woodfem.meshing.region import Region
from woodfem.model.model import Edge

# Through the thickness, in MPa: the middle of the Wood Handbook's ranges, from memory.
_SHEAR_STRENGTHS = {"plywood": 5.5, "OSB": 8.6}
# Assumed, for a nail that turns in a thin sheet and bends in the timber: the shares of its slip by
# which it has ploughed through each.
_IN_THE_SHEET, _IN_THE_TIMBER = 0.2, 0.5
# EN 1995-1-1, 8.1.4, in N/mm^1.5.
_SPLITTING = 14.0
# No nail slips farther than this before it is spent.
_FARTHEST = 40.0
# The sides of a sheet whose normal points into it.
_FACING_IN = ("left", "bottom", "edge")


class TearOut(Description):
    """Lets a nail that is pulled towards an edge tear out through it."""

    diameter: Annotated[Size, Field(le=16)] | None = None
    """This is the diameter of the nail. By default it is that of a fastener from dimensions."""
    length: Size | None = None
    """This is the length of the nail. By default it is that of a fastener from dimensions."""
    shear_strength: Stress | None = None
    """This is the sheet's mean strength in shear through its thickness. By default it is 5.5 MPa
    for plywood and 8.6 MPa for OSB."""


@shorthand("boolean")
def parse_tear_out(value: Any) -> Any:
    return ({} if value else None) if isinstance(value, bool) else value


class Tearing(NamedTuple):
    diameter: float
    penetration: float
    shear_flow: float
    """The sheet's shear strength times its thickness."""

    @staticmethod
    def of(keys: TearOut, law: Law, material: str | None, thickness: float) -> "Tearing":
        family = catalogue.entry("sheets", material).get("family") if material else None
        found = {"shear_strength": _SHEAR_STRENGTHS.get(family or "")}
        found |= (
            {"diameter": law.diameter, "length": law.length} if isinstance(law, Fastener) else {}
        )
        values = []
        for key in TearOut.model_fields:
            if not (value := getattr(keys, key) or found.get(key)):
                raise InputError("is not known for this fastener and sheet. Add it.", key)
            values.append(value)
        diameter, length, strength = values
        if length <= thickness:
            raise InputError("does not reach through the sheet. Check its unit.", "length")
        return Tearing(diameter, length - thickness, strength * thickness)

    def edges(self, nail: Nail, sheet: Region, depth: float) -> Iterator[Edge]:
        """`depth` is the member's size along the nail."""
        for side, line in sheet.edges():
            along, distance = line.local(nail.point)
            if line.spans(along):
                # A plug shears out on two planes, when the sheet is pulled back from its edge.
                sign = 1 if side in _FACING_IN else -1
                x, y = line.normal
                gap = distance - self.diameter / 2
                if gap < self.diameter / 2:
                    raise InputError("needs nails that are a diameter or more from the edges.")
                strength = 2 * self.shear_flow
                yield Edge(sign * x, sign * y, gap, _IN_THE_SHEET, strength, 1.0, distance)
        line, width = nail.member.line, nail.member.width
        offset = line.offset(nail.point)
        for sign in (1, -1):
            if 0 < (distance := width / 2 - sign * offset) < width:
                strength = (
                    _SPLITTING * min(self.penetration, depth) / math.sqrt(1 - distance / width)
                )
                x, y = line.normal
                gap = distance - self.diameter / 2
                yield Edge(sign * x, sign * y, gap, _IN_THE_TIMBER, strength, 0.5, distance)


def can_tear(edge: Edge, strength: float) -> bool:
    left = max(edge.gap - edge.ploughing * _FARTHEST, 0.0)
    return bool(edge.strength * left**edge.power < strength)
