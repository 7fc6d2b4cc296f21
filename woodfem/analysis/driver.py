"""Takes a model through its stages: pretension, vertical load, lateral load."""

from collections.abc import Callable, Iterator
from typing import Any

from woodfem.analysis import commands
from woodfem.analysis.commands import ACTUATOR_STIFFNESS, Tags, execute
from woodfem.analysis.events import Alive, Pretensioned, Stage, Step
from woodfem.analysis.monitor import Monitor
from woodfem.analysis.prepare import LOAD_STEPS, prepare
from woodfem.analysis.stepping import Stepper
from woodfem.core.errors import AnalysisError
from woodfem.loading.plan import Plan
from woodfem.model.model import Model

Send = Callable[[object], None]


def complete_model(opensees: Any, send: Send, model: Model, plan: Plan) -> None:
    send(prepare(opensees, model, plan))


def _lateral_steps(stepper: Stepper, plan: Plan) -> Iterator[int]:
    """Yields each step as it converges, and the part of a failed one that did."""
    yield 0
    for step, target in enumerate(plan.targets[1:].tolist(), start=1):
        start = stepper.time
        arrived = stepper.advance(target)
        if stepper.time != start:
            yield step
        if not arrived:
            return


def _push(opensees: Any, send: Send, monitor: Monitor, stepper: Stepper, plan: Plan) -> None:
    control = monitor.tags.nodes[monitor.model.control]
    origin, gauge_origins = opensees.nodeDisp(control, 1), monitor.gauges()
    frames, highest, lowest, step = set(plan.frames.tolist()), 0.0, 0.0, 0
    for step in _lateral_steps(stepper, plan):
        force = ACTUATOR_STIFFNESS * (stepper.time - (opensees.nodeDisp(control, 1) - origin))
        beyond_limit = monitor.follow()
        gauges = (monitor.gauges() - gauge_origins).tolist()
        counts = stepper.retried, stepper.subdivided
        send(Step(stepper.time, force, gauges, *counts, stepper.loosened, beyond_limit))
        stepper.loosened = []
        if monitor.fields and (step in frames or not lowest <= force <= highest):
            send(monitor.snapshot(step))
        highest, lowest = max(highest, force), min(lowest, force)
    if step < len(plan.targets) - 1 or stepper.time != plan.targets[-1]:
        if monitor.fields:
            send(monitor.snapshot(step))
        raise AnalysisError("no equilibrium was found, even with small steps and a loose tolerance")


def analyse(opensees: Any, send: Send, model: Model, plan: Plan, fields: bool) -> None:
    prepared = prepare(opensees, model, plan)
    send(prepared)
    model, tags = prepared.model, Tags(prepared.model)
    execute(opensees, commands.structure(model, tags) + commands.solver(prepared.tolerance))
    monitor = Monitor(opensees, model, tags, fields)
    stepper = Stepper(opensees, prepared.tolerance, lambda: send(Alive()))
    if model.connectors.pretension.any():
        send(Stage("pretension"))
        if not stepper.advance(0.0):
            raise AnalysisError("no equilibrium was found")
        monitor.follow()
        send(Pretensioned(monitor.spring_forces()[:, 0]))
    if loads := commands.vertical_load(model, tags):
        send(Stage("vertical load"))
        execute(opensees, loads)
        for share in LOAD_STEPS:
            if not stepper.advance(share):
                raise AnalysisError(
                    f"no equilibrium was found above {stepper.time:.0%} of the load"
                )
            monitor.follow()
    send(Stage("lateral load"))
    execute(opensees, commands.actuator(model, tags))
    stepper.time = 0.0
    stepper.loosened = [(0.0, unbalance) for _, unbalance in stepper.loosened]
    _push(opensees, send, monitor, stepper, plan)
