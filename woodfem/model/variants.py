"""A model with something changed: for trial runs, and for placing it in a user's domain."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from woodfem.core.arrays import Flags, Indices
from woodfem.model.behaviour import ALMOST_FREE, elastic
from woodfem.model.model import Model
from woodfem.model.plane import Plane
from woodfem.model.roles import Traits


def released(model: Model, connectors: Indices | Flags) -> Model:
    """With some connectors all but taken out, and no pretension."""
    table = model.connectors
    springs = model.connectors.springs.copy()
    springs[connectors] = np.where(springs[connectors] >= 0, len(model.laws), -1)
    table = replace(table, springs=springs, prestrain=0 * table.prestrain)
    return replace(model, connectors=table, laws=(*model.laws, ALMOST_FREE))


def linearised(model: Model, counts: Callable[[Traits], bool]) -> Model:
    """With every gap closed, and every spring elastic whose role counts."""
    model = released(model, ~model.connectors.have(counts))
    return replace(model, laws=tuple(elastic(law.stiffness) for law in model.laws))


def placed(model: Model, plane: Plane, dimension: int) -> Model:
    """With its origin and its x and y axes moved to those of a plane."""
    turn = plane.axes
    table = model.connectors
    planes = tuple(
        Plane(
            tuple((plane.origin + each.origin @ turn).tolist()),
            *(tuple(axis) for axis in (each.axes[:2] @ turn).tolist()),
        )
        for each in model.planes
    )
    nodes = replace(model.nodes, position=plane.origin + model.nodes.position @ turn)
    table = replace(table, axis=table.axis @ turn, normal=table.normal @ turn)
    return replace(model, dimension=dimension, planes=planes, nodes=nodes, connectors=table)


def unsupported(model: Model) -> Model:
    held = model.nodes.held & ~model.nodes.fixed[:, None]
    return replace(model, nodes=replace(model.nodes, held=held))
