"""What the checks have to say in words, in English and in Japanese."""

import tomllib
from collections.abc import Iterable
from functools import cache
from importlib.resources import files
from typing import Any

Row = dict[str, Any]
PASS = "pass"
FAIL = "fail"
UNRATED = "unrated"
NOT_COVERED = "not covered"


@cache
def _texts() -> dict[str, dict[str, str]]:
    return tomllib.loads(files(__package__).joinpath("notes.toml").read_text("utf-8"))


def note(name: str, **values: object) -> Row:
    """Its kind is "scope" if a rule does not cover the plan, or "warning", or "assumption"."""
    entry = _texts()[name]
    texts = {"text": entry["en"].format(**values), "text_ja": entry["ja"].format(**values)}
    return {"id": name, "kind": entry["kind"]} | texts


def listed(names: Iterable[str]) -> str:
    unique = list(dict.fromkeys(names))
    return ", ".join(unique[:6]) + (", …" if unique[6:] else "")


def verdict(is_met: bool, is_covered: bool = True) -> str:
    return NOT_COVERED if not is_covered else PASS if is_met else FAIL


def worst(verdicts: Iterable[str]) -> str:
    return max(verdicts, key=(PASS, UNRATED, NOT_COVERED, FAIL).index, default=PASS)


class NotCoveredError(Exception):
    """A method cannot be applied to this house at all."""

    def __init__(self, name: str, **values: object) -> None:
        super().__init__(name)
        self.note = note(name, **values)
