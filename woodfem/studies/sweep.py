"""Running a study."""

import contextlib
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from os import PathLike
from pathlib import Path

from woodfem.analysis.batch import in_processes, on_cluster
from woodfem.core.files import replacing
from woodfem.structures.base import Structure
from woodfem.studies import folder as files
from woodfem.studies.fragility import fragility
from woodfem.studies.outcomes import failure, outcome
from woodfem.studies.result import StudyResult, grouped
from woodfem.studies.study import Study, load_study
from woodfem.studies.variants import Row, fingerprint, variants


def _tidy(rows: Sequence[Row]) -> list[Row]:
    columns = list(dict.fromkeys(key for row in rows for key in row))
    columns.sort(key=lambda key: key in ("message", "warnings"))
    return [{key: row.get(key) for key in columns} for row in rows]


def _warnings(rows: Sequence[Row], curves: Sequence[Row], unused: int) -> Iterator[str]:
    if unused:
        yield f"{unused} earlier runs are of a model that has changed since, and were not used."
    for status, count in Counter(row["status"] for row in rows).items():
        if status != "completed":
            first = next(row for row in rows if row["status"] == status)
            yield f"{count} of {len(rows)} runs: {status}. Run {first['run']}: {first['message']}"
    if count := sum(bool(row.get("warnings")) for row in rows):
        yield f"{count} runs have warnings, which are in the table."
    if count := sum(curve["left_out"] for curve in curves):
        yield f"{count} unfinished runs are left out of the fragility, which may flatter it."
    if any(curve["median"] is None for curve in curves):
        yield (
            "A fragility curve needs levels at which some runs reach the limit and some do not. "
            "Add motions or levels."
        )


def _write(result: StudyResult, folder: Path) -> None:
    from woodfem.output import style
    from woodfem.studies import plots

    files.write_tables(folder, result.rows, result.fragility)
    panels = style.off_screen_panels(2 if result.fragility else 1)
    plots.plot_study(result, panels[0])
    if result.fragility:
        plots.plot_fragility(result, panels[1])
    with replacing(folder / files.PLOT) as path:
        style.save_png(panels[0], path)


def sweep(
    study: Study | str | PathLike[str],
    /,
    folder: str | PathLike[str] | None = None,
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> StudyResult:
    """Run a study, or a study file, in local processes or on the Dask cluster at `scheduler`.

    With a `folder`, each run is saved as it ends, runs that are there already are not repeated,
    and the table and the plot are written. Ctrl-C returns what was reached.
    """
    study = study if isinstance(study, Study) else load_study(Path(study))
    place, cases = None if folder is None else Path(folder), variants(study)
    marks = [isinstance(c.structure, Structure) and fingerprint(c.structure) for c in cases]
    earlier = files.open_journal(place) if place else {}
    waiting = {
        mark: case.structure
        for mark, case in zip(marks, cases, strict=True)
        if mark and isinstance(case.structure, Structure) and mark not in earlier
    }
    order, jobs, done = list(waiting), list(waiting.values()), dict(earlier)
    answers = (
        on_cluster(outcome, jobs, scheduler) if scheduler else in_processes(outcome, jobs, workers)
    )
    with contextlib.suppress(KeyboardInterrupt), contextlib.closing(answers):
        for count, (index, answer) in enumerate(answers, start=1):
            done[order[index]] = row = failure(answer) if isinstance(answer, Exception) else answer
            if place and row["status"] == "completed":  # The others get another chance.
                files.add_to_journal(place, order[index], row)
            if progress:
                progress(count, len(jobs))
    missing = {"status": "not run", "message": "the study was interrupted. Run it again to go on."}
    rows = _tidy(
        [
            {"run": number}
            | case.inputs
            | (
                failure(case.structure)
                if isinstance(case.structure, Exception)
                else done.get(str(mark), missing)
            )
            for number, (case, mark) in enumerate(zip(cases, marks, strict=True), start=1)
        ]
    )
    curves = [
        {"case": label} | fragility(group, study.intensities)
        for label, group in grouped(rows, list(study.grid)).items()
        if study.intensities
    ]
    warnings = list(_warnings(rows, curves, len(earlier.keys() - set(marks))))
    result = StudyResult(study.model.name, rows, list(study.grid), curves, warnings)
    if place:
        _write(result, place)
    return result
