"""How a nail becomes springs. Nothing else knows that a nail is a pair of them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Literal

import numpy as np

from woodfem.core.arrays import Floats
from woodfem.model.behaviour import Behaviour, with_weak_spring
from woodfem.model.model import Model
from woodfem.model.roles import Role

NailSprings = Literal["oriented", "xy"]


def nail_springs(law: Behaviour) -> dict[str, Behaviour]:
    return dict.fromkeys(("axial", "shear"), with_weak_spring(law))


def needs_turning(model: Model) -> bool:
    return model.nail_springs == "oriented" and len(model.connectors.of(Role.NAIL)) > 0


def turned(model: Model, displacements: Sequence[Floats]) -> Model:
    """Turn each pair to suit its slip in all the states. Slip along either spring suits it."""
    nails = model.connectors.of(Role.NAIL)
    frame, sheet = model.connectors.nodes[nails].T
    slip = np.array([(each[sheet, :2] - each[frame, :2]) @ [1, 1j] for each in displacements])
    # Angles that differ by a quarter turn are the same here, so four times the angle is averaged.
    mean = (np.abs(slip) * np.exp(4j * np.angle(slip))).sum(axis=0)
    # A nail at the centre of rotation has no direction but that of rounding.
    moves = np.abs(mean) > 1e-4 * np.abs(mean).max(initial=0)
    axis, angle = model.connectors.axis.copy(), np.angle(mean[moves])[:, None] / 4
    first, second, _ = model.axes[sheet[moves]].transpose(1, 0, 2)
    axis[nails[moves]] = np.cos(angle) * first + np.sin(angle) * second
    return replace(model, connectors=replace(model.connectors, axis=axis))


def in_plane(model: Model, values: Floats) -> Floats:
    """From values along and across every connector, each nail's along the axes of its sheet."""
    table, nails = model.connectors, model.connectors.of(Role.NAIL)
    own, sheet = np.stack([table.axis, table.across], 1)[nails], model.axes[table.nodes[nails, 1]]
    return np.asarray(
        np.einsum("...ni,nij->...nj", values[..., nails, :2], own @ sheet[:, :2].transpose(0, 2, 1))
    )


def overstatement(
    model: Model, backbones: Mapping[int, tuple[Floats, Floats]], slip: Floats, force: Floats
) -> float:
    """By virtual work, the share of the lateral force that is owed to both springs of a pair
    adding up to more than the nail's law allows. `slip` and `force` are those of every spring."""
    nails = model.connectors.of(Role.NAIL)
    slip, force = model.by_connector(slip)[nails], model.by_connector(force)[nails]
    work, allowed = (force * slip).sum(axis=1).clip(min=0), np.linalg.norm(slip, axis=1)
    for law, (slips, forces) in backbones.items():
        has_it = model.connectors.springs[nails, 0] == law
        allowed[has_it] *= np.interp(allowed[has_it], slips, np.maximum.accumulate(forces))
    return float((work - allowed).clip(min=0).sum() / work.sum()) if work.any() else 0.0
