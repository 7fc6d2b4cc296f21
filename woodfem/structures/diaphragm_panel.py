"""A floor on joists, which is a sheathed panel lying down."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import numpy as np

from woodfem.core.errors import InputError
from woodfem.core.limits import within_limit
from woodfem.meshing.region import cuts
from woodfem.model.builder import ModelBuilder
from woodfem.parts.floors.keys import Joisted
from woodfem.parts.framing.keys import (
    Beam,
    Blocking,
    Frame,
    Lintels,
    Sill,
    Uprights,
)
from woodfem.parts.layers.keys import Nailed
from woodfem.parts.layers.sheathing import Sheathing
from woodfem.parts.shapes import Box
from woodfem.parts.walls.keys import Panel
from woodfem.parts.walls.panel import SheathedPanel

_WORDS = {"sill": "front rim", "top beam": "back rim", "post": "end joist", "stud": "joist"}
_WORDS |= {"lintel": "header"}
_KEYS = {"frame.posts": "rims", "frame.studs": "joists", "frame.blocking": "blocking"}
_KEYS |= {"frame.E": "joists.E", "frame.joints": "joints", "frame": "joists"}


@contextmanager
def in_floor_words() -> Iterator[None]:
    """Say a wall's complaints in the words of a floor."""
    try:
        yield
    except InputError as error:
        error.key = next(
            (new for old, new in _KEYS.items() if error.key.startswith(old)), error.key
        )
        for old, new in (_WORDS | {"wall": "floor"}).items():
            error.problem = re.sub(rf"\b{old}\b", new, error.problem)
        raise


def _sheet_edges(sheathing: Sequence[Sheathing], width: float) -> list[float]:
    edges = [y for each in sheathing for box in each.sheets for y in box.y]
    for each in (each for each in sheathing if each.sheet):
        assert each.sheet
        low, high = each.area.y if each.area else (0.0, width)
        step = each.sheet[each.laid == "upright"]
        within_limit("members", (high - low) / step, "Check the size of a sheet.", "sheathing")
        edges += cuts(low, high, np.arange(low, high, step), 2 * each.edge_distance + 10).tolist()
    rows: list[float] = cuts(0.0, width, edges)[1:-1].tolist()
    return rows


def floor_panel(
    builder: ModelBuilder,
    floor: Joisted,
    nailed: Nailed,
    length: float,
    width: float,
    openings: Sequence[Box],
) -> SheathedPanel:
    """Its joists run along the plane's second axis."""
    sheathing = [
        each.replace(
            laid=each.laid if "laid" in each.model_fields_set else "lying",
            unblocked=each.unblocked or not floor.blocking,
        )
        for each in floor.sheathing
    ]
    joist = Beam(section=floor.joists.section)
    rim, rows = dict(floor.rims or joist), _sheet_edges(sheathing, width)
    frame = Frame(
        **floor._timber(),
        construction="light-frame",
        joints=floor.joints,
        sill=Sill(**rim),
        top_beam=Beam(**rim),
        posts=(Uprights(**rim, at=(0.0, length)),),
        studs=(Uprights(**dict(joist), spacing=floor.joists.spacing),),
        lintels=Lintels(**dict(joist)),
        blocking=(Blocking(**dict(floor.blocking), at=tuple(rows)),)
        if floor.blocking and rows
        else (),
    )
    keys = Panel(
        length=length,
        height=width,
        frame=frame,
        sheathing=tuple(sheathing),
        openings=tuple(openings),
        mesh_size=nailed.mesh_size,
        seed=nailed.seed,
    )
    return SheathedPanel(builder, keys, _WORDS)
