"""Rods that hold down every storey of a stack."""

from collections.abc import Sequence
from itertools import accumulate

from woodfem.core.errors import InputError
from woodfem.elements.laws import Gap
from woodfem.model.behaviour import with_weak_spring
from woodfem.model.model import FIRST, FIXED, ROTATION
from woodfem.parts.framing.frame_model import FrameModel
from woodfem.parts.hardware.tie_rods import TieRod, rod_behaviour
from woodfem.parts.hardware.ties import Tie
from woodfem.parts.walls.ties import ContinuousRod


def _by_storey(values: Sequence[float], storeys: int, key: str) -> list[float]:
    if len(values) not in (1, storeys):
        raise InputError(f"give one value, or {storeys}: one for each storey.", key)
    return list(values) * (storeys // len(values))


def add_continuous_rod(frame: FrameModel, rod: ContinuousRod, key: str) -> None:
    builder = frame.builder
    beams = frame.beams[1:]
    take_up = rod.take_up
    diameters = _by_storey(rod.diameter, len(beams), f"{key}.diameter")
    gaps = list(accumulate(_by_storey(rod.shrinkage, len(beams), f"{key}.shrinkage")))
    for x in rod.at:
        name, below = builder.next_name("continuous rod"), builder.node((x, 0.0), held=FIXED)
        for storey, beam in enumerate(beams, start=1):
            nut = builder.node((x, beam.line.at), held=[FIRST, ROTATION])
            steel = TieRod(
                at=(x,), diameter=diameters[storey - 1], E=rod.E, yield_stress=rod.yield_stress
            )
            law = rod_behaviour(steel, beam.line.at - builder.point(below)[1])
            label = f"{name}, storey {storey}"
            Tie(with_weak_spring(law)).add(builder, label, ["continuous rods"], (below, nut))
            # The beam lifts the nut, and drops away from it freely.
            gap = take_up.seating if take_up else gaps[storey - 1]
            plate = Tie(Gap(stiffness=rod._plate_stiffness()).in_tension(gap))
            ends, label = (nut, frame.node(beam, (x, beam.line.at))), f"{name}, plate {storey}"
            plate.add(builder, label, ["rod plates"], ends)
            below = nut
