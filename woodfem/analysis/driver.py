"""Takes a model through a static analysis: pretension, vertical load, lateral load."""

from collections.abc import Callable, Iterator
from typing import Any

from woodfem.analysis import commands
from woodfem.analysis.commands import ACTUATOR_STIFFNESS, Tags, execute
from woodfem.analysis.events import Alive, Pretensioned
from woodfem.analysis.monitor import Monitor
from woodfem.analysis.prepare import prepare
from woodfem.analysis.stages import fit_actuator, preload
from woodfem.analysis.stepping import Stepper
from woodfem.core.errors import AnalysisError
from woodfem.loading.plan import Plan
from woodfem.model.model import Model

Send = Callable[[object], None]


def complete_model(opensees: Any, send: Send, model: Model, plan: Plan) -> None:
    send(prepare(opensees, model, plan, lambda: send(Alive())))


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
    control = monitor.model.control, monitor.model.direction
    origin, gauge_origins = monitor.displacement[control], monitor.gauges()
    frames, highest, lowest, step = set(plan.frames.tolist()), 0.0, 0.0, 0
    for step in _lateral_steps(stepper, plan):
        monitor.follow()
        force = float(
            ACTUATOR_STIFFNESS * (stepper.time - (monitor.displacement[control] - origin))
        )
        is_peak = not lowest <= force <= highest
        send(monitor.step(stepper.time, force, gauge_origins, stepper, is_peak, {}))
        if monitor.fields and (step in frames or is_peak):
            send(monitor.snapshot(step))
        highest, lowest = max(highest, force), min(lowest, force)
    if step < len(plan.targets) - 1 or stepper.time != plan.targets[-1]:
        if monitor.fields:
            send(monitor.snapshot(step))
        raise AnalysisError("no equilibrium was found, even with small steps and a loose tolerance")


def carry_loads(opensees: Any, send: Send, monitor: Monitor, stepper: Stepper) -> None:
    for stage in preload(opensees, monitor.model, monitor.tags, stepper):
        monitor.follow()
        if stage == "pretension":
            send(Pretensioned(monitor.spring_forces()[:, 0]))


def push_and_pull(opensees: Any, send: Send, model: Model, plan: Plan, fields: bool) -> None:
    prepared = prepare(opensees, model, plan, lambda: send(Alive()))
    send(prepared)
    model, tags = prepared.model, Tags(prepared.model)
    execute(opensees, commands.structure(model, tags) + commands.solver(prepared.tolerance))
    monitor = Monitor(opensees, prepared, tags, fields)
    stepper = Stepper(opensees, prepared.tolerance, lambda: send(Alive()))
    carry_loads(opensees, send, monitor, stepper)
    fit_actuator(opensees, model, tags, stepper)
    _push(opensees, send, monitor, stepper, plan)
