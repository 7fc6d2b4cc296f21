"""Running a description."""

import contextlib
from collections.abc import Callable

from woodfem.analysis import driver
from woodfem.analysis.events import Step, Stopped
from woodfem.analysis.modal import report_modes
from woodfem.analysis.prepare import Prepared
from woodfem.analysis.process import in_child_process, last_answer
from woodfem.analysis.recorder import Recorder
from woodfem.analysis.result import Result
from woodfem.analysis.shaking import shake
from woodfem.loading.plan import Plan
from woodfem.model.model import Model
from woodfem.structures.base import Structure, build


def run(
    structure: Structure,
    *,
    curve_only: bool = False,
    progress: Callable[[int, int], None] | None = None,
) -> Result:
    """Analyse a structure with OpenSees, in a child process.

    Bad input raises InputError. An analysis that stops early, even by Ctrl-C, raises nothing:
    it returns what was reached, with `status == "stopped"`. `progress(done, total)` is called
    after each step.
    """
    return run_built(structure, *build(structure), curve_only=curve_only, progress=progress)


def run_built(
    structure: Structure,
    model: Model,
    plan: Plan,
    *,
    curve_only: bool = False,
    progress: Callable[[int, int], None] | None = None,
) -> Result:
    recorder = Recorder(model, plan)
    job = driver.push_and_pull if plan.is_static else shake if plan.shaking else report_modes
    events = in_child_process(job, model, plan, not curve_only, timeout=plan.timeout)
    try:
        with contextlib.closing(events):
            for event in events:
                recorder.hear(event)
                if progress and isinstance(event, Step):
                    progress(len(recorder.rows) - 1, recorder.steps)
    except KeyboardInterrupt:
        recorder.hear(Stopped("interrupt", "interrupted by the user"))
    return recorder.result(structure.model_dump(mode="json", exclude_none=True))


def prepared(model: Model, plan: Plan) -> Prepared:
    """The model with its nails turned and its pretension sized, leaving this process alone."""
    failure = "The model could not be prepared"
    answer: Prepared = last_answer(
        failure, driver.complete_model, model, plan, timeout=plan.timeout
    )
    return answer
