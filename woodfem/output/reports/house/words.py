"""The words of the report in one language, and the way that it writes numbers."""

import tomllib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any

from woodfem.core.errors import InputError, suggest
from woodfem.output.tables.table import Cell, Table, Verdict

LANGUAGES = ("en", "ja")
Row = dict[str, Any]


@dataclass(frozen=True)
class Illustration:
    caption: str
    svg: str
    is_small: bool = False


@dataclass(frozen=True)
class Section:
    title: str
    method: list[str]
    tables: list[Table]
    figures: list[Illustration]


@cache
def _entries() -> dict[str, list[str]]:
    return tomllib.loads(files(__package__).joinpath("words.toml").read_text("utf-8"))


class Words:
    def __init__(self, language: str) -> None:
        if language not in LANGUAGES:
            problem = f"'{language}' is not offered. {suggest(language, LANGUAGES)}"
            raise InputError(problem, "--language")
        self.language = language

    def __call__(self, key: str, **values: object) -> str:
        return _entries()[key][LANGUAGES.index(self.language)].format(**values)

    def of(self, note: Row) -> str:
        return str(note["text_ja" if self.language == "ja" else "text"])

    def verdict(self, value: str) -> Verdict:
        return Verdict(value, self(value))

    def table(self, key: str, rows: Sequence[Sequence[Cell]], **values: object) -> Table:
        """Its entry has the title, the headings and perhaps a note, on a line each."""
        title, headings, *note = self(f"{key} table", **values).split("\n")
        return Table(title, headings.split("|"), rows, " ".join(note))

    def section(
        self, key: str, tables: list[Table], figures: Sequence[Illustration] = (), **values: object
    ) -> Section:
        """Its entry has the title, and then a paragraph on each line."""
        title, *method = self(f"{key} section", **values).split("\n")
        return Section(title, method, [each for each in tables if each.rows], list(figures))


def fixed(value: float | None, digits: int = 2) -> str:
    return "–" if value is None else f"{round(value, digits) + 0.0:.{digits}f}".replace("-", "−")


def kilo(value: float | None, digits: int = 1) -> str:
    """N as kN, or mm as m."""
    return fixed(None if value is None else value / 1000, digits)


def angle(drift: float | None) -> str:
    return "–" if drift is None else f"1/{1 / drift:.0f}" if drift > 1e-5 else "0"


def point(at: Sequence[float]) -> str:
    return f"({fixed(at[0], 0)}, {fixed(at[1], 0)})"


def span(ends: Sequence[float]) -> str:
    return f"{kilo(ends[0], 2)} … {kilo(ends[1], 2)}"


def load(row: Row) -> str:
    return {1: "+", -1: "−", None: ""}[row.get("sense")] + str(row["direction"])


def wall_number(row: Row) -> str:
    return str(row["wall"]).removeprefix("wall ")
