"""Rods that hold down every storey of a stack."""

from collections.abc import Sequence
from itertools import accumulate

from woodfem.core.errors import InputError
from woodfem.elements.laws import Gap
from woodfem.model.behaviour import with_weak_spring
from woodfem.model.builder import ModelBuilder
from woodfem.model.model import FIRST, FIXED, ROTATION
from woodfem.parts.hardware.tie_rods import TieRod, rod_behaviour
from woodfem.parts.hardware.ties import Tie
from woodfem.parts.walls.ties import ContinuousRod


def _by_storey(values: Sequence[float], storeys: int, key: str) -> list[float]:
    if len(values) not in (1, storeys):
        raise InputError(f"give one value, or {storeys}: one for each storey.", key)
    return list(values) * (storeys // len(values))


def add_continuous_rod(
    builder: ModelBuilder, rod: ContinuousRod, heads: Sequence[int], key: str
) -> list[tuple[str, int]]:
    """Runs one rod up past a node of each beam. Returns each storey's name and connector."""
    diameters = _by_storey(rod.diameter, len(heads), f"{key}.diameter")
    gaps = list(accumulate(_by_storey(rod.shrinkage, len(heads), f"{key}.shrinkage")))
    name = builder.next_name("continuous rod")
    x, _ = builder.point(heads[-1])
    below = builder.node((x, 0.0), held=FIXED)
    connectors = []
    for storey, head in enumerate(heads, start=1):
        _, level = builder.point(head)
        nut = builder.node((x, level), held=[FIRST, ROTATION])
        diameter = diameters[storey - 1]
        steel = TieRod(at=(x,), diameter=diameter, E=rod.E, yield_stress=rod.yield_stress)
        tie = Tie(with_weak_spring(rod_behaviour(steel, level - builder.point(below)[1])))
        label = f"{name}, storey {storey}"
        connectors.append((label, tie.add(builder, label, ["continuous rods"], (below, nut))))
        # The beam lifts the nut, and drops away from it freely.
        gap = rod.take_up.seating if rod.take_up else gaps[storey - 1]
        plate = Tie(Gap(stiffness=rod._plate_stiffness()).in_tension(gap))
        plate.add(builder, f"{name}, plate {storey}", ["rod plates"], (nut, head))
        below = nut
    return connectors
