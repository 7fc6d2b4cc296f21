"""Running a model."""

import contextlib
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from woodfem.analysis.checkpoints import NONE_ON_OPENSEES, Checkpoints
from woodfem.analysis.events import Paused, Rows
from woodfem.analysis.modal import report_modes
from woodfem.analysis.prepare import Prepared, prepare
from woodfem.analysis.recorder import Recorder
from woodfem.analysis.result import Result, details_of
from woodfem.analysis.static import push_and_pull
from woodfem.analysis.transient import shake
from woodfem.core.interrupts import interrupts_held
from woodfem.engines.interface import Backend, Send, Stopped, last_answer
from woodfem.engines.registry import OPENSEES, choose
from woodfem.loading.plan import Plan
from woodfem.model.model import Model

_INTERRUPTED = Stopped("interrupt", "interrupted by the user")


def run_model(
    model: Model,
    plan: Plan,
    description: dict[str, Any],
    *,
    curve_only: bool = False,
    progress: Callable[[int, int], None] | None = None,
    engine: str = "auto",
    checkpoints: Path | None = None,
    resume: bool = False,
) -> Result:
    chosen = choose(engine, model.laws)
    model = chosen.adapted(model)
    recorder = Recorder(model, plan, chosen.name)

    def receive(event: object) -> None:
        recorder.take(event)
        if pause and isinstance(event, Paused):
            pause(event)
        if progress and isinstance(event, Rows):
            for done in range(recorder.count - event.is_reported.sum(), recorder.count):
                progress(done, recorder.steps)

    job = push_and_pull if plan.is_static else shake if plan.shaking else report_modes
    try:
        saver = checkpoints and Checkpoints(checkpoints, resume, recorder, chosen.name, curve_only)
        with saver.listening() if saver else contextlib.nullcontext() as pause:
            chosen.run(job, (model, plan, not curve_only), receive, plan.timeout)
    except KeyboardInterrupt:
        recorder.take(_INTERRUPTED)
    with interrupts_held():
        result = recorder.result(description)
    if checkpoints and chosen is OPENSEES and (resume or _was_cut_short(result)):
        return replace(result, warnings=[*result.warnings, NONE_ON_OPENSEES])
    return result


def _was_cut_short(result: Result) -> bool:
    return details_of(result).stop_cause in ("interrupt", "crash", "hang")


def never_started(model: Model, plan: Plan, description: dict[str, Any], engine: str) -> Result:
    """The result of a run that was interrupted before its model was ready."""
    recorder = Recorder(model, plan, choose(engine, model.laws).name)
    recorder.take(_INTERRUPTED)
    return recorder.result(description)


def _complete(backend: Backend, send: Send, model: Model, plan: Plan) -> None:
    send(prepare(backend, model, plan))


def prepared(model: Model, plan: Plan) -> Prepared:
    """The model as OpenSees would run it, leaving the OpenSees of this process alone."""
    model = OPENSEES.adapted(model)
    failure = "The model could not be prepared"
    answer: Prepared = last_answer(OPENSEES, failure, _complete, model, plan, timeout=plan.timeout)
    return answer
