"""Shows that no key of a model file is ignored: each moves the built model, or is refused.

A test file gives one trial for each key, and checks that it has left none out:

    TRIALS = {
        "friction": 0.3,
        "mesh_size": Trial(400, given={"model": "detailed"}),
        "storeys.plan": Refused({"x": [0, 900], "y": [0, 900]}),
    }

    def test_every_key_has_a_trial():
        assert untried_keys(woodfem.CltWall, TRIALS) == set()

    @pytest.mark.parametrize("key", TRIALS)
    def test_a_key_moves_the_model_or_is_refused(key):
        check_key(woodfem.CltWall, WALL, key, TRIALS[key])

A key is a dotted path. It reaches into the first table of a list, and `*` stands for the first of
some named tables, as in "wall_types.*.clt.layup". A list of trials gives a key several.
"""

import copy
import dataclasses
import functools
import pickle
import typing
from dataclasses import dataclass, field

import numpy as np
import pytest

import woodfem
from woodfem.core.description import Description
from woodfem.structures.kinds import build

# These fields of a model, and of its tables, are words about it. A key must move more than them.
_WORDS = {"name", "names", "facts", "assumptions", "warnings"}
# A law, a layup or an analysis is one value. Its own keys are tested with its own package.
_VALUES = ("woodfem.elements", "woodfem.loading")
# Every kind has these, so no one kind has to try them.
_COMMON = {"format", "kind", "name", "laws", "catalogue", "analysis"}


@dataclass(frozen=True)
class Trial:
    """A value that must move the model. None removes the key."""

    value: object
    given: dict = field(default_factory=dict)
    """Other keys, which are set both with and without the value."""


@dataclass(frozen=True)
class Refused(Trial):
    """A value that must be refused, in a message that names the key."""


@dataclass(frozen=True)
class Warned(Trial):
    """A value that other keys leave idle. Released files may have it, so it is only warned of."""


def with_keys(base, changes):
    """A copy of some keys, with a new value at each dotted path. None removes a key."""
    keys = copy.deepcopy(base)
    for path, value in changes.items():
        *parents, last = path.split(".")
        table = keys
        for parent in parents:
            table = next(iter(table.values())) if parent == "*" else table.setdefault(parent, {})
            if isinstance(table, list):
                table = table[0]
        if value is None:
            table.pop(last, None)
        else:
            table[last] = copy.deepcopy(value)
    return keys


def _are_trials(value):
    return isinstance(value, list) and bool(value) and isinstance(value[0], Trial)


def under(prefix, trials, given=None):
    """The same trials in an inner table. They may all be `given` more keys, by their whole path."""

    def moved(trial):
        if _are_trials(trial):
            return [moved(each) for each in trial]
        if not isinstance(trial, Trial):
            trial = Trial(trial)
        own = {prefix + key: value for key, value in trial.given.items()}
        return type(trial)(trial.value, (given or {}) | own)

    return {prefix + key: moved(trial) for key, trial in trials.items()}


def _tables_in(annotation, path):
    """Each class of table that a key may hold, with its path."""
    if isinstance(annotation, type) and issubclass(annotation, Description):
        if not annotation.__module__.startswith(_VALUES):
            yield annotation, path
        return
    if typing.get_origin(annotation) is dict:
        path += ".*"
    for argument in typing.get_args(annotation):
        yield from _tables_in(argument, path)


def _keys_of(table, prefix, whole):
    for name, definition in table.model_fields.items():
        path = prefix + name
        inner = [] if path in whole else list(_tables_in(definition.annotation, path))
        if not inner:
            yield path
        for inner_table, inner_path in inner:
            yield from _keys_of(inner_table, f"{inner_path}.", whole)


def untried_keys(kind, trials, within="", elsewhere=()):
    """The keys of a kind that have no trial. A trial of a whole table covers the keys in it.

    Args:
        kind: The class of the structure.
        trials: The trials, by their keys.
        within: Only keys that begin with this count.
        elsewhere: Keys or tables that another test covers, or that are not meant for the model.
    """
    covered = {*trials, *elsewhere, *_COMMON}
    keys = _keys_of(kind, "", covered)
    return {key for key in keys if key.startswith(within) and key not in covered}


def is_same(one, other):
    """Whether two models, or two parts of them, have the same numbers."""
    if dataclasses.is_dataclass(one) and type(one) is type(other):
        names = [each.name for each in dataclasses.fields(one) if each.name not in _WORDS]
        return all(is_same(getattr(one, name), getattr(other, name)) for name in names)
    if isinstance(one, dict) and isinstance(other, dict):
        return is_same(list(one.values()), list(other.values()))
    if isinstance(one, list | tuple) and isinstance(other, list | tuple):
        return len(one) == len(other) and all(map(is_same, one, other))
    if isinstance(one, np.ndarray):
        return np.array_equal(one, other, equal_nan=one.dtype.kind == "f")
    return bool(one == other)


@functools.lru_cache(maxsize=8)
def _built(kind, pickled_keys):
    """Trials in a row often start from the same model."""
    return build(kind(**pickle.loads(pickled_keys)))[0]


def check_key(kind, base, key, trial):
    """Fails unless a trial of a key has the effect that it states. A plain value is a `Trial`."""
    if _are_trials(trial):
        for each in trial:
            check_key(kind, base, key, each)
        return
    if not isinstance(trial, Trial):
        trial = Trial(trial)
    without = with_keys(base, trial.given)
    tried = with_keys(without, {key: trial.value})
    before = _built(kind, pickle.dumps(without))
    if isinstance(trial, Refused):
        with pytest.raises(woodfem.InputError) as caught:
            build(kind(**tried))
        name = key.rpartition(".")[2]
        assert name in str(caught.value), f"the refusal does not name {key}: {caught.value}"
        return
    after, _ = build(kind(**tried))
    if isinstance(trial, Warned):
        new = set(after.warnings) - set(before.warnings)
        assert any(key.rpartition(".")[2] in text for text in new), f"{key} is ignored in silence"
        return
    assert not is_same(before, after), f"{key} = {trial.value!r} is ignored"
