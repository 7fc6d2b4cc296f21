"""Lays out the members of a frame, around its openings."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations, pairwise

import numpy as np

from woodfem.core.errors import InputError
from woodfem.core.limits import within_limit
from woodfem.meshing.framing import Member
from woodfem.meshing.region import TOLERANCE, Line, Rectangle, without
from woodfem.model.builder import ModelBuilder
from woodfem.parts.framing.keys import Beam, Framed, Lintels
from woodfem.parts.shapes import rectangle


@dataclass(frozen=True)
class Origin:
    """The table that a member comes from, and its key in the file."""

    table: Beam
    key: str


_Upright = tuple[str, float, Origin]
_Piece = tuple[str, Line, Origin]


def _same(first: float, second: float) -> bool:
    return abs(first - second) <= TOLERANCE


def refuse_outside(value: float, low: float, high: float, what: str, key: str) -> None:
    if not low - TOLERANCE <= value <= high + TOLERANCE:
        raise InputError(
            f"{value:g} mm is outside {what}, which runs from {low + 0:g} to {high:g}. Move it.",
            key,
        )


def refuse_overlapping(openings: Sequence[Rectangle]) -> None:
    for (first, one), (second, other) in combinations(enumerate(openings, start=1), 2):
        if one.overlaps(other):
            raise InputError(f"overlaps opening {first}. Move one of them.", f"openings[{second}]")


def opening_rectangles(wall: Framed) -> list[Rectangle]:
    openings = [rectangle(opening) for opening in wall.openings]
    for number, opening in enumerate(wall.openings, start=1):
        for axis, span, size in (("x", opening.x, wall.length), ("y", opening.y, wall.height)):
            for value in span:
                refuse_outside(value, 0, size, "the wall", f"openings[{number}].{axis}")
        if any(opening.y[0] + TOLERANCE < y < opening.y[1] - TOLERANCE for y in levels(wall)):
            raise InputError(
                "a floor beam runs through it. Give one for each storey.", f"openings[{number}].y"
            )
    refuse_overlapping(openings)
    return openings


def levels(wall: Framed) -> list[float]:
    """The y of the sill, each floor beam and the top beam."""
    heights = [0.0, *sorted(y for table in wall.frame.floor_beams for y in table.at), wall.height]
    if np.diff(heights).min() < 100:
        raise InputError(
            "must lie between the sill and the top beam, well apart.", "frame.floor_beams.at"
        )
    return heights


def _origins(wall: Framed, name: str) -> Iterator[Origin]:
    tables = getattr(wall.frame, name)
    for number, table in enumerate(tables, start=1):
        yield Origin(table, f"frame.{name}" + (f"[{number}]" if len(tables) > 1 else ""))


def _clash(placed: list[_Upright], x: float, origin: Origin) -> tuple[str, float] | None:
    """An upright that one more at x would overlap. Side by side, as doubled studs are, is fine."""
    for kind, other, its in placed:
        if abs(other - x) < (origin.table.section[0] + its.table.section[0]) / 2 - TOLERANCE:
            return kind, other
    return None


def _is_inside(x: float, opening: Rectangle) -> bool:
    return opening.left + TOLERANCE < x < opening.right - TOLERANCE


def _upright_positions(
    wall: Framed, storey: int, openings: dict[int, Rectangle], builder: ModelBuilder
) -> list[_Upright]:
    """Posts and studs before any is cut: those listed, then jambs, then those spaced between."""
    frame = wall.frame
    listed: list[_Upright] = []
    spaced: list[_Upright] = []
    for kind, tables in (("post", frame.posts), ("stud", frame.studs)):
        for table, origin in zip(tables, _origins(wall, f"{kind}s"), strict=True):
            if max(table.storeys, default=1) >= len(levels(wall)):
                raise InputError(
                    "there is no such storey. Add floor_beams.", f"{origin.key}.storeys"
                )
            if table.storeys and storey not in table.storeys:
                continue
            for x in table.at:
                refuse_outside(x, 0, wall.length, "the wall", f"{origin.key}.at")
                if clash := _clash(listed, x, origin):
                    problem = "there is a {} at x = {:g} already. Move or remove one of the two."
                    raise InputError(problem.format(*clash), f"{origin.key}.at")
                listed.append((kind, x, origin))
            if table.spacing:
                within_limit("members", wall.length / table.spacing, "Check the unit.", origin.key)
                positions = [0.0, wall.length, *np.arange(0, wall.length, table.spacing).tolist()]
                spaced += [(kind, x, origin) for x in positions]
    # A spaced post comes before a jamb, which comes before a spaced stud.
    placed = _filled(listed, [each for each in spaced if each[0] == "post"], [*openings.values()])
    wants_post = frame.construction == "post-and-beam"
    jamb = "post" if (wants_post and frame.posts) or not frame.studs else "stud"
    for number, x in ((n, x) for n, opening in openings.items() for x in opening[:2]):
        if any(_same(x, other) for _, other, _ in placed):
            continue
        origin = next(_origins(wall, f"{jamb}s"))
        planned = next((each for each in spaced if _same(x, each[1])), None)
        if clash := _clash(placed, x, planned[2] if planned else origin):
            raise InputError(
                "a jamb at x = {:g} would overlap the {} at x = {:g}. Openings are measured "
                "between the centre lines of the members around them.".format(x, *clash),
                f"openings[{number}].x",
            )
        placed.append(planned or (jamb, x, origin))
        if not planned:
            builder.assume(f"A {jamb} is added at x = {x:g}, beside an opening.")
    return _filled(placed, [each for each in spaced if each[0] == "stud"], [])


def _filled(placed: list[_Upright], more: list[_Upright], avoid: list[Rectangle]) -> list[_Upright]:
    placed = list(placed)
    for kind, x, origin in more:
        if not _clash(placed, x, origin) and not any(_is_inside(x, each) for each in avoid):
            placed.append((kind, x, origin))
    return placed


def _uprights(wall: Framed, openings: list[Rectangle], builder: ModelBuilder) -> list[_Piece]:
    pieces: list[_Piece] = []
    for storey, (bottom, top) in enumerate(pairwise(levels(wall)), start=1):
        band = Rectangle(0, wall.length, bottom, top)
        here = {n: each for n, each in enumerate(openings, start=1) if each.overlaps(band)}
        placed = _upright_positions(wall, storey, here, builder)
        if len(placed) < 2:
            raise InputError(f"storey {storey} needs two or more posts or studs.", "frame.posts")
        for kind, x, origin in sorted(placed, key=lambda upright: upright[1]):
            gaps = [(each.bottom, each.top) for each in here.values() if _is_inside(x, each)]
            if gaps and kind == "post":
                raise InputError(
                    f"the post at x = {x:g} stands inside an opening. Make it a stud, which is cut "
                    "short, or give two openings, one on each side of it.",
                    origin.key,
                )
            pieces += [(kind, line, origin) for line in without(Line(True, x, bottom, top), gaps)]
    return pieces


def _lintels(wall: Framed, openings: list[Rectangle], builder: ModelBuilder) -> list[_Piece]:
    frame = wall.frame
    table = frame.lintels or Lintels(section=(frame.studs or frame.posts)[0].section)
    lines: list[Line] = []
    for opening in sorted(openings, key=lambda each: each.left - each.right):  # The widest first.
        for y in (opening.top, opening.bottom):
            if not any(_same(y, level) for level in levels(wall)):
                shared = [(line.start, line.end) for line in lines if _same(line.at, y)]
                lines += without(Line(False, y, opening.left, opening.right), shared)
    if lines and not frame.lintels:
        builder.assume("Lintels are {:g} by {:g} mm, as the uprights.".format(*table.section))
    return [("lintel", line, Origin(table, "frame.lintels")) for line in lines]


def _blocking(wall: Framed, openings: list[Rectangle], uprights: list[_Piece]) -> list[_Piece]:
    pieces: list[_Piece] = []
    cut_at_studs = wall.frame.construction == "light-frame"
    for table, origin in zip(wall.frame.blocking, _origins(wall, "blocking"), strict=True):
        for y in table.at:
            taken = [*levels(wall), *(line.at for _, line, _ in pieces)]
            refuse_outside(y, 0, wall.height, "the wall", f"{origin.key}.at")
            if any(_same(y, other) for other in taken):
                raise InputError(f"there is a member at y = {y:g} already.", f"{origin.key}.at")
            standing = [(kind, line.at) for kind, line, _ in uprights if line.spans(y)]
            gaps = [(x, x) for kind, x in standing if kind == "post" or cut_at_studs]
            gaps += [each[:2] for each in openings if each.grown(TOLERANCE).contains(each.left, y)]
            row = Line(False, y, standing[0][1], standing[-1][1])
            pieces += [("blocking", line, origin) for line in without(row, gaps)]
    return pieces


def lay_out_members(
    wall: Framed, openings: list[Rectangle], builder: ModelBuilder, words: Mapping[str, str]
) -> dict[Member, Origin]:
    """`words` give other names to some kinds of member."""
    frame = wall.frame
    reach = (-frame.overhang, wall.length + frame.overhang)
    uprights = _uprights(wall, openings, builder)
    floors = [
        ("floor beam", Line(False, y, *reach), origin)
        for table, origin in zip(frame.floor_beams, _origins(wall, "floor_beams"), strict=True)
        for y in table.at
    ]
    pieces = [
        ("sill", Line(False, 0.0, *reach), Origin(frame.sill, "frame.sill")),
        *sorted(floors, key=lambda piece: piece[1].at),
        ("top beam", Line(False, wall.height, *reach), Origin(frame.top_beam, "frame.top_beam")),
        *uprights,
        *_lintels(wall, openings, builder),
        *_blocking(wall, openings, uprights),
    ]
    within_limit("members", len(pieces), "Model a shorter wall.", "frame")
    members = {}
    for kind, line, origin in pieces:
        word, is_one = words.get(kind, kind), kind in ("sill", "top beam")
        name = word if is_one else builder.next_name(word)
        group = word if is_one or kind == "blocking" else f"{word}s"
        members[Member(name, kind, line, origin.table.section[0], group)] = origin
    return members
