"""Opens a file of rows and columns, be it text or an Excel workbook."""

import io
import re
import zipfile
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import Any

from woodfem.core.errors import InputError, suggest
from woodfem.core.text import decode, read_bytes
from woodfem.tabular.cells import SAMPLE, Cells, Row, is_number, text_cells

LARGEST_FILE = 2**30
_LITERAL = re.compile(r'"[^"]*"|\\.')


def _shown(cell: Any) -> str:
    """A cell formatted as a percentage holds 0.012 and shows 1.2%."""
    value = cell.value
    if isinstance(value, int | float) and "%" in (style := cell.number_format or ""):
        return f"{100 * value:.15g}%" if "%" in _LITERAL.sub("", style) else f"{value}%"
    return "" if value is None else str(value)


def _workbook_cells(content: bytes, sheet: str | None) -> Cells:
    import openpyxl

    try:
        parts = zipfile.ZipFile(io.BytesIO(content)).infolist()
        unpacked = sum(part.file_size for part in parts)
        book = openpyxl.load_workbook(
            io.BytesIO(content if unpacked <= LARGEST_FILE else b""), read_only=True, data_only=True
        )
    except (zipfile.BadZipFile, KeyError, ValueError, OSError, SyntaxError):
        raise InputError(
            "this is not an .xlsx workbook of at most 1024 MB unpacked. Save it as .xlsx or CSV."
        ) from None

    def rows(name: str) -> Iterator[Row]:
        book[name].reset_dimensions()  # Some programs state them wrongly.
        for row in book[name].iter_rows():
            yield [_shown(cell) for cell in row]

    names = [each.title for each in book.worksheets]
    if sheet is not None and sheet not in names:
        raise InputError(f"there is no sheet '{sheet}'. {suggest(sheet, names)}", "--sheet")
    with_data = [
        name
        for name in ([sheet] if sheet else names)
        if sum(sum(map(is_number, row)) >= 2 for row in islice(rows(name), SAMPLE)) >= 3
    ]
    if len(with_data) > 1:
        raise InputError(
            f"several sheets hold numbers: {', '.join(with_data)}. Pick one.", "--sheet"
        )
    chosen = (with_data or names)[0] if sheet is None else sheet
    return Cells(lambda: rows(chosen), f"sheet '{chosen}'")


def read_cells(path: Path, sheet: str | None = None) -> Cells:
    """The cells of a text table, or of one sheet of a workbook."""
    content = read_bytes(path, LARGEST_FILE)
    if content.startswith(b"PK\x03\x04"):
        return _workbook_cells(content, sheet)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("this is an old .xls workbook. Save it as .xlsx or CSV.")
    text, encoding = decode(content)
    return text_cells(text.split("\n"), encoding)
