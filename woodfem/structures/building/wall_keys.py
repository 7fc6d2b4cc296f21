"""A wall of a building as the keys of a single panel."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from woodfem.core.errors import InputError
from woodfem.meshing.plan import SNAP
from woodfem.meshing.region import TOLERANCE
from woodfem.parts.framing.keys import Blocking, Frame
from woodfem.parts.walls.keys import Panel
from woodfem.parts.walls.ties import Strap
from woodfem.parts.walls.types import TypeFrame, TypeUprights
from woodfem.structures.building.keys import Building
from woodfem.structures.building.placed_walls import PlacedWall

Keys = dict[str, Any]
_PLACING = ("at", "spacing", "storeys")
# Assumed: a bay that is narrower than this has no brace of its own.
_NARROWEST_BRACED_BAY = 300.0


def _given(table: Any, *without: str) -> Keys:
    given = {key: getattr(table, key) for key in table.model_fields_set if key not in without}
    return {key: value for key, value in given.items() if value is not None}


def _of_type(wall: PlacedWall, name: str) -> list[TypeUprights]:
    """The type's "posts" or "studs". A table that is for other storeys places none here."""
    is_respaced = any(table.spacing for part in wall.written for table in getattr(part.keys, name))
    tables = []
    for table in getattr(wall.type._frame, name):
        is_here = not table.storeys or wall.storey in table.storeys
        left_out = ("storeys", *("spacing",) * is_respaced) if is_here else _PLACING
        tables.append(TypeUprights(**_given(table, *left_out)))
    return tables


def own_uprights(wall: PlacedWall, name: str) -> Iterator[tuple[TypeUprights, str]]:
    """The "posts" or "studs" that the written walls add, each table with its key."""
    frame = wall.type._frame
    usual = (getattr(frame, name) or frame.posts or frame.studs)[0]
    for part in wall.written:
        for number, table in enumerate(getattr(part.keys, name), start=1):
            at = [wall.x_of(part, x) for x in table.at]
            keys = _given(usual, *_PLACING) | _given(table) | {"at": at}
            yield TypeUprights(**keys), f"{part.key}.{name}[{number}]"


class _Placing:
    """Places the uprights that a type lists. They give way to a wall's own, and to its openings."""

    def __init__(self, wall: PlacedWall) -> None:
        self.wall = wall
        self.of_type = {name: _of_type(wall, name) for name in ("posts", "studs")}
        self.own = {name: [t for t, _ in own_uprights(wall, name)] for name in self.of_type}
        self.main = "posts" if self.of_type["posts"] else "studs"
        """The kind that stands at the wall's ends."""
        own = (table for tables in self.own.values() for table in tables)
        self._taken = [(x, table.section[0]) for table in own for x in table.at]

    def _take(
        self, table: TypeUprights, places: Sequence[float], is_cut: bool = False
    ) -> list[float]:
        """Those of some places that are free. A stud that `is_cut` may stand in an opening."""
        width = table.section[0]
        taken = []
        for x in places:
            is_free = all(abs(x - at) >= (width + its) / 2 - TOLERANCE for at, its in self._taken)
            if (
                is_free
                and x <= self.wall.length + TOLERANCE
                and (is_cut or self._is_solid(x, width))
            ):
                self._taken.append((x, width))
                taken.append(x)
        return taken

    def _is_solid(self, x: float, width: float) -> bool:
        wall = self.wall
        edges = [0.0, wall.length, *(edge for each in wall.openings for edge in each[:2])]
        if any(each.left + TOLERANCE < x < each.right - TOLERANCE for each in wall.openings):
            return False
        is_beside = any(each.left - width < x < each.right + width for each in wall.openings)
        return not is_beside or any(abs(x - edge) <= TOLERANCE for edge in edges)

    def _is_in_the_way(self, x: float, width: float) -> bool:
        """Whether an upright would displace a post, or leave part of a stud's place bare."""
        length = self.wall.length
        for name in self.of_type:
            for table in (*self.of_type[name], *self.own[name]):
                spaced = np.arange(0, length, table.spacing or length)
                apart = abs(np.array([*table.at, *spaced]) - x)
                covers = max((width - table.section[0]) / 2 * (name == "studs"), TOLERANCE)
                if ((covers < apart) & (apart < (width + table.section[0]) / 2)).any():
                    return True
        return False

    def _at_ends(self, at: Sequence[Sequence[float]]) -> dict[str, list[TypeUprights]]:
        """The type's main tables `at` their ends, and any own upright that has taken an end."""
        places = [x for x, _ in self._taken]
        outermost = min(places), max(places)
        tables: dict[str, list[TypeUprights]] = {name: [] for name in self.own}
        for table, xs in zip(self.of_type[self.main], at, strict=True):
            tables[self.main].append(table.replace(at=xs, spacing=None))
        for name, own in self.own.items():
            for table in own:
                if xs := [x for x in table.at if x in outermost]:
                    tables[name].append(table.replace(at=xs, spacing=None))
        return tables

    def tables(self, junctions: Sequence[float], only_ends: bool) -> dict[str, list[TypeUprights]]:
        """The type's tables with their places in this wall, and then the wall's own."""
        wall = self.wall
        main = self.of_type[self.main]
        first = main[0]
        ends = (0.0, wall.length)
        # A table that lists an end of the wall gives the post there. The first gives any other.
        at = [
            self._take(table, [end for end in ends if any(abs(x - end) <= SNAP for x in table.at)])
            for table in main
        ]
        at[0] += self._take(first, ends)
        if only_ends:
            return self._at_ends(at)
        for xs, table in zip(at, main, strict=True):
            xs += self._take(table, table.at, is_cut=self.main == "studs" and table is not first)
        at[0] += self._take(first, wall.seams)
        clear = [x for x in junctions if not self._is_in_the_way(x, first.section[0])]
        at[0] += self._take(first, clear)
        tables = {self.main: [t.replace(at=sorted(xs)) for t, xs in zip(main, at, strict=True)]}
        if self.main == "posts":
            studs = self.of_type["studs"]
            tables["studs"] = [t.replace(at=self._take(t, t.at, is_cut=True)) for t in studs]
        return {name: [*tables.get(name, ()), *own] for name, own in self.own.items()}


def _blocking(wall: PlacedWall) -> list[Blocking]:
    frame = wall.type._frame
    usual = {"section": (frame.studs or frame.posts)[0].section}
    own = [Blocking(**usual | _given(table)) for table in wall.written[0].keys.blocking]
    return [*frame.blocking, *own]


def _frame(wall: PlacedWall, junctions: Sequence[float], only_ends: bool) -> Frame:
    tables: Keys = {"posts": (), "studs": (), "blocking": () if only_ends else _blocking(wall)}
    for name, placed in _Placing(wall).tables(junctions, only_ends).items():
        tables[name] = placed
    return TypeFrame(**_given(wall.type._frame) | tables)


def _braces(wall: PlacedWall) -> list[Keys]:
    if not (wall.keys.braces and wall.type.brace):
        return []
    # A post that a wall lists for itself stands in the bay, and the brace passes it.
    respaced = [t.replace(at=()) for t, _ in own_uprights(wall, "posts") if t.spacing]
    posts = [*_of_type(wall, "posts"), *respaced]
    xs = set()
    for table in posts:
        xs |= {*table.at, *np.arange(0, wall.length, table.spacing or wall.length).tolist()}
    clear = _NARROWEST_BRACED_BAY
    xs = {x for x in xs if x < wall.length - clear}
    for opening in wall.openings:
        xs = {x for x in xs if not opening.left - clear < x < opening.right + clear}
    xs |= {0.0, wall.length, *(x for opening in wall.openings for x in opening[:2])}
    bays = [
        bay
        for bay in pairwise(sorted(xs))
        if any(low - SNAP <= bay[0] and bay[1] <= high + SNAP for low, high in wall.piers())
    ]
    # A jamb that stands hard by the end of the wall leaves no bay.
    bays = [bay for bay in bays if bay[1] - bay[0] > wall.type._frame.sill.section[1]]
    if not bays:
        problem = "the wall has no bay without an opening. Remove them."
        raise InputError(problem, f"{wall.key}.braces")
    keys = _given(wall.type.brace, "multiplier", "G") | {"direction": wall.keys.braces}
    return [keys | {"x": bay} for bay in bays]


def own_straps(wall: PlacedWall) -> list[tuple[Strap, str]]:
    """Those of the written walls, each with its key. Like straps that meet end to end are one."""
    straps: list[tuple[Strap, str]] = []
    for part in sorted(wall.written, key=lambda each: wall.x_of(each, each.length / 2)):
        for number, given in enumerate(part.keys.straps, start=1):
            low, high = sorted(wall.x_of(part, x) for x in given.x or (0.0, part.length))
            key = f"{part.key}.straps[{number}]"
            for earlier, its_key in list(straps):
                assert earlier.x
                is_alike = (earlier.y, earlier.law) == (given.y, given.law)
                if is_alike and abs(earlier.x[1] - low) <= SNAP:
                    straps.remove((earlier, its_key))
                    low = earlier.x[0]
            straps.append((given.replace(x=(low, high)), key))
    return straps


def panel_keys(building: Building, wall: PlacedWall, *, only_ends: bool = False) -> Panel:
    """With `only_ends`, it is the bare frame that holds a spring."""
    keys: Keys = {"length": wall.length, "height": wall.height}
    keys["frame"] = _frame(wall, wall.junctions, only_ends)
    if only_ends:
        return Panel(**keys)
    keys["openings"] = [{"x": each[:2], "y": each[2:]} for each in wall.openings]
    keys["sheathing"] = () if wall.is_empty else wall.type.sheathing
    keys["braces"] = _braces(wall)
    keys["straps"] = [strap for strap, _ in own_straps(wall)]
    keys["mud"] = wall.type.mud or ()
    keys["nuki"] = wall.type.nuki
    return Panel(**keys, mesh_size=building.mesh_size)
