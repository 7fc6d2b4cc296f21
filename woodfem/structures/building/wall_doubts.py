"""Whether a column of a table of walls that is not used may still have said something of them."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

from woodfem.core.errors import InputError
from woodfem.structures.building.wall_columns import bare_name, is_of_openings
from woodfem.structures.building.wall_rows import WallRow
from woodfem.tabular.lengths import Lengths, says_none

Cells = list[tuple[WallRow, str]]
# Headings are matched whole, in lower case, without their spaces, signs and units.
_HARMLESS = re.compile(
    r"(?:wall|element|object|ifc|global|unique|type|line|family)?"
    r"(?:id|guid|uuid|handle|name|mark|no|number|layer|colou?r|linetype|lineweight|family|category|"
    r"grid(?:line)?|axis|room|zone|direction|orientation|angle|date|author|drawnby|rev(?:ision)?)"
    r"(?:id|name|no|number|index)?|"
    r"(?:レイヤー?|画層|色|線種|通り芯?|方向|方位|角度|部屋|室|日付|图层|颜色|轴线)(?:名|番号)?|"
    r"ebene|farbe|achse|raum|capa|calque|couleur"
)
_LENGTH = re.compile(r"(?:wall)?(?:length|len|l)|壁?長さ?|墙?长度?|länge|longitud|longueur")
_HEIGHT = re.compile(r"(?:wall|unconnected|store?y)?(?:height|h)|[壁階]?高[さ度]?|höhe|altura")
_THICKNESS = re.compile(r"(?:wall)?(?:thickness|width|t)|壁?厚[さみ度]?|dicke|espesor")
_AMOUNT = re.compile(r"(?:wall|gross|net)?(?:area|volume)|壁?[面体]積|fläche")
_UNITS = (1.0, 10.0, 25.4, 304.8, 1000.0)
"""In mm. Such a column may be in any of them without saying so."""
# These three are assumed.
_CORNER = 200.0
"""In mm. A program may measure a wall to the face of the next one."""
_CLEAR_HEIGHT = 0.2
"""The share by which all walls may differ from their storey, as when measured to the ceiling."""
_ALIKE = 1.1
"""Figures within this ratio of each other say the same."""


def _length_of(wall: WallRow) -> float:
    return math.dist(wall.keys["start"], wall.keys["end"])


def _figures(cells: Cells, size: float) -> list[float]:
    lengths = Lengths(cell for _, cell in cells)
    return [lengths.in_mm(cell, size) for _, cell in cells]


def _are_alike(figures: Sequence[float]) -> bool:
    return max(figures) <= _ALIKE * min(figures)


def _are_their_lengths(cells: Cells) -> bool:
    lengths = [_length_of(wall) for wall, _ in cells]
    return any(
        all(abs(a - b) <= _CORNER for a, b in zip(_figures(cells, size), lengths, strict=True))
        for size in _UNITS
    )


def _are_their_heights(cells: Cells, height: float) -> bool:
    return any(
        _are_alike(figures) and all(abs(each / height - 1) <= _CLEAR_HEIGHT for each in figures)
        for figures in (_figures(cells, size) for size in _UNITS)
    )


def _follow_from_types(cells: Cells, by_length: bool) -> bool:
    """Whether the walls of each type have one figure, or one for each unit of their length."""
    by_type = defaultdict(list)
    bare = [(wall, re.sub(r"\s*(?:m|ft)[23²³]$|\s*[㎡㎥]$", "", cell)) for wall, cell in cells]
    for (wall, _), figure in zip(cells, _figures(bare, 1000.0), strict=True):
        if not by_length:
            by_type[wall.keys["type"]].append(figure)
        elif not wall.keys.get("openings"):
            by_type[wall.keys["type"]].append(figure / _length_of(wall))
    return all(map(_are_alike, by_type.values()))


def _doubt(heading: str, own: Cells, varies: bool, height: float | None) -> str | None:
    name = bare_name(heading)
    filled = [(wall, cell) for wall, cell in own if not says_none(cell)]
    try:
        if _LENGTH.fullmatch(name):
            return None if _are_their_lengths(filled) else "disagrees with the ends of the walls"
        if _HEIGHT.fullmatch(name) and height:
            is_level = not filled or _are_their_heights(filled, height)
            return None if is_level else "disagrees with the height of the storey"
        is_amount = bool(_AMOUNT.fullmatch(name))
        if (is_amount or _THICKNESS.fullmatch(name)) and _follow_from_types(filled, is_amount):
            return None
    except InputError:
        pass  # It holds words, and is judged as any other column is.
    if is_of_openings(heading):
        is_placed = all(w.keys.get("openings") or not cell.strip("0.,") for w, cell in filled)
        return None if is_placed else "tells of openings in walls that are given none"
    return "differs from wall to wall" if varies and not _HARMLESS.fullmatch(name) else None


def doubts_about_columns(
    walls: list[WallRow], storey: int, height: float | None, file: str
) -> Iterator[str]:
    """A warning for each unused column that is not plainly harmless to the walls of a storey.

    `walls` are all those of the table, and `height` is the storey's in mm, if it can be read.
    """
    for heading in dict.fromkeys(heading for wall in walls for heading in wall.unused):
        cells = [(wall, wall.unused[heading]) for wall in walls if heading in wall.unused]
        varies = len({cell.casefold() for _, cell in cells}) > 1
        own = [(wall, cell) for wall, cell in cells if wall.storey in (None, storey)]
        if doubt := _doubt(heading, own, varies, height):
            yield (
                f"In {file}, the column '{heading}' is not used, and {doubt}. Every wall is built "
                "as its type says, from end to end and to the full height. Say what the column "
                "means by the types, ends or openings of the walls. Then remove it, or name it "
                "remark."
            )
