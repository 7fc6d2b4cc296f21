"""Laws, sheets and timber that can be picked by name."""

import math
import tomllib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cache, partial
from importlib.resources import files
from typing import Any

from woodfem.core.errors import InputError, located, suggest
from woodfem.elements.laws.base import Law, parse_law
from woodfem.model.behaviour import Behaviour

KINDS = ("laws", "sheets", "timber")


@cache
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
class NamedLaw:
    """A law as a model uses it: its springs carry its name, and the range in which it holds."""

    law: Law
    name: str
    key: str

    def _spring(self, make: Callable[[], Behaviour], slack: float = 0.0) -> Behaviour:
        with located(self.key):
            spring = replace(make(), name=self.name)
        if (valid_to := self.law.valid_to or self.law._usual_range()) is None:
            return spring
        end = valid_to + slack
        if spring.breaks and spring.limit <= end:
            return spring
        lowest = math.inf if spring.opens and spring.elastic_range[0] == -math.inf else end
        return replace(spring, limit=end, crushing_limit=lowest, breaks=False)

    def behaviour(self) -> Behaviour:
        return self._spring(self.law.behaviour)

    def in_tension(self, slack: float = 0.0) -> Behaviour:
        return self._spring(partial(self.law.in_tension, slack), slack)

    def in_compression(self) -> Behaviour:
        return replace(self._spring(self.law.in_compression), limit=math.inf)

    def pull_out(self) -> Behaviour:
        """The tension side of a law. One with loops of its own also resists being pushed back."""
        law = self.law
        has_one_side = type(law).in_tension is not Law.in_tension
        return self.in_tension() if has_one_side else self.behaviour()


@dataclass(frozen=True)
class LawBook:
    """Finds laws among a model's own and in the catalogue, and reports the source of each."""

    own: Mapping[str, Law]
    report: Callable[[str], None]

    def find(self, given: Law | str, key: str, motion: str = "translation") -> NamedLaw:
        law = self._named(given, key) if isinstance(given, str) else given
        name = given if isinstance(given, str) else key
        if law.motion != motion:
            raise InputError(
                f"this needs a law for {motion}, and the one given is for {law.motion}. "
                f'Choose another, or set motion = "{motion}" in it.',
                key,
            )
        if law.source:
            self.report(f"Law '{name}': {law.source}")
        return NamedLaw(law, name, key)

    def _named(self, name: str, key: str) -> Law:
        if name in self.own:
            return self.own[name]
        if name not in entries("laws"):
            hint = suggest(name, [*self.own, *entries("laws")])
            raise InputError(f"there is no [laws.{name}] and no such catalogue law. {hint}", key)
        law: Law = parse_law(entries("laws")[name])
        return law
