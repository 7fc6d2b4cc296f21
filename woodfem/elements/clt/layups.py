"""A CLT layup, and the properties of a panel made from it."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from woodfem.core.description import Description, shorthand
from woodfem.core.errors import InputError, located
from woodfem.core.units import Modulus, Size, Stress
from woodfem.elements import catalogue
from woodfem.elements.entries import Density

Axis = Literal["strong", "weak"]
_PATTERNS = {
    "3-3": "|-|",
    "3-4": "|--|",
    "5-5": "|-|-|",
    "5-7": "||-|-||",
    "7-7": "|-|-|-|",
    "9-9": "|-|-|-|-|",
}
# By the number of parallel plies, from glulam E55-F225.
_COMPRESSION = (16.9, 16.9, 16.9, 18.6)
_TENSION = (13.5, 13.5, 14.9, 16.2)
# The usual ply of a PRG 320 panel.
_PRG_PLY = 35.0
# The assumed width of any board.
_BOARD = 150.0


class Ply(Description):
    """One ply of boards."""

    thickness: Size = 30.0
    """This is the thickness of the ply."""
    angle: Literal[0, 90]
    """Its grain lies at this angle to the outer grain, in degrees."""
    E: Modulus = 6000.0
    """This is Young's modulus of its boards, along their grain."""


@dataclass(frozen=True)
class InPlane:
    """On the gross section. Strengths are those of the boards."""

    E: float
    """Young's modulus along the axis, in MPa."""
    G: float
    """The shear modulus, in MPa."""
    stress_factor: float
    """R: the stress in the boards over that on the gross section."""
    shear_factor: float
    """Rs, by the study's stated rule, which is safer than its table."""
    compression_strength: float
    """The strength in compression, in MPa."""
    tension_strength: float
    """The strength in tension, in MPa."""
    shear_strength: float
    """The strength in shear, in MPa."""


@dataclass(frozen=True)
class OutOfPlane:
    """By the shear analogy, for 1 mm of width. E and G go with a shear factor of 1.2."""

    EI: float
    """The bending stiffness, in N·mm²."""
    GA: float
    """The shear stiffness, in N."""
    E: float
    """Young's modulus of a solid slab that bends alike, in MPa."""
    G: float
    """The shear modulus of a solid slab that shears alike, in MPa."""
    radius_of_gyration: float
    """The radius of gyration that sets its buckling, in mm."""


def _plies_of(name: str) -> list[dict[str, Any]]:
    match = re.fullmatch(r"(S|Mx)(30|60|90|120)-(\d-\d)", name)
    if not match or match[3] not in _PATTERNS:
        raise InputError(
            f"'{name}' is no JAS name. Write S or Mx, the grade (30, 60, 90 or 120), and one of "
            f'{", ".join(_PATTERNS)}, as in "S60-5-5". Or give a PRG 320 grade and its plies, '
            'as in "V2-5", or { timber = "C24", plies = [20, 20, 20] }.'
        )
    pattern = _PATTERNS[match[3]]
    outer = pattern.index("-")
    return [
        {
            "angle": 0 if mark == "|" else 90,
            "E": 3000
            if match[1] == "Mx" and outer <= i < len(pattern) - outer
            else 100 * int(match[2]),
        }
        for i, mark in enumerate(pattern)
    ]


def _from_boards(keys: dict[str, Any]) -> dict[str, Any]:
    """The keys, with all that a timber class or a grade gives filled in."""
    boards: dict[str, Any] = {}
    if keys.get("timber") and keys.get("grade"):
        raise InputError("timber and grade are both given. Give one of them.")
    for key, kind in (("timber", "timber"), ("grade", "grades")):
        if isinstance(name := keys.get(key), str):
            with located(key):
                boards = catalogue.entry(kind, name)
    if not isinstance(given := keys.get("plies"), list | tuple):
        return keys
    plies = []
    for index, ply in enumerate(given):
        if not isinstance(ply, dict | Ply):
            if not boards:
                raise InputError("bare thicknesses need a `timber` or `grade`. Add one.", "plies")
            if len(given) % 2 == 0:
                raise InputError("alternate plies need an odd number. Give each an angle.", "plies")
            ply = {"thickness": ply, "angle": index % 2 * 90}
        if boards and isinstance(ply, dict):
            ply = {"E": boards.get("E_across" if ply.get("angle") else "E", boards["E"])} | ply
        plies.append(ply)
    shared = ("density", "compression_strength", "tension_strength")
    return {key: boards[key] for key in shared if key in boards} | keys | {"plies": plies}


@shorthand("number", "string")
def _made_a_table(ply: Any) -> Any:
    """A bare thickness has been made a table by now. The schema must allow for one all the same."""
    return ply


class Layup(Description):
    """The plies of a panel. A JAS name such as "S60-5-5" will do in place of the table.

    Example:
        >>> layup = design.Layup(name="S60-5-5")
        >>> layup.thickness, layup.in_plane("strong").E
        (150.0, 3600.0)
    """

    name: str = ""
    """This is a JAS name, or a PRG 320 grade with its number of 35 mm plies: "V2-5". Give this or
    `plies`."""
    plies: tuple[Annotated[Ply, BeforeValidator(_made_a_table)], ...] = ()
    """The plies are listed from one face to the other. With `timber` or `grade`, thicknesses in mm
    will do."""
    timber: catalogue.TimberName | None = None
    """This catalogue name, such as "C24", gives the boards' moduli, density and strengths."""
    grade: Annotated[str, AfterValidator(catalogue.known("grades"))] | None = None
    """This grade of PRG 320, such as "E1", takes the place of `timber`."""
    density: Density = 400.0
    """This mean density, in kg/m³, serves fasteners that are given by their dimensions."""
    leaves: Annotated[int, Field(ge=1, le=4, strict=True)] = 1
    """This many panels stand face to face, and act as one wall."""
    G: Modulus = 500.0
    """This is the shear modulus in the plane. The default is the FY2014 study's test value. With
    `timber` or `grade` it is that of the boards, less the twist of their crossings."""
    compression_strength: Stress | None = None
    """The boards have this strength in compression. By default it is the FY2014 study's, which is
    for grade 60."""
    tension_strength: Stress | None = None
    """The boards have this strength in tension. By default it is the FY2014 study's, which is for
    grade 60."""
    shear_strength: Stress = 2.7
    """This is the strength in shear in the plane of the panel."""

    @model_validator(mode="before")
    @classmethod
    def _from_name(cls, keys: Any) -> Any:
        if not isinstance(keys, dict):
            return keys
        if keys.get("name") and not keys.get("plies"):
            if graded := re.fullmatch(r"([EV]\d)-([3579])", str(keys["name"])):
                keys = keys | {"grade": graded[1], "plies": [_PRG_PLY] * int(graded[2])}
            else:
                keys = keys | {"plies": _plies_of(str(keys["name"]))}
        return _from_boards(keys)

    @model_validator(mode="after")
    def _is_cross_laminated(self) -> "Layup":
        if len({ply.angle for ply in self.plies}) < 2 or self.plies[0].angle:
            raise InputError("give plies at 0 and at 90 degrees, starting with 0.", "plies")
        if (boards := self._boards()) and "G" not in self.model_fields_set:
            # Bogensperger et al. (2010), for boards whose edges are not glued.
            shape = self.thickness / len(self.plies) / _BOARD
            self.__dict__["G"] = boards["G"] / (1 + 6 * 0.32 * shape**-0.77 * shape**2)
        return self

    def _boards(self) -> dict[str, Any]:
        if self.timber:
            return catalogue.entry("timber", self.timber)
        return catalogue.entry("grades", self.grade) if self.grade else {}

    def _assumed(self) -> Iterable[str]:
        if boards := self._boards():
            yield f"CLT of '{self.timber or self.grade}': {boards['source']}"
            yield from self._defaulted(
                G=f"Its shear modulus is {self.G:.0f} MPa, for boards {_BOARD:g} mm wide."
            )

    @property
    def thickness(self) -> float:
        """The thickness of one leaf, in mm."""
        return sum(ply.thickness for ply in self.plies)

    def along(self, axis: Axis) -> list[Ply]:
        """List the plies whose grain runs along an `axis`, "strong" or "weak"."""
        if axis not in ("strong", "weak"):
            raise InputError('write "strong" or "weak".', "axis")
        return [ply for ply in self.plies if (ply.angle == 0) == (axis == "strong")]

    def in_plane(self, axis: Axis = "strong") -> InPlane:
        """Give its moduli and strengths in its own plane, along an `axis`, "strong" or "weak"."""
        plies = self.along(axis)
        modulus = sum(ply.E * ply.thickness for ply in plies) / self.thickness
        thinnest = min(
            sum(ply.thickness for ply in self.along(each)) for each in ("strong", "weak")
        )
        row = min(len(plies), 4) - 1
        return InPlane(
            modulus,
            self.G,
            max(ply.E for ply in plies) / modulus,
            1.5 * self.thickness / thinnest,
            self.compression_strength or _COMPRESSION[row],
            self.tension_strength or _TENSION[row],
            self.shear_strength,
        )

    def out_of_plane(self, axis: Axis = "strong") -> OutOfPlane:
        """Give its stiffness in bending and shear as a slab that spans along an `axis`."""
        depths, moduli = np.array([(ply.thickness, ply.E) for ply in self.plies]).T
        parallel = np.array([ply in self.along(axis) for ply in self.plies])
        centres = np.cumsum(depths) - depths / 2
        axial = moduli * depths * parallel
        bending = float(axial @ (depths**2 / 12 + (centres - axial @ centres / axial.sum()) ** 2))
        slip = depths / (moduli / np.where(parallel, 13, 52))
        shear = float((centres[-1] - centres[0]) ** 2 / (slip.sum() - (slip[0] + slip[-1]) / 2))
        gyration = math.sqrt(0.85 * bending / axial.sum())
        return OutOfPlane(
            bending, shear, 12 * bending / self.thickness**3, shear / self.thickness, gyration
        )

    def buckling_strength(self, length: float, axis: Axis = "strong") -> float:
        """Give Fk of the boards in MPa, for a panel of `length` mm that is pinned at both ends."""
        slenderness = length / self.out_of_plane(axis).radius_of_gyration
        share = min(1.0, 1.3 - 0.01 * slenderness) if slenderness <= 100 else 3000 / slenderness**2
        return share * self.in_plane(axis).compression_strength

    def unconfirmed(self) -> list[str]:
        """Warnings for a layup unlike those on which the joint formulas were confirmed."""
        if max(ply.E for ply in self.plies) == 6000 and {ply.thickness for ply in self.plies} == {
            30
        }:
            return []
        return [
            "The CLT strengths and bearing formulas are confirmed only for 30 mm plies of grade 60."
        ]


@shorthand("string")
def as_layup(value: Any) -> Any:
    return Layup(name=value) if isinstance(value, str) else value


LayupOrName = Annotated[Layup, BeforeValidator(as_layup)]
