"""The bookkeeping of a time history."""

from typing import Any

import numpy as np

from woodfem.analysis.commands import Tags
from woodfem.analysis.reading import NodeReader
from woodfem.core.arrays import Floats
from woodfem.model.model import GRAVITY, Model


class Ledger:
    """Floor motions, storey forces and the energy balance, in motion relative to the ground."""

    def __init__(self, opensees: Any, model: Model, tags: Tags, directions: list[int]) -> None:
        self._opensees, self._model, self._directions = opensees, model, directions
        self._all = NodeReader(model, tags)
        self._massive = NodeReader(
            model, tags, np.flatnonzero(model.nodes.mass.any(axis=1)).tolist()
        )
        mass = model.nodes.mass
        self._means, self._drifts = np.zeros((2, len(model.floors), len(mass), 2))
        for index, floor in enumerate(model.floors):
            for direction in (0, 1):
                for node, share in floor.motion[direction].items():
                    self._means[index, node, direction] = share
                for node, _, share in floor.drift(direction):
                    self._drifts[index, node, direction] += share
        self._masses = np.array([floor.weight / GRAVITY for floor in model.floors])
        self._levels = np.array([floor.level for floor in model.floors])
        self._start = self._displacement = self._all(opensees.nodeDisp)
        self._forces, self._work = np.zeros((3, *mass.shape)), np.zeros(3)
        self.drifts = np.zeros((len(model.floors), 2))
        self.roof_and_base: dict[str, tuple[float, float]] = {}
        """The roof's displacement and the base shear along each axis."""

    def take(self, ground: Floats) -> tuple[float, float, dict[str, float]]:
        """The roof's displacement and the base shear in the first direction, and all the rest."""
        opensees, mass = self._opensees, self._model.nodes.mass
        displacement, inertia = self._all(opensees.nodeDisp), -mass * np.r_[ground, 0, 0, 0, 0]
        opensees.reactions()
        resisting = self._all(opensees.nodeReaction) + inertia
        opensees.reactions("-rayleigh")
        forces = np.array([inertia, self._all(opensees.nodeReaction), resisting])
        self._work += ((forces + self._forces) / 2 * (displacement - self._displacement)).sum(
            axis=(1, 2)
        )
        self._forces, self._displacement = forces, displacement
        moved = (displacement - self._start)[:, :2]
        sway, self.drifts = (self._means * moved).sum(axis=1), (self._drifts * moved).sum(axis=1)
        acceleration = (self._means * self._massive(opensees.nodeAccel)[:, :2]).sum(axis=1) + ground
        pushes = -self._masses[:, None] * acceleration
        shears = np.cumsum(pushes[::-1], axis=0)[::-1]
        series = {}
        for direction in self._directions:
            axis = "xy"[direction]
            self.roof_and_base[axis] = float(sway[-1, direction]), float(shears[0, direction])
            series[f"ground_{axis}_m_per_s2"] = ground[direction] / 1000
            for index in range(len(sway)):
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
