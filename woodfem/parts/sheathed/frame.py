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
from woodfem.parts.shapes import Ordinal, Positions, Span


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
    """A catalogue name, which gives E, G and the density."""
    E: Modulus | None = None
    """Young's modulus along the grain. The frame needs this or `timber`."""
    G: Modulus | None = None
    """Shear modulus. Without it, members have no shear deformation."""


class Beam(Timber):
    """The top beam, or any member that needs only a section."""

    section: Section
    """[size in the plane of the wall, size through the wall], or lumber in that order: "2x4" or
    "2-2x6" for studs and plates, and "8x4" for a header on edge."""


def _parse_anchorage(value: Any) -> Any:
    if isinstance(value, str) and value != "fixed":
        raise InputError('write "fixed", or a table such as { bolts = [200, 1620] }.')
    return value if isinstance(value, str) else AnchorBolts.model_validate(value)


class Sill(Beam):
    """The bottom member. It runs through doorways."""

    anchorage: Annotated[AnchorBolts | Literal["fixed"], BeforeValidator(_parse_anchorage)] = (
        "fixed"
    )
    """Either "fixed" along its whole length, or a table of anchor bolts."""

    def _assumed(self) -> Iterable[str]:
        return self._defaulted(anchorage="The sill is fixed along its whole length.")


class FloorBeams(Beam):
    """Beams between storeys. Posts and studs end on them, and sheets start afresh."""

    at: Positions
    """The y of each."""


class Lintels(Beam):
    """The members over each opening and under each window."""

    joints: JointOrName | None = None
    """Both ends. By default, the frame's."""


class Blocking(Lintels):
    """Rows of level members between the uprights."""

    at: Positions
    """The y of each row. It stops at openings."""


class Uprights(Lintels):
    """Posts or studs. Studs are cut short at openings."""

    at: OneOrMore[Length] = ()
    """The x of each. Give this or `spacing`."""
    spacing: Size | None = None
    """Their distance apart, counted from the left. Places that are taken are skipped."""
    storeys: OneOrMore[Ordinal] = ()
    """The storeys that have them, counted from 1. By default, all."""
    foot: JointOrName | None = None
    """The lower end, where it differs from `joints`."""
    head: JointOrName | None = None
    """The upper end, where it differs from `joints`."""
    bending_strength: Stress | None = None
    """The stress on the whole section at which one beside an opening breaks, level with the top or
    the bottom of the opening. By default it is 40 MPa in a wall with `mud`, and others never do."""

    @model_validator(mode="after")
    def _is_placed(self) -> Self:
        self._one_of("at", "spacing")
        return self


class Brace(Beam):
    """A diagonal from the foot of one post to the head of another."""

    x: Span
    """The x of the two posts."""
    storey: Ordinal = 1
    """Counted from the bottom."""
    direction: Literal["rising", "falling", "crossed"]
    """As seen from left to right. A rising brace is pulled when the wall is pushed to the right."""
    pull_out: LawOrName | None = None
    """The law of the plates at both ends together, in tension. By default, none."""
    density: Density | None = None
    """Of the timber that holds the plates, in kg/m³, to which a "brace-ends" law is scaled. By
    default, that of the brace's or the frame's `timber`, whichever is lighter."""
    buckling_length: Annotated[Ratio, Field(gt=0, le=2)] = 1.0
    """As a share of its length. HOWTEC (1999) found 0.565 with one stud, and 0.39 with three."""
    bending_strength: Stress = 40.0
    """Sets the bow at which a buckled brace breaks."""

    def _assumed(self) -> Iterable[str]:
        return self._defaulted(
            pull_out="A brace without a pull_out law carries no tension.",
            buckling_length="A brace buckles over its whole length, as if no stud held it.",
        )


class Frame(Timber):
    """The timber frame. Members lie on their centre lines."""

    construction: Literal["post-and-beam", "light-frame"] = "post-and-beam"
    """In a light frame, blocking is cut at every stud, and a missing jamb is a stud. In post and
    beam, blocking runs from post to post, and a missing jamb is a post."""
    joints: JointOrName = "pinned"
    """Either "pinned", "rigid" or a table of springs."""
    overhang: Clearance = 0.0
    """How far the sill and the top beam run past each end of the wall."""
    sill: Sill
    """The bottom member."""
    top_beam: Beam
    """The top member, which takes the loads."""
    floor_beams: OneOrMore[FloorBeams] = ()
    """For a wall of several storeys. One table or a list."""
    posts: OneOrMore[Uprights] = ()
    """One table, or a list of tables where sections or joints differ."""
    studs: OneOrMore[Uprights] = ()
    """As for posts."""
    blocking: OneOrMore[Blocking] = ()
    """One table or a list."""
    lintels: Lintels | None = None
    """By default they have the section of the studs."""

    def _assumed(self) -> Iterable[str]:
        return self._defaulted(
            joints="Joints that are not described are pins, which hold any tension and no moment."
        )

    @model_validator(mode="after")
    def _has_uprights(self) -> Self:
        if not self.posts and not self.studs:
            raise InputError("this is required, unless there are studs. Add it.", "posts")
        return self
