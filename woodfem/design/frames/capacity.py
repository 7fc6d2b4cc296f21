"""The storey shears that a frame can carry: HOWTEC (1999), chapter 1, section 6."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from woodfem.core.errors import InputError, located
from woodfem.design.components.panels import LaidOut
from woodfem.design.frames.equilibrium import EquivalentFrame
from woodfem.elements.catalogue import LawBook
from woodfem.parts.walls.layout import lay_out_wall
from woodfem.structures import sheathed_wall
from woodfem.structures.base import file_of
from woodfem.structures.sheathed_wall import SheathedWall

Row = dict[str, Any]
ASSUMPTIONS = [
    "This is a lower-bound plastic analysis of mean strengths, and no design value.",
    "Every part is taken to hold its strength, though a buckled brace can break before that.",
    "The timber is assumed to be as strong as ungraded sugi, at 1.1 times its reference strengths.",
    "The sill is taken as fixed. P-delta, the moments of joints and the bending of posts are left "
    "out, and so are straps, mud and nuki. Hold-downs act on the centre lines of their posts.",
]


def _most(frame: EquivalentFrame, storey: int) -> tuple[float, list[str]]:
    if not (found := frame.program.maximise(frame.shears[storey - 1])):
        raise InputError("the frame cannot carry it even at rest. Lower it.", "vertical_load")
    return found


def _tie_shears(frame: EquivalentFrame, floor_load: float) -> None:
    """A storey's shear is that of the one above, and a load of up to `floor_load` between them."""
    for index, (lower, upper) in enumerate(pairwise(frame.shears)):
        load = frame.program.unknown(0.0, floor_load, "the storey below can carry no more")
        for unknown, factor in ((lower, -1.0), (upper, 1.0), (load, 1.0)):
            frame.program.add(("floor", index), unknown, factor)


def _storeys(frame: EquivalentFrame) -> Iterator[Row]:
    """From the top down, each takes all that it can, and keeps it while those below are loaded."""
    _tie_shears(frame, float("inf"))
    for storey in range(len(frame.shears), 0, -1):
        shear, mechanism = _most(frame, storey)
        # A little slack keeps its own limits out of the mechanisms of the storeys below.
        frame.program.bounds[frame.shears[storey - 1]] = (shear * (1 - 1e-5), shear)
        yield {"storey": storey, "shear_N": shear, "mechanism": mechanism}


def frame_capacity(wall: SheathedWall) -> list[Row]:
    """A lower-bound plastic analysis, for a push towards higher x and for a pull.

    Each row has `storeys`, with a load on every floor as in the report, and `top_load`, with one on
    the top beam alone as in a test. Both give `shear_N` and the `mechanism`: the limits that are
    reached, the one that does most work first. The sill is taken as fixed, and P-delta is left out.
    """
    rows = []
    laws = LawBook(wall.laws, lambda _: None)
    with located(file=file_of(wall)):
        sheathed_wall.generate(wall, {})  # It refuses hardware and loads that stand nowhere.
        panel = LaidOut(lay_out_wall(wall), laws)
        wall = wall.model_copy(update={"hold_downs": panel.keys.hold_downs})
        for direction, sense in (("push", 1), ("pull", -1)):
            storeys = list(_storeys(EquivalentFrame(wall, panel, laws, sense)))[::-1]
            _tie_shears(frame := EquivalentFrame(wall, panel, laws, sense), 0.0)
            shear, mechanism = _most(frame, 1)
            top_load = {"shear_N": shear, "mechanism": [m for m in mechanism if "below" not in m]}
            rows.append({"direction": direction, "storeys": storeys, "top_load": top_load})
    return rows
