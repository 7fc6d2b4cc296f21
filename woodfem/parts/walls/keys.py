"""What describes a sheathed panel, wherever it is placed."""

from woodfem.core.description import OneOrMore
from woodfem.parts.hardware import FrameHardware
from woodfem.parts.layers.keys import Layered, Nailed
from woodfem.parts.walls.ties import ContinuousRod, Strap


class Panel(Layered, Nailed, FrameHardware):
    """A timber frame with sheets, braces or both."""

    straps: OneOrMore[Strap] = ()
    """These level straps transfer force round openings."""
    continuous_rods: OneOrMore[ContinuousRod] = ()
    """These rods run up a stack of walls, and are restrained at every floor."""
