"""A law of each type, and paths to drive them along."""

import numpy as np

from woodfem.engines.native.backend import NativeBackend

from support import tools
from support.walls import SAWS

POINTS = [[0.5, 400], [3, 900], [12, 1300], [25, 300]]
OTHER_SIDE = [[0.6, 400], [3, 800], [10, 1000], [22, 1100]]
PINCHING = {"type": "pinching4", "points": POINTS}
LAWS = {
    "saws": SAWS,
    "pinching4": PINCHING,
    "uneven": PINCHING
    | {"negative_points": OTHER_SIDE, "energy_damage": 0.1, "unload_force": -0.1},
    "bulging": PINCHING | {"unload_force": 0.1, "reload_force": 0.5, "reload_deformation": 0.3},
    "multilinear": {"type": "multilinear", "points": [*POINTS, [30, 0]]},
    "retraced": {"type": "multilinear", "points": POINTS, "unloading": "elastic"},
    "slip": {"type": "slip", "stiffness": 500, "yield_force": 900, "slack": 0.5, "ultimate": 9},
    "gap": {"type": "gap", "stiffness": 500, "gap": 1},
    "bearing": {"type": "bearing", "stiffness": 500, "yield_force": 900},
    "trilinear": {"type": "trilinear-slip", "k1": 500, "k2": 200, "k3": 20, "qc": 400, "qy": 900},
}


def path_through(turns, steps):
    return tools.path_through([0, *turns], steps)


def cycles(*amplitudes):
    return path_through([sign * each for each in amplitudes for sign in (1, -1)], 50)


PRIMARY = (0.05, 0.075, 0.1, 0.2, 0.3, 0.4, 0.7, 1)
PATHS = {
    "monotonic": np.linspace(0, 40, 400),
    "iso": cycles(0.1, 0.2, 0.4, 0.8, *np.repeat([2, 4, 6, 8, 10, 14], 3)),
    "curee": cycles(*(10 * each * share for each in PRIMARY for share in (1, 0.75, 0.75))),
    "one way": path_through([each for peak in (1, 2, 4, 4, 8, 11) for each in (peak, 0)], 50),
}


def natively(material, path):
    return NativeBackend().spring_response(material, np.array(path))
