"""Arranges the snapshots of a run by what a user asks about: members, sheets, nails."""

from collections.abc import Sequence

import numpy as np

from woodfem.analysis.drawn import as_drawn
from woodfem.analysis.events import Snapshot, at_rest
from woodfem.analysis.result import (
    ConnectorResults,
    Fields,
    MemberResults,
    NailResults,
    NodeResults,
    SheetResults,
)
from woodfem.core.arrays import Floats, Indices, Sets
from woodfem.elements.nails import in_plane
from woodfem.model.model import Model
from woodfem.model.roles import Role

# A larger model keeps its fields to seven digits, which halves their size.
_MANY_NODES = 20_000


def _sets_within(sets: Sets, kept: Indices) -> Sets:
    """The sets that lie among the kept items, counted among those."""
    known = set(kept.tolist())
    return {name: np.searchsorted(kept, items) for name, items in sets.items() if items[0] in known}


def _whole_axial(model: Model, axial: Floats) -> Floats:
    """A post that stands in several planes has its whole force in each."""
    whole = axial.copy()
    heights = model.nodes.position[model.beams.nodes, 2]
    planes = model.nodes.plane[model.beams.nodes[:, 0]]
    for column in model.columns:
        own = model.beams.sets.get(column.name, np.zeros(0, np.int64))
        if len(set(planes[own].tolist())) > 1:
            low, high = np.sort(heights[own]).T
            middles = (low + high)[:, None] / 2
            whole[:, own] = axial[:, own] @ ((low <= middles) & (middles < high)).T
    return whole


def gather_fields(model: Model, snapshots: Sequence[Snapshot]) -> Fields:
    precision = np.float32 if len(model.nodes.position) > _MANY_NODES else np.float64

    def stack(name: str) -> Floats:
        return np.array([getattr(snapshot, name) for snapshot in snapshots], precision)

    def in_space(values: Floats) -> Floats:
        return np.array([model.in_space(frame) for frame in values], precision)

    connectors = model.connectors
    position = model.nodes.position
    drawn = as_drawn(model)
    nails = connectors.of(Role.NAIL)
    others = np.flatnonzero(connectors.have(lambda role: role.is_reported))
    strength = model.by_connector(model.by_spring(lambda law: law.strength), np.inf)[others]
    # A law with two sides has its strength in compression too, unless a bearing takes that.
    pushes = model.by_connector(model.by_spring(lambda law: law.symmetric))[others, 0] > 0
    alone = pushes & (connectors.springs[others, 1] < 0)
    strength[alone, 1] = strength[alone, 0]
    members = np.flatnonzero(~model.beams.is_arm)
    deformation = stack("deformation")
    force = stack("force")
    work = stack("work")
    energy = stack("energy")
    end_forces = stack("end_forces")[:, members]
    stress = stack("stress")
    reaction = in_space(stack("reaction"))
    _, _, _, inertia, shear_area = model.beams.section[members].T
    return Fields(
        steps=np.array([snapshot.step for snapshot in snapshots]),
        dimension=model.dimension,
        outlines=model.outlines,
        nodes=NodeResults(
            position=position,
            displacement=np.array([drawn(each.displacement) for each in snapshots], precision),
            reaction=reaction[..., :3],
            reaction_moment=reaction[..., 3:],
            names=model.nodes.names,
            sets=model.parts | {"supports": np.flatnonzero(model.nodes.fixed)},
        ),
        members=MemberResults(
            nodes=model.beams.nodes[members],
            width=np.sqrt(10 * inertia / shear_area),
            axial=_whole_axial(model, stack("end_forces")[..., 3])[:, members],
            shear=end_forces[..., 1],
            moment=end_forces[..., [2, 5]] * [-1, 1],
            sets=_sets_within(model.beams.sets, members),
        ),
        sheets=SheetResults(
            nodes=model.membranes.nodes,
            stress=stress,
            shear_flow=stress[..., 2] * model.membranes.section[:, 4],
            sets=model.membranes.sets,
        ),
        nails=NailResults(
            nodes=connectors.nodes[nails],
            position=model.points[connectors.nodes[nails, 1]],
            slip=in_plane(model, deformation),
            force=in_plane(model, force),
            work=work[:, nails],
            energy=energy[:, nails],
            sets=_sets_within(connectors.sets, nails),
        ),
        connectors=ConnectorResults(
            nodes=connectors.nodes[others],
            names=[connectors.names[index] for index in others],
            slip=deformation[:, others],
            force=force[:, others],
            strength=strength,
            work=work[:, others],
            energy=energy[:, others],
            sets=_sets_within(connectors.sets, others),
        ),
    )


def fields_at_rest(model: Model) -> Fields:
    """The model before any load, so that it can be drawn and exported like a result."""
    return gather_fields(model, [at_rest(model)])
