"""Reads a record in whichever format it has."""

from dataclasses import replace
from os import PathLike
from pathlib import Path

from woodfem.analysis.result import Result
from woodfem.core.errors import InputError, located
from woodfem.core.units import split_quantity
from woodfem.curves.record import Record, size_in_mm
from woodfem.records.formats import FORMATS
from woodfem.records.formats.results import from_result
from woodfem.records.measured import small_wall_notes
from woodfem.records.request import Request

Source = Record | Result | str | PathLike[str]
_DECIMAL_MARKS = {"point": ".", "comma": ",", None: None}


def _bare(sizes: dict[str, float | str | None]) -> tuple[tuple[str, float], ...]:
    return tuple(
        (flag, size)
        for flag, given in sizes.items()
        if (size := size_in_mm(given, flag)) and not split_quantity(str(given))[1]
    )


def read_record(
    path: str | PathLike[str],
    *,
    x: str | int | None = None,
    force: str | int | None = None,
    x_unit: str | None = None,
    force_unit: str | None = None,
    gauge: float | str | None = None,
    height: float | str | None = None,
    length: float | str | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    zero: bool | None = None,
    specimen: int | str | None = None,
    reactions: str | PathLike[str] | None = None,
) -> Record:
    """Read a force-displacement record. Where the file leaves a doubt, raise InputError.

    Args:
        path: A CSV, TSV, whitespace, xlsx or MATLAB table, or the results of a run.
        x, force: Columns, by name or by number from 1. "3-4" is a difference, "2+3" a sum, and
            "-2" turns a sign.
        x_unit, force_unit: Units that the file lacks, such as "mm" and "kN".
        gauge: A length that divides the displacement into a drift. A bare number is in mm.
        height, length: The size of the specimen. A bare number is in mm.
        sheet: The sheet of a workbook, or the matrix of a MATLAB file.
        decimal: "point" or "comma".
        zero: True takes the first reading as zero, and False never shifts anything.
        specimen: Which of several stacked specimens to read, from 1. "all" reads them as one test.
        reactions: The file of an OpenSees reaction recorder, when `path` holds the displacement.

    Returns:
        The record in the file's units. Its `notes` say what was read and what was left out.

    Example:
        >>> from pathlib import Path
        >>> rows = ["Disp (mm),Load (kN)", "0,0", "5,4", "20,12", "50,15", "80,11"]
        >>> _ = Path("test.csv").write_text("\\n".join(rows))
        >>> record = woodfem.read_record("test.csv", height=2730)
        >>> record.x_unit, record.force_unit, float(record.force.max())
        ('mm', 'kN', 15.0)
    """
    path = Path(path)
    path = path / "curve.csv" if (path / "curve.csv").is_file() else path
    with located(file=path):
        if decimal not in _DECIMAL_MARKS:
            raise InputError("write point or comma.", "--decimal")
        request = Request(
            path,
            x=None if x is None else str(x),
            force=None if force is None else str(force),
            x_unit=x_unit,
            force_unit=force_unit,
            gauge=size_in_mm(gauge, "--gauge"),
            sheet=sheet,
            decimal=_DECIMAL_MARKS[decimal],
            zero=zero,
            specimen=None if specimen is None else str(specimen),
            reactions=None if reactions is None else Path(reactions),
            bare_sizes=_bare({"--gauge": gauge, "--height": height, "--length": length}),
        )
        record = next(each for each in FORMATS if each.matches(request)).read(request)
        return replace(
            record,
            notes=[*record.notes, *small_wall_notes(request)],
            height=size_in_mm(height, "--height") or record.height,
            length=size_in_mm(length, "--length") or record.length,
        )


def as_record(source: Source) -> Record:
    if isinstance(source, Result):
        return from_result(source)
    return source if isinstance(source, Record) else read_record(source)
