"""Splits a text table into rows of cells, and reads numbers from cells."""

import csv
import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np

from woodfem.core.arrays import Floats
from woodfem.core.errors import InputError

Row = list[str]
SAMPLE = 1000
_MOST_ABOVE = 200
_MOST_WRAPPED = 20
_NUMBER = re.compile(r"[-+]?(\d[\d.,]*|[.,]\d+)([eEdD][-+]?\d+)?( ?%)?")
_GROUPED = {
    ".": re.compile(r"[-+]?[1-9]\d{0,2}(\.\d{3})+"),
    ",": re.compile(r"[-+]?[1-9]\d{0,2}(,\d{3})+"),
}
_FUSED = re.compile(r"(\.\d*(?:[eEdD][-+]?\d+)?)(?=-\.?\d)")
_TOUCHING_MINUS = re.compile(r"-(?<=[\d.]-)")
_SEPARATORS = {
    "\t": "tabs",
    ";": "semicolons",
    "|": "bars",
    ",": "commas",
    "，": "wide commas",
    " ": "spaces",
}


@dataclass(frozen=True)
class Cells:
    rows: Callable[[], Iterator[Row]]
    """Gives the rows afresh, one for each line, so that a long file is never held as cells."""
    form: str
    """How the file was read, in words."""
    lines: Sequence[str] = ()
    """The text itself, where cells are parted by spaces and so a name may be in pieces."""


def tidy(cell: str) -> str:
    return unicodedata.normalize("NFKC", cell).replace("−", "-").strip().strip("\x1a\ufeff\"'")


def _digits(cell: str) -> str:
    """A number without spaces between its thousands, and with any minus sign in front."""
    digits = re.sub(r"(?<=\d)[ '’](?=\d{3}(?!\d))", "", tidy(cell))
    return re.sub(r"^\((\d[\d.,]*)\)$|^(\d[\d.,]*)-$|^[▲△] ?(?=\d)", r"-\1\2", digits)


def is_number(cell: str) -> bool:
    if cell.count(".") == 2 and "," not in cell and not _GROUPED["."].fullmatch(cell.strip()):
        return False  # A date such as 05.01.2026.
    return bool(_NUMBER.fullmatch(_digits(cell))) and cell.count(".") * cell.count(",") < 4


def part_at_minus(line: str) -> str:
    """Puts a space before a minus sign that touches the decimal number before it."""
    return _FUSED.sub(r"\1 ", line) if _TOUCHING_MINUS.search(line) else line


def _with_holes(line: str, full: str) -> Row | None:
    """The cells of a line that leaves blanks where a `full` one has numbers, if it does."""
    slots = [word.span() for word in re.finditer(r"\S+", full)]
    if len(cells := line.split(" ")) == len(slots) == len(full.split(" ")):
        return cells
    words = {word.span(): word[0] for word in re.finditer(r"\S+", line)}
    for edge in (1, 0):  # Aligned on the right, or on the left.
        at = {span[edge]: word for span, word in words.items()}
        cells = [at.get(slot[edge], "") for slot in slots]
        holes = [line[slice(*slot)] for slot, cell in zip(slots, cells, strict=True) if not cell]
        if len(slots) - len(holes) == len(words) and not "".join(holes).strip():
            return cells
    # Not aligned: one cell is missing where there is room for it and for two gaps.
    gaps, usual = ([*map(len, re.findall(r"(?<=\S) +(?=\S)", each))] for each in (line, full))
    if gaps and usual and len(words) == len(slots) - 1 and max(gaps) > max(usual) + min(usual):
        place = gaps.index(max(gaps)) + 1
        cells = [*words.values()]
        return [*cells[:place], "", *cells[place:]]
    return None


def _split_at_spaces(lines: Sequence[str]) -> Iterator[Row]:
    """A blank cell stays in its column, where the rows above show which that is."""
    full = ""
    width = 0
    alike = False
    for line in lines:
        row = part_at_minus(line).split()
        if alike and 1 < len(row) < width and is_number(row[-1]):
            cells = _with_holes(line, full)
            if cells and not all(cells[: len(row)]):
                yield cells
                continue
        if row:
            alike = len(row) == width
            full = line
            width = len(row)
        yield row


def _quoted_cells(line: str, separator: str) -> Row:
    return next(csv.reader([line[:100_000]], delimiter=separator, skipinitialspace=True))


def _wrapped_lines(lines: Sequence[str], first: int, separator: str) -> int:
    """How many lines below the `first` belong to it, as a quoted cell has a line break.

    A stray quote must not swallow readings, so the cell has to close soon, and hold none.
    """
    edge = re.escape(separator)
    opens = re.compile(rf'(?:^|{edge}) *"(?:[^"]|"")*$')
    closes = re.compile(rf'((?:[^"]|"")*)(?:"(?={edge}|\s*$)(.*))?')
    if lines[first].count('"') % 2 == 0 or not opens.search(lines[first][:10_000]):
        return 0
    for count, line in enumerate(lines[first + 1 : first + _MOST_WRAPPED], start=1):
        found = closes.fullmatch(line[:10_000])
        if not found or sum(map(is_number, found[1].split(separator))) >= 2:
            break
        if found[2] is not None and found[2].count('"') % 2 == 0:
            return count
    return 0


def _split_at(lines: Sequence[str], separator: str) -> Iterator[Row]:
    taken = 0
    for index, line in enumerate(lines):
        if taken:
            taken -= 1
            yield []  # So that every row keeps the number of its line.
        elif '"' in line:
            taken = _wrapped_lines(lines, index, separator)
            yield _quoted_cells(" ".join(lines[index : index + taken + 1]), separator)
        else:
            yield line.split(separator)


def _split(lines: Sequence[str], separator: str) -> Iterator[Row]:
    return _split_at_spaces(lines) if separator == " " else _split_at(lines, separator)


def _separator(lines: Sequence[str]) -> str:
    sample = [line for line in lines[: 2 * SAMPLE] if line.strip()][-SAMPLE // 5 :]
    scores = {}
    for separator in _SEPARATORS:
        rows = [[is_number(c) for c in row if c.strip()] for row in _split(sample, separator)]
        scores[separator] = sum(sum(row) / len(row) for row in rows if sum(row) >= 2)
    marked = [s for s in "\t;|" if scores[s] > 0.3 * max(scores.values())]
    if not any(scores.values()):  # One column of numbers, perhaps beside dates or labels.
        marked = [s for s in "\t;|" if sum(s in line for line in sample) > len(sample) / 2]
    return marked[0] if marked else max(", ", key=lambda separator: scores[separator])


def has_row(rows: Iterator[Row], is_wanted: Callable[[Row], bool]) -> bool:
    """Whether such a row stands near enough to the top to head a table."""
    return any(map(is_wanted, islice(rows, _MOST_ABOVE)))


def text_cells(
    lines: Sequence[str], encoding: str, is_heading: Callable[[Row], bool] | None = None
) -> Cells:
    """The separator is one that gives a row which `is_heading`, or else the most numbers."""
    headed = (
        each for each in _SEPARATORS if is_heading and has_row(_split(lines, each), is_heading)
    )
    separator = next(headed, None) or _separator(lines)
    form = f"{encoding}, {_SEPARATORS[separator]}"
    return Cells(lambda: _split(lines, separator), form, lines if separator == " " else ())


def decimal_mark(cells: Sequence[str]) -> str:
    """The mark that the cells themselves prove. "1,234" alone proves nothing."""
    if not any("," in cell for cell in cells):
        return "."
    proof: dict[str, str] = {}
    unclear = ""
    for cell in cells[:: len(cells) // 20_000 + 1]:
        digits = _digits(cell).rstrip(" %")
        if marks := re.findall("[.,]", digits) if is_number(cell) else []:
            if not _GROUPED[marks[-1]].fullmatch(digits):
                proof.setdefault(marks[-1], cell)
            elif marks[-1] == ",":
                unclear = cell
    if len(proof) == 1 or not (proof or unclear):
        return next(iter(proof), ".")
    found = " and ".join(f"'{cell.strip()}'" for cell in proof.values() or [unclear])
    raise InputError(
        f"{found} could have a decimal point or a decimal comma. Say which: point or comma.",
        "--decimal",
    )


def to_numbers(cells: Sequence[str], mark: str) -> Floats:
    """Numbers, with NaN for any cell that holds none. "1.2%" is 0.012."""
    other = "," if mark == "." else "."
    joined = "\n".join(cells)
    if other not in joined and "_" not in joined:
        try:
            return np.array(joined.replace(",", ".").split("\n"), dtype=float).reshape(len(cells))
        except ValueError:
            pass

    def number(cell: str) -> float:
        try:
            if other not in cell and "_" not in cell:
                return float(cell.replace(",", "."))
        except ValueError:
            pass
        if (digits := _digits(cell)).endswith("%") and is_number(cell):
            return number(digits[:-1]) / 100
        whole, _, fraction = digits.partition(mark)
        if other in whole and not _GROUPED[other].fullmatch(whole):
            return np.nan
        text = whole.replace(other, "") + ("." + fraction if fraction else "")
        try:
            return float(text.lower().replace("d", "e")) if is_number(cell) else np.nan
        except ValueError:
            return np.nan

    return np.array([number(cell) for cell in cells])
