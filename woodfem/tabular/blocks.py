"""Tells the rows of a file apart: names, readings, and rows that only look like readings."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from woodfem.tabular.cells import Row, is_number, tidy
from woodfem.tabular.headings import name_and_unit, quantity_of

UNCOMPUTED = "#FORMULA!"
"""Stands for a formula that a workbook holds without its value."""
_COMMENT = ("#", "//", "!")
# As Excel writes them in its several languages, and LibreOffice.
_SPREADSHEET_ERROR = re.compile(r"#N/?[ABDV]|#[¡¿]?[^\W\da-z]+(/0)?[!?]|Err:\d+")
_STATISTIC = (
    r"max(imum|imal)?|min(imum|imal)?|mean|av(g|e|erage)|median|total|sum|peak|std|s\.?d|"
    r"mittelwert|(最大|最小|平均|合計)値?"
)
_SETTING = (
    r"range|initial|offset|zero|tare|gain|scale|full.?scale|coef\w*|factor|calib\w*|capacity|"
    r"(初期|校正)値?|係数|レンジ|ゼロ点?|定格|容量"
)
_LABEL = re.compile(rf"(?i)({_STATISTIC}|{_SETTING})(?![a-z])")
_TOTAL = re.compile(
    rf"(?i)(grand|sub-?)?({_STATISTIC}|count|summe|gesamt|[小総合总]?[計计])s?(?![a-z])"
)
_RESULT = re.compile(r"(?i)\b(max|peak|ultimate|yield|at break|modulus)|最大|降伏|終局")
_NO_VALUE = re.compile(r"(?i)[-+#]?(nan|inf\w*|n/?a|null|none|over\w*|o\.?[lr]\.?|err\w*|\W*)")
_CLOCK = re.compile(r"\d+[-/:.]\d+[-/:.]\d|\d+:\d\d")


def is_spreadsheet_error(cell: str) -> bool:
    """Whether a cell holds what a broken formula leaves, such as #REF!."""
    return bool(_SPREADSHEET_ERROR.fullmatch(tidy(cell)))


def error_in(cell: str) -> str:
    """What is wrong with a cell that a spreadsheet has left without a value, and the remedy."""
    if cell.strip() == UNCOMPUTED:
        return (
            "this is a formula whose value was never saved. Open the workbook in a spreadsheet "
            "program, and save it again."
        )
    return f"'{cell.strip()}' is a spreadsheet's error. Mend that cell."


def is_statistic(cell: str) -> bool:
    """Whether a cell labels a row of totals, means or the like."""
    return bool(_TOTAL.match(tidy(cell).replace(" ", "")))


def is_comment(row: Row) -> bool:
    first = tidy(row[0]) if row else ""
    if re.fullmatch("###+", first) and any(row[1:]):
        # A spreadsheet fills a cell so if its number is too wide for it.
        return not all(re.fullmatch("(###+)?", tidy(cell)) or is_number(cell) for cell in row[1:])
    return first.startswith(_COMMENT) and not is_spreadsheet_error(first)


def is_blank(row: Row) -> bool:
    """Empty, or a comment."""
    return not any(map(tidy, row)) or is_comment(row)


def kind_of(cell: str) -> str:
    """number, clock (a date or a time of day), empty, missing (such as NaN or OVER) or text."""
    if is_number(cell):
        return "number"
    if not (text := tidy(cell)):
        return "empty"
    if _NO_VALUE.fullmatch(text) or _SPREADSHEET_ERROR.fullmatch(text):
        return "missing"
    return "clock" if _CLOCK.match(text) else "text"


def meaning(row: Row) -> tuple[tuple[str | None, str], ...] | None:
    """The quantity and unit of each name, if this is a row of names that say what they are."""
    cells = [tidy(cell).lstrip("# ") for cell in row if tidy(cell).strip("-")]
    if len(cells) < 2 or any(kind_of(cell) != "text" for cell in cells if cell):
        return None
    found = tuple((quantity_of(*parts), parts[1]) for parts in map(name_and_unit, cells))
    known = sum(bool(quantity) for quantity, _ in found)
    return found if known > len(found) / 2 or (known > 1 and names_results(row)) else None


def names_results(row: Row) -> bool:
    return any(map(_RESULT.search, row))


@dataclass
class Block:
    """Rows of numbers with no row of names between them. Rows are counted from 0."""

    above: list[int]
    rows: list[int] = field(default_factory=list)
    names: Row = field(default_factory=list)


def split_blocks(rows: Sequence[Row], fewest_columns: int) -> list[Block]:
    """The tables among some rows. One that only repeats the names above it is no new table."""
    blocks = [Block([])]
    between: list[int] = []
    for index, row in enumerate(rows):
        numbers = [place for place, cell in enumerate(row) if is_number(cell)]
        if len(numbers) < fewest_columns or is_blank(row):
            between.append(index)
            continue
        last = blocks[-1]
        # A few rows of numbers above any names are settings. After many, names must prove it.
        names = [
            rows[each]
            for each in between
            if (meaning(rows[each]) and not (len(last.rows) > 10 and is_blank(rows[each])))
            or (len(last.rows) <= 10 and _covers(rows[each], numbers))
        ]
        if not last.rows:
            last.above = between
            last.names = names[0] if names else []
        elif names and not any(is_same_table(each, last.names) for each in names):
            blocks.append(Block(between, names=names[0]))
        blocks[-1].rows.append(index)
        between = []
    return blocks


def _covers(row: Row, places: list[int]) -> bool:
    return not is_blank(row) and all(at < len(row) and kind_of(row[at]) == "text" for at in places)


def is_same_table(names: Row, others: Row) -> bool:
    if names_results(names) != names_results(others):
        return False
    return names == others or (meaning(names) or 0) == meaning(others)


class UsualRow:
    """What each column usually holds, and so which rows are not readings."""

    def __init__(self, rows: Sequence[Row]) -> None:
        width = max(map(len, rows))
        kinds = [[kind_of(cell) for cell in row] + ["empty"] * (width - len(row)) for row in rows]
        tallies = [Counter(column) for column in zip(*kinds, strict=True)]
        self.usual = [tally.most_common(1)[0][0] for tally in tallies]
        self.numeric = [index for index, kind in enumerate(self.usual) if kind == "number"]
        self.readable = [index for index, tally in enumerate(tallies) if tally["number"] >= 3]
        self.width = max(self.readable, default=-1) + 1

    def is_labelled(self, row: Row) -> bool:
        """A comment, or a row with a word where readings have their count, time or first value."""
        for index, (cell, usual) in enumerate(zip(row, self.usual, strict=False)):
            if usual in ("number", "clock") and kind_of(cell) == "text":
                leads = index == self.numeric[0] or usual == "clock"
                if leads or _LABEL.match(tidy(cell)):
                    return True
        # A figure beyond an empty column stands beside the table.
        is_longer = self.width == 2 and any(map(tidy, row[2:3])) and any(map(is_number, row[2:]))
        return is_blank(row) or is_longer

    def is_spoilt(self, row: Row) -> bool:
        """Whether a row that is no reading looks like one with a bad cell, and not like a label."""
        filled = sum(is_number(row[index]) for index in self.numeric if index < len(row))
        has_label = any(_LABEL.match(tidy(cell)) for cell in row)
        kinds = [kind_of(row[index]) for index in self.numeric if index < len(row)]
        is_half_a_pair = kinds in (["missing", "number"], ["empty", "number"])
        is_filled = is_half_a_pair or filled > max(1, len(self.numeric) / 2)
        return is_filled and not has_label and not is_comment(row)

    def is_margin(self, row: Row) -> bool:
        """Whether a row at the top or the foot of the table is a setting or a statistic."""
        kinds = [kind_of(cell) for cell in row] + ["empty"] * len(self.usual)
        filled = sum(kinds[index] == "number" for index in self.numeric)
        if self.is_labelled(row) or filled <= len(self.numeric) / 2 or len(row) <= self.numeric[-1]:
            return True
        if any(u == "clock" and k == "empty" for u, k in zip(self.usual, kinds, strict=False)):
            return True
        for index, cell in enumerate(map(tidy, row)):
            if kinds[index] == "text" and index < self.numeric[0] and _LABEL.match(cell):
                return True
            if re.fullmatch(f"(?i)({_STATISTIC}|{_SETTING})\\W*", cell):
                return any(re.search("[1-9]", each) for each in row)  # Zeros are a reading.
        return False
