"""Opens a file of rows and columns, be it text or an Excel workbook."""

import io
import re
import zipfile
from collections.abc import Callable, Collection, Iterator, Mapping
from itertools import islice
from pathlib import Path
from typing import Any

from woodfem.core.errors import InputError, suggest
from woodfem.core.text import decode, read_bytes
from woodfem.tabular.blocks import UNCOMPUTED
from woodfem.tabular.cells import SAMPLE, Cells, Row, has_row, is_number, text_cells

LARGEST_FILE = 2**30
_MARKS = rb'[<:]strike\b|hidden="(?:1|true)"'
_LITERAL = re.compile(r'"[^"]*"|\\.')


def _shown(cell: Any) -> str:
    """A cell formatted as a percentage holds 0.012 and shows 1.2%."""
    value = cell.value
    if isinstance(value, int | float) and "%" in (style := cell.number_format or ""):
        return f"{100 * value:.15g}%" if "%" in _LITERAL.sub("", style) else f"{value}%"
    return "" if value is None else str(value)


def _form_of(sheet: str) -> str:
    return f"sheet '{sheet}'"


def _holds(content: bytes, parts: str, pattern: bytes) -> bool:
    """A quick look, which spares most workbooks a second reading."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        names = (name for name in archive.namelist() if re.search(parts, name))
        return any(re.search(pattern, archive.read(name)) for name in names)


def _marked(cell: Any, written: Any) -> str:
    """A script saves formulas with no values. One that gave empty text has the type of text."""
    is_uncomputed = written.data_type == "f" and cell.value is None and cell.data_type == "n"
    return UNCOMPUTED if is_uncomputed else _shown(cell)


def workbook_cells(
    content: bytes,
    sheet: str | None,
    is_heading: Callable[[Row], bool] | None = None,
    fewest_columns: int = 2,
) -> Cells:
    """The cells of a sheet: that named, or the only one with such a heading, or with numbers."""
    import openpyxl

    try:
        parts = zipfile.ZipFile(io.BytesIO(content)).infolist()
        unpacked = sum(part.file_size for part in parts)
        book = openpyxl.load_workbook(
            io.BytesIO(content if unpacked <= LARGEST_FILE else b""), read_only=True, data_only=True
        )
        has_formulas = _holds(content, "worksheets/", rb"[<:]f[ >]")
        written = (
            openpyxl.load_workbook(io.BytesIO(content), read_only=True) if has_formulas else None
        )
    except (zipfile.BadZipFile, KeyError, ValueError, OSError, SyntaxError):
        raise InputError(
            "this is not an .xlsx workbook of at most 1024 MB unpacked. Save it as .xlsx or CSV."
        ) from None

    def rows(name: str) -> Iterator[Row]:
        book[name].reset_dimensions()  # Some programs state them wrongly.
        if written is None:
            yield from ([_shown(cell) for cell in row] for row in book[name].iter_rows())
            return
        written[name].reset_dimensions()
        for row, formulas in zip(book[name].iter_rows(), written[name].iter_rows(), strict=True):
            yield list(map(_marked, row, formulas))

    names = [each.title for each in book.worksheets]
    if sheet is not None and sheet not in names:
        raise InputError(f"there is no sheet '{sheet}'. {suggest(sheet, names)}", "--sheet")

    def has_numbers(name: str) -> bool:
        counts = (sum(map(is_number, row)) for row in islice(rows(name), SAMPLE))
        return sum(count >= fewest_columns for count in counts) >= 3

    candidates = [sheet] if sheet else names
    headed = [name for name in candidates if is_heading and has_row(rows(name), is_heading)]
    with_data = headed or list(filter(has_numbers, candidates))
    if len(with_data) > 1:
        raise InputError(
            f"several sheets hold numbers: {', '.join(with_data)}. Pick one.", "--sheet"
        )
    chosen = (with_data or names)[0] if sheet is None else sheet
    return Cells(lambda: rows(chosen), _form_of(chosen))


def marked_rows(path: Path, form: str, widths: Mapping[int, int]) -> tuple[set[int], set[int]]:
    """The lines that are struck through, and those that are hidden or only partly struck through.

    `form` is that of the sheet's cells, and `widths` counts the cells of each line to look at.
    """
    import openpyxl

    struck: set[int] = set()
    hidden: set[int] = set()
    content = read_bytes(path, LARGEST_FILE)
    if not is_workbook(content) or not _holds(content, r"worksheets/|styles", _MARKS):
        return struck, hidden
    book = openpyxl.load_workbook(io.BytesIO(content), data_only=True)
    sheet = next(each for each in book.worksheets if form == _form_of(each.title))
    for line, width in widths.items():
        cells = (sheet.cell(line, column) for column in range(1, width + 1))
        strikes = [bool(cell.font.strike) for cell in cells if cell.value is not None]
        if sum(strikes) > len(strikes) / 2:
            struck.add(line)
        elif any(strikes) or sheet.row_dimensions[line].hidden:
            hidden.add(line)
    return struck, hidden


def is_workbook(content: bytes) -> bool:
    """Whether it begins as an .xlsx file does. An empty file and an old .xls are refused."""
    if not content.strip():
        raise InputError("the file is empty. Save or export it again.")
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("this is an old .xls workbook. Save it as .xlsx or CSV.")
    return content.startswith(b"PK\x03\x04")


def read_cells(
    path: Path,
    sheet: str | None = None,
    is_heading: Callable[[Row], bool] | None = None,
    words: Collection[str] = (),
) -> Cells:
    """The cells of a text table, or of one sheet of a workbook.

    A caller that knows its table helps to find it. `is_heading` tells the row that names its
    columns, and `words` are some that it may hold.
    """
    content = read_bytes(path, LARGEST_FILE)
    if is_workbook(content):
        return workbook_cells(content, sheet, is_heading)
    text, encoding = decode(content, words)
    return text_cells(text.split("\n"), encoding, is_heading)
