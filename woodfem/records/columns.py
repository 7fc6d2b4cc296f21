"""Which columns of a table are the displacement and the force, and in what units."""

import re
from dataclasses import dataclass

from woodfem.core.errors import InputError
from woodfem.curves.record import DIMENSIONS, base_unit
from woodfem.tabular.cells import tidy
from woodfem.tabular.headings import spell_unit, split_power
from woodfem.tabular.tables import Column, NumberTable

Terms = list[tuple[int, Column]]
_ANGLE = re.compile(r"(?i)drift|angle|gamma|変形角|^[γθ]")
_HORIZONTAL = re.compile(r"(?i)\bhoriz|\blateral|水平")
_VERTICAL = re.compile(r"(?i)\bvert|\baxial|鉛直|垂直|竖向|軸力")
_ROLES = {"displacement": "x", "force": "force", None: None}


def _role(column: Column, table: NumberTable) -> str | None:
    """x, force, other, or None where nothing tells."""
    if table.is_short and column.first.min() == column.first.max() and len(table.columns) > 2:
        return "other"  # A channel that was not connected.
    if column.quantity == "counter" and len(table.columns) == 2 and not column.name:
        return None  # It may be a displacement in steps of 1.
    return _ROLES.get(column.quantity, "other")


def listed(columns: list[Column]) -> str:
    spans = (f"{each} ({each.first.min():.4g} to {each.first.max():.4g})" for each in columns[:40])
    return "; ".join(spans)


def _named(table: NumberTable, word: str) -> list[Column]:
    word = tidy(word).casefold()
    if word.isdecimal():
        return [column for column in table.columns if column.number == int(word)]
    return [c for c in table.columns if word and word in (c.heading.casefold(), c.name.casefold())]


def parse_terms(table: NumberTable, choice: str, flag: str) -> Terms:
    """A column, one with its sign turned ("-2"), a difference ("3-4") or a sum ("2+3+4")."""
    readings = [[(1, choice)]] + [
        [(sign, word) for sign, word in ((1, choice[:at]), (-1, choice[at + 1 :])) if word.strip()]
        for at, character in enumerate(choice)
        if character in "-−" and choice[at + 1 :].strip()
    ]
    readings.append([(1, word) for word in choice.split("+")])
    for reading in readings:
        found = [(sign, _named(table, word)) for sign, word in reading]
        if all(len(columns) == 1 for _, columns in found):
            return [(sign, columns[0]) for sign, columns in found]
    problem = (
        "several columns have that name" if _named(table, choice) else "it is no column of numbers"
    )
    raise InputError(
        " ".join([f"'{choice}': {problem}.", *table.notes, f"Pick from: {listed(table.columns)}."]),
        flag,
    )


@dataclass(frozen=True)
class ColumnSum:
    terms: Terms
    unit: str
    """Empty if nobody has said."""
    scale: float = 1.0
    """The power of ten that the file's unit holds."""

    def __str__(self) -> str:
        words = " ".join(f"{'minus' if sign < 0 else 'plus'} {each}" for sign, each in self.terms)
        words = words.removeprefix("plus ")
        words += f", times {self.scale:g}" * (self.scale != 1)
        return f"{words}, " + (f"in {self.unit}" if self.unit else "with no unit")

    @property
    def is_named_as_angle(self) -> bool:
        return bool(_ANGLE.search(self.terms[0][1].name))


def make_channel(table: NumberTable, terms: Terms, role: str, given: str | None) -> ColumnSum:
    """Some columns with the unit that they state, or the one that is `given` in its place."""
    stated = {(1.0, "rad") if c.is_percent else _power_and_unit(c.unit) for _, c in terms}
    if len(stated) > 1:
        raise InputError("the columns have different units. Pick them alike.", f"--{role}")
    own = stated.pop()
    scale, unit = _power_and_unit(given) if given else own
    if terms[0][1].is_percent:
        if role != "x" or unit not in ("%", "rad"):
            problem = f"{terms[0][1]} holds percentages, which can only be a drift."
            raise InputError(f"{problem} Pick another, and give no unit for it.", f"--{role}")
        return ColumnSum(terms, "%", 100.0) if unit == "%" else ColumnSum(terms, "rad")
    if given and scale == 1 and own[1] in ("", unit):
        scale = own[0]
    if unit and not base_unit(unit, role):
        examples = "mm, m, in, rad, mrad or %" if role == "x" else "N, kN, kgf, tf, lbf or kN*m"
        where = "" if given else f", the unit of {terms[0][1]},"
        raise InputError(f"'{unit}'{where} is not known here. Give {examples}.", f"--{role}-unit")
    if own[1] and unit != own[1]:
        table.notes.append(f"The file gives {own[1]} for {terms[0][1]}; {unit} is used, as asked.")
    return ColumnSum(terms, unit, scale)


def _power_and_unit(text: str) -> tuple[float, str]:
    scale, unit = split_power(tidy(text))
    return scale, "" if unit in ("-", "--") else spell_unit(unit)


def pick_channels(
    table: NumberTable, choices: dict[str, str | None], units: dict[str, str | None]
) -> dict[str, ColumnSum]:
    """The "x" and "force" channels: those chosen, or else the only ones that fit."""
    terms = {role: parse_terms(table, word, f"--{role}") for role, word in choices.items() if word}

    def unused() -> list[Column]:
        used = [column for each in terms.values() for _, column in each]
        return [column for column in table.columns if column not in used]

    options = {
        role: [column for _, column in terms.get(role, [])]
        or [column for column in unused() if _role(column, table) == role]
        for role in DIMENSIONS
    }
    level = {
        role: [column for column in columns if not _VERTICAL.search(column.name)]
        for role, columns in options.items()
    }
    for role in DIMENSIONS:
        fitting = options[role]
        # A racking test also logs the load that bears down on the wall, and its uplift.
        if all(level.values()) and all(_HORIZONTAL.search(each.name) for each in level[role]):
            fitting = level[role]
        if role not in terms and len(fitting) == 1:
            terms[role] = [(1, fitting[0])]
    missing = [role for role in DIMENSIONS if role not in terms]
    left = [column for column in unused() if _role(column, table) != "other"]
    if len(missing) == 1 and len(left) == 1 and _role(left[0], table) is None:
        terms[missing.pop()] = [(1, left[0])]
    if missing:
        what = " and the ".join("displacement" if role == "x" else role for role in missing)
        fitting = [column for column in unused() if _role(column, table) in missing]
        candidates = fitting if len(missing) == 1 and fitting else unused()
        raise InputError(
            " ".join(
                [
                    f"the file does not make clear which column holds the {what}.",
                    *table.notes,
                    f"Pick by number or name from: {listed(candidates or table.columns)}.",
                ]
            ),
            " and ".join(f"--{role}" for role in missing),
        )
    if terms["x"] == terms["force"]:
        raise InputError("this is the displacement's column too. Pick another.", "--force")
    return {role: make_channel(table, terms[role], role, units[role]) for role in DIMENSIONS}
