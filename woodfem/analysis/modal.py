"""Natural periods and mode shapes.

Only the floors have mass, so OpenSees gives their flexibility, and the eigenproblem left is tiny.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from woodfem.analysis import commands
from woodfem.analysis.commands import execute
from woodfem.analysis.events import Periods, Step
from woodfem.analysis.monitor import at_rest
from woodfem.analysis.prepare import Prepared, backbones, linearised, start_trial
from woodfem.analysis.reading import NodeReader
from woodfem.core.arrays import Floats
from woodfem.core.errors import AnalysisError
from woodfem.loading.plan import Plan
from woodfem.model.model import SPRING_DIRECTIONS, Model


@dataclass(frozen=True)
class ModeSet:
    periods: Floats
    shapes: Floats
    """(modes, nodes, 6)."""

    def upright_share(self, model: Model) -> float:
        """The stiffness of the first mode, over what it would be without P-delta."""
        shape, leaning = self.shapes[0], model.connectors_in("P-delta")
        whole = (model.nodes.mass * shape**2).sum() * (2 * np.pi / self.periods[0]) ** 2
        stiffness = model.law_values([law.stiffness for law in model.laws], 0)[leaning]
        lost = (stiffness * model.deformations(shape)[leaning][:, SPRING_DIRECTIONS] ** 2).sum()
        return float(whole / (whole - lost))

    def summary(self, model: Model, count: int) -> Periods:
        mass = model.nodes.mass
        rows = []
        for period, shape in zip(self.periods[:count].tolist(), self.shapes, strict=False):
            shares = (
                (mass * shape).sum(axis=0)[:2] ** 2
                / (mass * shape**2).sum()
                / mass.sum(axis=0)[:2].clip(min=1e-300)
            )
            floors = [
                [
                    sum(share * shape[node, motion] for node, share in floor.motion[along].items())
                    for along, motion in ((0, 0), (1, 1), (0, 5))
                ]
                for floor in model.floors
            ]
            rows.append(
                {
                    "period_s": period,
                    "frequency_Hz": 1 / period,
                    "mass_share": shares[: model.up].tolist(),
                    "floors": (np.array(floors)[:, : 2 * model.up - 1]).tolist(),
                }
            )
        return Periods(rows)


def find_modes(opensees: Any, model: Model) -> ModeSet:
    linear = linearised(model, "sheet bearing", "friction")
    tags = start_trial(opensees, linear, 1.0)
    opensees.algorithm("Linear")
    nodes, motions = np.nonzero(model.nodes.mass)
    read, states = NodeReader(model, tags), [np.zeros_like(model.nodes.mass)]
    for number, (node, motion) in enumerate(
        zip(nodes.tolist(), motions.tolist(), strict=True), start=1
    ):
        execute(opensees, commands.pattern(model, tags, number, [(node, motion, 1.0)]))
        opensees.setTime(1.0)
        if opensees.analyze(1) != 0:
            raise AnalysisError("the stiffness matrix is singular")
        states.append(read(opensees.nodeDisp))
    responses, root = np.diff(states, axis=0), np.sqrt(model.nodes.mass[nodes, motions])
    values, vectors = np.linalg.eigh(root[:, None] * responses[:, nodes, motions] * root)
    if values[0] < -1e-6 * np.abs(values).max():
        raise AnalysisError("the structure is unstable under its weight")
    # What is left is the stretching of rigid links.
    kept = np.flatnonzero(values > 1e-5 * values[-1])[::-1]
    shapes = np.tensordot((root[:, None] * vectors[:, kept]).T, responses, 1)
    moved = shapes[:, :, :3].reshape(len(kept), -1)
    shapes /= moved[np.arange(len(kept)), np.abs(moved).argmax(axis=1), None, None]
    opensees.wipe()
    return ModeSet(2 * np.pi * np.sqrt(values[kept]), shapes)


def report_modes(
    opensees: Any, send: Callable[[object], None], model: Model, plan: Plan, fields: bool
) -> None:
    """Each mode is sent as a step, drawn to a twentieth of the height."""
    modes = find_modes(opensees, model)
    send(Prepared(model, 0.0, backbones(opensees, model)))
    send(modes.summary(model, plan.modes))
    for index, (period, shape) in enumerate(
        zip(modes.periods[: plan.modes], modes.shapes, strict=False)
    ):
        send(
            Step(
                0.0,
                0.0,
                [0.0] * len(model.gauges),
                series={"mode": index + 1, "period_s": float(period)},
            )
        )
        if fields:
            send(
                replace(
                    at_rest(model),
                    step=index,
                    displacement=shape[:, :3] * model.floors[-1].level / 20,
                )
            )
