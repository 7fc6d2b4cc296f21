"""Runs the chosen cases."""

from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import replace
from fnmatch import fnmatchcase
from statistics import fmean

from woodfem.analysis.batch import in_processes
from woodfem.analysis.result import Result, details_of
from woodfem.core.errors import AnalysisError, InputError, located, suggest
from woodfem.elements import catalogue
from woodfem.loading.motions.motion import Motion
from woodfem.running import run
from woodfem.structures.base import Structure
from woodfem.validation.suite import (
    clt_tables,
    code_examples,
    fasteners,
    gables,
    hand_methods,
    houses,
    nakaji,
    periods,
    walls,
)
from woodfem.validation.suite.cases import Benchmark, Case


def select(
    patterns: Sequence[str], el_centro: Motion | None = None
) -> tuple[list[Case], list[Benchmark]]:
    """The verification cases and the specimens whose id or group matches any pattern."""
    checks, specimens = (
        [
            *hand_methods.cases(),
            *clt_tables.cases(),
            *houses.cases(),
            *code_examples.cases(),
            *fasteners.cases(),
        ],
        [
            *walls.specimens(),
            *nakaji.specimens(),
            *gables.specimens(),
            *periods.specimens(),
            *houses.specimens(el_centro),
            *code_examples.specimens(),
        ],
    )
    everything: list[Case | Benchmark] = [*checks, *specimens]

    def matches(item: Case | Benchmark, pattern: str) -> bool:
        names = (item.id, item.group, item.group.replace(" ", "-"))
        return any(fnmatchcase(name.lower(), pattern.lower()) for name in names)

    for pattern in patterns:
        if not any(matches(item, pattern) for item in everything):
            names = {name: None for item in everything for name in (item.group, item.id)}
            raise InputError(f"no case is called '{pattern}'. {suggest(pattern, names)}")
    wanted = patterns or ["*"]
    return (
        [case for case in checks if any(matches(case, pattern) for pattern in wanted)],
        [each for each in specimens if any(matches(each, pattern) for pattern in wanted)],
    )


def with_nail(specimens: Sequence[Benchmark], name: str) -> list[Benchmark]:
    with located("--nail"):
        laws = {"N50": catalogue.entry("laws", name)}
    return [replace(each, structure=each.structure.replace(laws=laws)) for each in specimens]


def _measured(specimen: Benchmark, result: Result) -> list[Case]:
    cases = specimen.measure(result)
    details = details_of(result)
    count = len(details.solver.loosened)
    loosened = f"{count} steps at a looser tolerance" if count else ""
    share = details.nail_overstatement
    askew = f"askew nails add about {share:.0%}" if share > 0.05 else ""
    return [
        replace(
            case,
            note="; ".join(filter(None, [case.note, result.message, loosened, askew])),
            status=result.status,
        )
        for case in cases
    ]


def _run(job: tuple[Structure, bool]) -> Result:
    structure, needs_fields = job
    return run(structure, curve_only=not needs_fields)


def run_specimens(
    specimens: Sequence[Benchmark],
    workers: int | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> list[Case]:
    cases: dict[int, list[Case]] = {}
    jobs = [(each.structure, each.needs_fields) for each in specimens]
    with closing(in_processes(_run, jobs, workers)) as results:
        for index, result in results:
            if isinstance(result, Exception):
                raise AnalysisError(f"{specimens[index].id}: {result}")
            if result.status == "stopped" and len(result.curve.force) < 3:
                raise AnalysisError(f"{specimens[index].id}: {result.message}")
            cases[index] = _measured(specimens[index], result)
            if progress:
                progress(len(cases), len(specimens))
    return [case for index in sorted(cases) for case in cases[index]]


def mean_errors(cases: Sequence[Case]) -> dict[str, float]:
    """The mean absolute error of the predictions in each group."""
    errors: dict[str, list[float]] = {}
    for case in cases:
        if case.role == "prediction" and case.error is not None:
            errors.setdefault(case.group, []).append(abs(case.error))
    return {group: fmean(values) for group, values in errors.items()}
