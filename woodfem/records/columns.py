"""Which columns of a table are the displacement and the force, and in what units."""

import re
from dataclasses import dataclass

from woodfem.core.cells import tidy
from woodfem.core.errors import InputError
from woodfem.core.tables import Column, Table
from woodfem.core.units import factor

DIMENSIONS = {"x": ("mm", "rad"), "force": ("N", "N*mm")}
_WORDS = {
    "other": r"time|step|date|cycle|index|^t$|^no\b|zeit|temps|時間|時刻|日時|分秒|ステップ|番号",
    "x": r"disp|def|slip|drift|angle|rotat|stroke|elong|extens|lvdt|gamma|delta|weg|verschieb|"
    r"verform|placement|変位|変形|すべり|滑り|回転|^[γδθΔdxu]\d*$",
    "force": r"force|load|shear|moment|kraft|^last|charge|荷重|力|モーメント|^[pfqv]\d*$",
}
_ANGLE = re.compile(r"(?i)drift|angle|gamma|変形角|^[γθ]")
_SPELLINGS = {"kn": "kN", "n": "N", "kg": "kgf", "tonf": "tf", "ton": "tf", "t": "tf", "°": "deg"}
_SPELLINGS |= {"inches": "in", "in.": "in", "mn": "MN", "knm": "kNm", "rad.": "rad"}


def spell_unit(unit: str) -> str:
    """A unit as loggers write it, in the spelling that woodfem uses."""
    unit = tidy(unit)
    if unit == "mN":
        return unit
    lower = unit.lower()
    if re.fullmatch(r"[mc]m|in|ft|m?rad|deg|kgf|tf|lbf?s?|kips?", lower):
        return lower
    return _SPELLINGS.get(lower, re.sub(r"(?<=\w)[-·・](?=\w)", "*", unit))


def base_unit(unit: str, role: str) -> str | None:
    """mm or rad for a displacement, N or N*mm for a force, and None for anything else."""
    return next((base for base in DIMENSIONS[role] if unit and factor(unit, base)), None)


def _role(column: Column) -> str | None:
    by_name = next(
        (r for r, words in _WORDS.items() if re.search(f"(?i){words}", column.name)), None
    )
    by_unit = next((role for role in DIMENSIONS if base_unit(spell_unit(column.unit), role)), None)
    return by_unit or ("other" if column.unit in ("s", "sec") else by_name)


def _listed(columns: list[Column]) -> str:
    return "; ".join(f"{each} ({each.span[0]:.4g} to {each.span[1]:.4g})" for each in columns[:40])


def _named(table: Table, word: str) -> list[Column]:
    word = tidy(word).casefold()
    if word.isdecimal():
        return [column for column in table.columns if column.number == int(word)]
    return [c for c in table.columns if word and word in (c.heading.casefold(), c.name.casefold())]


def _terms(table: Table, choice: str, flag: str) -> list[tuple[int, Column]]:
    """A column, a column with its sign turned ("-2"), or the difference of two ("3-4")."""
    readings = [[(1, choice)]] + [
        [(sign, word) for sign, word in ((1, choice[:at]), (-1, choice[at + 1 :])) if word.strip()]
        for at, character in enumerate(choice)
        if character in "-−" and choice[at + 1 :].strip()
    ]
    for reading in readings:
        found = [(sign, _named(table, word)) for sign, word in reading]
        if all(len(columns) == 1 for _, columns in found):
            return [(sign, columns[0]) for sign, columns in found]
    problem = (
        "several columns have that name" if _named(table, choice) else "it is no column of numbers"
    )
    raise InputError(
        " ".join(
            [f"'{choice}': {problem}.", *table.notes, f"Pick from: {_listed(table.columns)}."]
        ),
        flag,
    )


@dataclass(frozen=True)
class Channel:
    terms: list[tuple[int, Column]]
    unit: str
    """Empty if nobody has said."""

    def __str__(self) -> str:
        words = " ".join(f"{'minus ' * (sign < 0)}{column}" for sign, column in self.terms)
        return f"{words}, " + (f"in {self.unit}" if self.unit else "with no unit")

    @property
    def is_named_as_angle(self) -> bool:
        return bool(_ANGLE.search(self.terms[0][1].name))


def _channel(
    table: Table, terms: list[tuple[int, Column]], role: str, given: str | None
) -> Channel:
    stated = {spell_unit(column.unit) for _, column in terms}
    if len(stated) > 1:
        raise InputError("the two columns have different units. Pick two alike.", f"--{role}")
    own = stated.pop()
    unit = spell_unit(given) if given else own
    if unit and not base_unit(unit, role):
        examples = "mm, m, in, rad or %" if role == "x" else "N, kN, kgf, tf, lbf or kN*m"
        where = "" if given else f", the unit of {terms[0][1]},"
        raise InputError(f"'{unit}'{where} is not known here. Give {examples}.", f"--{role}-unit")
    if own and unit != own:
        table.notes.append(f"The file gives {own} for {terms[0][1]}; {unit} is used, as asked.")
    return Channel(terms, unit)


def pick_channels(
    table: Table, choices: dict[str, str | None], units: dict[str, str | None]
) -> dict[str, Channel]:
    """The "x" and "force" channels: those chosen, or else the only ones that fit."""
    terms = {role: _terms(table, word, f"--{role}") for role, word in choices.items() if word}

    def unused() -> list[Column]:
        used = [column for each in terms.values() for _, column in each]
        return [column for column in table.columns if column not in used]

    for role in DIMENSIONS:
        fitting = [column for column in unused() if _role(column) == role]
        if role not in terms and len(fitting) == 1:
            terms[role] = [(1, fitting[0])]
    missing = [role for role in DIMENSIONS if role not in terms]
    left = [column for column in unused() if _role(column) != "other"]
    if len(missing) == 1 and len(left) == 1 and _role(left[0]) is None:
        terms[missing.pop()] = [(1, left[0])]
    if missing:
        what = " and the ".join("displacement" if role == "x" else role for role in missing)
        fitting = [column for column in unused() if _role(column) in missing]
        candidates = fitting if len(missing) == 1 and fitting else unused()
        raise InputError(
            " ".join(
                [
                    f"the file does not make clear which column holds the {what}.",
                    *table.notes,
                    f"Pick by number or name from: {_listed(candidates or table.columns)}.",
                ]
            ),
            " and ".join(f"--{role}" for role in missing),
        )
    if terms["x"] == terms["force"]:
        raise InputError("this is the displacement's column too. Pick another.", "--force")
    return {role: _channel(table, terms[role], role, units[role]) for role in DIMENSIONS}
