"""How far an answer moves when its step or its mesh is made finer."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from woodfem.analysis.cross_check import measures, scale_of, words_for
from woodfem.analysis.details.checks import Refinement
from woodfem.analysis.result import Result, StaticResult, details_of, with_details
from woodfem.core.limits import within_limit
from woodfem.loading.plan import Plan

# A push is run again with steps this many times as fine, and a time history with these.
_FINER_PUSH = 4
_FINER_SHAKING = 2
# A change of more than this share is warned of.
_NOTABLE = 0.03
_REMEDIES = {"step": "Give a smaller `{step}`.", "mesh": "Give a smaller `mesh_size`."}


def with_finer_steps(plan: Plan, result: Result) -> Plan | None:
    """The plan of a result, with finer steps. None if it has no steps."""
    if plan.is_static:
        rows = np.arange(len(plan.targets))
        within_limit("steps", rows[-1] * _FINER_PUSH, "Use a larger step.", "--converge")
        finer = np.arange(rows[-1] * _FINER_PUSH + 1) / _FINER_PUSH
        return replace(plan, targets=np.interp(finer, rows, plan.targets), fineness=_FINER_PUSH)
    if plan.shaking and (step := details_of(result).solver.time_step_s):
        return replace(plan, shaking=replace(plan.shaking, time_step=step / _FINER_SHAKING))
    return None


def _measures(result: Result) -> dict[str, float]:
    values = measures(result)
    if early := details_of(result).early_sway_mm:
        values["early_sway_mm"] = early
        values["last_force_N"] = float(result.curve.force[-1])
    return values


def _changes(result: Result, refined: str, finer: Result) -> Iterator[Refinement]:
    found = _measures(finer)
    for name, own in _measures(result).items():
        if name in found:
            # The last force may be nearly nil, so its change is a share of the peak.
            scale = result.peak_force if name == "last_force_N" else scale_of(name, own, result)
            change = (found[name] - own) / scale
            yield Refinement(
                quantity=name, refined=refined, result=own, finer=found[name], change=change
            )


def _ending(result: Result) -> str:
    details = details_of(result)
    collapse = (details.building and details.building.collapse) or (
        details.response and details.response.collapse
    )
    if collapse:
        return f"collapses in storey {collapse.storey}"
    return "stops early" if result.status == "stopped" else "runs to its end"


def with_convergence(result: Result, finer: Mapping[str, Result]) -> Result:
    """A result with what moved in the runs with a finer "step" and a finer "mesh"."""
    step = "step" if isinstance(result, StaticResult) else "time_step"
    rows = []
    warnings = []
    for refined, run in finer.items():
        remedy = _REMEDIES[refined].format(step=step)
        if details_of(run).stop_cause == "interrupt":
            warnings.append(f"The run with a finer {refined} was interrupted. Run it again.")
            continue
        if _ending(run) != _ending(result):
            warnings.append(
                f"With a finer {refined} the structure {_ending(run)}, and here it "
                f"{_ending(result)}, so the answer cannot be trusted. {remedy}"
            )
        changes = list(_changes(result, refined, run))
        rows += changes
        if moved := [row for row in changes if abs(row.change) > _NOTABLE]:
            listed = ", ".join(f"the {words_for(r.quantity)} by {r.change:+.1%}" for r in moved)
            warnings.append(
                f"A finer {refined} moves {listed}, so the answer has not converged. {remedy}"
            )
    notes = []
    if "mesh" not in finer:
        notes.append("No run was made with a finer mesh of sheets or panels.")
    elif details_of(result).solver.reduced:
        notes.append("The finer mesh is reduced too. To try the reduction, set reduce = false.")
    result = with_details(result, convergence=rows)
    return replace(result, warnings=[*result.warnings, *warnings], notes=[*result.notes, *notes])
