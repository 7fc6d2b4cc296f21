"""Houses of springs, and a motion to shake them with."""

import math

import numpy as np

import woodfem
from woodfem import Motion, StoreyModel

G = 9806.65
SINE = Motion(3 * np.sin(2 * math.pi * np.arange(0, 3, 0.01) / 0.4), 0.01, "a simulated sine")


def oscillator(law=None, p_delta=False, **analysis):
    """One tonne. The default spring gives it a period of 0.5 s."""
    law = law or {"type": "elastic", "stiffness": (4 * math.pi) ** 2}
    storey = {"height": 3000, "weight": G, "walls": {"law": law}}
    return StoreyModel(storeys=storey, p_delta=p_delta, analysis=woodfem.TimeHistory(**analysis))


def square_house(share, analysis, floor=None, depth=5460):
    walls = [
        {"along": axis, "at": at, "law": {"type": "elastic", "stiffness": 1000 * part}}
        for axis, lines in (("x", {0: share, depth: 1 - share}), ("y", {0: 0.5, 5460: 0.5}))
        for at, part in lines.items()
    ]
    storey = {"height": 3000, "weight": 50_000, "walls": walls, "floor_multiplier": floor}
    return StoreyModel(storeys=storey, p_delta=False, analysis=analysis)
