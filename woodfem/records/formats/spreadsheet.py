"""A table from a logger or a spreadsheet, as text or as an Excel workbook."""

from woodfem.curves.record import Record
from woodfem.records.measured import record_from_table
from woodfem.records.request import Request
from woodfem.tabular.tables import NumberTable
from woodfem.tabular.workbooks import read_cells


def matches(request: Request) -> bool:
    return True


def read(request: Request) -> Record:
    return record_from_table(NumberTable(read_cells(request.path, request.sheet)), request)
