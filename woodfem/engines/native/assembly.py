"""A model as equations: a constant matrix, and the springs whose slopes are added to it."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from woodfem.core.arrays import Flags, Floats, Indices
from woodfem.elements.nails import coupled
from woodfem.engines.native.elements import Elements
from woodfem.engines.native.factor import Rows, compressed, ordering
from woodfem.engines.native.reduction import local_bending, reduced
from woodfem.model.behaviour import ALMOST_FREE
from woodfem.model.model import ROTATION, Model


def unknowns(model: Model, elements: Elements) -> Any:
    """The matrix that takes the unknowns to every freedom of every node."""
    return (
        reduced(model, elements.stiffness, _unreduced(model)) if model.reduce else _unreduced(model)
    )


def _unreduced(model: Model) -> Any:
    nodes, follows = model.nodes, model.nodes.leader >= 0
    is_free = ~nodes.held & ~follows[:, None]
    is_free[~nodes.rotates, ROTATION] = False
    equation = np.where(is_free, np.cumsum(is_free).reshape(-1, 3) - 1, -1)
    equation[follows, :ROTATION] = equation[nodes.leader[follows], :ROTATION]
    moves = np.flatnonzero(equation >= 0)
    entries = np.ones(len(moves)), (moves, equation.ravel()[moves])
    return sparse.csr_array(entries, (equation.size, int(is_free.sum())))


class Assembly:
    def __init__(self, model: Model, elements: Elements, spread: Any) -> None:
        self.model, self.elements, self.spread = model, elements, spread
        springs = model.springs
        self.stretching = model.stretching()
        self.prestrain = model.connectors.prestrain[springs.connector] * (springs.slot == 0)
        linear = model.by_spring(
            lambda law: law.material[1] if law.material[::2] == ("Elastic",) else 0
        )
        # The negative springs of P-delta must be left out at times, to find a way downhill.
        self.linear = np.where((linear > 0) & (self.prestrain == 0), linear, 0.0)
        """The stiffness of each spring that is part of the constant matrix."""

    @cached_property
    def local_bending(self) -> Callable[[Floats], Floats]:
        if not self.model.reduce:
            return np.zeros_like
        return local_bending(self.model, self.elements.stiffness, _unreduced(self.model))

    def stiffness(self, springs: Floats, of_nodes: Floats | None = None) -> Any:
        """Of the elements, and of the springs if they have these slopes. That of the elements is
        multiplied by any factor `of_nodes`, which must be the same all over each."""
        own = self.stretching.T @ sparse.diags_array(springs) @ self.stretching
        elements = self.elements.stiffness
        if of_nodes is not None:
            elements = sparse.diags_array(of_nodes.repeat(3)) @ elements
        return sparse.csr_array(self.spread.T @ (elements + own) @ self.spread)


class Equations(Assembly):
    """In an order that keeps the factor sparse. All matrices share one lower triangle."""

    def __init__(self, model: Model, elements: Elements, spread: Any) -> None:
        super().__init__(model, elements, spread)
        self.nonlinear: Flags = self.linear == 0
        self.is_paired = coupled(model)
        pairs = np.flatnonzero(self.is_paired)
        self.linear[np.r_[pairs, pairs + 1]] = ALMOST_FREE.stiffness
        size, links = self.spread.shape[1], abs(self.stretching)
        links = sparse.vstack([links, links[pairs] + links[pairs + 1]])
        pattern = abs(spread).T @ (abs(elements.stiffness) + links.T @ links) @ abs(spread)
        pattern = sparse.csr_array(pattern + pattern.T + sparse.eye_array(size))
        order = np.argsort(ordering(pattern))
        self.spread = self.spread[:, order]
        self._lower = sparse.tril(pattern[order][:, order], format="csr")
        self._lower.sort_indices()
        self._keys = self._key(*self._lower.tocoo().coords)
        self.deforming = sparse.csr_array(self.stretching @ self.spread)
        """From the unknowns to the deformation of each spring."""

    def _key(self, rows: Indices, columns: Indices) -> Indices:
        return rows.astype(np.int64) * int(self._lower.shape[0]) + columns

    def lower(self, matrix: Any | None = None) -> Rows:
        values = np.zeros(len(self._keys))
        if matrix is not None:
            entries = sparse.tril(matrix, format="coo")
            entries.eliminate_zeros()
            values[np.searchsorted(self._keys, self._key(*entries.coords))] = entries.data
        return compressed(self._lower)._replace(value=values)

    def _products(self, firsts: Indices, seconds: Indices) -> tuple[Indices, Indices, Floats]:
        """For pairs of springs: the pair, the place and the value of each entry in the triangle."""
        rows, counts = self.deforming, np.diff(self.deforming.indptr)
        sizes = counts[firsts] * counts[seconds]
        pair = np.repeat(np.arange(len(sizes)), sizes)
        within = np.arange(len(pair)) - np.r_[0, np.cumsum(sizes)][pair]
        first, second = np.divmod(within, counts[seconds][pair])
        first, second = first + rows.indptr[firsts][pair], second + rows.indptr[seconds][pair]
        is_lower = rows.indices[first] >= rows.indices[second]
        first, second = first[is_lower], second[is_lower]
        places = np.searchsorted(self._keys, self._key(rows.indices[first], rows.indices[second]))
        return pair[is_lower], places, rows.data[first] * rows.data[second]

    def scatter(self) -> Rows:
        """Where slopes go in the triangle, and with what factor. Each nonlinear spring has a row
        for its own slope, and then one for the slope that couples it to the next."""
        every, blocks = np.flatnonzero(self.nonlinear), []
        # In batches, since the working arrays are ten times the size of the answer.
        for springs in np.array_split(every, 1 + len(every) // 2000):
            pairs = springs[self.is_paired[springs]]
            firsts, seconds = np.r_[springs, pairs, pairs + 1], np.r_[springs, pairs + 1, pairs]
            coupling = 2 * np.searchsorted(springs, pairs) + 1
            pair, places, factors = self._products(firsts, seconds)
            row = np.r_[2 * np.arange(len(springs)), coupling, coupling][pair]
            entries = factors, (row.astype(np.int32), places.astype(np.int32))
            blocks.append(sparse.csr_array(entries, (2 * len(springs), len(self._keys))))
        return compressed(sparse.vstack(blocks, format="csr"))
