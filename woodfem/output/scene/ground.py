"""The ground under a building in its 3D pictures, with a grid and three graduated axes."""

from dataclasses import dataclass

import numpy as np
from matplotlib.ticker import MaxNLocator

from woodfem.core.arrays import Floats
from woodfem.output.units import Unit

COLOUR = "#f1f0ee"
GRID = "#dcd9d4"
AXIS = "#57534e"


@dataclass(frozen=True)
class Backdrop:
    corners: Floats
    grid: Floats
    """(lines, 2, 3), as are the axes with their ticks."""
    axes: Floats
    places: Floats
    labels: list[str]


def ground_under(points: Floats, levels: list[float], unit: Unit) -> Backdrop:
    """x runs along the front, y along the right, and z stands at the front left corner."""
    gap = 0.09 * float(np.ptp(points, axis=0).max())
    left, front = points[:, :2].min(axis=0) - gap
    right, back = points[:, :2].max(axis=0) + gap
    z = -60.0  # It lies under the sills.
    tick = gap / 7
    grid = []
    labels = []
    axes = [
        [(left, front, z), (right, front, z)],
        [(right, front, z), (right, back, z)],
        [(left, front, z), (left, front, levels[-1])],
    ]

    def marks(low: float, high: float) -> list[tuple[float, str]]:
        values = MaxNLocator(6, steps=[1, 2, 5]).tick_values(low / unit.size, high / unit.size)
        return [(v * unit.size, f"{v + 0:g}") for v in values if low < v * unit.size < high]

    for x, text in marks(left, right):
        grid.append([(x, front, z), (x, back, z)])
        axes.append([(x, front, z), (x, front - tick, z)])
        labels.append(((x, front - 4 * tick, z), text))
    for y, text in marks(front, back):
        grid.append([(left, y, z), (right, y, z)])
        axes.append([(right, y, z), (right + tick, y, z)])
        labels.append(((right + 4.5 * tick, y, z), text))
    for level in levels[:: -1 - len(levels) // 12]:
        axes.append([(left, front, level), (left - tick, front, level)])
        labels.append(((left - 4.5 * tick, front - 2 * tick, level), f"{level / unit.size:.5g}"))
    labels += [
        (((left + right) / 2, front - 11 * tick, z), f"x ({unit.name})"),
        ((right + 12 * tick, (front + back) / 2, z), f"y ({unit.name})"),
        ((left, front, levels[-1] + 4 * tick), f"z ({unit.name})"),
    ]
    corners = [(left, front, z), (right, front, z), (right, back, z), (left, back, z)]
    places, texts = zip(*labels, strict=True)
    return Backdrop(
        np.array(corners), np.array(grid), np.array(axes), np.array(places), list(texts)
    )
