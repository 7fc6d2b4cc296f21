"""A wall of many storeys as one beam, as the CLT study reduces its gable."""

from collections.abc import Iterable
from typing import Annotated, Literal

from pydantic import Field

from woodfem.core.description import OneOrMore
from woodfem.core.units import Area, Modulus, Ratio
from woodfem.elements.catalogue import LawBook
from woodfem.elements.laws.base import LawOrName, RotationLawOrName
from woodfem.model.behaviour import RIGID, elastic
from woodfem.model.builder import ModelBuilder
from woodfem.model.model import Model
from woodfem.structures.base import Springs
from woodfem.structures.storeyed import Level, Storeyed, finish_in_plane, levels_of

_RIGID_BASE = elastic(1e18)


class BeamStorey(Level):
    """One storey of the beam: see `woodfem.design.equivalent_section`."""

    area: Area
    """This area of the section sets the shear stiffness, with a shape factor of 1.2."""
    inertia: Annotated[Ratio, Field(gt=0)]
    """This is the second moment of area, in mm⁴."""


class Stick(Storeyed):
    """A shear-flexible cantilever with a mass on each floor, on springs at its base."""

    kind: Literal["stick"] = "stick"
    storeys: Annotated[OneOrMore[BeamStorey], Field(min_length=1, max_length=200)]
    """The storeys are listed from the ground up."""
    E: Modulus
    """This is Young's modulus of the cantilever."""
    G: Modulus
    """This is the shear modulus of the cantilever."""
    rocking: RotationLawOrName | None = None
    """This law gives the moment at the base against its rotation. By default the base does not
    rock."""
    sliding: LawOrName | None = None
    """This law gives the shear at the base against its slip. By default the base does not slide."""

    def _assumed(self) -> Iterable[str]:
        yield from super()._assumed()
        yield from self._defaulted(
            rocking="The base cannot rock.", sliding="The base cannot slide."
        )


def generate(stick: Stick, _: Springs) -> Model:
    builder = ModelBuilder()
    laws, levels = LawBook(stick.laws, builder.assume), levels_of(stick.storeys)
    nodes = [builder.node((0.0, level), "wall") for level in (0.0, *levels)]
    springs = {"axial": RIGID, "shear": RIGID, "rotation": _RIGID_BASE}
    if stick.sliding:
        springs["shear"] = laws.find(stick.sliding, "sliding").behaviour()
    if stick.rocking:
        springs["rotation"] = laws.find(stick.rocking, "rocking", "rotation").behaviour()
    builder.connector("base", ["joints"], (builder.ground(nodes[0]), nodes[0]), (0, 1), springs)
    for below, above, storey in zip(nodes, nodes[1:], stick.storeys, strict=False):
        builder.beam(below, above, (stick.E, stick.G, storey.area, storey.inertia), ["wall"])
    return finish_in_plane(builder, stick, stick.storeys, nodes[1:])
