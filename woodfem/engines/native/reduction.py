"""Fewer unknowns for a large model: a few shapes for each sheet, and a few nodes for each member.

Every freedom is still a sum of the unknowns, so stresses and member forces follow as usual.
"""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from scipy import linalg, sparse
from scipy.sparse import csgraph
from scipy.sparse.linalg import splu

from woodfem.core.arrays import Flags, Floats, Indices
from woodfem.model.model import Model
from woodfem.model.roles import Role

# Shapes for a rectangular sheet, and for one that has been cut.
_PLAIN_SHAPES, _CUT_SHAPES = 12, 32
# The same for a sheet that is held by a few springs in each row of nails.
_SHAPES_IN_ROWS = 4, 8
# Members keep a node in every square of this size, in mm.
_SPACING = 600.0

Block = tuple[Indices, Indices, Floats]
"""Some equations, the unknowns that they follow, and the matrix between the two."""


def _kept_nodes(model: Model) -> Flags:
    """Those with loads, masses, supports or joints, and some more along each member."""
    nodes, table, beams = model.nodes, model.connectors, model.beams
    kept = np.asarray(nodes.held.any(axis=1) | nodes.mass.any(axis=1) | (nodes.weight != 0))
    joined = np.delete(table.nodes, table.nailing(), axis=0).ravel()
    kept[model.control] = kept[joined[nodes.rotates[joined]]] = True
    leaders = nodes.leader[joined]
    kept[leaders[leaders >= 0]] = True
    ends = beams.nodes[~beams.is_arm]
    kept[:] |= np.bincount(ends.ravel(), minlength=len(kept)) == 1
    squares = np.floor(model.points[ends] / _SPACING + 1e-6)
    kept[ends[(squares[:, 0] != squares[:, 1]).any(axis=1), 1]] = True
    return kept


def _groups(stiffness: Any, chosen: Flags) -> list[Indices]:
    """The chosen equations, in groups that no element joins to each other."""
    equations = np.flatnonzero(chosen)
    _, labels = csgraph.connected_components(stiffness[equations][:, equations], directed=False)
    order = np.argsort(labels, kind="stable")
    return (
        np.split(equations[order], np.flatnonzero(np.diff(labels[order])) + 1) if len(order) else []
    )


def _rows(stiffness: Any, group: Indices) -> tuple[Indices, Floats]:
    """The columns in which some rows have entries, and those rows as a dense matrix."""
    starts, counts = stiffness.indptr[group], stiffness.indptr[group + 1] - stiffness.indptr[group]
    places = np.repeat(starts - np.cumsum(counts) + counts, counts) + np.arange(counts.sum())
    columns, column = np.unique(stiffness.indices[places], return_inverse=True)
    dense = np.zeros((len(group), len(columns)))
    dense[np.repeat(np.arange(len(group)), counts), column] = stiffness.data[places]
    return columns, dense


def _members(stiffness: Any, chosen: Flags) -> Iterator[Block]:
    """Between its kept nodes, a member bends as if nothing else loaded it (Guyan, 1965)."""
    for group in _groups(stiffness, chosen):
        columns, rows = _rows(stiffness, group)
        own = chosen[columns]
        yield group, columns[~own], np.asarray(-np.linalg.solve(rows[:, own], rows[:, ~own]), float)


def _shapes(matrix: Floats, is_sprung: Flags, shear: Floats, count: int) -> Floats:
    """The softest shapes at the springs, of which three are rigid, and pure shear."""
    inner = -np.linalg.solve(matrix[~is_sprung][:, ~is_sprung], matrix[~is_sprung][:, is_sprung])
    condensed = matrix[is_sprung][:, is_sprung] + matrix[is_sprung][:, ~is_sprung] @ inner
    softest = np.linalg.eigh(condensed)[1][:, : count - 1]
    shapes = np.zeros((len(matrix), min(count, is_sprung.sum())))
    basis = linalg.qr(np.column_stack([softest, shear[is_sprung]]), mode="economic")[0]
    # Scaled so that a unit of each moves the nails by about a millimetre, as a unit of a node does.
    shapes[is_sprung] = basis * is_sprung.sum() ** 0.5
    shapes[~is_sprung] = inner @ shapes[is_sprung]
    return shapes


def _sheets(
    model: Model, stiffness: Any, node: Indices, freedom: Indices, is_kept: Flags
) -> Iterator[tuple[Indices, Floats]]:
    """The equations and the shapes of each sheet that is held by springs alone, mostly nails."""
    table, membranes = model.connectors, model.membranes.nodes
    is_sprung, is_nailed = (
        np.isin(node, table.nodes),
        np.isin(node, table.nodes[table.nailing()]),
    )
    in_rows = np.isin(node, table.nodes[table.of(Role.NAIL_ROW)])
    in_triangle = np.isin(node, membranes[membranes[:, 3] < 0])
    known: dict[bytes, Floats] = {}
    for group in _groups(stiffness, ~model.nodes.rotates[node]):
        columns, matrix = _rows(stiffness, group)
        if (
            is_kept[group].any()
            or len(columns) > len(group)
            or (is_nailed[group].sum() <= _CUT_SHAPES and not in_rows[group].any())
        ):
            continue
        points = model.points[node[group]] - model.points[node[group]].mean(axis=0)
        marks = points.round(3) + 0.0, is_sprung[group], matrix.diagonal().astype(np.float32)
        if (key := b"".join(each.tobytes() for each in marks)) not in known:
            is_even = not np.ptp(np.unique(marks[0][:, 0], return_counts=True)[1])
            plain, cut = _SHAPES_IN_ROWS if in_rows[group].any() else (_PLAIN_SHAPES, _CUT_SHAPES)
            count = plain if is_even and not in_triangle[group].any() else cut
            shear = points[np.arange(len(group)), 1 - freedom[group]]
            known[key] = _shapes(matrix, is_sprung[group], shear, count)
        yield group, known[key]


def reduced(model: Model, elements: Any, spread: Any) -> Any:
    """`spread` takes the unknowns to every freedom, and this does so from fewer of them."""
    stiffness, (freedoms, equations) = (
        sparse.csr_array(spread.T @ elements @ spread),
        spread.tocoo().coords,
    )
    is_own = model.nodes.leader[freedoms // 3] < 0
    node, freedom = np.divmod(freedoms[is_own][equations[is_own].argsort()], 3)
    is_kept, is_frame, size = _kept_nodes(model)[node], model.nodes.rotates[node], len(node)
    blocks = list(_members(stiffness, is_frame & ~is_kept))
    for group, shapes in _sheets(model, stiffness, node, freedom, is_kept):
        blocks.append((group, size + np.arange(shapes.shape[1]), shapes))
        size += shapes.shape[1]
    kept = np.setdiff1d(np.arange(len(node)), np.concatenate([[], *(each[0] for each in blocks)]))
    rows = np.concatenate([kept, *(np.repeat(group, len(to)) for group, to, _ in blocks)])
    columns = np.concatenate([kept, *(np.tile(to, len(group)) for group, to, _ in blocks)])
    values = np.concatenate([np.ones(len(kept)), *(each.ravel() for _, _, each in blocks)])
    matters = np.abs(values) > 1e-13
    used, columns = np.unique(columns[matters], return_inverse=True)
    return spread @ sparse.csr_array(
        (values[matters], (rows[matters], columns)), (len(node), len(used))
    )


def local_bending(model: Model, elements: Any, whole: Any) -> Callable[[Floats], Floats]:
    """What the members would move between their kept nodes, under the forces that act there.

    Without it, a nail's force would be missing from the member and from the support beside it.
    """
    is_condensed = np.repeat(model.nodes.rotates & ~_kept_nodes(model), 3)
    own = whole[:, np.unique(whole[is_condensed].indices)]
    if not own.shape[1]:
        return np.zeros_like
    factor = splu(sparse.csc_array(own.T @ elements @ own))
    return lambda forces: own @ factor.solve(own.T @ forces)
