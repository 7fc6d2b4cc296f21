"""Lays out the panels of one line of wall, and keeps track of them."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, pairwise
from typing import Any

import numpy as np

from woodfem.core.errors import InputError, located
from woodfem.core.limits import within_limit
from woodfem.elements.catalogue import LawBook, NamedLaw
from woodfem.elements.clt.calculated import Calculated
from woodfem.elements.clt.layups import Layup
from woodfem.elements.laws import Law
from woodfem.meshing.region import Rectangle, Region
from woodfem.model.builder import ModelBuilder
from woodfem.parts.clt.floors import FloorBeam
from woodfem.parts.clt.keys import CltFloor, CltLine
from woodfem.parts.clt.panels import Panel, panel_at
from woodfem.parts.floors.decks import Deck

MakePanel = Callable[[ModelBuilder, str, int, Region, Layup], Panel]


@dataclass(frozen=True)
class Setting:
    """What all the lines of a structure share."""

    laws: LawBook
    levels: list[float]
    """Of the base and of each floor."""
    base: str
    uplift: bool


class WallLine:
    """It lies in the builder's current plane. Its methods are the ports for its hardware."""

    def __init__(
        self,
        builder: ModelBuilder,
        setting: Setting,
        keys: CltLine,
        floor: CltFloor | None,
        make_panel: MakePanel,
        *,
        prefix: str = "",
        openings: Sequence[Rectangle] = (),
        decks: Sequence[Deck] = (),
    ) -> None:
        self.builder, self.setting, self.keys, self.floor = builder, setting, keys, floor
        self.plane, self.prefix = builder.plane, prefix
        self.laws, self.levels = setting.laws, setting.levels
        self.floors = [FloorBeam(builder, f"{prefix}base", 0.0)] + [
            FloorBeam(builder, f"{prefix}floor {n}", level, decks[n - 1] if decks else None)
            for n, level in enumerate(self.levels[1:], start=1)
        ]
        self.along = int(np.abs(self.plane.first).argmax())
        """The axis that it most nearly runs along."""
        self.floor_is_strong = floor is not None and "xy"[self.along] == floor.strong_axis
        self.panels: list[Panel] = []
        for storey in range(1, len(self.levels)):
            for number, (region, layup) in enumerate(self._regions(storey, openings), start=1):
                self.panels.append(
                    make_panel(builder, f"{prefix}panel {storey}-{number}", storey, region, layup)
                )

    def _regions(
        self, storey: int, openings: Sequence[Rectangle]
    ) -> Iterator[tuple[Region, Layup]]:
        boxes: list[tuple[Rectangle, Layup, str]] = []
        for table, _, key in (each for each in self.tables("panels") if each[1] == storey):
            if min(right - left for left, right in pairwise(table.x)) < 100:
                raise InputError(
                    "give edges in mm from left to right, at least 100 apart.", f"{key}.x"
                )
            ends = self.levels[storey - 1 : storey + 1]
            boxes += [
                (Rectangle(*xs, *ends), table.layup or self.keys.layup, key)
                for xs in pairwise(table.x)
            ]
        within_limit("sheets", len(self.panels) + len(boxes), "Use fewer panels.", "panels")
        for (one, _, _), (other, _, key) in combinations(boxes, 2):
            if one.overlaps(other):
                raise InputError(
                    f"two panels overlap at x = {other.left:g} in storey {storey}. Move one.", key
                )
        for box, layup, key in sorted(boxes, key=lambda each: each[0]):
            pieces = Region.of(box, openings).pieces()
            if len(pieces) != 1 or pieces[0].bounds != box:
                raise InputError(
                    f"openings cut right through the panel at x = {box.left:g} in storey {storey}. "
                    "Give what is left as panels and lintels.",
                    key,
                )
            for warning in layup.unconfirmed():
                self.builder.warn(warning)
            yield pieces[0], layup

    def tables(self, name: str) -> Iterator[tuple[Any, int, str]]:
        """Each table of one kind, with each storey that it applies to and its key."""
        for number, table in enumerate(getattr(self.keys, name), start=1):
            key = f"{self.keys._spelled(name)}[{number}]"
            if max(table.storeys, default=1) >= len(self.levels):
                raise InputError(f"there are {len(self.levels) - 1} storeys.", f"{key}.storeys")
            if len(set(table.storeys)) < len(table.storeys):
                raise InputError("a storey is listed twice. List each once.", f"{key}.storeys")
            storeys = table.storeys or range(1, len(self.levels))
            count = len(getattr(table, "at", ())) * len(storeys)
            within_limit("connectors", count, "Use fewer.", f"{key}.at")
            for storey in storeys:
                yield table, storey, key

    def in_storey(self, storey: int) -> list[Panel]:
        return [panel for panel in self.panels if panel.storey == storey]

    def holder(self, storey: int, x: float, edge: str, key: str) -> Panel:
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
        return self.floors[0].node(x)

    def top(self, x: float, floor: int | None, key: str) -> int:
        return self.head(x, floor or len(self.levels) - 1, key)

    def law(
        self, given: Law | str, key: str, panel: Panel, motion: str = "translation", **place: Any
    ) -> NamedLaw:
        """A law, with a calculated joint fitted to its place and its findings recorded."""
        named = self.laws.find(given, key, motion)
        if not isinstance(law := named.law, Calculated):
            return named
        with located(key):
            law = law.placed(layup=panel.layup, roof=self.floor and self.floor.layup, **place)
            found = law.capacity()
        unit, scale = ("kN·m", 1e6) if motion == "rotation" else ("kN", 1e3)
        self.builder.assume(
            f"{key} ({law.type}) yields at {found.yield_force / scale:.4g} {unit} and carries "
            f"{found.strength / scale:.4g} {unit}, where {found.failure_mode}."
        )
        for warning in found.warnings:
            self.builder.warn(warning)
        return replace(named, law=law)
