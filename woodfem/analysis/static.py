"""A static analysis: pretension, vertical load, and then the lateral load."""

from woodfem.analysis.events import Unstable
from woodfem.analysis.monitor import Monitor
from woodfem.analysis.prepare import prepare
from woodfem.analysis.stability import instability
from woodfem.analysis.survey import twist_series, twists
from woodfem.engines.interface import Backend, Push, Send
from woodfem.loading.plan import Plan
from woodfem.loading.steps import default_step
from woodfem.model.model import Model

# The limits of `Push`. The first two are shares of the height of the lowest storey.
_SHORTEST_STEP = 1 / 50_000
_STRAY = 1 / 20_000
_BEND = 0.05
# Among many nails no one decides the path, and to follow each as it lets go would take very long.
# So the limits widen with every so many nails, up to a point.
_MANY_NAILS = 500
_MOST_WIDENING = 4.0


def push_of(model: Model, plan: Plan) -> Push:
    """How finely a push is followed. That does not hang on where its curve is reported."""
    height = float(model.storey_heights.min())
    widening = min(max(len(model.connectors.nailing()) / _MANY_NAILS, 1.0), _MOST_WIDENING)
    return Push(
        first=default_step(model.height) / plan.fineness,
        shortest=_SHORTEST_STEP * height * widening**2 / plan.fineness,
        stray=_STRAY * height * widening / plan.fineness**2,
        bend=_BEND / plan.fineness**2,
    )


def push_and_pull(backend: Backend, send: Send, model: Model, plan: Plan, fields: bool) -> None:
    send(prepared := prepare(backend, model, plan))
    if words := instability(backend, prepared.model):
        send(Unstable(words))
    drifts = {
        f"storey_{number}_drift_{axis}_mm": floor.drift(direction)
        for number, floor in enumerate(model.floors if model.zones else (), start=1)
        for direction, axis in enumerate("xy")
    }
    monitor = Monitor(backend, send, prepared, fields, [*drifts.values(), *twists(model)])
    frames = set(plan.frames.tolist())
    for steps in monitor.steps(push_of(model, plan)):
        readings = monitor.readings(steps)[1]
        series = dict(zip(drifts, readings.T, strict=False))
        series |= twist_series(readings[:, len(drifts) :])
        monitor.report(steps, (steps.at, steps.force), series, frames.__contains__)
