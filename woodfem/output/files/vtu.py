"""Writes the frames of one mesh as VTU files. What all of them share is compressed only once."""

import zlib
from base64 import b64encode
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from woodfem.core.arrays import Indices

Array = NDArray[Any]
_CELL_TYPES = {"vertex": 1, "line": 3, "triangle": 5, "quad": 9}


def rounded(values: Array, bits: int) -> NDArray[np.float32]:
    """With only so many binary digits. The zeros that follow take no room once compressed."""
    dropped = 24 - bits
    raw = np.ascontiguousarray(values, dtype=np.float32).view(np.uint32)
    return ((raw + np.uint32(1 << dropped - 1)) >> dropped << dropped).view(np.float32)


def _element(name: str, values: Array, level: int) -> str:
    kind = {"f": "Float", "i": "Int", "u": "UInt"}[values.dtype.kind] + str(8 * values.itemsize)
    raw = values.astype(values.dtype.newbyteorder("<")).tobytes()
    body = zlib.compress(raw, level)
    header = np.array([1, len(raw), len(raw), len(body)], dtype="<u4").tobytes()
    components = f' NumberOfComponents="{values.shape[1]}"' if values.ndim > 1 else ""
    content = (b64encode(header) + b64encode(body)).decode()
    return (
        f'<DataArray type="{kind}" Name="{name}"{components} format="binary">{content}</DataArray>'
    )


class Grid:
    def __init__(
        self, points: Array, cells: Sequence[tuple[str, Indices]], labels: Mapping[str, Array]
    ) -> None:
        """`labels` are the cell arrays that never change. The first is the active one."""
        counts = [len(nodes) for _, nodes in cells]
        arrays = {
            "connectivity": np.concatenate([nodes.ravel() for _, nodes in cells]).astype(np.int32),
            "offsets": np.repeat([n.shape[1] for _, n in cells], counts).cumsum(dtype=np.int32),
            "types": np.repeat([_CELL_TYPES[kind] for kind, _ in cells], counts).astype(np.uint8),
        }
        self._piece = f'NumberOfPoints="{len(points)}" NumberOfCells="{sum(counts)}"'
        self._points = [_element("Points", points, 6)]
        self._cells = [_element(name, values, 6) for name, values in arrays.items()]
        self._labels = [_element(name, values, 6) for name, values in labels.items()]
        self._active = next(iter(labels))

    def write(self, path: Path, displacement: Array, cell_data: Mapping[str, Array]) -> None:
        sections = {
            "Points": self._points,
            "Cells": self._cells,
            # Warp By Vector looks for the active vectors.
            'PointData Vectors="displacement"': [_element("displacement", displacement, 2)],
            f'CellData Scalars="{self._active}"': self._labels
            + [_element(name, values, 2) for name, values in cell_data.items()],
        }
        lines = [
            '<?xml version="1.0"?>',
            '<VTKFile type="UnstructuredGrid" version="0.1" byte_order="LittleEndian" '
            'compressor="vtkZLibDataCompressor">',
            f"<UnstructuredGrid><Piece {self._piece}>",
        ]
        for tag, arrays in sections.items():
            lines += [f"<{tag}>", *arrays, f"</{tag.split()[0]}>"]
        path.write_bytes("\n".join([*lines, "</Piece></UnstructuredGrid></VTKFile>\n"]).encode())
