"""Paints the plan of one storey: its axes, floors, beams, walls, ties, marks and labels."""

import math
from collections.abc import Iterator, Sequence
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.path import Path

from woodfem.analysis.details.building import TieOutcome
from woodfem.analysis.details.facts import (
    FloorOnPlan,
    LineOnPlan,
    StoreyPlan,
    TieOnPlan,
    WallOnPlan,
)
from woodfem.core.arrays import Floats
from woodfem.output import style
from woodfem.output.plots.lettering import Room
from woodfem.output.units import Unit

# The words for each symbol, and its sample in the legend.
Key = dict[str, Any]
_FLOORS = ("#f8f2e4", "#eef2e6", "#f0edf4")
INK = "#292524"
_FAINT = "#8a7a5e"
# The marker of each kind of tie, its size in points, and its layer.
_TIES = {"post": ("s", 5.5, 6), "hold-down": ("o", 12.0, 5), "tie-rod": ("D", 13.0, 4)}
_MOST_TICKS = 16
_LEVEL = np.array([1.0, 0.0])
# A pen is about this many points on the page.
_POINTS = 4.0
_PANEL_WIDTH = 7.5
# The directions from a point in which its label may lie, from the most liked.
_AROUND = np.array([(1, 1), (-1, 1), (1, -1), (-1, -1), (0, 1), (0, -1), (1, 0), (-1, 0)])


def _points(*plans: StoreyPlan) -> Floats:
    lines = [line for plan in plans for line in (*plan.walls, *plan.beams)]
    corners = [point for plan in plans for floor in plan.floors for point in floor.outline]
    return np.array([*(end for line in lines for end in (line.start, line.end)), *corners])


def panel_size(plans: Sequence[StoreyPlan]) -> tuple[float, float]:
    """The width and the height, in inches, for which the symbols and the labels are sized."""
    size = np.ptp(_points(*plans), axis=0)
    wide, deep = size + 0.18 * size.max()
    return _PANEL_WIDTH, min(1.25, deep / wide) * (_PANEL_WIDTH - 0.7) + 0.8


class _Line:
    """A wall's own axes: along it in mm, and across it in pens, away from the plan's middle."""

    def __init__(self, line: LineOnPlan, middle: Floats, pen: float) -> None:
        self._start = np.array(line.start)
        self.length = math.dist(line.start, line.end)
        self.along = along = (line.end - self._start) / self.length
        out = np.array([along[1], -along[0]])
        self._axes = np.array([along, out * math.copysign(pen, out @ (self._start - middle))])
        self.reading_angle = (math.degrees(math.atan2(along[1], along[0])) + 89) % 180 - 89

    def points(self, *points: tuple[float, float]) -> Floats:
        return np.asarray(self._start + np.array(points) @ self._axes)

    def occupy(self, room: Room, across: float, width: float, weight: float = 1.0) -> None:
        size = np.array([self.length, width * np.hypot(*self._axes[1])])
        room.take(self.points((self.length / 2, across))[0], self.along, size, weight)

    def strip(self, start: float, end: float, inner: float, outer: float) -> Floats:
        return self.points((start, inner), (end, inner), (end, outer), (start, outer))


class PlanPainter:
    """Starts with the axes, the floors and the beams. It draws in mm, whatever the axes show.

    Args:
        axes: What to draw on.
        plans: Those of all the storeys, which then share one scale.
        index: The one to paint.
        unit: That of the axes and the dimensions.
        key: The meaning of each symbol that is drawn is added to this.
    """

    def __init__(
        self, axes: Axes, plans: Sequence[StoreyPlan], index: int, unit: Unit, key: Key
    ) -> None:
        self.axes = axes
        self.plan = plans[index]
        self.unit = unit
        self.key = key
        self.low = _points(*plans).min(axis=0)
        self.high = _points(*plans).max(axis=0)
        self.pen = float((self.high - self.low).max()) / 100
        """The size of symbols, so that they look alike on a plan of any size."""
        self._room = Room(self.low - 12 * self.pen, self.high + 12 * self.pen)
        self._lines = [self._line(wall) for wall in self.plan.walls]
        for wall, line in zip(self.plan.walls, self._lines, strict=True):
            line.occupy(self._room, 0, 1.6, 2.0)
            line.occupy(self._room, -1.9, 1.8, 0.5 * bool(wall.braces))
        for beam in self.plan.beams:
            self._line(beam).occupy(self._room, 0, 0.6)
        for tie in self.plan.ties:
            side = self.pen * _TIES[tie.kind][1] / _POINTS
            self._room.take(np.array(tie.at), _LEVEL, np.array([side, side]))
        self._frame()
        self._floors()
        below = plans[index - 1].floors if index else []
        if outlines := [floor.outline for floor in below]:
            axes.add_collection(PolyCollection(outlines, fc="none", ec="0.8", lw=0.7, zorder=0.8))
        if beams := [(beam.start, beam.end) for beam in self.plan.beams]:
            look: dict[str, Any] = {"color": style.TIMBER, "linewidth": 1.4, "linestyle": "--"}
            axes.add_collection(LineCollection(beams, zorder=2, **look))
            key["Beam above"] = Line2D([], [], **look)

    def _line(self, line: LineOnPlan) -> _Line:
        return _Line(line, (self.low + self.high) / 2, self.pen)

    def _extent(self, words: str, size: float) -> Floats:
        lines = words.split("\n")
        height = size * self.pen / _POINTS
        return np.array([0.62 * height * max(map(len, lines)), height * len(lines)])

    def mark(
        self, at: Sequence[float], marker: str, size: float, meaning: str = "", **look: Any
    ) -> None:
        """A symbol of some size in points, which later labels keep clear of."""
        look |= {"marker": marker, "ls": ""}
        self.axes.plot(*at, ms=size, zorder=7, **look)
        self._room.take(np.array(at), _LEVEL, np.full(2, size * self.pen / _POINTS))
        if meaning:
            self.key[meaning] = Line2D([], [], ms=min(size, 12), **look)

    def label(self, near: Sequence[float], words: str, size: float, **look: Any) -> None:
        """Words of some size in points, in the clearest place beside a point."""
        extent = self._extent(words, size)
        places = [near + _AROUND * (extent / 2 + gap * self.pen) for gap in (1.2, 2.0)]
        self._text(self._room.claim(np.vstack(places), _LEVEL, extent), words, size, **look)

    def _text(self, at: Sequence[float] | Floats, words: str, size: float, **look: Any) -> None:
        text = self.axes.text(at[0], at[1], words, size=size, ha="center", va="center", color=INK)
        text.set(zorder=8, **look)
        text.set_in_layout(False)
        style.as_typed(text)

    def _frame(self) -> None:
        """Axes with a tick at each wall line that has room, and the overall dimensions."""
        axes = self.axes
        points = _points(self.plan)
        pen = self.pen
        for index, axis in enumerate((axes.xaxis, axes.yaxis)):
            values, counts = np.unique(points[:, index].round(1), return_counts=True)
            counts[[0, -1]] = counts.max() + 1
            ticks: list[float] = []
            for value in values[np.argsort(-counts, kind="stable")].tolist():
                if all(abs(value - other) > 100 * pen / _MOST_TICKS for other in ticks):
                    ticks.append(value)
            axis.set_ticks(ticks, [f"{tick / self.unit.size + 0:.5g}" for tick in ticks])
            axis.set_label_text(f"{'xy'[index]} ({self.unit.name})", fontsize=9)
            ends = np.full((2, 2), self.high[1 - index] + 8 * pen)
            ends[:, index] = values[[0, -1]]
            axes.plot(*ends.T, color="0.45", linewidth=0.6, marker=(2, 0, -45), markersize=7)
            size = f"{np.ptp(values) / self.unit.size:.5g}"
            self._text(ends.mean(axis=0), size, 8, rotation=90 * index, backgroundcolor="white")
        low = self.low - 7 * pen
        high = self.high + 11 * pen
        axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), aspect="equal", axisbelow=True)
        axes.grid(color="0.9", linewidth=0.6)
        axes.tick_params(labelsize=8, color="0.6")
        axes.spines[["top", "right"]].set_visible(False)
        axes.spines[:].set_color("0.6")

    def _floors(self) -> None:
        for floor, colour in zip(self.plan.floors, cycle(_FLOORS)):
            self.axes.fill(*np.transpose(floor.outline), fc=colour, ec="#d6c9ac", zorder=0.3)
            for hole in floor.holes:
                look: dict[str, Any] = {"fc": "white", "ec": "#c4b596", "hatch": "xx", "lw": 0.8}
                self.axes.fill(*np.transpose(hole), zorder=0.4, **look)
                self.key["Hole in the floor"] = Patch(**look)

    def _clear_place(self, floor: FloorOnPlan) -> Floats:
        """The point of a floor that is farthest from its edges and from the walls."""
        rings = [np.array(ring, dtype=float) for ring in (floor.outline, *floor.holes)]
        steps = np.linspace(rings[0].min(axis=0), rings[0].max(axis=0), 33)[1:-1]
        places = np.stack(np.meshgrid(*steps.T), axis=-1).reshape(-1, 2)
        is_on = np.logical_xor.reduce([Path(ring).contains_points(places) for ring in rings])
        lines = [(each.start, each.end) for each in (*self.plan.walls, *self.plan.beams)]
        lines += [pair for r in rings for pair in zip(r, np.roll(r, 1, axis=0), strict=True)]
        start, end = np.array(lines, dtype=float).transpose(1, 0, 2)
        arm = places[:, None] - start
        along = end - start
        share = ((arm * along).sum(axis=2) / (along**2).sum(axis=1).clip(min=1)).clip(0, 1)
        # A label is wider than it is high.
        room = np.linalg.norm((arm - share[..., None] * along) * [0.6, 1], axis=2).min(axis=1)
        central = np.linalg.norm(places - places.mean(axis=0), axis=1)
        return np.asarray(places[(room * is_on - 0.01 * central).argmax()])

    def name_floors(self) -> None:
        for floor in self.plan.floors:
            at = self._clear_place(floor)
            words = ", ".join(filter(None, (floor.name, style.title(floor.type))))
            if floor.joist_angle is not None:
                angle = math.radians(floor.joist_angle)
                half = 4 * self.pen * np.array([math.cos(angle), math.sin(angle)])
                arrow = {"arrowstyle": "<->", "color": _FAINT, "linewidth": 0.9}
                middle = at - [0, 1.5 * self.pen]
                self.axes.annotate("", tuple(middle + half), tuple(middle - half), arrowprops=arrow)
                self.key["Joists"] = Line2D([], [], color=_FAINT, marker="$↔$", ls="", ms=12, mew=0)
                at = middle + np.array([0, abs(half[1]) + 2 * self.pen])
            self._text(at, words, 8, color=_FAINT, fontstyle="italic")

    def walls(self, colours: Sequence[str], labels: Sequence[str]) -> None:
        """Each wall of the plan in its colour, with its openings, its braces and any label."""
        joint = 0.1 * self.pen
        bodies = [line.strip(joint, line.length - joint, -0.8, 0.8) for line in self._lines]
        gaps: list[Floats] = []
        braces: list[Floats] = []
        walls = zip(self.plan.walls, self._lines, labels, strict=True)
        # Short walls have the least choice of where their labels go.
        for wall, line, label in sorted(walls, key=lambda each: each[1].length):
            gaps += self._openings(wall, line)
            braces += self._braces(wall, line)
            if not label:
                continue
            size = self._extent(label, 7.5)
            near = 1.4 + size[1] / 2 / self.pen
            sides = near, -near - 1.8 * bool(wall.braces)
            places = [
                (s * line.length, side) for side in sides for s in (0.5, 0.35, 0.65, 0.2, 0.8)
            ]
            at = self._room.claim(line.points(*places), line.along, size)
            self._text(at, label, 7.5, rotation=line.reading_angle, linespacing=1)
        for collection in (
            PolyCollection(bodies, facecolors=list(colours), linewidth=0, zorder=3),
            PolyCollection(gaps, facecolors="white", linewidth=0, zorder=3.1),
            PolyCollection(braces, fc="#d9b88c80", ec="#7a4f28", linewidth=0.6, zorder=2.5),
        ):
            collection.set_snap(False)  # Or the thin sides of an opening may vanish.
            self.axes.add_collection(collection)

    def _openings(self, wall: WallOnPlan, line: _Line) -> Iterator[Floats]:
        """A door is one gap. A window has a line along it."""
        for left, right, bottom, _ in wall.openings:
            is_window = bottom > 1
            for across in ((-0.52, -0.12), (0.12, 0.52)) if is_window else ((-0.52, 0.52),):
                yield line.strip(left, right, *across)
            outline = Patch(fc="white", ec=INK, lw=0.8)
            pane = Line2D([], [], color=INK, lw=0.8)
            self.key["Window" if is_window else "Door"] = (outline, pane) if is_window else outline

    def _braces(self, wall: WallOnPlan, line: _Line) -> Iterator[Floats]:
        """As wedges, in the way of Japanese plans."""
        inset = min(1.5 * self.pen, line.length / 4)
        ends = inset, line.length - inset
        for way, (foot, head) in (("rising", ends), ("falling", ends[::-1])):
            if wall.braces in (way, "crossed"):
                yield line.points((foot, -1), (head, -1), (head, -2.8))
                mark = Line2D([], [], marker=[(-5, -1), (5, -1), (5, 2), (-5, -1)], ls="", ms=18)
                mark.set(mfc="#d9b88c", mec="#7a4f28", mew=0.6)
                self.key["Brace, with its head at the wide end"] = mark

    def ties(self, ties: Sequence[TieOnPlan | TieOutcome], colours: Sequence[str]) -> None:
        """Where several are at one place, the last is on top."""
        for kind, (marker, size, layer) in _TIES.items():
            if own := [index for index, tie in enumerate(ties) if tie.kind == kind]:
                x, y = np.transpose([ties[index].at for index in own])
                # Hardware rings its post, and is smaller where there are no posts.
                size *= 1 if any(tie.kind == "post" for tie in ties) else 0.55
                fills = [colours[index] for index in own]
                self.axes.scatter(x, y, size**2, fills, marker=marker, ec=INK, lw=0.7, zorder=layer)
                look: dict[str, Any] = {"ls": "", "mfc": "white", "mec": INK, "mew": 0.7}
                self.key[kind.capitalize()] = Line2D([], [], marker=marker, ms=min(size, 9), **look)
