"""A sparse L·D·Lᵀ factorisation, row by row, on a pattern that is worked out once."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.linalg import splu

from woodfem.core.arrays import Floats, Indices
from woodfem.engines.native.compiling import entry, kernel

# Unsigned indices spare numba a test for negative ones at every use.
Places = NDArray[np.uint32]
# A pivot this small against its diagonal is lost in rounding.
_LOST = 1e-15


class Rows(NamedTuple):
    """A matrix in compressed rows."""

    start: Places
    column: Places
    value: Floats


def compressed(matrix: Any) -> Rows:
    return Rows(matrix.indptr.astype(np.uint32), matrix.indices.astype(np.uint32), matrix.data)


class Factor(NamedTuple):
    columns: Rows
    """Those of L, below its diagonal."""
    row_start: Places
    row_column: Places
    row_place: Places
    """The same entries row by row, with the place of each among the columns."""
    pivot: Floats
    work: Floats


def ordering(pattern: Any) -> Indices:
    """The new place of each equation, by minimum degree. The pattern is symmetric."""
    matrix = sparse.csc_array((-np.ones(pattern.nnz), pattern.indices, pattern.indptr))
    matrix += sparse.diags_array(np.diff(pattern.indptr) + 2.0)
    options = {"SymmetricMode": True}
    return np.asarray(splu(matrix, "MMD_AT_PLUS_A", 0.0, options=options).perm_c, dtype=np.int64)


@entry
def _trace(lower: Rows, parent: Indices, seen: Indices, filled: Indices, found: Places) -> None:
    """Walk up the elimination tree from each entry. With no room in `found`, it only counts."""
    for row in range(len(parent)):
        seen[row] = row
        for place in range(lower.start[row], lower.start[row + 1]):
            column = np.int64(lower.column[place])
            while seen[column] != row:
                if parent[column] < 0:
                    parent[column] = row
                if len(found):
                    found[filled[column]] = row
                filled[column] += 1
                seen[column], column = row, parent[column]


def analyse(lower: Rows) -> Factor:
    size = len(lower.start) - 1
    parent, counts = np.full(size, -1), np.zeros(size, np.int64)
    _trace(lower, parent, np.full(size, -1), counts, np.zeros(0, np.uint32))
    start = np.r_[0, np.cumsum(counts)]
    rows = np.zeros(start[-1], np.uint32)
    _trace(lower, parent, np.full(size, -1), start[:-1].copy(), rows)
    places = np.arange(len(rows), dtype=np.uint32)
    by_row = compressed(sparse.csc_array((places, rows, start), (size, size)).tocsr())
    columns = Rows(start.astype(np.uint32), rows, np.zeros(len(rows)))
    return Factor(columns, *by_row, np.zeros(size), np.zeros(size))  # type: ignore[arg-type]


@kernel
def factorise(lower: Rows, factor: Factor, insists: bool) -> bool:
    """Whether the matrix is positive definite. If one insists, bad pivots are made positive."""
    work, (start, below, value) = factor.work, factor.columns
    for row in range(len(work)):
        for place in range(lower.start[row], lower.start[row + 1]):
            work[lower.column[place]] = lower.value[place]
        diagonal = pivot = work[row]
        work[row] = 0.0
        for item in range(factor.row_start[row], factor.row_start[row + 1]):
            column, end = factor.row_column[item], factor.row_place[item]
            carried, work[column] = work[column], 0.0
            for place in range(np.uint64(start[column]), np.uint64(end)):
                work[below[place]] -= value[place] * carried
            value[end] = carried / factor.pivot[column]
            pivot -= value[end] * carried
        if not pivot > _LOST * abs(diagonal):
            if not insists:
                return False
            pivot = max(1e-9 * abs(diagonal), 1e-3)
        factor.pivot[row] = pivot
    return True


@kernel
def solve(factor: Factor, vector: Floats) -> None:
    """In place."""
    start, below, value = factor.columns
    for column in range(len(vector)):
        carried = vector[column]
        for place in range(np.uint64(start[column]), np.uint64(start[column + 1])):
            vector[below[place]] -= value[place] * carried
    for column in range(len(vector) - 1, -1, -1):
        total = vector[column] / factor.pivot[column]
        for place in range(np.uint64(start[column]), np.uint64(start[column + 1])):
            total -= value[place] * vector[below[place]]
        vector[column] = total


@kernel
def multiply(matrix: Rows, vector: Floats, product: Floats) -> None:
    for row in range(len(product)):
        total = 0.0
        for place in range(np.uint64(matrix.start[row]), np.uint64(matrix.start[row + 1])):
            total += matrix.value[place] * vector[matrix.column[place]]
        product[row] = total


@kernel
def multiply_symmetric(lower: Rows, vector: Floats, product: Floats) -> None:
    """Each row of the lower triangle ends with its diagonal."""
    for row in range(len(product)):
        last, own = np.uint64(lower.start[row + 1] - 1), vector[row]
        total = lower.value[last] * own
        for place in range(np.uint64(lower.start[row]), last):
            total += lower.value[place] * vector[lower.column[place]]
            product[lower.column[place]] += lower.value[place] * own
        product[row] = total
