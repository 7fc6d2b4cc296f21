"""One line of CLT wall in a model: its panels, and the places at which they take hardware."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, Protocol

from woodfem.core.errors import InputError, located
from woodfem.elements.catalogue import LawBook, NamedLaw
from woodfem.elements.clt.calculated import Calculated
from woodfem.elements.laws import Law
from woodfem.model.builder import ModelBuilder
from woodfem.parts.clt.floors import FloorStrip
from woodfem.parts.clt.keys import CltLine, Table, by_storey
from woodfem.parts.clt.panels import CltPanel, MakePanel, panel_at
from woodfem.parts.clt.shapes import PanelShape


class Bearer(Protocol):
    """A foundation, floor or beam that panels stand on or hold up."""

    clamped: list[tuple[float, float]]
    """The stretches along which panels keep it from bending."""

    def node(self, x: float, /) -> int:
        """Its node at a place along the wall."""


@dataclass(frozen=True)
class Setting:
    """Where a line of wall stands. Each kind of structure makes its own."""

    laws: LawBook
    levels: Sequence[float]
    """The height of the base, and of each floor."""
    bearers: Sequence[Bearer]
    """One at each level."""
    strip: FloorStrip | None
    """The floor over the panels. Without one, their heads are free."""
    is_on_foundation: bool
    uplift: bool = True
    prefix: str = ""
    """The names of its parts begin with this."""


class WallLine:
    """It lies in the builder's current plane. Its methods are the ports for its hardware."""

    def __init__(
        self,
        builder: ModelBuilder,
        setting: Setting,
        keys: CltLine,
        shapes: Sequence[PanelShape],
        make_panel: MakePanel,
    ) -> None:
        self.builder = builder
        self.plane = builder.plane
        self.setting = setting
        self.keys = keys
        self.laws = setting.laws
        self.levels = setting.levels
        self.storey_count = len(setting.levels) - 1
        self.panels: list[CltPanel] = []
        counts = Counter[int]()
        for shape in shapes:
            for warning in shape.layup.unconfirmed():
                builder.warn(warning)
            counts[shape.storey] += 1
            name = f"{setting.prefix}panel {shape.storey}-{counts[shape.storey]}"
            self.panels.append(make_panel(builder, name, shape))

    def each(self, tables: Sequence[Table], name: str) -> Iterator[tuple[Table, int, str]]:
        """Each table of the key `name`, with each storey that it applies to and its own key."""
        return by_storey(tables, self.keys._spelled(name), self.storey_count)

    def in_storey(self, storey: int) -> list[CltPanel]:
        return [panel for panel in self.panels if panel.storey == storey]

    def seated_edges(self, panel: CltPanel) -> list[str]:
        """Those of its "foot" and its "head" that touch a floor or the foundation."""
        edges = ("foot", "head") if self.setting.strip else ("foot",)
        return [edge for edge in edges if panel.shape.solid(edge)]

    def bearer(self, panel: CltPanel, edge: str) -> Bearer:
        """What the "foot" or the "head" of a panel touches."""
        return self.setting.bearers[panel.storey - 1 if edge == "foot" else panel.storey]

    def holder(self, storey: int, x: float, edge: str, key: str) -> CltPanel:
        if panel := panel_at(self.in_storey(storey), x, edge):
            return panel
        raise InputError(
            f"storey {storey} has no panel {edge} at x = {x:g}. Move it, or give `storeys`.", key
        )

    def foot(self, x: float, storey: int, key: str) -> int:
        return self.holder(storey, x, "foot", f"{key}.at").grip((x, self.levels[storey - 1]))

    def head(self, x: float, storey: int, key: str) -> int:
        return self.holder(storey, x, "head", f"{key}.at").grip((x, self.levels[storey]))

    def sill(self, x: float) -> int:
        return self.setting.bearers[0].node(x)

    def top(self, x: float, floor: int | None, key: str) -> int:
        return self.head(x, floor or self.storey_count, key)

    def law(
        self, given: Law | str, key: str, panel: CltPanel, motion: str = "translation", **place: Any
    ) -> NamedLaw:
        """A law, with a calculated joint fitted to its place and its findings recorded."""
        named = self.laws.find(given, key, motion)
        if not isinstance(law := named.law, Calculated):
            return named
        strip = self.setting.strip
        with located(key):
            law = law.placed(layup=panel.layup, roof=strip and strip.keys.layup, **place)
            found = law.capacity()
        unit = "kN·m" if motion == "rotation" else "kN"
        scale = 1e6 if motion == "rotation" else 1e3
        self.builder.assume(
            f"{key} ({law.type}) yields at {found.yield_force / scale:.4g} {unit} and carries "
            f"{found.strength / scale:.4g} {unit}, where {found.failure_mode}."
        )
        for warning in found.warnings:
            self.builder.warn(warning)
        return replace(named, law=law)

    def finish(self) -> None:
        """Meshes the detailed panels. No hardware can be added afterwards."""
        with self.builder.on(self.plane):
            for panel in self.panels:
                panel.finish()
