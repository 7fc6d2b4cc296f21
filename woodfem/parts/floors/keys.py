"""What describes a floor of sheets on joists."""

from collections.abc import Iterable
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from woodfem.core.description import Description, OneOrMore
from woodfem.core.errors import InputError
from woodfem.core.units import Ratio, Size
from woodfem.elements.joints import JointOrName
from woodfem.parts.framing.keys import (
    Beam,
    Section,
    Timber,
)
from woodfem.parts.layers.sheathing import Sheathing


class Joists(Timber):
    """The joists. Their timber also serves for the other members, if the floor gives none."""

    section: Section
    """The section is [width, depth], or lumber such as "2x10". The sheets are nailed to the
    width."""
    spacing: Annotated[Size, Field(ge=100)]
    """The joists lie this far apart."""


class Joisted(Timber):
    """Keys of any floor of sheets on joists."""

    joists: Joists
    """This table gives the section and the spacing of the joists."""
    rims: Beam | None = None
    """These members lie along the four edges, and act as its chords. By default they are joists."""
    blocking: Beam | None = None
    """These members lie between the joists, under every edge of a sheet. Without them it is
    unblocked."""
    joints: JointOrName = "pinned"
    """This joint is used wherever one member ends on another."""
    sheathing: Annotated[OneOrMore[Sheathing], Field(min_length=1)]
    """This describes the sheets and their nails. Their length runs across the joists, unless `laid`
    is given."""

    @model_validator(mode="after")
    def _has_timber(self) -> Self:
        if not (self._joist_timber().timber or self._joist_timber().E):
            raise InputError("this is required, unless `timber` is given. Add it.", "joists.E")
        return self

    def _joist_timber(self) -> Timber:
        """The joists' own timber, with the floor's for whatever they leave open."""
        keys = {key: getattr(self.joists, key) or getattr(self, key) for key in Timber.model_fields}
        return Timber(**keys)

    def _other_timber(self) -> Timber:
        """That of rims and blocking which give none: the floor's, or else the joists'."""
        if self.timber or self.E:
            return Timber(timber=self.timber, E=self.E, G=self.G)
        return self._joist_timber()

    def _layers(self) -> list[Sheathing]:
        """Its sheathing, with the defaults of a floor in place of those of a wall."""
        return [
            table.replace(
                laid=table.laid if "laid" in table.model_fields_set else "lying",
                unblocked=table.unblocked or not self.blocking,
            )
            for table in self.sheathing
        ]

    def _assumed(self) -> Iterable[str]:
        return self._defaulted(
            blocking="The floor is unblocked, so sheet edges between joists have no nails.",
            rims="The chords have the section of the joists, and no splices.",
            joints="Joists are pinned to the rims, and do not roll.",
        )


class FloorExtras(Description):
    """What the house model of the design checks allows for in a floor, and an analysis does not."""

    joists_roll: bool = False
    """With true, the joists stand on top of the beams, and can twist."""
    corner_braces: Literal[0, 1, 2, 4] = 0
    """Each bay between two wall lines has this many steel corner braces."""
    pitch: Annotated[Ratio, Field(ge=0, le=2)] = 0.0
    """This is the pitch of a roof, as rise over run."""


class FloorType(Joisted):
    """A floor or roof of sheets nailed to joists. It lies level.

    Places in its sheathing are measured from the floor's own corner, with y along the joists.
    """

    rims: Beam | None = None
    """These beams lie along its edges, where no wall gives one. Their section is [width, depth]. By
    default they are the top beam of the type that has the most wall in the storey."""
    for_checks: FloorExtras = Field(default_factory=FloorExtras)
    """This table gives rolling joists, corner braces and pitch, for design checks only."""

    def _assumed(self) -> Iterable[str]:
        yield from self._defaulted(
            blocking="Floors are unblocked, so sheet edges between joists have no nails.",
            joints="Joists are pinned to the beams, and do not roll.",
        )
        yield "Beams are flush with the joists, and the floor's sheets are nailed to both."
        if self.joists.section[0] > self.joists.section[1]:
            yield "Joists lie flat: {:g} mm wide and {:g} mm deep.".format(*self.joists.section)
