"""Laws, sheets and timber that can be picked by name."""

import functools
import tomllib
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from importlib.resources import files
from typing import Any

from woodfem.core.errors import InputError, located, suggest
from woodfem.elements.laws.base import Law, parse_law
from woodfem.model.behaviour import Behaviour

KINDS = ("laws", "sheets", "timber")


@functools.cache
def entries(kind: str) -> dict[str, dict[str, Any]]:
    """The entries of one kind, by name. Each has a `source`."""
    return tomllib.loads(files(__package__).joinpath(f"data/{kind}.toml").read_text("utf-8"))


def entry(kind: str, name: str) -> dict[str, Any]:
    if name not in entries(kind):
        raise InputError(f"'{name}' is not in the catalogue. {suggest(name, entries(kind))}")
    return entries(kind)[name]


def known(kind: str) -> Callable[[str], str]:
    """A check that a name is in the catalogue."""

    def check(name: str) -> str:
        entry(kind, name)
        return name

    return check


@dataclass(frozen=True)
class LawBook:
    """Finds laws among a model's own and in the catalogue, and reports the source of each."""

    own: Mapping[str, Law]
    report: Callable[[str], None]

    def find(self, given: Law | str, key: str, motion: str = "translation") -> Law:
        law = self._named(given, key) if isinstance(given, str) else given
        if law.motion != motion:
            raise InputError(
                f"this needs a law for {motion}, and the one given is for {law.motion}. "
                f'Choose another, or set motion = "{motion}" in it.',
                key,
            )
        if law.source:
            self.report(f"Law '{given if isinstance(given, str) else key}': {law.source}")
        return law

    def behaviour(self, given: Law | str, key: str, motion: str = "translation") -> Behaviour:
        return self.find(given, key, motion).behaviour()

    def in_tension(self, given: Law | str, key: str, slack: float = 0.0) -> Behaviour:
        law = self.find(given, key)
        with located(key):
            return law.in_tension(slack)

    def in_compression(self, given: Law | str, key: str) -> Behaviour:
        law = self.find(given, key)
        with located(key):
            return law.in_compression()

    def pull_out(self, given: Law | str, key: str) -> Behaviour:
        """The tension side of a law. One with loops of its own also resists being pushed back."""
        law = self.find(given, key)
        has_one_side = type(law).in_tension is not Law.in_tension or law.type == "bearing"
        with located(key):
            return law.in_tension(0.0) if has_one_side else law.behaviour()

    def _named(self, name: str, key: str) -> Law:
        if name in self.own:
            return self.own[name]
        if name not in entries("laws"):
            hint = suggest(name, [*self.own, *entries("laws")])
            raise InputError(f"there is no [laws.{name}] and no such catalogue law. {hint}", key)
        law: Law = parse_law(entries("laws")[name])
        return law
