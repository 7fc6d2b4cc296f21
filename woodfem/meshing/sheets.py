"""An unstructured mesh from gmsh, for sheets with cut-outs or irregular nailing."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from woodfem.core.arrays import Floats
from woodfem.meshing.grid import Mesh, grid_mesh, refuse_too_fine
from woodfem.meshing.region import Region

# gmsh has one global state.
_ONE_AT_A_TIME = threading.Lock()


class _GmshUnavailableError(Exception):
    """gmsh is missing, or one of the system libraries that it loads."""


@contextmanager
def _scratch_model(options: dict[str, float]) -> Iterator[Any]:
    """gmsh on a model of our own, leaving a session of the user's as it was."""
    try:
        import gmsh

        in_use = gmsh.isInitialized()
    except (ImportError, OSError, AttributeError) as error:
        raise _GmshUnavailableError(str(error)) from None
    if not in_use:
        gmsh.initialize(readConfigFiles=False, interruptible=False)
    current = gmsh.model.getCurrent()
    saved = {name: gmsh.option.getNumber(name) for name in options}
    try:
        for name, value in options.items():
            gmsh.option.setNumber(name, value)
        gmsh.model.add("woodfem")
        yield gmsh
    finally:
        gmsh.model.remove()
        if in_use:
            gmsh.model.setCurrent(current)
            for name, value in saved.items():
                gmsh.option.setNumber(name, value)
        else:
            gmsh.finalize()


def _triangles(region: Region, points: Floats, size: float) -> Mesh:
    from scipy.spatial import KDTree

    refuse_too_fine(region, size)
    options = {
        "General.Terminal": 0,
        "Mesh.MeshSizeMax": size,
        "Mesh.MeshSizeMin": 0,
        "Mesh.MeshSizeExtendFromBoundary": 0,
        "Mesh.ElementOrder": 1,
        "Mesh.RecombineAll": 0,
    }
    with _scratch_model(options) as gmsh:
        shapes = gmsh.model.occ

        def rectangle(left: float, right: float, bottom: float, top: float) -> tuple[int, int]:
            return 2, shapes.addRectangle(left, bottom, 0, right - left, top - bottom)

        surfaces = [rectangle(*region.bounds)]
        if holes := [rectangle(*hole) for hole in region.cells(filled=False)]:
            surfaces, _ = shapes.cut(surfaces, holes)
        if len(points):
            shapes.fragment(surfaces, [(0, shapes.addPoint(x, y, 0)) for x, y in points])
        shapes.synchronize()
        gmsh.model.mesh.generate(2)
        tags, coordinates, _ = gmsh.model.mesh.getNodes()
        _, corners = gmsh.model.mesh.getElementsByType(2)
    used, cells = np.unique(corners, return_inverse=True)
    order = np.argsort(tags)
    nodes = coordinates.reshape(-1, 3)[order[np.searchsorted(tags[order], used)], :2]
    cells = cells.reshape(-1, 3)
    clockwise = np.linalg.det(nodes[cells[:, 1:]] - nodes[cells[:, :1]]) < 0
    cells[clockwise] = cells[clockwise, ::-1]
    return Mesh(nodes, cells, np.asarray(KDTree(nodes).query(points)[1]))


def unstructured_mesh(
    region: Region, points: Floats, size: float, warn: Callable[[str], None]
) -> Mesh:
    """Triangles with a node at each point, or else a grid where gmsh cannot be loaded."""
    try:
        with _ONE_AT_A_TIME:
            return _triangles(region, points, size)
    except _GmshUnavailableError as error:
        warn(
            f"gmsh cannot be loaded ({error}), so a grid is used in place of its mesh. "
            "That moves the answer by little."
        )
        return grid_mesh(region, points, np.zeros(len(points), dtype=bool), size)
