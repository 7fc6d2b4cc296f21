"""The formats of records. To add one, write a module like these and list it here."""

from typing import Protocol

from woodfem.curves.record import Record
from woodfem.records.formats import matlab, recorders, results, spreadsheet
from woodfem.records.request import Request


class RecordFormat(Protocol):
    def matches(self, request: Request) -> bool: ...

    def read(self, request: Request) -> Record: ...


# The first that matches reads the file, and the last matches any.
FORMATS: tuple[RecordFormat, ...] = (recorders, results, matlab, spreadsheet)
