"""What the checks have to say in words, in English and in Japanese."""

import tomllib
from collections.abc import Iterable
from functools import cache
from importlib.resources import files
from typing import Any

Row = dict[str, Any]


@cache
def _texts() -> dict[str, dict[str, str]]:
    return tomllib.loads(files(__package__).joinpath("notes.toml").read_text("utf-8"))


def note(name: str, **values: object) -> Row:
    """Its kind is "fail", or "scope" if it withholds a verdict, or "warning" or "assumption".

    A value may be a note itself, whose text goes in in each language."""
    entry = _texts()[name]
    texts = {}
    for key, language in (("text", "en"), ("text_ja", "ja")):
        own = {k: value[key] if isinstance(value, dict) else value for k, value in values.items()}
        texts[key] = entry[language].format(**own)
    return {"id": name, "kind": entry["kind"]} | texts


def notes_of_kind(kind: str) -> list[Row]:
    """All those of a kind whose texts are fixed."""
    return [note(name) for name, entry in _texts().items() if entry["kind"] == kind]


def listed(names: Iterable[str]) -> str:
    unique = list(dict.fromkeys(names))
    return ", ".join(unique[:6]) + (f" (+{len(unique) - 6})" if unique[6:] else "")


class NotCoveredError(Exception):
    """A method cannot be applied to this house at all."""

    def __init__(self, name: str, **values: object) -> None:
        super().__init__(name)
        self.note = note(name, **values)
