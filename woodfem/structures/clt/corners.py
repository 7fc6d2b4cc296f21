"""The joints at which the lines of a `clt-building` meet."""

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from woodfem.elements.laws import Law
from woodfem.model.behaviour import share_of
from woodfem.parts.clt.line import WallLine
from woodfem.parts.clt.panels import CltPanel
from woodfem.parts.hardware.fitting import UP


class _Side(NamedTuple):
    """One of the two panels at a corner, and the x at which it is joined."""

    line: WallLine
    panel: CltPanel
    x: float

    def node(self, edge: str) -> int:
        with self.line.builder.on(self.line.plane):
            return self.panel.node((self.x, self.panel.level(edge)))


def _side(line: WallLine, across: WallLine, storey: int) -> _Side | None:
    """The panel that comes nearest to another line, if it is within that one's thickness."""
    x = line.plane.point(across.plane.origin)[0]
    reach = across.keys.layup.leaves * across.keys.layup.thickness
    sides = [
        _Side(line, panel, min(max(x, panel.box.left), panel.box.right))
        for panel in line.in_storey(storey)
    ]
    near = [side for side in sides if abs(side.x - x) <= reach]
    return min(near, key=lambda side: abs(side.x - x), default=None)


def _join(one: _Side, other: _Side, given: Law | str) -> None:
    builder = one.line.builder
    half = share_of(one.line.law(given, "corner_joints", one.panel).behaviour(), 0.5)
    name = f"corner of {one.panel.name} and {other.panel.name}"
    for edge in ("foot", "head"):
        ends = one.node(edge), other.node(edge)
        with builder.on(one.line.plane):
            builder.connector(name, ["corner joints"], ends, UP, {"axial": half})


def add_corners(lines: Sequence[WallLine], given: Law | str) -> int:
    """Joins every two lines that meet, by the law of one storey. Returns the number of corners."""
    count = 0
    for first, second in combinations(lines, 2):
        if first.plane.first == second.plane.first:
            continue
        for storey in range(1, first.storey_count + 1):
            one = _side(first, second, storey)
            other = _side(second, first, storey)
            if one and other:
                _join(one, other, given)
                count += 1
    return count
