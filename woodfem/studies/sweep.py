"""Running a study."""

import contextlib
from collections import Counter
from collections.abc import Callable, Collection, Generator, Iterator, Sequence
from os import PathLike
from pathlib import Path
from typing import Any

from woodfem.analysis.batch import in_processes, on_cluster
from woodfem.core.errors import InputError
from woodfem.core.interrupts import interrupts_held
from woodfem.structures.base import Structure
from woodfem.studies import folder as files
from woodfem.studies.fingerprints import built_fingerprint, fingerprint
from woodfem.studies.fragility import fragility
from woodfem.studies.outcomes import failure, outcome
from woodfem.studies.result import StudyResult, grouped
from woodfem.studies.study import Study, load_study
from woodfem.studies.variants import Row, Variant, variants


def _tidy(rows: Sequence[Row]) -> list[Row]:
    columns = list(dict.fromkeys(key for row in rows for key in row))
    columns.sort(key=lambda key: key in ("message", "warnings"))
    return [{key: row.get(key) for key in columns} for row in rows]


def _not_reused(journal: files.Journal, marks: Collection[str], outdated: int) -> Iterator[str]:
    if unused := len(journal.runs.keys() - marks):
        yield f"{unused} earlier runs are of a model that has changed since, and were not used."
    if outdated:
        yield f"{outdated} runs were done again, as a law, the catalogue or woodfem has changed."
    if journal.older and not journal.runs:
        yield (
            f"The journal has {journal.older} runs from an older woodfem, which cannot be checked "
            "against today's laws and code. The runs were done again."
        )


def _warnings(rows: Sequence[Row], curves: Sequence[Row]) -> Iterator[str]:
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


def sweep(
    study: Study | str | PathLike[str],
    /,
    folder: str | PathLike[str] | None = None,
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> StudyResult:
    """Run every case of a study. Ctrl-C returns what was reached.

    Args:
        study: A `Study`, or a study file.
        folder: With a folder, each run is saved as it ends, runs that are there already are not
            repeated, and the table and the plot are written. A folder that another study is
            using is refused.
        workers: The number of local processes. By default there is one for each core.
        scheduler: The address of a Dask scheduler, to run on its cluster instead.
        progress: Called as `progress(done, total)` for each run.

    Returns:
        A row for each run, and any fragility curves. The columns of results name their units.

    Source:
        Fragility curves are fitted by maximum likelihood, after Baker (2015).

    Example:
        >>> wall = woodfem.load("examples/house-wall.toml")
        >>> wall = wall.replace(analysis=woodfem.Pushover(to=40))
        >>> study = woodfem.Study(model=wall, grid={"sheathing.spacing": [100, 150]})
        >>> [round(row["peak_force_N"] / 1000, 1) for row in woodfem.sweep(study, workers=1).rows]
        [7.4, 5.1]
    """
    study = study if isinstance(study, Study) else load_study(Path(study))
    cases = variants(study)
    if folder is None:
        return _swept(study, cases, None, files.Journal(), workers, scheduler, progress)
    with files.reserved(Path(folder), len(cases)) as journal:
        return _swept(study, cases, Path(folder), journal, workers, scheduler, progress)


def _swept(
    study: Study,
    cases: Sequence[Variant],
    place: Path | None,
    journal: files.Journal,
    workers: int | None,
    scheduler: str | None,
    progress: Callable[[int, int], None] | None,
) -> StudyResult:
    marks = [isinstance(c.structure, Structure) and fingerprint(c.structure) for c in cases]
    structures = {
        mark: case.structure
        for mark, case in zip(marks, cases, strict=True)
        if mark and isinstance(case.structure, Structure)
    }

    def answers(
        function: Callable[[Structure], Any], order: list[str]
    ) -> Generator[Any, None, None]:
        jobs = [structures[mark] for mark in order]
        found = (
            on_cluster(function, jobs, scheduler)
            if scheduler
            else in_processes(function, jobs, workers)
        )
        with contextlib.closing(found):
            yield from ((order[index], answer) for index, answer in found)

    done: dict[str, Row] = {}
    known = [mark for mark in structures if mark in journal.runs]
    outdated = 0
    unsaved: list[InputError] = []
    with contextlib.suppress(KeyboardInterrupt):
        # The workers say what they would build now, since theirs is the code that would run.
        for mark, built in answers(built_fingerprint, known) if known else ():
            if built == journal.runs[mark][0]:
                done[mark] = journal.runs[mark][1]
            outdated += mark not in done
        waiting = [mark for mark in structures if mark not in done]
        with contextlib.closing(answers(outcome, waiting)) as outcomes:
            for count, (mark, answer) in enumerate(outcomes, start=1):
                built, done[mark] = (
                    ("", failure(answer)) if isinstance(answer, Exception) else answer
                )
                if place and done[mark]["status"] == "completed":  # The others get another chance.
                    try:
                        files.add_to_journal(place, fingerprint=mark, built=built, row=done[mark])
                    except InputError as error:
                        unsaved.append(error)
                if progress:
                    progress(count, len(waiting))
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
    warnings = [*_not_reused(journal, structures, outdated), *_warnings(rows, curves)]
    if unsaved:
        warnings.append(
            f"{len(unsaved)} runs are in the table but not in the journal, and would be done again "
            f"next time. {unsaved[0]}"
        )
    result = StudyResult(study.model.name, rows, list(study.grid), curves, warnings)
    if place is None:
        return result
    with interrupts_held():
        return files.write_study(result, structures, place)
