"""The bookkeeping of a time history."""

from typing import Any

import numpy as np

from woodfem.analysis.commands import Tags
from woodfem.analysis.reading import NodeReader
from woodfem.core.arrays import Floats
from woodfem.model.model import Model


class Ledger:
    """Floor motions, storey forces and the energy balance, in motion relative to the ground."""

    def __init__(self, opensees: Any, model: Model, tags: Tags, directions: list[int]) -> None:
        self._opensees, self._model, self._directions = opensees, model, directions
        self._all = NodeReader(model, tags)
        self._massive = NodeReader(
            model, tags, np.flatnonzero(model.nodes.mass.any(axis=1)).tolist()
        )
        mass = model.nodes.mass
        self._floors = np.zeros((len(model.floors), len(mass)))
        for row, floor in zip(self._floors, model.floors, strict=True):
            row[list(floor.nodes)] = mass[list(floor.nodes)].max(
                axis=1, where=[True, True] + [False] * 4, initial=1e-300
            )
        self._levels = np.array([floor.level for floor in model.floors])
        self._start = self._displacement = self._all(opensees.nodeDisp)
        self._forces, self._work = np.zeros((3, *mass.shape)), np.zeros(3)
        self.drifts = np.zeros((len(model.floors), 2))

    def take(self, ground: Floats) -> tuple[float, float, dict[str, float]]:
        """The roof's displacement and the base shear in the first direction, and all the rest."""
        opensees, mass, floors = self._opensees, self._model.nodes.mass, self._floors
        displacement, inertia = self._all(opensees.nodeDisp), -mass * np.r_[ground, 0, 0, 0, 0]
        opensees.reactions()
        resisting = self._all(opensees.nodeReaction) + inertia
        opensees.reactions("-rayleigh")
        forces = np.array([inertia, self._all(opensees.nodeReaction), resisting])
        self._work += ((forces + self._forces) / 2 * (displacement - self._displacement)).sum(
            axis=(1, 2)
        )
        self._forces, self._displacement = forces, displacement
        weights = floors / floors.sum(axis=1, keepdims=True)
        sway = weights @ (displacement - self._start)[:, :2]
        acceleration = weights @ self._massive(opensees.nodeAccel)[:, :2] + ground
        pushes = -floors.sum(axis=1)[:, None] * acceleration
        shears, self.drifts = (
            np.cumsum(pushes[::-1], axis=0)[::-1],
            np.diff(sway, axis=0, prepend=0),
        )
        series = {}
        for direction in self._directions:
            axis = "xy"[direction]
            series[f"ground_{axis}_m_per_s2"] = ground[direction] / 1000
            for index in range(len(floors)):
                series[f"storey_{index + 1}_drift_{axis}_mm"] = self.drifts[index, direction]
                series[f"storey_{index + 1}_shear_{axis}_N"] = shears[index, direction]
                series[f"floor_{index + 1}_acceleration_{axis}_m_per_s2"] = (
                    acceleration[index, direction] / 1000
                )
            series[f"overturning_{axis}_Nmm"] = self._levels @ pushes[:, direction]
        series |= dict(
            zip(("input_Nmm", "damping_Nmm", "strain_Nmm"), self._work.tolist(), strict=True)
        )
        series["kinetic_Nmm"] = (mass * self._massive(opensees.nodeVel) ** 2).sum() / 2
        first = self._directions[0]
        return (
            float(sway[-1, first]),
            float(shears[0, first]),
            {name: float(v) for name, v in series.items()},
        )
