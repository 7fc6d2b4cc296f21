"""Results as a ParaView time series, and models as mesh files."""

from pathlib import Path
from xml.etree import ElementTree

import meshio
import numpy as np

from woodfem.analysis.result import Fields
from woodfem.core.arrays import Floats, Indices

PARTS = {"framing": 1, "sheets": 2, "nails": 3, "connectors": 4, "outlines": 5}
FRAME_FOLDER = "frames"


def _blocks(fields: Fields) -> list[tuple[str, str, Indices, Indices]]:
    """For each block of cells: its part, its cell type, its rows in that part, and its nodes."""
    sheets, connectors = fields.sheets.nodes, fields.connectors.nodes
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
    members, sheets, nails, connectors = (
        fields.members,
        fields.sheets,
        fields.nails,
        fields.connectors,
    )
    return {
        "axial_force_N": ("framing", members.axial[frame]),
        "shear_force_N": ("framing", members.shear[frame]),
        "moment_Nmm": ("framing", members.moment[frame].mean(axis=1)),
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


def as_mesh(fields: Fields, frame: int | None = None) -> meshio.Mesh:
    """One frame, or the bare mesh."""
    blocks = _blocks(fields)
    cell_data = {"part": [np.full(len(rows), PARTS[part], np.int32) for part, _, rows, _ in blocks]}
    point_data = {}
    if frame is not None:
        point_data["displacement"] = fields.nodes.displacement[frame]
        for name, (owner, values) in _quantities(fields, frame).items():
            cell_data[name] = [
                (values[rows] if part == owner else np.zeros(len(rows))).astype(np.float32)
                for part, _, rows, _ in blocks
            ]
    cells = [(cell_type, nodes) for _, cell_type, _, nodes in blocks]
    return meshio.Mesh(fields.nodes.position, cells, point_data, cell_data)


def _write_frame(mesh: meshio.Mesh, path: Path) -> None:
    meshio.write(path, mesh, file_format="vtu")
    # meshio cannot mark arrays as active, and Warp By Vector looks for the active one.
    marked = path.read_bytes().replace(b"<PointData>", b'<PointData Vectors="displacement">')
    path.write_bytes(marked.replace(b"<CellData>", b'<CellData Scalars="part">'))


def write_paraview(fields: Fields, folder: Path) -> None:
    """results.pvd and its frames. Time is the step number, which is the row of curve.csv."""
    root = ElementTree.Element("VTKFile", type="Collection", version="0.1")
    collection = ElementTree.SubElement(root, "Collection")
    (folder / FRAME_FOLDER).mkdir()
    for frame, step in enumerate(fields.steps):
        file = f"{FRAME_FOLDER}/step-{step:06d}.vtu"
        _write_frame(as_mesh(fields, frame), folder / file)
        ElementTree.SubElement(collection, "DataSet", timestep=str(step), part="0", file=file)
    ElementTree.indent(root)
    ElementTree.ElementTree(root).write(folder / "results.pvd", "utf-8", xml_declaration=True)
