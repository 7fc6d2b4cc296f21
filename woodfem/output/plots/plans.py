"""The plans of a structure in space, a panel for each storey: as described, or by their damage."""

import math
import re
from collections.abc import Sequence
from itertools import cycle

from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from woodfem.analysis.details.building import BuildingOutcome, TieOutcome, WallOutcome
from woodfem.analysis.details.facts import StoreyPlan
from woodfem.analysis.result import Result
from woodfem.codes.damage import COLLAPSE
from woodfem.output import style
from woodfem.output.plots.plan_painter import INK, Key, PlanPainter, panel_size
from woodfem.output.plots.scenes import draw_scene
from woodfem.output.scene import damage
from woodfem.output.scene.scene import Scene
from woodfem.output.tables.buildings import damage_words
from woodfem.output.units import Units

_TYPES = ("#1f5f8b", "#5b9aa0", "#7c5295", "#4d7c0f", "#be5985", "#b08900", "#57534e")
_BUCKLED = "#7c5295"
_RATIOS = {
    0.5: "under 0.5",
    0.8: "0.5 to 0.8",
    0.995: "0.8 to 1",
    math.inf: "1, or failed",
}


def _panels(axes: Axes, count: int, plans: Sequence[StoreyPlan], least: float = 0.0) -> list[Axes]:
    """Makes room on the figure of the axes for more, each at least so many inches high."""
    width, height = panel_size(plans)
    columns = min(count, 2) if count <= 6 else 3 if count <= 12 else 4
    rows = math.ceil(count / columns)
    margin = 2.2 if count == 1 else 1.2  # A narrow figure has a tall legend.
    figure = style.resize(axes, width * columns, max(least, height) * rows + margin)
    grid = figure.add_gridspec(rows, columns)
    axes.set_subplotspec(grid[0])
    return [axes, *(figure.add_subplot(grid[index]) for index in range(1, count))]


def _finish(panels: Sequence[Axes], key: Key, name: str, rest: str = "") -> None:
    figure = panels[0].figure
    columns = 2 if len(panels) == 1 else 4
    legend = figure.legend(
        key.values(), key, loc="outside lower center", ncols=columns, frameon=False, fontsize=9
    )
    title = figure.suptitle(style.title(name, rest), fontsize=13)
    for text in (*legend.texts, title):
        style.as_typed(text)


def _short(name: str) -> str:
    """The plan shows what kind of thing it is, and which line or storey it is on."""
    return re.sub(r"^(wall |post |[xy]=\S+ panel )(?=\d+-\d+$)|^storey \d+ ", "", name)


def _paint_as_described(painter: PlanPainter, colours: dict[str, str]) -> None:
    """`colours` are those of the types of wall."""
    plan = painter.plan
    labels = [_short(wall.name) for wall in plan.walls]
    painter.walls([colours[wall.type] for wall in plan.walls], labels)
    painter.ties(plan.ties, ["white"] * len(plan.ties))
    for tie in plan.ties:
        if tie.kind == "post":
            painter.label(tie.at, tie.name.rpartition("-")[2], 6.5, color=style.MARK)
    painter.name_floors()
    if plan.centre_of_mass:
        painter.mark(plan.centre_of_mass, "P", 9, "Centre of mass", color=style.MARK, mec="white")


def draw_building(scene: Scene, name: str, axes: Axes, units: Units) -> None:
    """Each floor plan and the whole in 3D. It takes over the figure of the axes."""
    count = len(scene.plans)
    unit = units.plan
    types = dict.fromkeys(wall.type for plan in scene.plans for wall in plan.walls)
    colours = dict(zip(types, cycle(_TYPES)))
    key = Key()
    for number, (wall_type, colour) in enumerate(colours.items(), start=1):
        words = f"Wall type {number}" if style.font_warning(wall_type) else f"Wall: {wall_type}"
        key[words] = Patch(color=colour)
    panels = _panels(axes, count + 1, scene.plans, least=6.0)
    for index, plan in enumerate(scene.plans):
        _paint_as_described(PlanPainter(panels[index], scene.plans, index, unit, key), colours)
        height = f"{plan.height_mm / unit.size:.5g} {unit.name}"
        style.set_title(panels[index], "", f"Storey {plan.storey}, {height} high")
    if count in (2, 4) and (place := panels[-1].get_subplotspec()):
        panels[-1].set_subplotspec(place.get_gridspec()[-1, :])  # It is alone in its row.
    draw_scene(panels[-1], scene, units)
    _finish(panels, key, name)


def _with_drift(wall: WallOutcome, units: Units) -> str:
    angle = wall.peak_drift_rad
    return _short(wall.name) + (f"\n{units.drift(angle)}" if angle >= 1e-3 else "")


def _has_let_go(tie: TieOutcome) -> bool:
    return tie.state in ("failed", "lifted", "would buckle")


def _tie_colour(tie: TieOutcome) -> str:
    colours = damage.LEVELS
    if tie.state == "would buckle":
        return _BUCKLED
    if _has_let_go(tie):
        return colours[3]
    if tie.ratio is None:
        return "white"
    return next(colour for top, colour in zip(_RATIOS, colours, strict=False) if tie.ratio < top)


def _level_colours(units: Units) -> dict[str, str]:
    return dict(zip(units.damage.levels, damage.LEVELS, strict=True)) | {COLLAPSE: damage.COLLAPSED}


def _damage_key(found: BuildingOutcome, units: Units, has_levels: bool) -> Key:
    """`has_levels` is for houses, which the levels of damage were made for."""
    key = Key()
    colours = _level_colours(units)
    below = 0.0
    for level, most in units.damage.levels.items():
        drifts = f"to {units.drift(most)}" if most < math.inf else f"beyond {units.drift(below)}"
        words = f"Drift {drifts}: {level}" if has_levels else f"Drift {drifts}"
        key[words] = Patch(color=colours[level])
        below = most
    if any(wall.damage == COLLAPSE for wall in found.walls):
        key["Collapsed"] = Patch(color=colours[COLLAPSE])
    if found.ties:
        for words, colour in zip(_RATIOS.values(), damage.LEVELS, strict=True):
            mark = Line2D([], [], marker="o", ls="", mfc=colour, mec=INK, mew=0.7, ms=7)
            key[f"Tension over capacity {words}"] = mark
        if any(tie.state == "would buckle" for tie in found.ties):
            key["A post that would buckle"] = Line2D(
                [], [], marker="o", ls="", mfc=_BUCKLED, mec=INK, mew=0.7, ms=7
            )
    return key


def _paint_damage(painter: PlanPainter, found: BuildingOutcome, units: Units) -> None:
    plan = painter.plan
    title = f"Storey {plan.storey}"
    if (collapse := found.collapse) and collapse.storey == plan.storey:
        title += ", which collapsed"
        title += "" if collapse.time_s is None else f" at {collapse.time_s:.2f} s"
        if collapse.at:
            painter.mark(collapse.at, "*", 18, "Collapse began here", mfc="white", mec=INK, mew=1.2)
    style.set_title(painter.axes, "", title)
    by_name = {wall.name: wall for wall in found.walls}
    walls = [by_name[wall.name] for wall in plan.walls]
    levels = [damage_words(wall.damage, wall.peak_drift_rad, units) for wall in walls]
    colours = [_level_colours(units)[level] for level in levels]
    painter.walls(colours, [_with_drift(wall, units) for wall in walls])
    ties = [tie for tie in found.ties if tie.storey == plan.storey]
    ties.sort(key=lambda tie: (_has_let_go(tie), tie.ratio or 0))
    painter.ties(ties, [_tie_colour(tie) for tie in ties])


def draw_damage(
    result: Result, plans: Sequence[StoreyPlan], found: BuildingOutcome, axes: Axes, units: Units
) -> None:
    """The peak drift of each wall and the tension of each tie. It takes over the axes' figure."""
    key = _damage_key(found, units, has_levels=result.description["kind"] != "clt-building")
    panels = _panels(axes, len(plans), plans)
    for index, panel in enumerate(panels):
        _paint_damage(PlanPainter(panel, plans, index, units.plan, key), found, units)
    _finish(
        panels,
        key,
        result.name,
        "peak drift of each wall" + ("" if units.is_american else ", in rad"),
    )
