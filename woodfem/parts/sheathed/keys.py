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
    """No side of a sheet element is longer than this. Every nail has a node whatever this is."""
    nail_springs: NailSprings = "isotropic"
    """This chooses how a nail resists slip in any direction. In OpenSees, "radial" stands in for
    "isotropic". Pairs of springs, "oriented" or "xy", overstate the strength and serve for
    comparison."""
    reduce: bool | None = None
    """With true, the native engine keeps only a few shapes of each sheet and member, which is
    quicker. By default it does so above 3,000 nails."""
    seed: Annotated[int, Field(ge=0, strict=True)] = 1
    """This seeds the random draws for `scatter` and `missing` in the sheathing."""

    def _cautions(self) -> Iterable[str]:
        pairs = 'Nails are "xy" spring pairs, which overstate the strength.'
        return [*[pairs] * (self.nail_springs == "xy"), *super()._cautions()]


class Panel(Nailed, FrameHardware):
    """A timber frame with sheets, braces or both."""

    length: Dimension
    """The length is measured between the centre lines of the end posts."""
    height: Dimension
    """The height is measured between the centre lines of the sill and the top beam."""
    frame: Frame
    """This table describes the timber frame."""
    sheathing: OneOrMore[Sheathing] = ()
    """Each table describes one kind of sheet and its nails."""
    braces: OneOrMore[Brace] = ()
    """These diagonal braces stand in the frame, with or without sheathing."""
    mud: OneOrMore[Mud] = ()
    """Mud infill lies between the posts, and over and under the openings."""
    nuki: OneOrMore[Nuki] = ()
    """These level tie-beams pass through the posts."""
    openings: OneOrMore[Box] = ()
    """Doors and windows are measured between the centre lines of the members around them."""
    straps: OneOrMore[Strap] = ()
    """These level straps transfer force round openings."""
    continuous_rods: OneOrMore[ContinuousRod] = ()
    """These rods run up a stack of walls, and are restrained at every floor."""
