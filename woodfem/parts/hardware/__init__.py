"""What holds a wall down. Each piece is one module, and one key in a table below."""

from woodfem.core.description import Description, OneOrMore
from woodfem.parts.hardware.hold_downs import HoldDown, PostTie
from woodfem.parts.hardware.tie_rods import TieRod


class Hardware(Description):
    """The hardware of any wall."""

    tie_rods: OneOrMore[TieRod] = ()
    """These unbonded rods run from the foundation to a beam, or to the head of a panel."""


class FrameHardware(Hardware):
    """The hardware of a wall with posts."""

    hold_downs: OneOrMore[HoldDown] = ()
    """These connectors hold down the feet of posts."""
    post_ties: OneOrMore[PostTie] = ()
    """These connectors tie the posts of one storey to those of the next."""
