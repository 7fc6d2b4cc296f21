"""Finds where one specimen's readings end and the next one's begin, in a file of several."""

import re

import numpy as np
from numpy.typing import NDArray

from woodfem.core.arrays import Floats, Indices
from woodfem.core.errors import InputError
from woodfem.curves.reversals import find_reversals
from woodfem.tabular.tables import Readings, list_lines

_TITLE = re.compile(r"(?i)^\W*(specimen|sample|test|wall|probe|試験体|供試体)\W*(no\W*)?\w{0,4}\d")
SPECIMEN_COLUMN = re.compile(
    r"(?i)(specimen|test|wall|probe|試験体|供試体)[ _]?(no\.?|id|name|名|番号)?$"
)


def _restarts_after_gaps(
    x: Floats, lines: Indices, at_origin: NDArray[np.bool_]
) -> NDArray[np.bool_]:
    """Where lines without readings part whole tests, and not just the cycles of one."""
    found = np.zeros(len(x), bool)
    at_origin = at_origin & (np.abs(x - x[0]) <= 0.001 * np.ptp(x))
    gaps = np.flatnonzero(at_origin & (np.diff(lines, prepend=lines[0]) > 1))
    parts = np.split(x - x[0], gaps)
    reaches = [np.abs(part).max() for part in parts]
    if min(reaches) > 0.4 * max(reaches):
        for gap, before, part, reach in zip(gaps, parts, parts[1:], reaches, strict=False):
            turns = find_reversals(part, 0.02 * reach)
            starts_small = len(turns) > 2 and abs(part[turns[0]]) < 0.4 * reach
            found[gap] = starts_small or abs(before[-1]) > 0.9 * reach
    return found


def specimen_starts(
    x: Floats,
    force: Floats,
    clock: Floats | None,
    lines: Indices,
    readings: Readings,
    renamed: list[int],
) -> dict[int, str]:
    """The first row of each specimen after the first, with the evidence for it.

    Loggers repeat their names on each page, and restart their clocks after a pause, so neither
    is proof alone. `renamed` are the lines at which a column of specimens' names changes.
    """
    peak = np.abs(force).max()
    unloaded = np.abs(force - force[0]) <= 0.05 * peak
    at_origin = unloaded & (np.abs(x - x[0]) <= 0.02 * np.ptp(x))
    steps = np.abs(np.diff(x, prepend=x[0]))
    jumps = (steps > 0.3 * np.ptp(x)) & (steps > 8 * np.percentile(steps, 90))
    restarts = np.zeros(len(x), bool)
    if clock is not None and np.isfinite(clock).all():
        restarts = (np.diff(clock, prepend=clock[0]) < 0) & (
            clock <= clock[0] + 0.02 * np.ptp(clock)
        )
    titles = [line for line, row in readings.skipped.items() if _TITLE.match(" ".join(row))]
    named, titled = (
        np.isin(np.arange(len(x)), np.searchsorted(lines, each))
        for each in (readings.repeated_names, titles)
    )
    has_clock = clock is not None
    # Were it one test, its later part would take up where the earlier one left off.
    begins_anew = at_origin & (np.maximum.accumulate(np.abs(force)) > 0.25 * peak)
    # With nothing else to go by, a push must end in one jump to the very values it began with.
    resets = jumps & begins_anew & (x == x[0]) & (force == force[0]) & (not has_clock)
    resets &= np.abs(x - x[0]).max() > 0.95 * np.ptp(x)
    returns = at_origin & (np.maximum.accumulate(np.abs(x - x[0])) > 0.05 * np.ptp(x))
    resets &= bool(resets[returns.argmax()])
    is_renamed = np.isin(lines, renamed) & (len(renamed) < len(x) / 3)
    evidence = {
        "the specimen's name changes": is_renamed,
        "the names repeat and the time restarts": named & restarts & (unloaded | titled),
        "the names repeat": named & ((jumps & unloaded) | (at_origin & (not has_clock))),
        "a new title follows": titled & unloaded,
        "the time restarts": restarts & (begins_anew | (jumps & unloaded)),
        "the loading starts again after a gap": _restarts_after_gaps(x, lines, at_origin),
        "the readings jump back to their start": resets,
    }
    starts = {int(row): why for why in [*evidence][::-1] for row in np.flatnonzero(evidence[why])}
    # What follows must be a test too, and not the unloading of the last one.
    later_peak = np.maximum.accumulate(np.abs(force)[::-1])[::-1]
    return {
        row: starts[row]
        for row in sorted(starts)
        if 3 <= row <= len(x) - 3 and later_peak[row] > 0.1 * peak
    }


def pick_specimen(
    starts: dict[int, str], lines: Indices, choice: str | None
) -> tuple[slice, list[str]]:
    """The rows of the chosen specimen, and a note on them."""
    edges = [0, *starts, len(lines)]
    count = len(edges) - 1
    if choice == "all" or (choice is None and count == 1):
        return slice(None), []
    if choice is None:
        raise InputError(
            f"the file holds {'two' if count == 2 else count} specimens, one below the other: "
            f"{next(iter(starts.values()))} at {list_lines(lines[[*starts]].tolist())}. Pick one, "
            f"from 1 to {count}, or give 'all' if it is one test.",
            "--specimen",
        )
    if not choice.isdecimal() or not 1 <= int(choice) <= count:
        raise InputError(f"give a number from 1 to {count}, or 'all'.", "--specimen")
    start, end = edges[int(choice) - 1 : int(choice) + 1]
    return slice(start, end), [
        f"Specimen {choice} of {count}: lines {lines[start]} to {lines[end - 1]}."
    ]
