"""The tables that describe one line of CLT wall."""

from collections.abc import Iterable
from typing import Annotated, ClassVar, Literal

from pydantic import Field

from woodfem.core.description import Description, OneOrMore, Renamed
from woodfem.core.units import Clearance, Length, Load, Ratio, Size
from woodfem.elements.clt.layups import Layup, LayupOrName
from woodfem.elements.laws.base import LawOrName, RotationLawOrName
from woodfem.parts.hardware import Hardware
from woodfem.parts.shapes import Ordinal, Span


class InStoreys(Description):
    """Something that may be in some storeys only."""

    storeys: OneOrMore[Ordinal] = ()
    """The storeys that have it, counted from 1. By default, all."""


class Panels(InStoreys):
    """Panels one storey high, with their outer grain upright."""

    x: Annotated[tuple[Length, ...], Field(min_length=2)]
    """Their edges. [0, 1200, 2400] is two panels side by side."""
    layup: LayupOrName | None = None
    """By default, the wall's."""


class PanelHoldDown(InStoreys):
    """Bolts or hold-downs. At the foot of an upper storey they bypass the floor."""

    at: Annotated[OneOrMore[Length], Field(min_length=1)]
    """The x of each."""
    law: LawOrName
    """A tension-bolt, a screwed-hold-down or any other law, of which the tension side is used."""
    slack: Clearance = 0.0
    """Uplift before it takes hold."""
    pretension: Load = 0.0
    """Force in each before any load is applied."""
    shear: LawOrName | None = None
    """Its law along the wall, if it also resists sliding. That then interacts with its tension."""
    edge: Literal["foot", "head"] = "foot"
    """At the head they hold the floor or roof down on the panel."""


class Shear(InStoreys):
    """Shear connectors. By default there is one at the middle of every panel's edge."""

    law: LawOrName
    """One connector, along the wall."""
    uplift: LawOrName | None = None
    """Its law in tension, if it also resists uplift. By default, a connector's own."""
    interaction: bool = True
    """Whether tension and shear share its strength, on an ellipse."""
    at: OneOrMore[Length] = ()
    """The x of each."""
    spacing: Annotated[Size, Field(ge=20)] | None = None
    """Or their distance apart. The number on each panel is rounded to the nearest."""
    edge: Literal["foot", "head", "both"] = "both"
    """Without a floor, heads need none."""


class PanelJoints(InStoreys):
    """The upright joints between panels that touch. Without them, panels only bear."""

    law: LawOrName
    """One fastener, sliding along the joint."""
    spacing: Annotated[Size, Field(ge=20)]
    """Their distance apart."""
    holds_closed: bool = False
    """Whether the same law resists opening too."""


class CltLintel(InStoreys):
    """A beam between two panels, just under the floor, with its outer grain level."""

    x: Span
    """The edges of the two panels."""
    depth: Size
    """Its depth."""
    moment: RotationLawOrName | None = None
    """The joint at each end, such as a lintel-joint. By default it turns freely."""
    shear: LawOrName | None = None
    """Likewise. By default it is rigid."""

    def _assumed(self) -> Iterable[str]:
        return self._defaulted(moment="Lintels without a moment law turn freely at their ends.")


class CltFloor(Description):
    """The floors and the roof, which are rigid in their plane and bend as beams over the walls."""

    layup: LayupOrName = Field(default_factory=lambda: Layup(name="Mx60-5-7"))
    """By default, Mx60-5-7."""
    strong_axis: Literal["x", "y"] = "x"
    """The way its outer grain runs. A single wall runs along x."""
    width: Size = 1000.0
    """Its effective width as a beam: see `woodfem.design.effective_width`."""
    rigid: bool = False
    """Make it rigid in bending too."""
    is_roof: bool = True
    """Whether the top one is a roof, and so is pressed from one side only."""

    def _assumed(self) -> Iterable[str]:
        return self._defaulted(
            layup=not self.rigid and "Floors are Mx60-5-7.",
            width=not self.rigid and "A width of 1000 mm of floor bends with the panels.",
        )


class CltLine(Hardware, Renamed):
    """The keys of a line of CLT wall."""

    layup: LayupOrName
    """Of its panels."""
    panels: Annotated[OneOrMore[Panels], Field(min_length=1)]
    """Its panels."""
    hold_downs: OneOrMore[PanelHoldDown] = ()
    """Bolts and hold-downs."""
    shear: OneOrMore[Shear] = ()
    """Shear connectors."""
    panel_joints: OneOrMore[PanelJoints] = ()
    """Joints between its panels."""
    lintels: OneOrMore[CltLintel] = ()
    """Lintels between its panels."""
    friction: Annotated[Ratio, Field(ge=0, le=1.5)] = 0.0
    """The coefficient at the foot and head of every panel. It follows the contact force."""

    _aliases: ClassVar[dict[str, str]] = {"tension": "hold_downs", "rods": "tie_rods"}

    def _assumed(self) -> Iterable[str]:
        return self._defaulted(
            friction="There is no friction under the panels.",
            panel_joints=any(len(table.x) > 2 for table in self.panels)
            and "Panels side by side only bear on each other, as they have no panel_joints.",
        )
