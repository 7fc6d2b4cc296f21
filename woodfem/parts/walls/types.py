"""Named types of wall."""

from collections.abc import Iterable
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from woodfem.core.description import Description, OneOrMore, shorthand
from woodfem.core.errors import InputError
from woodfem.core.units import In, Load, Ratio, Size, Stress, split_quantity
from woodfem.elements.entries import Density
from woodfem.elements.laws.base import LawOrName
from woodfem.parts.framing.keys import Axial, Beam, Frame, Sill, Uprights
from woodfem.parts.layers.sheathing import Sheathing
from woodfem.parts.layers.traditional import Mud, Nuki
from woodfem.parts.shapes import Dimension, Ordinal
from woodfem.parts.walls.clt_type import CltPanels

# 50 kN/m², which no wall or floor weighs.
_HEAVIEST = 0.05


@shorthand("number", "string")
def parse_area_weight(value: Any) -> float:
    weight = In("MPa")(value)
    if isinstance(value, str) and split_quantity(value)[1] and not 0 <= weight <= _HEAVIEST:
        raise InputError(
            f"must lie between 0 and {1000 * _HEAVIEST:g} kN/m². Check its unit, as in "
            '"0.9 kN/m2", "90 kgf/m2" or "20 psf".'
        )
    if not 0 <= weight <= _HEAVIEST:
        raise InputError(
            'is no weight for each unit of area. A bare number is in N/mm²; write "0.9 kN/m2" or '
            '"20 psf".'
        )
    return weight


def _check_rating(force: float) -> float:
    if 0 < force < 100:
        raise InputError('is too small for hardware. A bare number is in N; write "15 kN".')
    return force


Multiplier = Annotated[Ratio, Field(ge=0, le=100)]
Rating = Annotated[Load, AfterValidator(_check_rating)]


class TypeUprights(Uprights):
    """Posts or studs. With neither `at` nor `spacing`, there is one at each end of a wall."""

    storeys: OneOrMore[Ordinal] = ()
    """The walls in these storeys of the building have them. By default all do."""

    @model_validator(mode="after")
    def _is_placed(self) -> Self:
        return self


class TypeFrame(Frame):
    """The frame of a wall type. Distances run from the start of each wall."""

    posts: OneOrMore[TypeUprights] = ()
    """These are the posts. The first table also gives one wherever another wall meets, and at
    each end of a wall that no table lists."""
    studs: OneOrMore[TypeUprights] = ()
    """These are the studs. In a frame without posts they take the part of the posts."""

    @model_validator(mode="after")
    def _has_one_storey(self) -> Self:
        for key in ("floor_beams", "overhang"):
            if getattr(self, key):
                raise InputError("has no meaning in a building. Remove it.", key)
        if self.sill.anchorage != "fixed":
            raise InputError("belongs to a single wall. Give the type `anchors`.", "sill.anchorage")
        return self


class TypeBrace(Axial):
    """The braces of those walls of a type that ask for `braces`."""

    pull_out: LawOrName | None = None
    """This is the law in tension of the plates at both ends together. By default a brace carries no
    tension."""
    density: Density | None = None
    """This is the density of the timber that holds the plates, in kg/m³, as for the braces of a
    single wall."""
    buckling_length: Annotated[Ratio, Field(gt=0, le=2)] = 1.0
    """The buckling length is this share of a brace's length."""
    bending_strength: Stress = 40.0
    """This strength sets the bow at which a buckled brace breaks."""
    multiplier: Multiplier | None = None
    """This is the statutory wall multiplier of one brace, for design checks only."""

    def _assumed(self) -> Iterable[str]:
        return self._defaulted(
            pull_out="A brace without a pull_out law carries no tension.",
            buckling_length="A brace buckles over its whole length, as if no stud held it.",
        )


class Anchors(Description):
    """Bolts, screws or nails that hold a sill to the foundation, or a sole plate to its floor."""

    spacing: Annotated[Size, Field(ge=50)]
    """The anchors lie this far apart. A wall has at least two."""
    tension: LawOrName = "M12-tension"
    """This is the law of one anchor, of which the tension side is used."""
    shear: LawOrName | None = None
    """This is the law of one anchor along the wall. By default it is rigid."""

    def _assumed(self) -> Iterable[str]:
        return self._defaulted(shear="Anchors neither slip nor yield along the wall.")


class WallType(Description):
    """A way of building walls: a frame with sheets, braces or mud, CLT panels, or one spring."""

    weight: Annotated[float, BeforeValidator(parse_area_weight)] = 0.0
    """The wall weighs this much for each unit of area of its elevation, less its openings, such as
    "0.6 kN/m2". If it is left out, an analysis gives the wall no weight, and the checks of a house
    take it as unknown, up to 1 kN/m². Write 0 if the floors include it."""
    multiplier: Multiplier | None = None
    """This is its statutory wall multiplier without braces, for design checks only."""
    joint_rating: Rating | None = None
    """This is the short-term allowable tension of each end of a post, for design checks only."""
    frame: TypeFrame | None = None
    """This table describes the timber frame. With no sheets or braces, it only carries weight."""
    sheathing: OneOrMore[Sheathing] = ()
    """This describes the sheets and their nails. They are laid from the start of each wall."""
    brace: TypeBrace | None = None
    """This table describes the braces of those walls that ask for `braces`."""
    mud: Mud | None = None
    """Mud infill lies between its posts, and over and under its openings."""
    nuki: OneOrMore[Nuki] = ()
    """These level tie-beams pass through its posts."""
    anchors: Anchors | None = None
    """These hold down the sill or sole plate, which by default is fixed along its whole length. A
    post-and-beam wall has a sill only on the foundation, and stands on a beam elsewhere."""
    clt: CltPanels | None = None
    """This table gives CLT panels in place of a frame."""
    law: LawOrName | None = None
    """One spring with this law, of force against shear sway, stands between two posts in place of
    sheets and braces."""
    length: Dimension | None = None
    """The `law` stands for this length of wall. By default each wall has the law as it is."""

    @model_validator(mode="after")
    def _is_of_one_kind(self) -> Self:
        unused: tuple[str, ...] = ("length",)
        if self.clt:
            unused += ("frame", "sheathing", "brace", "mud", "nuki", "anchors", "law")
        elif self.law:
            unused = ("sheathing", "brace", "mud", "nuki")
        elif not self.frame:
            raise InputError("this is required, unless there is `clt` or a `law`.", "frame")
        for key in (key for key in unused if getattr(self, key)):
            kind = "`clt`" if self.clt else "a `law`" if self.law else "a frame and no `law`"
            raise InputError(f"has no meaning in a type that has {kind}. Remove it.", key)
        if self.mud and self.mud.storeys:
            raise InputError("has no meaning in a building. Remove it.", "mud.storeys")
        return self

    @property
    def _frame(self) -> TypeFrame:
        square = (105.0, 105.0)
        return self.frame or TypeFrame(
            timber="sugi",
            sill=Sill(section=square),
            top_beam=Beam(section=(180.0, 105.0)),
            posts=(TypeUprights(section=square),),
        )

    def _assumed(self) -> Iterable[str]:
        yield from self._defaulted(
            weight="Walls whose type has no weight weigh nothing.",
            frame=bool(self.law)
            and "A spring wall without a frame has pinned sugi posts of 105 by 105 mm, which "
            "cannot lift, under a beam of 180 by 105 mm.",
        )


Bracing = Literal["rising", "falling", "crossed"]
