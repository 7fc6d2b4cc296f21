"""What describes a sheathed panel, wherever it is placed."""

from collections.abc import Iterable
from typing import Annotated

from pydantic import Field

from woodfem.core.description import Description, OneOrMore
from woodfem.core.units import Size
from woodfem.elements.nails import NailSprings
from woodfem.parts.hardware import FrameHardware
from woodfem.parts.shapes import Box, Dimension
from woodfem.parts.sheathed.frame import Brace, Frame
from woodfem.parts.sheathed.sheathing import Sheathing
from woodfem.parts.sheathed.ties import ContinuousRod, Strap
from woodfem.parts.sheathed.traditional import Mud, Nuki


class Nailed(Description):
    """Keys of any structure that has nailed sheets."""

    mesh_size: Size = 200.0
    """The longest side of a sheet element. Every nail has a node whatever this is."""
    nail_springs: NailSprings = "isotropic"
    """How a nail resists slip in any direction. In OpenSees, "radial" stands in for "isotropic".
    Pairs of springs, "oriented" or "xy", overstate the strength and serve for comparison."""
    reduce: bool | None = None
    """Whether the native engine keeps only a few shapes of each sheet and member, which is
    quicker. By default it does so above 3,000 nails."""
    seed: Annotated[int, Field(ge=0, strict=True)] = 1
    """Of the draws for `scatter` and `missing` in the sheathing."""

    def _cautions(self) -> Iterable[str]:
        pairs = 'Nails are "xy" spring pairs, which overstate the strength.'
        return [*[pairs] * (self.nail_springs == "xy"), *super()._cautions()]


class Panel(Nailed, FrameHardware):
    """A timber frame with sheets, braces or both."""

    length: Dimension
    """Between the centre lines of the end posts."""
    height: Dimension
    """Between the centre lines of the sill and the top beam."""
    frame: Frame
    """The timber frame."""
    sheathing: OneOrMore[Sheathing] = ()
    """The sheets and their nails."""
    braces: OneOrMore[Brace] = ()
    """Diagonal braces, with or without sheathing."""
    mud: OneOrMore[Mud] = ()
    """Mud infill between the posts, and over and under the openings."""
    nuki: OneOrMore[Nuki] = ()
    """Level tie-beams that pass through the posts."""
    openings: OneOrMore[Box] = ()
    """Doors and windows, between the centre lines of the members around them."""
    straps: OneOrMore[Strap] = ()
    """Level straps, which transfer force round openings."""
    continuous_rods: OneOrMore[ContinuousRod] = ()
    """Rods that are restrained at every floor."""
