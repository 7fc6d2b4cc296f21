"""What the cells of a table of walls say: a type, a storey, braces and openings."""

import re
from collections.abc import Callable, Collection, Mapping
from typing import Any

from woodfem.core.errors import InputError, located, suggest
from woodfem.tabular.blocks import error_in, is_spreadsheet_error
from woodfem.tabular.cells import is_number, tidy
from woodfem.tabular.lengths import says_none

_BRACES = {
    "rising": r"rising|/|右上が?り",
    "falling": r"falling|\\|右下が?り|左上が?り",
    "crossed": r"crossed|cross|たすき(?:掛け?)?|タスキ",
}
_ORDINALS = {"一": 1, "二": 2, "三": 3, "四": 4, "五": 5}
_ORDINALS |= {"first": 1, "second": 2, "third": 3, "fourth": 4, "fifth": 5}
_NUMBER = rf"\d\d?|{'|'.join(_ORDINALS)}"
_STOREY_WORD = r"store?y|floor|level|lvl|nivel|flr?|[fl]"
_NAMED_STOREY = re.compile(
    rf"(?<![a-z0-9.])(?:({_NUMBER})(?:st|nd|rd|th)?[ .]?"
    rf"(?:(?:{_STOREY_WORD})(?![a-z])|[階層层楼樓층])"
    rf"|(?:{_STOREY_WORD})[ ._-]?({_NUMBER})(?![\d.]))"
)
_BARE_STOREY = re.compile(rf"({_NUMBER})(?:[.,]0+|st|nd|rd|th)?")
_GROUND = re.compile(r"ground(?: floor)?|gf?|eg|erdgeschoss|rdc|planta baja")
_SMALLEST_OPENING = 30.0
"""In mm. Anything less was meant in another unit."""
WORDS = ("右上", "右下", "たすき", "なし", "合計", "同上", "階")
"""Those that show which encoding a table is in."""


def _as_number(text: str) -> float | None:
    return float(text.replace(",", ".")) if re.fullmatch(r"\d+([.,]\d+)?", text) else None


def known_type(cell: str, types: Collection[str]) -> str | None:
    """The wall type that a cell names: letter for letter, or else the only one that differs from
    it as a spreadsheet would make it, in the width of its letters or as 2.0 does from 2."""
    for text in (cell, cell.strip()):
        if text in types:
            return text
    # A schedule may put the family in front, as in "Basic Wall: outer".
    if (own := cell.partition(": ")[2].strip()) and own in types and not own.isdecimal():
        return own
    plain = tidy(cell)
    number = _as_number(plain)
    alike = [
        name
        for name in types
        if tidy(name) == plain or (number is not None and _as_number(name) == number)
    ]
    return alike[0] if len(alike) == 1 else None


def type_in(cell: str, types: Collection[str]) -> str:
    if (name := known_type(cell, types)) is not None or not types:
        return name or cell.strip()
    if is_spreadsheet_error(cell):
        raise InputError(error_in(cell))
    problem = f"there is no [wall_types.{cell.strip()}]. {suggest(cell.strip(), types)}"
    if "?" in cell:
        problem += " If letters were lost when the table was saved, save it as UTF-8."
    elif is_number(cell):
        problem += " If the cells have shifted, look for a comma inside a number."
    raise InputError(problem)


def _counted(word: str) -> int:
    return _ORDINALS.get(word) or int(word)


def storey_titled(text: str) -> int | None:
    """The storey that a short title such as "2F walls" names, if it names just one."""
    title = tidy(text).casefold()
    found = {_counted("".join(each)) for each in _NAMED_STOREY.findall(title)}
    found |= (
        {0} if re.match(rf"(?:{_GROUND.pattern})(?![a-z])", title) and len(title) > 1 else set()
    )
    is_title = len(title) <= 30 and not re.match(r"[※*注]|note", title)
    return found.pop() if len(found) == 1 and is_title else None


def is_a_storey(cell: str) -> bool:
    """Whether a cell can be nothing but a storey. L1 or F1 may as well be a mark."""
    text = tidy(cell).casefold()
    return bool(_NAMED_STOREY.fullmatch(text)) and not re.match(r"[fl]\W?\d", text)


def is_odd_storey(text: str) -> bool:
    """Whether a title names a storey that has no number, such as a basement."""
    return bool(
        re.match(r"(?i)basement|attic|loft|roof|b\d?f\b|地下|地階|小屋|屋根|塔屋", tidy(text))
    )


def storey_in(cell: str) -> int:
    """The number of a storey. A ground floor is 0, until the others show how they are counted."""
    text = tidy(cell).casefold()
    if is_spreadsheet_error(cell):
        raise InputError(error_in(cell))
    if _GROUND.fullmatch(text):
        return 0
    if upper := re.fullmatch(r"(\d?)\.? ?(?:og|obergeschoss)", text):
        return int(upper[1] or 1) + 1
    # ArchiCAD puts the number of a storey in front of its name.
    names = rf"{_GROUND.pattern}|{_STOREY_WORD}|{_NAMED_STOREY.pattern}"
    if numbered := re.fullmatch(rf"(\d\d?)\. (?:{names})", text):
        return int(numbered[1])
    if not (found := _BARE_STOREY.fullmatch(text) or _NAMED_STOREY.fullmatch(text)):
        raise InputError(
            f"'{cell.strip()}' is no storey that can be counted. Write 1 or 1F for the lowest, "
            "then 2 and so on."
        )
    return _counted("".join(found.groups("")))


def storeys_in(cells: Collection[str]) -> set[int]:
    """The storeys that some cells would be. Empty if any of them cannot be one."""
    try:
        return set(map(storey_in, cells))
    except InputError:
        return set()


def names_braces(cell: str) -> bool:
    """Whether a cell is a word for braces. A lone stroke may as well mean nothing."""
    text = tidy(cell).casefold()
    return len(text) > 1 and any(re.fullmatch(words, text) for words in _BRACES.values())


def braces_in(cell: str) -> str | None:
    text = tidy(cell).casefold()
    if is_spreadsheet_error(cell):
        raise InputError(error_in(cell))
    if says_none(text) or text == "0":
        return None
    for name, words in _BRACES.items():
        if re.fullmatch(words, text):
            return name
    raise InputError(f"'{cell.strip()}' is not known. {suggest(text, [*_BRACES, 'none'])}")


def point_in(cell: str) -> list[str]:
    """The x and the y in a cell such as "(0, 3640)" or "0;3640;0"."""
    text = tidy(cell).strip("()[]")
    for separator in (";", r",\s+", ",", r"\s+"):
        if len(parts := re.split(separator, text)) > 1:
            break
    if not 2 <= len(parts) <= 3:
        raise InputError(f"'{cell.strip()}' is no point. Write it like (0, 3640).")
    return parts[:2]


def _span(sizes: Mapping[str, float], low: str, high: str, across: str) -> list[float] | None:
    """Where an opening begins and ends, from any two of its two edges and its size."""
    given = [name for name in (low, high, across) if name in sizes]
    if not given:
        return None
    if len(given) == 1:
        lacking = high if given == [low] else low
        raise InputError("this is empty, or has no column. Fill it in.", f"opening_{lacking}")
    start = sizes[low] if low in sizes else sizes[high] - sizes[across]
    end = sizes[high] if high in sizes else sizes[low] + sizes[across]
    if abs(end - start - sizes.get(across, end - start)) > 1:
        problem = f"it is not the distance from opening_{low} to opening_{high}. Mend one of them."
        raise InputError(problem, f"opening_{across}")
    if 0 < end - start < _SMALLEST_OPENING:
        problem = f"the opening's {across} is only {end - start:g} mm. Put its unit in the heading."
        raise InputError(problem, f"opening_{given[-1]}")
    return [start, end]


def openings_in(
    cells: Mapping[str, str], length_of: Callable[[str, str], float], is_door: bool
) -> list[dict[str, Any]]:
    """The openings in one set of columns. A cell may list several, as in "900; 2400".

    `cells` are by their part of an opening, and `length_of` reads some text as such a part.
    A door begins at the floor, unless its sizes say otherwise.
    """
    lists = {part: re.split("[;；|]", cell) for part, cell in cells.items() if not says_none(cell)}
    count = max(map(len, lists.values()), default=0)
    openings = []
    for index in range(count):
        sizes = {}
        for part, texts in lists.items():
            with located(f"opening_{part}"):
                if len(texts) not in (1, count):
                    raise InputError(f"it lists {len(texts)} openings of {count}. Give each one's.")
                sizes[part] = length_of(part, texts[index % len(texts)])
        if not any(sizes.values()):
            continue  # Programs write zeros for none.
        if is_door and len(sizes.keys() & {"top", "height"}) == 1:
            sizes.setdefault("bottom", 0.0)
        if (y := _span(sizes, "bottom", "top", "height")) is None:
            raise InputError("this is empty, or has no column. Fill it in.", "opening_bottom")
        x = _span(sizes, "left", "right", "width")
        openings.append({"x": x, "y": y} if x else {"y": y})
    return openings
