"""A sparse L·D·Lᵀ factorisation, on a pattern that is worked out once.

Neighbouring columns of L mostly have the same rows. Such a block is worked on as a dense matrix.
"""

from collections.abc import Callable
from typing import Any, NamedTuple, cast

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.linalg import splu

from woodfem.core.arrays import Floats, Indices
from woodfem.engines.native.compiling import entry, kernel, vector_kernel

# Unsigned indices spare numba a test for negative ones at every use.
Places = NDArray[np.uint32]
# A pivot this small against its diagonal is lost in rounding.
_LOST = 1e-15
# A block of fewer columns is not worth gathering.
_NARROW = 4
_signed = cast(Callable[[Any], int], np.int64)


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
    of_matrix: Places
    """The place among the columns of each entry of the matrix. Those on the diagonal have none."""
    block_end: Places
    """For each column, the one after the last of its block."""
    pivot: Floats
    work: Floats
    dense: Floats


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
    keys = np.repeat(np.arange(size), counts) * size + rows
    wanted = lower.column * np.int64(size) + np.repeat(np.arange(size), np.diff(lower.start))
    goes_on = (parent[:-1] == np.arange(1, size)) & (counts[:-1] == counts[1:] + 1)
    ends = np.flatnonzero(~np.append(goes_on, False)) + 1
    return Factor(
        Rows(start.astype(np.uint32), rows, np.zeros(len(rows))),
        *by_row,  # type: ignore[arg-type]
        np.searchsorted(keys, wanted).astype(np.uint32),
        np.repeat(ends, np.diff(ends, prepend=0)).astype(np.uint32),
        *np.zeros((3, size)),
    )


@vector_kernel
def _add_tails(factor: Factor, first: int, last: int, count: int, weights: Floats) -> None:
    """Sets `dense` to a weighted sum of the last `count` entries of some columns of one block."""
    (start, _, value), dense = factor.columns, factor.dense[:count]
    dense[:] = 0.0
    while first + 4 <= last:
        a, b = value[start[first + 1] - count :], value[start[first + 2] - count :]
        c, d = value[start[first + 3] - count :], value[start[first + 4] - count :]
        p, q, r, s = weights[first], weights[first + 1], weights[first + 2], weights[first + 3]
        for index in range(len(dense)):
            dense[index] += p * a[index] + q * b[index] + r * c[index] + s * d[index]
        first += 4
    for column in range(first, last):
        a, p = value[start[column + 1] - count :], weights[column]
        for index in range(len(dense)):
            dense[index] += p * a[index]


@vector_kernel
def factorise(lower: Rows, factor: Factor, insists: bool) -> bool:
    """Whether the matrix is positive definite. If one insists, bad pivots are made positive."""
    work, (start, below, value) = factor.work, factor.columns
    value[:] = 0.0
    for row in range(len(work)):
        for place in range(np.uint64(lower.start[row]), np.uint64(lower.start[row + 1] - 1)):
            value[factor.of_matrix[place]] = lower.value[place]
    for own in range(len(work)):
        # Entries of `work` before this column hold weights, and those after it hold the column.
        diagonal = pivot = lower.value[lower.start[own + 1] - 1]
        for place in range(np.uint64(start[own]), np.uint64(start[own + 1])):
            work[below[place]] = value[place]
        item = _signed(factor.row_start[own])
        while item < factor.row_start[own + 1]:
            first, after = _signed(factor.row_column[item]), _signed(factor.row_place[item]) + 1
            last, count = min(_signed(factor.block_end[first]), own), start[first + 1] - after
            for column in range(first, last):
                entry = value[factor.row_place[item + column - first]]
                work[column] = entry * factor.pivot[column]
                pivot -= entry * work[column]
            item += last - first
            if last - first < _NARROW:
                for column in range(first, last):
                    end, weight = np.uint64(start[column + 1]), work[column]
                    for place in range(end - np.uint64(count), end):
                        work[below[place]] -= weight * value[place]
                continue
            _add_tails(factor, first, last, count, work)
            rows = below[after:]
            for index in range(count):
                work[rows[index]] -= factor.dense[index]
        if not pivot > _LOST * abs(diagonal):
            if not insists:
                return False
            pivot = max(1e-9 * abs(diagonal), 1e-3)
        factor.pivot[own] = pivot
        for place in range(np.uint64(start[own]), np.uint64(start[own + 1])):
            value[place] = work[below[place]] / pivot
    return True


@vector_kernel
def solve(factor: Factor, vector: Floats) -> None:
    """In place."""
    (start, below, value), first = factor.columns, 0
    while first < len(vector):
        last = _signed(factor.block_end[first])
        count = (_signed(start[last]) - start[last - 1]) * (last - first >= _NARROW)
        for column in range(first, last):
            carried = vector[column]
            for place in range(np.uint64(start[column]), np.uint64(start[column + 1] - count)):
                vector[below[place]] -= value[place] * carried
        if count:
            _add_tails(factor, first, last, count, vector)
            rows = below[start[last - 1] :]
            for index in range(count):
                vector[rows[index]] -= factor.dense[index]
        first = last
    count = 0
    for column in range(len(vector) - 1, -1, -1):
        end = _signed(start[column + 1])
        if factor.block_end[column] == column + 1:
            is_wide = column >= _NARROW - 1 and factor.block_end[column + 1 - _NARROW] == column + 1
            count, rows = (end - start[column]) * is_wide, below[start[column] :]
            for index in range(count):
                factor.dense[index] = vector[rows[index]]
        total, tail = vector[column] / factor.pivot[column], value[end - count : end]
        for place in range(np.uint64(start[column]), np.uint64(end - count)):
            total -= value[place] * vector[below[place]]
        for index in range(len(tail)):
            total -= tail[index] * factor.dense[index]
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
