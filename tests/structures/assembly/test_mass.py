"""The twist of a floor whose mass is spread over many nodes."""

import numpy as np
import pytest
from pytest import approx

import woodfem
from woodfem.structures.kinds import build

from support.buildings import building, rectangle, spring, storey

LAW = {"type": "elastic", "stiffness": 1000}
WALLS = [{"along": "x", "at": [0, 2000], "law": LAW}, {"along": "y", "at": [0, 4000], "law": LAW}]


def flexible():
    level = {"height": 2800, "weight": 30_000, "walls": WALLS, "floor_multiplier": 1}
    return woodfem.StoreyModel(storeys=[level])


def nailed():
    level = storey(rectangle(4000, 2000), floor="boards")
    return building(wall_types={"wall": spring(1000)}, storeys=[level])


@pytest.mark.parametrize("structure", [flexible, nailed])
def test_a_floor_twists_as_the_angular_momentum_of_its_mass_says(structure):
    model, _ = build(structure())
    (floor,) = model.floors
    assert floor.centre == approx((2000, 1000), abs=1)
    x, y, _ = model.nodes.position.T

    def twist(along_x, along_y):
        motion = np.column_stack([along_x, along_y, 0 * x])
        own = np.einsum("nij,nj->ni", model.axes, motion)
        return (model.vector(floor.twist) * own).sum()

    # A rigid turn about any point reads as itself.
    assert twist(-0.01 * (y + 700), 0.01 * (x - 300)) == approx(0.01)
    # A shear along y turns the long side alone, which has 4²/(4² + 2²) of the inertia.
    assert twist(0 * y, 0.01 * x) == approx(0.008, rel=0.04)
