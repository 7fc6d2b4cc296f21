"""Lengths in the cells of a table, as drawings and schedules write them."""

import re
from collections.abc import Iterable
from contextlib import suppress

from woodfem.core.errors import InputError
from woodfem.core.units import convert
from woodfem.tabular.blocks import error_in, is_spreadsheet_error
from woodfem.tabular.cells import decimal_mark, is_number, tidy, to_numbers

_UNIT_WORDS = {
    "mm": r"mm|millimet(?:er|re)s?|ミリ(?:メートル)?|毫米",
    "cm": r"cm|centimet(?:er|re)s?|zentimeter|センチ(?:メートル)?|厘米",
    "m": r"m|met(?:er|re)s?|mètres?|metros?|メートル|米",
    "in": r"in|inch(?:es)?|インチ",
    "ft": r"ft|feet|foot|フィート",
}
_ANY_UNIT = "|".join(_UNIT_WORDS.values())
_SAYS_UNIT = r"\b(?:units?|einheit(?:en)?|unités?|unidad(?:es)?)|単位は?|单位|單位"
_STATED_UNIT = re.compile(
    rf"(?:{_SAYS_UNIT})\W*(?:(?:are|is|of length)\W+)?(?:in\W+)?({_ANY_UNIT})(?![a-z0-9/])"
    rf"|\b(?:in|en)\W+(?!in\b)({_ANY_UNIT})(?![a-z0-9/])"
    rf"|[(\[【]\s*({_ANY_UNIT})\s*[)\]】]"
    rf"|(?<![a-z0-9])({_ANY_UNIT})単位"
)
_OTHER_SIZES = re.compile(r"height|thick|total|spacing|高さ|階高|厚|計")
_NONE = re.compile(r"(?i)[-‐–—―ー─]*|none|no|n/?a|n\.a\.|null|nan|なし|無し?|无|keine?")
_WITH_UNIT = re.compile(rf"(?i)(.*[\d.]) ?({_ANY_UNIT})\.?")
# 3.640 is thousands if nothing else in its table has decimals. 910.000 is hardly so.
_DOTTED_THOUSANDS = re.compile(r"[-+]?[1-9]\d?\.\d{3}")


def length_unit(text: str) -> str | None:
    """mm, cm, m, in or ft, if the text is nothing but one of their names."""
    word = tidy(text).casefold().strip("()[] .")
    return next((unit for unit, words in _UNIT_WORDS.items() if re.fullmatch(words, word)), None)


def stated_units(text: str) -> set[str]:
    """The units of length that a title or a footnote gives, as in "Walls (unit: cm)"."""
    plain = tidy(text).casefold()
    units = set()
    for found in _STATED_UNIT.finditer(plain):
        # "Total length (m): 15" and "Heights in m" speak of something else.
        is_of_a_figure = re.match(r"\W*\d", plain[found.end() :]) or _OTHER_SIZES.search(plain)
        if found[1] or not is_of_a_figure:
            units.add(length_unit("".join(found.groups(""))))
    return {unit for unit in units if unit}


def says_none(cell: str) -> bool:
    """Whether a cell is empty, or has a dash or a word for nothing."""
    return bool(_NONE.fullmatch(tidy(cell)))


def _number_and_unit(cell: str) -> tuple[str, str | None]:
    found = _WITH_UNIT.fullmatch(tidy(cell))
    return (found[1], length_unit(found[2])) if found else (cell, None)


def _feet_or_inches(cell: str) -> str:
    """A cell with its last ' or " spelled out, unless it has both feet and inches."""
    text = cell.strip()
    if re.fullmatch(r"[-+\d./ ]+['′’]", text):
        return f"{text[:-1]} ft"
    return f"{text[:-1]} in" if re.fullmatch(r"[-+\d./ ]+[\"”″]", text) else text


def is_bare(cell: str) -> bool:
    """Whether a cell is a number with no unit."""
    return is_number(cell) and "%" not in cell and _feet_or_inches(cell) == cell.strip()


class Lengths:
    """Reads the lengths of one table, whose `cells` between them show its decimal mark."""

    def __init__(self, cells: Iterable[str]) -> None:
        numbers = [tidy(text) for text, _ in map(_number_and_unit, cells) if is_number(text)]
        dotted = [text for text in numbers if "." in text]
        self._may_group_by_dots = all(map(_DOTTED_THOUSANDS.fullmatch, dotted))
        self._mark = ""
        with suppress(InputError):
            self._mark = decimal_mark(numbers)

    def _number(self, text: str, size: float) -> float:
        if size == 1 and self._may_group_by_dots and _DOTTED_THOUSANDS.fullmatch(tidy(text)):
            return float(to_numbers([text], ",")[0])
        try:
            mark = self._mark or decimal_mark([text])
        except InputError:  # 3,640 is a decimal in metres or feet, but not in mm.
            mark = "," if size > 100 else "."
        return float(to_numbers([text], mark)[0])

    def in_mm(self, cell: str, size: float = 1.0) -> float:
        """The length in a cell, whose unit is `size` mm unless it has one of its own."""
        if is_spreadsheet_error(cell) or re.fullmatch("##+", cell.strip()):
            raise InputError(error_in(cell))
        text, unit = _number_and_unit(cell)
        if not is_bare(text):
            try:
                return convert(_feet_or_inches(cell), "mm")
            except InputError:
                problem = f"'{cell.strip()}' is no length. Write a number, with or without a unit."
                if re.fullmatch(r"[^\W\d]{1,2}-?\d{0,2}", tidy(cell)):
                    problem += " If it names a grid line, write that line's coordinate."
                raise InputError(problem) from None
        size = convert(f"1 {unit}", "mm") if unit else size
        length = self._number(text, size) * size
        if length != length:
            raise InputError(f"'{cell.strip()}' is written unlike the other numbers. Mend it.")
        # 2.73 m is 2730 mm, and not 2730.0000000000005.
        return convert(round(length, 9), "mm")

    def is_length(self, cell: str) -> bool:
        try:
            self.in_mm(cell)
        except InputError:
            return is_number(cell)
        return True
