"""The keys of a nail, a screw and a staple, and the joint that each makes."""

import math
from collections.abc import Iterable
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from woodfem.codes.eurocode import fasteners as eurocode
from woodfem.core.errors import InputError
from woodfem.core.units import Size, Stress
from woodfem.elements import catalogue
from woodfem.elements.clt.bolts import Count
from woodfem.elements.clt.calculated import Calculated, Capacity
from woodfem.elements.clt.layups import LayupOrName
from woodfem.elements.entries import Density
from woodfem.elements.fasteners.curve import FITTED, Constants, Points, backbone, with_loops
from woodfem.elements.fasteners.pieces import FastenedPiece, beyond_the_data
from woodfem.elements.laws.base import breaking
from woodfem.model.behaviour import Behaviour

# These three are assumed.
_HEAD = 2.25  # a head's diameter, over the shank's
_CORE = 0.7  # a screw's effective diameter, over its thread's
_GRIP = 2.0  # how much better than a smooth nail a ringed or twisted one holds


def _check_diameter(diameter: float) -> float:
    if not 0.8 <= diameter <= 16:
        raise InputError(
            f"{diameter:g} mm is outside 0.8 to 16 mm. A bare number is in mm; write "
            '"0.131 in" for other units.'
        )
    return diameter


class Fastener(Calculated):
    """The keys that nails, screws and staples share."""

    diameter: Annotated[Size, AfterValidator(_check_diameter)]
    """This is the diameter of a nail's shank, a screw's thread or a staple's wire."""
    length: Annotated[Size, Field(le=1000)]
    """The length is measured from under the head to the point."""
    head: Annotated[Size, Field(le=100)] | None = None
    """This is the diameter of the head. By default it is 2.25 times `diameter`."""
    strength: Annotated[Stress, Field(ge=100, le=3000)] = 600.0
    """This is the tensile strength of its steel."""
    count: Count = 1
    """This many fasteners act together."""
    sheet: catalogue.HeadSideName | None = None
    """This names what is under the head: a sheet or a timber of the catalogue, or "steel". By
    default it is the sheathing's `material`."""
    thickness: Size | None = None
    """This is the thickness of what is under the head. By default it is the sheathing's."""
    timber: catalogue.TimberName | None = None
    """This names the timber that holds the point. By default it is the member or the panel that it
    is driven into."""
    density: Density | None = None
    """This mean density, in kg/m³, takes the place of the catalogue's for the timber that holds the
    point."""
    depth: Size | None = None
    """The depth of the timber that holds the point limits the penetration. By default it is the
    member's."""
    joint: Literal["half-lap", "butt", "spline"] | None = None
    """This names the kind of joint that it makes between CLT panels. In a butt joint it crosses at
    mid-length, square to the slip, and is threaded throughout. A spline takes `thickness`, is
    plywood unless `sheet` is given, and has one fastener in each panel."""
    layup: LayupOrName | None = None
    """This is the layup of the CLT that it is driven into. By default it is that of the panel."""

    _legs: ClassVar[int] = 1

    @model_validator(mode="after")
    def _reaches_the_timber(self) -> Self:
        if self.length < 3 * self.diameter:
            raise InputError('is too short. A bare number is in mm; write "2.5 in".', "length")
        for key in ("sheet", "thickness") if self.joint in ("half-lap", "butt") else ():
            if getattr(self, key):
                raise InputError(f"has no meaning in a {self.joint} joint. Remove it.", key)
        return self

    @property
    def _shank(self) -> str:
        return "smooth"

    @property
    def _core(self) -> float:
        """The diameter that bends and bears."""
        return self.diameter

    @property
    def _head(self) -> float:
        return self.head or _HEAD * self.diameter

    def _moment(self) -> float:
        return eurocode.yield_moment(self._core, self.strength, self._shank)

    def _withdrawal(self, piece: FastenedPiece) -> float:
        smooth = eurocode.smooth_withdrawal(self.diameter, piece.length, piece.density)
        return smooth * (_GRIP if self._shank in ("ring", "spiral") else 1.0)

    def _given(self, key: str, remedy: str) -> Any:
        if (value := getattr(self, key)) is None:
            raise InputError(f"a {self.type} from dimensions needs this. Add it, or {remedy}.", key)
        return value

    def _timber_density(self) -> float:
        if self.density or (self.layup and not self.timber):
            return self.density or self._given("layup", "").density
        name = self._given("timber", "give the frame a `timber`")
        return catalogue.density("timber", name)

    def _pieces(self) -> tuple[FastenedPiece, FastenedPiece]:
        """Under the head, and round the point."""
        density = self._timber_density()
        depth = self.depth or math.inf
        if self.joint in ("half-lap", "butt"):
            half = self._given("layup", "use it in a CLT wall").thickness / 2
            head = FastenedPiece(
                "timber", half if self.joint == "half-lap" else self.length / 2, density
            )
            depth = min(depth, head.length)
        else:
            name = self.sheet or ("plywood" if self.joint else None)
            name = name or self._given(
                "sheet", "give the sheathing a `material`, or between CLT panels a `joint`"
            )
            thickness = self._given("thickness", "use it in sheathing")
            family, sheet_density = catalogue.head_side(name)
            head = FastenedPiece(family, thickness, sheet_density)
            if self.layup:
                depth = min(depth, self.layup.thickness - thickness * bool(self.joint))
        if (penetration := min(self.length - head.length, depth)) < 2 * self.diameter:
            raise InputError(
                f"leaves {max(penetration, 0):.3g} mm in the timber behind {head.length:.3g} mm, "
                "which is less than two diameters. Choose a longer one.",
                "length",
            )
        return head, FastenedPiece("timber", penetration, density)

    def _modes(self) -> tuple[list[eurocode.FailureMode], str]:
        """The ways in which one shank can yield, and how it then comes loose."""
        head, point = self._pieces()
        core = self._core
        share = eurocode.ROPE_SHARE[self._shank]
        holds = {"pulls out": self._withdrawal(point)}
        if self.joint != "butt":
            holds["pulls through"] = head.pull_through(self._head)
        end, axial = min(holds.items(), key=lambda each: each[1])
        moment = self._moment()
        behind = point.side(core)
        if head.family == "steel":
            return eurocode.under_steel(core, moment, head.length, behind, axial, share), end
        return eurocode.single_shear(core, moment, head.side(core), behind, axial, share), end

    def _slip_modulus(self) -> float:
        head, point = self._pieces()
        if head.family == "steel":  # EN 1995-1-1, 7.1(3).
            return 2 * eurocode.slip_modulus(self.type, self._core, point.density)
        # Gypsum is dense but soft, so its density would make it the stiffest sheet of all.
        density = point.density if head.family == "gypsum" else head.density
        return eurocode.slip_modulus(self.type, self._core, math.sqrt(density * point.density))

    def _points(self, fitted: Constants = FITTED) -> Points:
        force = eurocode.governing(self._modes()[0]).force
        in_series = 1 + (self.joint == "spline")
        together = self.count * self._legs
        modulus = self._slip_modulus() * (fitted.screw_stiffness if self.type == "screw" else 1)
        one = backbone(force, modulus, self._core, fitted)
        return tuple((in_series * slip, together * force) for slip, force in one)

    def _warnings(self) -> tuple[str, ...]:
        reasons = list(beyond_the_data(self.diameter, *self._pieces()))
        if self.type != "nail" or self._shank not in ("smooth", "spiral"):
            reasons.insert(0, "its strength is fitted to smooth and spiral nails")
        shank = f"{self._shank} " * (self.type == "nail")
        warning = (
            f"The law of the {self.diameter:.3g} by {self.length:.3g} mm {shank}{self.type} is "
            f"taken beyond the tests that it was fitted to: {'; '.join(reasons)}. So it may be "
            "too strong or too weak. If you have a test of the joint, use `woodfem fit`."
        )
        return (warning,) * bool(reasons)

    def _cautions(self) -> Iterable[str]:
        try:
            return self._warnings()
        except InputError:  # It is still to be placed, and will warn then.
            return ()

    def capacity(self) -> Capacity:
        """Mean values in N and mm, and not those of a code. `modes` holds the peak of each mode."""
        modes, end = self._modes()
        points = self._points()
        mode = eurocode.governing(modes)
        slip, force = points[0]
        peaks = {each.name: points[2][1] * each.force / mode.force for each in modes}
        failure = f"{mode.name}, and then {end}" if mode.name.startswith("it ") else mode.name
        return Capacity(
            force / slip, points[1][1], points[2][1], mode.name, failure, peaks, self._warnings()
        )

    def behaviour(self) -> Behaviour:
        return breaking(with_loops(self._points()).behaviour())


class Nail(Fastener):
    """A nail from its dimensions. Its mean law follows the sheet and the timber that it is in."""

    type: Literal["nail"] = "nail"
    shank: Literal["smooth", "ring", "spiral", "square"] = "smooth"
    """The kind of shank sets the rope effect."""
    withdrawal_strength: Stress | None = None
    """This is the characteristic value that the maker of a ring or spiral nail declares. Only a
    design by Eurocode 5 uses it."""

    @property
    def _shank(self) -> str:
        return self.shank


class Screw(Fastener):
    """A screw from its dimensions, in shear. It bends and bears on 0.7 of its diameter."""

    type: Literal["screw"] = "screw"
    strength: Annotated[Stress, Field(ge=100, le=3000)] = 1000.0
    """This is the tensile strength of its steel."""

    @property
    def _shank(self) -> str:
        return "screw"

    @property
    def _core(self) -> float:
        return _CORE * self.diameter

    def _withdrawal(self, piece: FastenedPiece) -> float:
        return eurocode.screw_withdrawal(self.diameter, piece.length, piece.density)


class Staple(Fastener):
    """A staple from its dimensions. It acts as two nails, with its crown across the grain."""

    type: Literal["staple"] = "staple"
    strength: Annotated[Stress, Field(ge=100, le=3000)] = 800.0
    """This is the tensile strength of its wire."""

    _legs: ClassVar[int] = 2

    def _moment(self) -> float:
        """EN 1995-1-1 (8.29), which is for wire of 800 MPa."""
        return 150 * self.diameter**3 * self.strength / 800
