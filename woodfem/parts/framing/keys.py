"""The `[frame]` table."""

from collections.abc import Iterable
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from woodfem.core.description import Description, OneOrMore, shorthand
from woodfem.core.errors import InputError
from woodfem.core.units import Clearance, Length, Modulus, Ratio, Size, Stress
from woodfem.elements import catalogue
from woodfem.elements.entries import Density
from woodfem.elements.joints import JointOrName
from woodfem.elements.laws.base import LawOrName
from woodfem.meshing.lumber import dressed
from woodfem.parts.hardware.anchor_bolts import AnchorBolts
from woodfem.parts.shapes import Box, Dimension, Ordinal, Positions, Span


def _check_section(section: tuple[float, float]) -> tuple[float, float]:
    if min(section) < 10:
        raise InputError(
            f"{section[0]:g} by {section[1]:g} mm is too small for timber. A bare number is in mm; "
            'write ["1.5 in", "3.5 in"] for other units.'
        )
    return section


@shorthand("string")
def _parse_section(value: Any) -> Any:
    return dressed(value) if isinstance(value, str) else value


Section = Annotated[
    tuple[Size, Size], BeforeValidator(_parse_section), AfterValidator(_check_section)
]


class Timber(Description):
    """Keys of the frame that any of its members may give again for itself."""

    timber: catalogue.TimberName | None = None
    """This catalogue name gives the timber's E, G and density."""
    E: Modulus | None = None
    """This is Young's modulus along the grain. The frame needs this or `timber`."""
    G: Modulus | None = None
    """This is the shear modulus. Without it, members have no shear deformation."""


class Beam(Timber):
    """The top beam, or any member that needs only a section."""

    section: Section
    """The section is [size in the plane of the wall, size through the wall], or lumber in that
    order: "2x4" or "2-2x6" for studs and plates, and "8x4" for a header on edge."""


class Axial(Beam):
    """A member that is pinned at both ends, and loaded only along its length."""

    G: Modulus | None = None
    """This does nothing here, since the member carries no shear."""

    def _cautions(self) -> Iterable[str]:
        if self.G:
            yield "G does nothing in a brace or a lone post, which carries no shear. Remove it."


def _parse_anchorage(value: Any) -> Any:
    if isinstance(value, str) and value != "fixed":
        raise InputError('write "fixed", or a table such as { bolts = [200, 1620] }.')
    return value if isinstance(value, str) else AnchorBolts.model_validate(value)


class Sill(Beam):
    """The bottom member. It runs through doorways, unless the frame is a light frame."""

    anchorage: Annotated[AnchorBolts | Literal["fixed"], BeforeValidator(_parse_anchorage)] = (
        "fixed"
    )
    """The sill is either "fixed" along its whole length, or held by a table of anchor bolts."""

    def _assumed(self) -> Iterable[str]:
        return self._defaulted(anchorage="The sill is fixed along its whole length.")


class FloorBeams(Beam):
    """Beams between storeys. Posts and studs end on them, and sheets start afresh."""

    at: Positions
    """A beam lies at each y in this list."""


class Lintels(Beam):
    """The members over each opening and under each window."""

    joints: JointOrName | None = None
    """This joint is used at both ends. By default it is the frame's."""


class Blocking(Lintels):
    """Rows of level members between the uprights."""

    at: Positions
    """A row lies at each y in this list. It stops at openings."""


class Uprights(Lintels):
    """Posts or studs. Studs are cut short at openings."""

    at: OneOrMore[Length] = ()
    """One stands at each x in this list. Give this, `spacing`, or both."""
    spacing: Size | None = None
    """They stand this far apart, counted from the left. Places that are taken are skipped."""
    storeys: OneOrMore[Ordinal] = ()
    """These storeys have them, counted from 1. By default all do."""
    foot: JointOrName | None = None
    """This is the joint at the lower end, where it differs from `joints`."""
    head: JointOrName | None = None
    """This is the joint at the upper end, where it differs from `joints`."""
    bending_strength: Stress | None = None
    """One that stands beside an opening breaks at this stress on its whole section, level with the
    top or the bottom of the opening. By default it is 40 MPa in a wall with `mud`, and others never
    do."""

    @model_validator(mode="after")
    def _is_placed(self) -> Self:
        if not self.at:
            self._one_of("at", "spacing")
        return self


class Brace(Axial):
    """A diagonal from the foot of one post to the head of another."""

    x: Span
    """The brace runs between the two posts at these x."""
    storey: Ordinal = 1
    """The brace stands in this storey, counted from the bottom."""
    direction: Literal["rising", "falling", "crossed"]
    """This is its slope, as seen from left to right. A rising brace is pulled when the wall is
    pushed to the right."""
    pull_out: LawOrName | None = None
    """This is the law in tension of the plates at both ends together. By default the brace carries
    no tension."""
    density: Density | None = None
    """A "brace-ends" law is scaled to this density of the timber that holds the plates, in kg/m³.
    By default it is that of the brace's or the frame's `timber`, whichever is lighter."""
    buckling_length: Annotated[Ratio, Field(gt=0, le=2)] = 1.0
    """The buckling length is this share of the brace's length. HOWTEC (1999) found 0.565 with one
    stud, and 0.39 with three."""
    bending_strength: Stress = 40.0
    """This strength sets the bow at which a buckled brace breaks."""

    def _assumed(self) -> Iterable[str]:
        return self._defaulted(
            pull_out="A brace without a pull_out law carries no tension.",
            buckling_length="A brace buckles over its whole length, as if no stud held it.",
        )


class Frame(Timber):
    """The timber frame. Members lie on their centre lines."""

    construction: Literal["post-and-beam", "light-frame"] = "post-and-beam"
    """In a light frame, blocking is cut at every stud, a missing jamb is a stud, and the sill
    stops at doorways. In post and beam, blocking runs from post to post, and a missing jamb is a
    post."""
    joints: JointOrName = "pinned"
    """The joints between members are "pinned", "rigid", or a table of springs."""
    overhang: Clearance = 0.0
    """The sill and the top beam run this far past each end of the wall."""
    sill: Sill
    """The sill is the bottom member."""
    top_beam: Beam
    """The top beam is the member that takes the loads."""
    floor_beams: OneOrMore[FloorBeams] = ()
    """These beams part a wall into several storeys."""
    posts: OneOrMore[Uprights] = ()
    """These are the posts. Give one table, or a list of tables where sections or joints differ."""
    studs: OneOrMore[Uprights] = ()
    """These are the studs. Give one table, or a list of tables where sections or joints differ."""
    blocking: OneOrMore[Blocking] = ()
    """These rows of level members run between the uprights."""
    lintels: Lintels | None = None
    """These members lie over each opening and under each window. By default they have the section
    of the studs."""

    def _assumed(self) -> Iterable[str]:
        return self._defaulted(
            joints="Joints that are not described are pins, which hold any tension and no moment."
        )

    @model_validator(mode="after")
    def _has_uprights(self) -> Self:
        if not self.posts and not self.studs:
            raise InputError("this is required, unless there are studs. Add it.", "posts")
        return self


class Framed(Description):
    """The outline of a wall, and its frame."""

    length: Dimension
    """The length is measured between the centre lines of the end posts."""
    height: Dimension
    """The height is measured between the centre lines of the sill and the top beam."""
    frame: Frame
    """This table describes the timber frame."""
    openings: OneOrMore[Box] = ()
    """Doors and windows are measured between the centre lines of the members around them."""
