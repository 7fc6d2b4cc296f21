"""A MATLAB file up to version 7. Its vectors and matrices of one length make a table."""

import io
from collections.abc import Iterator
from typing import Any

import numpy as np

from woodfem.core.arrays import Floats
from woodfem.core.errors import InputError, suggest
from woodfem.core.text import read_bytes
from woodfem.curves.record import Record
from woodfem.records.measured import record_from_table
from woodfem.records.request import Request
from woodfem.tabular.cells import Cells, Row
from woodfem.tabular.tables import NumberTable

_LARGEST_FILE = 2**28
_MOST_VALUES = 50_000_000


def matches(request: Request) -> bool:
    return request.starts_with(b"MATLAB ") and request.path.suffix.lower() != ".csv"


def _arrays(variables: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Floats]]:
    """Each array of real numbers, with its readings running down it."""
    for name, value in variables.items():
        if isinstance(value, dict):
            yield from _arrays(value, f"{prefix}{name}.")
        elif isinstance(value, np.ndarray) and value.dtype.kind in "fiu" and 0 < value.ndim < 3:
            table = np.atleast_2d(value).astype(float)
            if max(table.shape) >= 3 and table.size:
                yield prefix + name, table.T if table.shape[0] < table.shape[1] else table


def _load(content: bytes) -> dict[str, Floats]:
    from scipy.io import loadmat, whosmat

    try:
        size = sum(np.prod(shape, dtype=float) for _, shape, _ in whosmat(io.BytesIO(content)))
        variables = (
            loadmat(io.BytesIO(content), simplify_cells=True) if size <= _MOST_VALUES else {}
        )
    except Exception:  # SciPy raises many unrelated types for a file that it cannot read.
        raise InputError(
            "this MATLAB .mat file is of version 7.3, or damaged. Save it again with "
            "save(name, '-v7'), or export it as CSV."
        ) from None
    if not (arrays := dict(_arrays(variables))):
        raise InputError(
            f"this MATLAB .mat file must hold vectors or matrices, of at most {_MOST_VALUES:,} "
            "numbers in all. Save the readings as such, or export them as CSV."
        )
    return arrays


def read(request: Request) -> Record:
    arrays = _load(read_bytes(request.path, _LARGEST_FILE))
    if (chosen := request.sheet) is not None:
        inside = {n: a for n, a in arrays.items() if f"{n}.".startswith(f"{chosen}.")}
        if not inside:
            raise InputError(f"there is no '{chosen}'. {suggest(chosen, arrays)}", "--sheet")
        arrays = inside
    longest = max(map(len, arrays.values()))
    used = {name: array for name, array in arrays.items() if len(array) == longest}
    if any(longest > len(array) > max(10, longest / 10) for array in arrays.values()):
        sizes = ", ".join(f"{name} ({len(array)} rows)" for name, array in arrays.items())
        problem = f"this MATLAB .mat file holds arrays of different lengths: {sizes}."
        raise InputError(f"{problem} Name the matrix or structure to read.", "--sheet")
    numbers = np.hstack(list(used.values()))
    # A matrix's name says nothing of any one of its columns.
    names = [
        name.rpartition(".")[2] if array.shape[1] == 1 else "array"
        for name, array in used.items()
        for _ in range(array.shape[1])
    ]

    def rows() -> Iterator[Row]:
        yield names
        yield from ([repr(value) for value in row.tolist()] for row in numbers)

    return record_from_table(
        NumberTable(Cells(rows, f"MATLAB .mat file, {', '.join(used)}")), request
    )
