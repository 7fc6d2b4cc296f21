"""A floor on joists, which is a sheathed panel lying down."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from woodfem.core.description import OneOrMore
from woodfem.core.errors import InputError
from woodfem.core.limits import within_limit
from woodfem.core.units import Size
from woodfem.elements.joints import JointOrName
from woodfem.meshing.region import cuts
from woodfem.model.builder import ModelBuilder
from woodfem.parts.shapes import Box
from woodfem.parts.sheathed.frame import (
    Beam,
    Blocking,
    Frame,
    Lintels,
    Section,
    Sill,
    Timber,
    Uprights,
)
from woodfem.parts.sheathed.keys import Nailed, Panel
from woodfem.parts.sheathed.panel import SheathedPanel
from woodfem.parts.sheathed.sheathing import Sheathing

_WORDS = {"sill": "front rim", "top beam": "back rim", "post": "end joist", "stud": "joist"}
_WORDS |= {"lintel": "header"}
_KEYS = {"frame.posts": "rims", "frame.studs": "joists", "frame.blocking": "blocking"}
_KEYS |= {"frame.E": "joists.E", "frame.joints": "joints", "frame": "joists"}


class Joists(Timber):
    """The joists. Their timber serves for every member that gives none of its own."""

    section: Section
    """The section is [width, depth], or lumber such as "2x10". The sheets are nailed to the
    width."""
    spacing: Annotated[Size, Field(ge=100)]
    """The joists lie this far apart."""


class Joisted(Timber):
    """Keys of any floor of sheets on joists."""

    joists: Joists
    """This table gives the section and the spacing of the joists."""
    rims: Beam | None = None
    """These members lie along the four edges, and act as its chords. By default they are joists."""
    blocking: Beam | None = None
    """These members lie between the joists, under every edge of a sheet. Without them it is
    unblocked."""
    joints: JointOrName = "pinned"
    """This joint is used wherever one member ends on another."""
    sheathing: Annotated[OneOrMore[Sheathing], Field(min_length=1)]
    """This describes the sheets and their nails. Their length runs across the joists, unless `laid`
    is given."""

    def _timber(self) -> dict[str, Any]:
        """The keys of the timber that serves for every member which gives none of its own."""
        return {key: getattr(self.joists, key) or getattr(self, key) for key in Timber.model_fields}

    def _assumed(self) -> Iterable[str]:
        return self._defaulted(
            blocking="The floor is unblocked, so sheet edges between joists have no nails.",
            rims="The chords have the section of the joists, and no splices.",
            joints="Joists are pinned to the rims, and do not roll.",
        )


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
