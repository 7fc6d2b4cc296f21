"""The top level of a sheathed-wall file."""

from collections.abc import Iterable
from typing import Annotated, Literal

from pydantic import Field

from woodfem.core.description import Description, OneOrMore
from woodfem.core.units import ForcePerLength, Length, Load, Size
from woodfem.elements.hardware import Floor, HoldDown, PostTie, TieRod
from woodfem.model.model import Model
from woodfem.structures.base import Box, Dimension, Structure
from woodfem.structures.sheathed_wall.frame import Brace, Frame
from woodfem.structures.sheathed_wall.sheathing import Sheathing


class VerticalLoad(Description):
    """Downward load on a beam. The three ways of giving it add up."""

    total: Load = 0.0
    """Spread evenly over the length of the wall."""
    per_length: ForcePerLength = 0.0
    """A line load over the length of the wall."""
    points: tuple[tuple[Length, Load], ...] = ()
    """[x, force] of single loads."""
    floor: Floor | None = None
    """The floor beam that takes it. By default, the top beam."""
    p_delta: bool = True
    """Whether the load adds to the overturning as the wall sways."""


class SheathedWall(Structure):
    """A timber frame with sheets, braces or both. x = 0, y = 0 is the left end of the sill."""

    kind: Literal["sheathed-wall"] = "sheathed-wall"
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
    openings: OneOrMore[Box] = ()
    """Doors and windows, between the centre lines of the members around them."""
    hold_downs: OneOrMore[HoldDown] = ()
    """Connectors at the feet of posts."""
    post_ties: OneOrMore[PostTie] = ()
    """Connectors between the posts of two storeys."""
    tie_rods: OneOrMore[TieRod] = ()
    """Rods from the foundation to the top beam."""
    vertical_load: OneOrMore[VerticalLoad] = ()
    """Applied after any pretension, and before the lateral load."""
    seismic_weight: OneOrMore[Load] = ()
    """The weight that shakes with each beam, from the lowest. By default, its vertical load."""
    load_at: Length | None = None
    """The x at which the top beam is pushed and its displacement read. By default, the middle."""
    mesh_size: Size = 200.0
    """The longest side of a sheet element. Every nail has a node whatever this is."""
    nail_springs: Literal["oriented", "xy"] = "oriented"
    """The old "xy" pairs overstate the strength, and serve only for comparison."""

    seed: Annotated[int, Field(ge=0, strict=True)] = 1
    """Of the draws for `scatter` and `missing` in the sheathing."""

    def _assumed(self) -> Iterable[str]:
        if self.analysis.type not in ("modes", "time-history"):
            return ()
        if self.seismic_weight:
            return ["The seismic weight is only a mass. P-delta comes from the vertical load."]
        return ["The mass is that of the vertical load."]

    def _generate(self) -> Model:
        from woodfem.structures.sheathed_wall.generate import generate  # It imports this module.

        return generate(self)
