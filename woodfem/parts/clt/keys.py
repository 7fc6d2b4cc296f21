"""The tables that describe one line of CLT wall."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Annotated, ClassVar, Literal, TypeVar

from pydantic import Field

from woodfem.core.description import Description, OneOrMore, Renamed
from woodfem.core.errors import InputError
from woodfem.core.limits import within_limit
from woodfem.core.units import Clearance, Length, Load, Ratio, Size
from woodfem.elements.clt.layups import Layup, LayupOrName
from woodfem.elements.laws.base import LawOrName, RotationLawOrName
from woodfem.parts.hardware import Hardware
from woodfem.parts.shapes import Ordinal, Span

MESH_SIZE = 150.0
Bed = Literal["even", "three springs"]
Friction = Annotated[Ratio, Field(ge=0, le=1.5)]


class InStoreys(Description):
    """Something that may be in some storeys only."""

    storeys: OneOrMore[Ordinal] = ()
    """These storeys have it, counted from 1. By default all do."""


Table = TypeVar("Table", bound=InStoreys)


def by_storey(
    tables: Sequence[Table], name: str, storey_count: int
) -> Iterator[tuple[Table, int, str]]:
    """Each table of the key `name`, with each storey that it applies to and its own key."""
    for number, table in enumerate(tables, start=1):
        key = f"{name}[{number}]"
        if max(table.storeys, default=1) > storey_count:
            raise InputError(f"there are {storey_count} storeys.", f"{key}.storeys")
        if len(set(table.storeys)) < len(table.storeys):
            raise InputError("a storey is listed twice. List each once.", f"{key}.storeys")
        storeys = table.storeys or range(1, storey_count + 1)
        count = len(getattr(table, "at", ())) * len(storeys)
        within_limit("connectors", count, "Use fewer.", f"{key}.at")
        for storey in storeys:
            yield table, storey, key


class Panels(InStoreys):
    """Panels one storey high, with their outer grain upright."""

    x: Annotated[tuple[Length, ...], Field(min_length=2)]
    """The edges of the panels lie at these x. [0, 1200, 2400] is two panels side by side."""
    layup: LayupOrName | None = None
    """These panels have this layup. By default it is the wall's."""


class PanelHoldDown(InStoreys):
    """Bolts or hold-downs. At the foot of an upper storey they bypass the floor."""

    at: Annotated[OneOrMore[Length], Field(min_length=1)]
    """One stands at each x in this list."""
    law: LawOrName
    """Give a tension-bolt, a screwed-hold-down or any other law. Its tension side is used."""
    slack: Clearance = 0.0
    """The joint opens this far before the connector takes hold."""
    pretension: Load = 0.0
    """Each carries this force before any load is applied."""
    shear: LawOrName | None = None
    """This is its law along the wall, if it also resists sliding. That then interacts with its
    tension."""
    edge: Literal["foot", "head"] = "foot"
    """They sit at this edge of the panel. At the head they hold the floor or roof down on the
    panel."""


class Shear(InStoreys):
    """Shear connectors. By default there is one at the middle of every panel's edge."""

    law: LawOrName
    """This is the law of one connector, along the wall."""
    uplift: LawOrName | None = None
    """This is its law in tension, if it also resists uplift. By default it is a connector's own."""
    interaction: bool = True
    """With true, tension and shear share its strength, on an ellipse."""
    at: OneOrMore[Length] = ()
    """One stands at each x in this list."""
    spacing: Annotated[Size, Field(ge=20)] | None = None
    """They lie this far apart, where `at` is not given. The number on each panel is rounded to the
    nearest."""
    edge: Literal["foot", "head", "both"] = "both"
    """They sit at this edge of the panel. Without a floor, heads need none."""


class PanelJoints(InStoreys):
    """The upright joints between panels that touch. Without them, panels only bear."""

    law: LawOrName
    """This is the law of one fastener, sliding along the joint."""
    spacing: Annotated[Size, Field(ge=20)]
    """The fasteners lie this far apart."""
    holds_closed: bool = False
    """With true, the same law resists the opening of the joint too."""


class LintelEnds(Description):
    """The joints at the two ends of a lintel."""

    moment: RotationLawOrName | None = None
    """This is the moment law of the joint at each end, such as a lintel-joint. By default it turns
    freely."""
    shear: LawOrName | None = None
    """This is the shear law of the joint at each end. By default it is rigid."""

    def _assumed(self) -> Iterable[str]:
        return self._defaulted(moment="Lintels without a moment law turn freely at their ends.")


class CltLintel(LintelEnds, InStoreys):
    """A beam between two panels, just under the floor, with its outer grain level."""

    x: Span
    """The lintel spans between the edges of two panels, at these x."""
    depth: Size
    """This is the upright size of the lintel."""


class CltFloor(Description):
    """The floors and the roof, which are rigid in their plane and bend as beams over the walls."""

    layup: LayupOrName = Field(default_factory=lambda: Layup(name="Mx60-5-7"))
    """The floors have this layup. By default it is Mx60-5-7."""
    strong_axis: Literal["x", "y"] = "x"
    """The outer grain runs along this axis. A single wall runs along x."""
    width: Size = 1000.0
    """This is its effective width as a beam: see `woodfem.design.effective_width`."""
    rigid: bool = False
    """With true, it is rigid in bending too."""
    is_roof: bool = True
    """With true, the top one is a roof, and so is pressed from one side only."""

    def _assumed(self) -> Iterable[str]:
        return self._defaulted(
            layup=not self.rigid and "Floors are Mx60-5-7.",
            width=not self.rigid and "A width of 1000 mm of floor bends with the panels.",
        )


class CltLine(Hardware, Renamed):
    """The keys of a line of CLT wall."""

    layup: LayupOrName
    """The panels have this layup, unless they give their own."""
    panels: Annotated[OneOrMore[Panels], Field(min_length=1)]
    """Each table places some of the wall's panels."""
    hold_downs: OneOrMore[PanelHoldDown] = ()
    """These bolts and hold-downs resist the uplift of the panels."""
    shear: OneOrMore[Shear] = ()
    """These connectors resist the sliding of the panels."""
    panel_joints: OneOrMore[PanelJoints] = ()
    """These fasteners join panels that stand side by side."""
    lintels: OneOrMore[CltLintel] = ()
    """These lintels span between the panels."""
    friction: Friction = 0.0
    """This coefficient of friction acts at the foot and head of every panel. It follows the contact
    force."""

    _aliases: ClassVar[dict[str, str]] = {"tension": "hold_downs", "rods": "tie_rods"}

    def _assumed(self) -> Iterable[str]:
        return self._defaulted(
            friction="There is no friction under the panels.",
            panel_joints=any(len(table.x) > 2 for table in self.panels)
            and "Panels side by side only bear on each other, as they have no panel_joints.",
        )
