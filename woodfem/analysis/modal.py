"""A modal analysis."""

from dataclasses import replace

import numpy as np

from woodfem.analysis.events import Rows, at_rest
from woodfem.analysis.prepare import prepare
from woodfem.engines.interface import Backend, Send
from woodfem.loading.plan import Plan
from woodfem.model.model import Model


def report_modes(backend: Backend, send: Send, model: Model, plan: Plan, fields: bool) -> None:
    """Each mode is sent as a step, drawn to a twentieth of the height."""
    send(prepared := prepare(backend, model, plan))
    assert prepared.modes
    periods = prepared.modes.periods[: plan.modes]
    series = {"mode": np.arange(1.0, len(periods) + 1, dtype=np.float64), "period_s": periods}
    nothing = 0 * periods
    gauges = np.zeros((len(periods), len(model.gauges)))
    send(Rows(nothing, nothing, gauges, np.ones(len(periods), dtype=bool), series))
    for index, shape in enumerate(prepared.modes.shapes[: len(periods) * fields]):
        send(replace(at_rest(model), step=index, displacement=shape * model.floors[-1].level / 20))
