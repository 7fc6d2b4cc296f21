"""The `clt` table of a wall type."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from woodfem.core.description import Description, OneOrMore
from woodfem.core.errors import InputError
from woodfem.elements.clt.layups import LayupOrName
from woodfem.parts.clt.keys import CltFloor, PanelJoints, Shear
from woodfem.parts.shapes import Dimension


class CltPanels(Description):
    """A wall of CLT panels. Each is a beam between rigid arms."""

    layup: LayupOrName
    """The panels have this layup."""
    panel_width: Dimension | None = None
    """No panel is wider than this. A longer wall has several of equal width. By default it has
    one."""
    shear: Annotated[OneOrMore[Shear], Field(min_length=1)]
    """These shear connectors sit at the foot and the head of each panel."""
    panel_joints: PanelJoints | None = None
    """These are the upright joints between panels. Without them, panels only bear."""
    floor: CltFloor = Field(default_factory=CltFloor)
    """This strip of floor bends over the panels."""

    @model_validator(mode="after")
    def _suits_any_wall(self) -> Self:
        if any(table.at or table.storeys for table in self.shear):
            raise InputError("takes `spacing` here, and not `at` or `storeys`.", "shear")
        if self.panel_joints and self.panel_joints.storeys:
            raise InputError("has no meaning here. Remove it.", "panel_joints.storeys")
        return self
