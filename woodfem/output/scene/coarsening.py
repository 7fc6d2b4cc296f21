"""Makes a few large shapes of many small elements, so that a building is quick to draw."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from woodfem.core.arrays import Floats, Indices

# A place between two nodes: the first, the second, and its share of the way.
Between = tuple[int, int, float]


def free_edges(corners: Indices) -> Indices:
    """The element edges that only one element has. A triangle repeats one of its corners."""
    edges = np.sort(np.stack([corners, np.roll(corners, -1, axis=1)], axis=-1).reshape(-1, 2))
    size = int(corners.max(initial=0)) + 1
    keys, count = np.unique(edges[edges[:, 0] != edges[:, 1]] @ [size, 1], return_counts=True)
    return np.column_stack(np.divmod(keys[count == 1], size))


def joined(pairs: Indices, count: int) -> Indices:
    """A label for each of `count` items, which is the same for those that pairs link."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    links = coo_array((np.ones(len(pairs), dtype=bool), tuple(pairs.T)), shape=(count, count))
    return np.asarray(connected_components(links, directed=False)[1], dtype=np.int64)


def grouped(labels: Indices) -> list[Indices]:
    """The items that have each label, from the lowest label up."""
    order = np.argsort(labels, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(labels[order])) + 1) if len(labels) else []


def straight_runs(
    edges: Indices, position: Floats, kinds: Indices | None = None, longest: float = np.inf
) -> tuple[Indices, Indices]:
    """Joins edges of one kind that continue each other, up to about the longest length.

    Returns the two nodes of each run, and one of the edges that it stands for.
    """
    along = position[edges[:, 1]] - position[edges[:, 0]]
    along /= np.linalg.norm(along, axis=1, keepdims=True).clip(min=1e-9)
    runs: list[tuple[int, int]] = []
    ends = edges.ravel()
    samples = []
    kinds = np.zeros(len(edges), dtype=np.int64) if kinds is None else kinds
    order = np.lexsort((kinds.repeat(2), ends))
    one = order[:-1] // 2
    other = order[1:] // 2
    continues = (np.diff(ends[order]) == 0) & (kinds[one] == kinds[other])
    continues &= np.abs((along[one] * along[other]).sum(axis=1)) > 1 - 1e-6
    for run in grouped(joined(np.column_stack([one, other])[continues], len(edges))):
        nodes = edges[run].ravel()
        distance = position[nodes] @ along[run[0]]
        pieces = max(1, round(np.ptp(distance) / longest))
        marks = np.linspace(distance.min(), distance.max(), pieces + 1)
        kept = dict.fromkeys(nodes[np.abs(distance - marks[:, None]).argmin(axis=1)].tolist())
        runs += pairwise(kept)
        samples += [run[0]] * (len(kept) - 1)
    return np.array(runs, dtype=np.int64).reshape(-1, 2), np.array(samples, dtype=np.int64)


def trapezoids(edges: Indices, position: Floats) -> Iterator[list[Between]]:
    """Fills any flat outline, holes and all, with strips that run along its longest edge."""
    ends = position[edges] - position[edges[0, 0]]
    sides = ends[:, 1] - ends[:, 0]
    along = sides[np.linalg.norm(sides, axis=1).argmax()]
    along = along / np.linalg.norm(along)
    sideways = sides - np.outer(sides @ along, along)
    across = sideways[np.linalg.norm(sideways, axis=1).argmax()]
    u = ends @ along
    v = (ends @ across / np.linalg.norm(across)).round(1)
    for low, high in pairwise(np.unique(v).tolist()):
        cut = np.flatnonzero((v.min(axis=1) <= low) & (v.max(axis=1) >= high))
        shares = (np.array([low, high]) - v[cut, :1]) / np.diff(v[cut])
        order = np.argsort(u[cut, 0] + shares.mean(axis=1) * (u[cut, 1] - u[cut, 0]))
        for left, right in zip(order[::2], order[1::2], strict=False):
            yield [
                (int(edges[cut[side], 0]), int(edges[cut[side], 1]), float(shares[side, level]))
                for side, level in ((left, 0), (right, 0), (right, 1), (left, 1))
            ]
