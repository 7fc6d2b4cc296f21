"""The pictures of a structure in space that have a panel for each storey."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from woodfem.analysis.result import Result
from woodfem.output import style
from woodfem.output.plots import plans as plan_plots
from woodfem.output.plots.scenes import draw_scene
from woodfem.output.scene.plans import Row
from woodfem.output.scene.scene import Scene
from woodfem.output.units import Unit

_PANEL_WIDTH = 7.5


def _panels(axes: Axes, count: int, plans: Sequence[Row], least: float = 0.0) -> list[Axes]:
    """Makes room on the figure of the axes for more, in the proportions of the plans."""
    corners = [wall[end] for plan in plans for wall in plan["walls"] for end in ("start", "end")]
    corners += [point for plan in plans for floor in plan["floors"] for point in floor["outline"]]
    size = np.ptp(corners, axis=0)
    wide, deep = size + 0.18 * size.max()
    height = max(least, min(1.25, deep / wide) * (_PANEL_WIDTH - 0.7) + 0.8)
    columns = count if count <= 2 else 2 if count <= 6 else 3 if count <= 12 else 4
    rows = -(-count // columns)
    figure = style.resize(axes, _PANEL_WIDTH * columns, height * rows + 1.2)
    grid = figure.add_gridspec(rows, columns)
    axes.set_subplotspec(grid[0])
    return [axes, *(figure.add_subplot(grid[index]) for index in range(1, count))]


def _finish(panels: Sequence[Axes], key: plan_plots.Key, name: str, rest: str = "") -> None:
    figure = panels[0].figure
    columns = 2 if len(panels) == 1 else 4
    legend = figure.legend(
        key.values(), key, loc="outside lower center", ncols=columns, frameon=False, fontsize=9
    )
    title = figure.suptitle(style.title(name, rest), fontsize=13)
    for text in (*legend.texts, title):
        style.as_typed(text)


def draw_building(scene: Scene, name: str, axes: Axes, unit: Unit) -> None:
    """Each floor plan and the whole in 3D. It takes over the figure of the axes."""
    count, key = len(scene.plans), plan_plots.Key()
    panels = _panels(axes, count + 1, scene.plans, least=6.0)
    for index in range(count):
        plan_plots.draw_plan(panels[index], scene.plans, index, unit, key)
    if count > 1 and count % 2 == 0 and count <= 4 and (place := panels[-1].get_subplotspec()):
        panels[-1].set_subplotspec(place.get_gridspec()[-1, :])  # It is alone in its row.
    draw_scene(panels[-1], scene, unit)
    _finish(panels, key, name)


def draw_damage(result: Result, plans: Sequence[Row], found: Row, axes: Axes, unit: Unit) -> None:
    """Each floor plan, coloured by damage. It takes over the figure of the axes."""
    key = plan_plots.damage_key(found, has_levels=result.description["kind"] != "clt-building")
    panels = _panels(axes, len(plans), plans)
    for index, panel in enumerate(panels):
        plan_plots.draw_damage(panel, plans, index, found, unit, key)
    _finish(panels, key, result.name, "peak drift of each wall, in rad")
