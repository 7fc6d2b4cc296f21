"""Reads the loops of any nail law into the table that makes it isotropic."""

from functools import lru_cache

import numpy as np

from woodfem.core.arrays import Floats
from woodfem.engines.native import isotropic, springs
from woodfem.engines.native.isotropic import FARTHEST, FRICTION, ROWS
from woodfem.engines.native.materials import Laws, layers, tabulate
from woodfem.model.behaviour import Material

_POINTS = 40
# One cycle and a half, over the amplitude. Its last two legs are the loop that repeats.
_LEG = np.linspace(-1, 1, _POINTS + 1)
_CYCLE = np.r_[1, 1 - 1e-6, -_LEG[1:], _LEG[1:], -_LEG[1:]]
_RISING, _LOOP = slice(1 + _POINTS, 2 + 2 * _POINTS), slice(1 + _POINTS, None)


def along_line(laws: Laws, path: Floats) -> Floats:
    force = np.zeros(len(path))
    springs.follow(laws, 0, np.zeros(laws.memory[0]), np.array(path, float), True, force)
    return force


def in_plane(laws: Laws, table: Floats, path: Floats) -> Floats:
    force, memories = np.zeros(path.shape), (np.zeros(laws.memory[0]), np.zeros(isotropic.MEMORY))
    isotropic.follow_in_plane(laws, table, *memories, np.array(path, float, order="C"), True, force)
    return force


def _lines(amplitudes: Floats, force: Floats, backbone: Floats, stiffness: float) -> Floats:
    """The pinched branch is the flattest part of a loop, and reloading keeps the area above it."""
    rows, x = np.arange(len(force)), amplitudes[:, None] * _LEG
    slopes = np.diff(force, axis=1) / np.diff(x, axis=1)
    flattest = slopes[:, : int(0.65 * _POINTS)].argmin(axis=1)
    slope = slopes[rows, flattest].clip(min=0)
    friction = (force[rows, flattest] - slope * x[rows, flattest]).clip(min=0)
    # Far down a falling branch, the pinched one would pass above it.
    share = (backbone / (friction + slope * amplitudes + 1e-12)).clip(0, 1)
    above = (force - friction[:, None] - slope[:, None] * x).clip(min=0)[:, _POINTS // 2 :]
    area = np.trapezoid(above, x[:, _POINTS // 2 :], axis=1)
    is_straight = above[:, -2] < 1e-9 * np.abs(backbone)  # It rises within the last stretch.
    reloading = np.where(is_straight, stiffness, slope + above[:, -1] ** 2 / (2 * area + 1e-300))
    return np.column_stack([share * friction, share * slope, force[:, -1], reloading])


@lru_cache(maxsize=256)
def loop_table(material: Material) -> Floats:
    laws, table = tabulate([material]), np.zeros((ROWS, 4))
    amplitudes = FARTHEST * (np.arange(1, ROWS - 1) / (ROWS - 2)) ** 4
    paths = amplitudes[:, None] * _CYCLE
    force = np.array([along_line(laws, path) for path in paths])
    backbone = force[:, 0]
    retraced = np.array([along_line(laws, each * np.r_[0.5, 1, 0.5]) for each in amplitudes])
    yields = np.abs(retraced[:, 0] - retraced[:, 2]) > 1e-6 * np.abs(backbone)
    elastic = int(np.append(yields, True).argmax())
    slopes = np.diff(backbone, prepend=0) / np.diff(amplitudes, prepend=0)
    unloading = (backbone - force[:, 1]) / (1e-6 * amplitudes)
    stiffness = float(np.r_[slopes[elastic:], unloading[elastic:], 0].max())
    rows = table[1:-1]
    rows[:] = _lines(amplitudes, force[:, _RISING], backbone, stiffness)
    rows[:elastic] = np.c_[0 * backbone, backbone / amplitudes, backbone, slopes][:elastic]
    rows[:elastic, 3] = table[0, 3] = max(stiffness, slopes.max())
    breaks = max(layer.highest for layer in layers(material))
    table[-1, :3] = stiffness, np.r_[0, amplitudes[:-1], np.inf][elastic], breaks
    # Friction makes up for whatever the straight lines miss of each loop's area.
    for row in np.flatnonzero(amplitudes < breaks)[elastic:]:
        own = in_plane(laws, table, np.outer(paths[row], [1, 0]))[:, 0]
        missing = np.trapezoid((force[row] - own)[_LOOP], paths[row, _LOOP])
        room = backbone[row] - rows[row, 1] * amplitudes[row]
        rows[row, FRICTION] = max(min(rows[row, FRICTION] + missing / 4 / amplitudes[row], room), 0)
    return table
