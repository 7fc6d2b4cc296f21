"""Results as a ParaView time series, and models as mesh files."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING
from xml.etree import ElementTree

import numpy as np

from woodfem.analysis.result import Fields, ModalResult, Result, details_of
from woodfem.core.arrays import Floats, Indices
from woodfem.output.files.scripts import fill_template
from woodfem.output.files.vtu import Array, Grid, rounded
from woodfem.output.scene.frames import drawing_scale, peak_frame
from woodfem.output.scene.storeys import storeys_of

if TYPE_CHECKING:
    import meshio

PARTS = {"framing": 1, "sheets": 2, "nails": 3, "connectors": 4, "outlines": 5}
# Beyond this many nodes, values keep about four digits, which halves the size of the frames.
_MOST_EXACT_NODES = 20_000
_BITS = 12
Block = tuple[str, str, Indices, Indices]


def _blocks(fields: Fields) -> list[Block]:
    """For each block of cells: its part, its cell type, its rows in that part, and its nodes."""
    sheets = fields.sheets.nodes
    connectors = fields.connectors.nodes
    is_triangle = sheets[:, 3] < 0
    is_long = np.linalg.norm(np.diff(fields.nodes.position[connectors], axis=1), axis=(1, 2)) > 300
    shown = ~np.isin(np.arange(len(connectors)), fields.connectors.sets.get("P-delta", []))
    blocks = [
        ("nails", "vertex", None, fields.nails.nodes[:, 1:]),
        ("connectors", "vertex", shown & ~is_long, connectors[:, 1:]),
        ("connectors", "line", shown & is_long, connectors),
        ("framing", "line", None, fields.members.nodes),
        ("sheets", "triangle", is_triangle, sheets[:, :3]),
        ("sheets", "quad", ~is_triangle, sheets),
        ("outlines", "quad", None, fields.outlines),
    ]
    return [
        (part, cell_type, rows, nodes[rows])
        for part, cell_type, chosen, nodes in blocks
        if len(rows := np.arange(len(nodes)) if chosen is None else np.flatnonzero(chosen))
    ]


def _quantities(fields: Fields, frame: int) -> dict[str, tuple[str, Floats]]:
    """Each cell array, and the part that it belongs to. It is zero on the others."""
    members = fields.members
    sheets = fields.sheets
    nails = fields.nails
    connectors = fields.connectors
    start, end = members.moment[frame].T
    return {
        "axial_force_N": ("framing", members.axial[frame]),
        "shear_force_N": ("framing", members.shear[frame]),
        "moment_Nmm": ("framing", np.where(abs(start) >= abs(end), start, end)),
        "moment_at_start_Nmm": ("framing", start),
        "moment_at_end_Nmm": ("framing", end),
        "shear_stress_MPa": ("sheets", sheets.stress[frame, :, 2]),
        "stress_x_MPa": ("sheets", sheets.stress[frame, :, 0]),
        "stress_y_MPa": ("sheets", sheets.stress[frame, :, 1]),
        "shear_flow_N_per_mm": ("sheets", sheets.shear_flow[frame]),
        "nail_slip_mm": ("nails", np.hypot(*nails.slip[frame].T)),
        "nail_force_N": ("nails", np.hypot(*nails.force[frame].T)),
        "nail_energy_Nmm": ("nails", nails.energy[frame]),
        "connector_opening_mm": ("connectors", connectors.slip[frame, :, 0]),
        "connector_slip_mm": ("connectors", connectors.slip[frame, :, 1]),
        "connector_tension_N": ("connectors", connectors.force[frame, :, 0]),
        "connector_shear_N": ("connectors", connectors.force[frame, :, 1]),
        "connector_moment_Nmm": ("connectors", connectors.force[frame, :, 2]),
        "connector_energy_Nmm": ("connectors", connectors.energy[frame]),
    }


def _cell_data(fields: Fields, blocks: list[Block], frame: int) -> dict[str, list[Array]]:
    return {
        name: [
            (values[rows] if part == owner else np.zeros(len(rows))).astype(np.float32)
            for part, _, rows, _ in blocks
        ]
        for name, (owner, values) in _quantities(fields, frame).items()
    }


def _labels(
    fields: Fields, blocks: list[Block], heights: Sequence[float]
) -> dict[str, list[Array]]:
    labels = {"part": [np.full(len(rows), PARTS[part], np.int32) for part, _, rows, _ in blocks]}
    if fields.dimension == 3 and heights:
        storeys = vars(storeys_of(fields, heights))
        storeys = storeys | {"framing": storeys["members"]}
        labels["storey"] = [storeys[part][rows].astype(np.int32) for part, _, rows, _ in blocks]
    return labels


def as_mesh(
    fields: Fields, frame: int | None = None, storey_heights: Sequence[float] = ()
) -> "meshio.Mesh":
    """One frame, or the bare mesh."""
    import meshio

    blocks = _blocks(fields)
    cell_data = _labels(fields, blocks, storey_heights)
    point_data = {}
    if frame is not None:
        point_data["displacement"] = fields.nodes.displacement[frame]
        cell_data |= _cell_data(fields, blocks, frame)
    cells = [(cell_type, nodes) for _, cell_type, _, nodes in blocks]
    return meshio.Mesh(fields.nodes.position, cells, point_data, cell_data)


def _write_frames(fields: Fields, storey_heights: Sequence[float], folder: Path) -> None:
    blocks = _blocks(fields)
    is_large = len(fields.nodes.position) > _MOST_EXACT_NODES
    labels = _labels(fields, blocks, storey_heights)
    grid = Grid(
        fields.nodes.position.astype(np.float32 if is_large else np.float64),
        [(cell_type, nodes) for _, cell_type, _, nodes in blocks],
        {name: np.concatenate(values) for name, values in labels.items()},
    )
    for frame, step in enumerate(fields.steps):
        moved: Array = fields.nodes.displacement[frame]
        data = {name: np.concatenate(v) for name, v in _cell_data(fields, blocks, frame).items()}
        if is_large:
            # A nail's slip is a small difference of displacements, so those keep more.
            moved = rounded(moved, _BITS + 4)
            data = {name: rounded(values, _BITS) for name, values in data.items()}
        grid.write(folder / frame_file(step), moved, data)


def frame_file(step: int) -> str:
    return f"frames/step-{step:06d}.vtu"


def _view_script(result: Result, fields: Fields) -> str:
    is_mode = isinstance(result, ModalResult)
    frame = peak_frame(result, fields)
    looks: dict[str, object] = {"framing": [0.66, 0.47, 0.25], "outlines": [0.91, 0.86, 0.75]}
    looks |= {
        "sheets": "shear_flow_N_per_mm",
        "nails": "nail_slip_mm",
        "connectors": "connector_opening_mm",
    }
    if len(fields.nails.nodes):
        looks["connectors"] = [0.2, 0.25, 0.33]
    if is_mode:
        looks |= {"sheets": looks["outlines"], "nails": [0, 0, 0], "connectors": [0.12, 0.37, 0.55]}
    present = dict.fromkeys(part for part, *_ in _blocks(fields))
    count = len(details_of(result).storey_heights_mm) if fields.dimension == 3 else 0
    return fill_template(
        "view.py.txt",
        time=fields.steps[frame],
        scale=drawing_scale(result, fields.nodes.displacement[frame]),
        parts=[(PARTS[part], part, looks[part]) for part in present],
        storeys=list(range(1, count + 1)) if count > 1 else [None],
        sizes=(4, 9) if len(fields.nails.nodes) < 2000 else (3, 4),
        camera=([0, 0, 1], [0, 1, 0])
        if fields.dimension == 2
        else ([0.44, -0.82, 0.36], [0, 0, 1]),
    )


def write_paraview(result: Result, fields: Fields, folder: Path) -> None:
    """results.pvd, its frames and view.py. Time is the step, which is the row of curve.csv."""
    root = ElementTree.Element("VTKFile", type="Collection", version="0.1")
    collection = ElementTree.SubElement(root, "Collection")
    (folder / "frames").mkdir()
    _write_frames(fields, details_of(result).storey_heights_mm, folder)
    for step in fields.steps:
        ElementTree.SubElement(
            collection, "DataSet", timestep=str(step), part="0", file=frame_file(step)
        )
    ElementTree.indent(root)
    ElementTree.ElementTree(root).write(folder / "results.pvd", "utf-8", xml_declaration=True)
    (folder / "view.py").write_text(_view_script(result, fields), encoding="utf-8")
