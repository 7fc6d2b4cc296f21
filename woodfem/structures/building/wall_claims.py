"""Whether the titles, remarks and unused columns of a table contradict the types of its walls."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from woodfem.core.description import as_list
from woodfem.core.errors import InputError
from woodfem.core.units import convert
from woodfem.structures.building.wall_columns import bare_name
from woodfem.structures.building.wall_rows import WallRow
from woodfem.tabular.cells import tidy
from woodfem.tabular.lengths import says_none
from woodfem.tabular.tables import list_lines

_REMOVED = re.compile(
    r"\b(?:remov(?:e|ed|al)|delet(?:e|ed|ion)|demo(?:lish\w*|lition)?|cancell?ed|obsolete|"
    r"superseded|abbruch|entfällt|demoler|démoli\w*)\b|撤去|解体|削除|除却|取り?[止や]め|拆除|删除|철거"
)
_NOT_BEARING = re.compile(
    r"\b(?:non|not(?: a)?)[\W_]*(?:load[\W_]*)?(?:bearing|structural|shear)|\bnlb\b|"
    r"nicht ?tragend|non porteu|no (?:portante|estructural)|"
    r"非耐力|非構造|雑壁|耐力壁(?:では?な|としな|外)|非承重|非结构|비내력"
)
# Words for a wall that is not whole. "No openings" and "beside the door" say nothing against it.
_NOT_WHOLE = re.compile(
    r"\b(?:doors?|windows?|openings?|(?:half|part|partial)[ -]height|"
    r"unsheathed|no (?:plywood|osb|sheets?|sheathing))\b|窓|開口|ドア|サッシ|腰壁|垂れ?壁"
)
_WHOLE = re.compile(
    r"\b(?:no|without|beside|by|near|next to|between|(?:left|right) of)(?: the)?(?: \w+)? "
    r"(?:door|window|opening)s?\b|無開口|(?:窓|開口部?|ドア)(?:なし|無し?|の?[横脇隣])"
)
# As in "do not remove", or "non-bearing walls are not listed".
_DENIED = re.compile(
    r"\b(?:not|never)(?: to)?(?: be)? (?:remov|delet|demol)\w*|"
    r"(?:撤去|解体|削除)(?:しない|不可|せず)"
)
_LEFT_OUT = re.compile(
    r"omit|exclud|left out|without|not (?:list|show|includ)|除く|省略|含ま[なず]"
)
_NO = re.compile(r"no?|false|0|[×✕✗]|nein|non|否|いいえ|なし|無し?|partition|間仕切り?壁?")
# Headings are matched in lower case, without their spaces, signs and units.
_BEARING = re.compile(
    r"(?:is)?(?:structural|(?:load)?bearing|shear|bracing|tragend|耐力|構造|承重)"
    r"(?:wall|usage|use|function|role|壁|墙)?(?:区分)?"
)
_MULTIPLIER = re.compile(r"倍率|multiplier|wall(?:ratio|factor)")
_FIXING = r"nail|fasten|screw|staple|釘|くぎ|ビス|钉|nagel"
_SPACING = re.compile(rf"(?:{_FIXING}|edge).*(?:spac|pitch|間隔|ピッチ|间距|abstand)")
_BUILD = re.compile(rf"{_FIXING}|sheathing|面材")
_STRENGTH = re.compile(r"strength|capacity|resistance|stiffness|unitshear|耐力(?!壁)|剛性|承载力")
_FIGURE = r"\d+(?:\.\d+)?"
_RESISTING = ("sheathing", "brace", "mud", "nuki", "law", "clt", "multiplier")


class StatedMultiplier(NamedTuple):
    """What a table says of a wall, for the house check to set beside what its type gives."""

    type: str
    value: float
    doubt: str
    """The warning, if the two differ."""


def _resists(kind: Mapping[str, Any]) -> bool:
    is_rated_at_nothing = kind.get("multiplier") == 0 and not kind.get("brace")
    return any(map(kind.get, _RESISTING)) and not is_rated_at_nothing


def _disowns(text: str, kind: Mapping[str, Any]) -> bool:
    """Whether some words say that a wall is gone, or that one which counts bears nothing."""
    words = _DENIED.sub("", tidy(text).casefold().replace("_", " "))
    return bool(_REMOVED.search(words) or (_NOT_BEARING.search(words) and _resists(kind)))


def _speaks_of_an_opening(text: str, wall: WallRow, kind: Mapping[str, Any]) -> bool:
    """Whether some words put an opening or a bare stretch in a wall that counts as solid."""
    words = _WHOLE.sub("", tidy(text).casefold().replace("_", " "))
    return bool(_NOT_WHOLE.search(words)) and not wall.keys.get("openings") and _resists(kind)


def _layers(kind: Mapping[str, Any]) -> list[Mapping[str, Any]]:
    return [each for each in as_list(kind.get("sheathing") or []) if isinstance(each, Mapping)]


def _is_its_spacing(heading: str, cell: str, kind: Mapping[str, Any]) -> bool:
    """The first figure is the spacing along the edges, in mm, cm or inches."""
    figure = re.search(_FIGURE, cell)
    side = "field" if re.search("(?i)field|中間|中通", heading) else "edge"
    for layer in _layers(kind):
        spacing = layer.get("spacing")
        with suppress(InputError, TypeError, LookupError):  # The type is checked later.
            own = convert(spacing[side] if isinstance(spacing, Mapping) else spacing, "mm")
            sizes = [float(figure[0]) * unit for unit in (1, 10, 25.4)] if figure else []
            if any(math.isclose(size, own, rel_tol=0.02) for size in sizes):
                return True
    return False


def _is_its_build(cell: str, kind: Mapping[str, Any]) -> bool:
    """Whether each word and figure of a cell is among those that describe the sheathing."""
    pattern = rf"[^\W\d_]+|{_FIGURE}"
    own = re.findall(pattern, re.sub(r"\.0\b", "", str(_layers(kind)).casefold()))
    return set(re.findall(pattern, cell)) <= {*own, "mm", "t", "x", "yes"}


def _contradicts(heading: str, cell: str, kind: Mapping[str, Any]) -> bool:
    name = bare_name(heading)
    cell = tidy(cell).casefold()
    is_no = bool(_NO.fullmatch(cell))
    if _disowns(cell, kind):
        return True
    if _BEARING.fullmatch(name) and is_no:
        return _resists(kind)
    if says_none(cell):
        return False
    if _disowns(heading, kind):
        return not is_no
    if _MULTIPLIER.search(name):
        return not re.search(_FIGURE, cell)  # A figure is left to the house check.
    if _SPACING.search(name):
        return not _is_its_spacing(heading, cell, kind)
    if _BUILD.search(name):
        return not _is_its_build(cell, kind)
    return bool(_STRENGTH.search(name)) and _resists(kind)


def _keys_of(kind: Any) -> Mapping[str, Any]:
    if hasattr(kind, "model_dump"):
        kind = kind.model_dump()
    return kind if isinstance(kind, Mapping) else {}


def doubts_about_claims(walls: list[WallRow], types: Mapping[str, Any], file: str) -> Iterator[str]:
    """A warning for each title or column that says of some walls what their types do not."""
    kinds = {name: _keys_of(kind) for name, kind in types.items()}
    lines = defaultdict(list)
    said: dict[str, str] = {}
    for wall in walls:
        kind = kinds.get(wall.keys["type"], {})
        if _disowns(wall.title, kind) and not _LEFT_OUT.search(wall.title.casefold()):
            lines["a title"].append(wall.line)
            said.setdefault("a title", wall.title)
        for heading, cell in wall.asides.items():
            if _contradicts(heading, cell, kind) or _speaks_of_an_opening(cell, wall, kind):
                lines[f"the column '{heading}'"].append(wall.line)
                said.setdefault(f"the column '{heading}'", cell)
    for source, own in lines.items():
        yield (
            f"In {file}, {source} says '{said[source]}' of the walls on {list_lines(own)}, and "
            "each is built and counted as its type says. Delete the rows of walls that are gone, "
            "and give the others a type and openings that agree. If they do, remove those words."
        )


def stated_multipliers(walls: list[WallRow], file: str) -> Iterator[StatedMultiplier]:
    for wall in walls:
        name = wall.keys["type"]
        for heading, cell in wall.asides.items():
            figure = re.search(_FIGURE, tidy(cell).replace(",", "."))
            if figure and _MULTIPLIER.search(bare_name(heading)):
                doubt = (
                    f"In {file}, the column '{heading}' gives {figure[0]} to a wall of type "
                    f"'{name}', which counts with another multiplier. Give the type that "
                    "`multiplier`, or remove the column."
                )
                yield StatedMultiplier(name, float(figure[0]), doubt)
