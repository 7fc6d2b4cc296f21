"""The `clt` table of a wall type."""

from collections.abc import Iterable
from typing import Literal, Self

from pydantic import Field, model_validator

from woodfem.core.description import Description, OneOrMore
from woodfem.core.errors import InputError
from woodfem.core.units import Size
from woodfem.elements.clt.layups import LayupOrName
from woodfem.parts.clt.keys import (
    MESH_SIZE,
    Bed,
    CltFloor,
    Friction,
    LintelEnds,
    PanelJoints,
    Shear,
)
from woodfem.parts.shapes import Dimension


class TypeFloorStrip(CltFloor):
    """The strip of CLT floor that bends over the walls of a type."""

    strong_axis: Literal["x", "y"] | None = None  # type: ignore[assignment]
    """The outer grain runs along this axis of the plan. By default it runs along each wall."""


class CltPanels(Description):
    """A wall of CLT panels."""

    layup: LayupOrName
    """The panels have this layup."""
    panel_width: Dimension | None = None
    """A wall longer than this has several panels of equal width. By default it has one. A joint
    within 100 mm of the side of an opening moves there."""
    shear: OneOrMore[Shear] = ()
    """These shear connectors sit at the foot and the head of each panel."""
    panel_joints: PanelJoints | None = None
    """These are the upright joints between panels. Without them, panels only bear."""
    lintels: LintelEnds | None = None
    """With this table, a wall with openings is built of piers, with a lintel over each opening. By
    default the openings are cut out of the panels."""
    friction: Friction = 0.0
    """This coefficient of friction acts at the foot and head of every panel. It follows the contact
    force."""
    floor: TypeFloorStrip = Field(default_factory=TypeFloorStrip)
    """This strip of floor bends over the panels."""
    model: Literal["detailed", "frame"] | None = None
    """A "detailed" panel has plane elements. A "frame" panel is a beam between rigid arms, and its
    openings have piers and lintels. By default only walls with openings cut out are detailed."""
    mesh_size: Size = MESH_SIZE
    """The plane elements of a detailed panel have about this size."""
    bed: Bed = "even"
    """This chooses the springs under each frame panel, as for a single CLT wall."""

    @property
    def _cuts_openings(self) -> bool:
        """Whether openings are cut out of its panels. Otherwise they lie between piers."""
        return self.model != "frame" and self.lintels is None

    @model_validator(mode="after")
    def _suits_any_wall(self) -> Self:
        if any(table.at or table.storeys for table in self.shear):
            raise InputError("takes `spacing` here, and not `at` or `storeys`.", "shear")
        if self.panel_joints and self.panel_joints.storeys:
            raise InputError("has no meaning here. Remove it.", "panel_joints.storeys")
        if self.mesh_size != MESH_SIZE and self.model != "detailed" and not self._cuts_openings:
            problem = 'frame panels have no mesh. Remove it, or use model = "detailed".'
            raise InputError(problem, "mesh_size")
        if self.bed != "even" and self.model == "detailed":
            raise InputError('belongs to frame panels. Remove it, or use model = "frame".', "bed")
        return self

    def _assumed(self) -> Iterable[str]:
        return self._defaulted(friction="There is no friction under the panels.")
