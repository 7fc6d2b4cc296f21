"""Arranges the snapshots of a run by what a user asks about: members, sheets, nails."""

from collections.abc import Sequence

import numpy as np

from woodfem.analysis.monitor import Snapshot, at_rest
from woodfem.analysis.result import (
    ConnectorResults,
    Fields,
    MemberResults,
    NailResults,
    NodeResults,
    SheetResults,
)
from woodfem.core.arrays import Floats, Indices, Sets
from woodfem.model.model import Model


def _others(count: int, excluded: Indices | None) -> Indices:
    return np.setdiff1d(np.arange(count), [] if excluded is None else excluded)


def _sets_within(sets: Sets, kept: Indices) -> Sets:
    """The sets that lie among the kept items, counted among those."""
    return {
        name: np.searchsorted(kept, items)
        for name, items in sets.items()
        if np.isin(items[0], kept)
    }


def gather_fields(model: Model, snapshots: Sequence[Snapshot]) -> Fields:
    def stack(name: str) -> Floats:
        return np.array([getattr(snapshot, name) for snapshot in snapshots])

    connectors, position = model.connectors, model.nodes.position
    nails = model.connectors_in("nails")
    others = _others(len(connectors.nodes), model.connectors_in("nails", "rig"))
    strength = model.law_values([law.strength for law in model.laws], np.inf)[others, :4]
    # A law with two sides has its strength in compression too, unless a bearing takes that.
    pushes = model.law_values([law.symmetric for law in model.laws], False)[others, 0] > 0
    alone = pushes & (connectors.springs[others, 1] < 0)
    strength[alone, 1] = strength[alone, 0]
    members = _others(len(model.beams.nodes), model.beams.sets.get("arms"))
    cosine, sine = connectors.axis[nails, :2].T

    def along_x_and_y(values: Floats) -> Floats:
        along, across = values[:, nails, 0], values[:, nails, 1]
        return np.stack([along * cosine - across * sine, along * sine + across * cosine], axis=-1)

    deformation, force = stack("deformation"), stack("force")
    work, energy = stack("work"), stack("energy")
    end_forces, stress, reaction = (
        stack("beam_forces")[:, members],
        stack("stress"),
        stack("reaction"),
    )
    _, _, _, inertia, shear_area = model.beams.section[members].T
    return Fields(
        steps=np.array([snapshot.step for snapshot in snapshots]),
        dimension=model.dimension,
        outlines=model.outlines,
        nodes=NodeResults(
            position=position,
            displacement=stack("displacement"),
            reaction=reaction[..., :3],
            reaction_moment=reaction[..., 3:],
            names=model.nodes.names,
            sets=model.parts | {"supports": np.flatnonzero(model.nodes.fixed)},
        ),
        members=MemberResults(
            nodes=model.beams.nodes[members],
            width=np.sqrt(10 * inertia / shear_area),
            axial=end_forces[..., 3],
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
            position=position[connectors.nodes[nails, 1], :2],
            slip=along_x_and_y(deformation),
            force=along_x_and_y(force),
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
