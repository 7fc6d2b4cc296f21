"""The bare count and step that often stand above a plain motion, and look like its values."""

import re
from itertools import pairwise

import numpy as np

from woodfem.loading.motions.text import NUMBER
from woodfem.tabular.cells import is_number, to_numbers

_LABELLED = re.compile(rf"\W*(\d+)[ ,]+({NUMBER})[ ,]+NPTS\W+DT", re.IGNORECASE)
_LONGEST_STEP = 0.2
_USUAL_STEP = 0.025
_MOST_FIGURES = 6
_FEWEST_PROVED = 50


def _words(line: str) -> list[str]:
    """The numbers of a line as they are written, or none if it holds anything else."""
    has_decimal_commas = "." not in line and re.search(r"[;\t]|\d,\d+ +-?\d|\b0,0\d", line)
    words = re.split(r"[\s;]+" if has_decimal_commas else r"[\s;,]+", line.strip(" ,;\t"))
    words = [word.strip('"').replace(",", ".") for word in words]
    return words if all(map(is_number, words)) and np.isfinite(to_numbers(words, ".")).all() else []


def _counts_what_follows(count: int, below: list[str], across: int) -> bool:
    rows = sum(bool(re.match(r'[\s"]*[-+.\d]', line)) for line in below)
    return abs(count - rows) <= 2 or (rows - 1) * across < count <= rows * across


def _is_set_apart(rows: list[list[str]], dt: float | None) -> bool:
    """Whether a first value is the given step, and is written unlike all those below it."""
    decimals = [len(words[0].partition(".")[2]) for words in rows]
    is_unlike = len(set(decimals[1:])) == 1 and decimals[0] != decimals[1]
    return is_unlike and to_numbers(rows[0], ".")[0] == dt


def _only_step(figures: list[str]) -> float | None:
    """Unlike a peak in g, a step is a round share of a second."""
    small = {each for each in to_numbers(figures, ".") if 1e-5 <= each <= _USUAL_STEP}
    steps = [float(each) for each in small if abs(1 / each - round(1 / each)) < 1e-6]
    return steps[0] if len(steps) == 1 else None


def step_in_a_title(header: list[str], count: int) -> float | None:
    """The step of a title such as "KOBE NS 1000 0.010", which has it beside the true count."""
    for line in header if count >= _FEWEST_PROVED else []:
        for pair in pairwise(line.replace(",", " ").split()):
            is_bare = str(count) in pair and all(map(is_number, pair))
            if is_bare and (step := _only_step([*pair])):
                return step
    return None


def _among_other_figures(
    lines: list[str], places: list[int], rows: list[list[str]]
) -> tuple[int, float | None, int] | None:
    """The count, the step and how many lines there are, of three or more such as a peak, a step
    and a count. The count proves itself by being that of the values below."""
    early = {int(word) for row in rows[:_MOST_FIGURES] for word in row if word.isdecimal()}
    if max(early, default=0) < _FEWEST_PROVED:
        return None
    below = sum(len(_words(line)) for line in lines[places[0] :])
    figures: list[str] = []
    for taken, row in enumerate(rows[:_MOST_FIGURES], start=1):
        if len(row) > 1 and len(row) >= len(rows[-2]):
            break
        figures += row
        below -= len(row)
        if len(figures) >= 3 and below >= _FEWEST_PROVED and str(below) in figures:
            return below, _only_step(figures), taken
    return None


def take_count_and_step(lines: list[str], dt: float | None) -> tuple[int | None, float | None]:
    """The count and the step, where there are any. Their lines are blanked."""
    for index, line in enumerate(lines[:40]):
        if match := _LABELLED.match(line):
            lines[index] = line[match.end() :]
            return int(match[1]), float(to_numbers([match[2]], ".")[0])
    found = {index: words for index, line in enumerate(lines[:200]) if (words := _words(line))}
    places = [*found][:12]
    rows = [*found.values()][:12]
    if len(rows) < 5:
        return None, None
    if proved := _among_other_figures(lines, places, rows):
        for index in places[: proved[2]]:
            lines[index] = ""
        return proved[:2]
    across = len(rows[-2])
    firsts = np.diff(to_numbers([row[0] for row in rows[:4]], "."))
    if len(rows[0]) >= across > 1 and 0 < firsts[0] < 1 and np.allclose(firsts, firsts[0]):
        return None, None  # The times begin on the first row, so it is a reading.
    early = np.abs(to_numbers([word for row in rows[2:5] for word in row], ".")).max()

    def count_on(row: int) -> int | None:
        whole = [int(word) for word in rows[row] if word.isdecimal() and int(word) >= 10]
        if not whole or len(rows[row]) > 3:
            return None
        # A counter that starts high, or an acceleration in counts, is like the row below it.
        is_unlike = len(rows[row]) < across or whole[0] > 3 * early
        is_unlike |= len(rows[row]) == len(rows[1 - row]) == 1 and bool(step_on(1 - row))
        is_odd = len(rows[row]) == 1 or not all(words[0].isdecimal() for words in rows[2:5])
        fills = _counts_what_follows(whole[0], lines[places[row] + 1 :], across)
        return whole[0] if is_unlike or (fills and is_odd) else None

    def step_on(row: int) -> float | None:
        steps = [float(each) for each in to_numbers(rows[row], ".") if 0 < each <= _LONGEST_STEP]
        return steps[0] if len(steps) == 1 else None

    count = count_on(0)
    step = step_on(0)
    taken = 1
    if count and not step and len(rows[1]) == 1 and step_on(1):
        # Below a count, a small number is the step only if the count leaves room for it.
        values = sum(bool(re.match(r'[\s"]*[-+.\d]', line)) for line in lines[places[1] :])
        if across > 1 or values != count:
            step = step_on(1)
            taken = 2
    elif not count and step and len(rows[0]) == 1 and len(rows[1]) == 1 and count_on(1):
        count = count_on(1)
        taken = 2
    elif not count and not (step and len(rows[0]) == 1 and (across > 1 or _is_set_apart(rows, dt))):
        return None, None
    for index in places[:taken]:
        lines[index] = ""
    return count, step
