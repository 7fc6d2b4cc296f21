"""The deflection of one pier, in N and mm."""

from collections.abc import Sequence

from woodfem.codes.design import Step
from woodfem.codes.facings import Span
from woodfem.codes.sdpws.unit_shear import INCH, NAILS, POUND, UnitShear
from woodfem.codes.walls import Wall


def three_terms(
    wall: Wall, pier: Span, width: float, height: float, shear: float, stiffness: float
) -> list[Step]:
    """Equation 4.3-1, whose 8 is 2/3 in consistent units. `pier` locates the anchors."""
    bending = 2 * shear * height**3 / (3 * wall.chord_rigidity * width)
    rocking = height * wall.uplift(pier, wall.tension(pier, shear, height)) / width
    return [
        Step("Bending, 8vh³/EAb", "4.3.4", bending, "mm"),
        Step("Shear and nail slip, vh/1000Ga", "4.3.4", shear * height / stiffness, "mm"),
        Step("Anchorage, hΔa/b", "4.3.4", rocking, "mm"),
    ]


def four_terms(face: UnitShear, height: float, shear: float, three: Sequence[Step]) -> Step:
    """The commentary's form, for one blocked face on dry timber. Its 0.75·h·en has h in feet."""
    facing = face.facing
    _, load, power = NAILS[face.row.nail]
    slip = (shear * facing.edge_spacing / POUND / load) ** power * INCH
    slip *= 1.0 if face.row.grade == "Structural I" else 1.2
    sheets = shear * height / (facing.shear_modulus * facing.thickness)
    total = three[0].value + sheets + 0.75 * height / (12 * INCH) * slip + three[2].value
    return Step("Deflection by the four-term equation", "C4.3.4", total, "mm")
