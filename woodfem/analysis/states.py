"""The changing state of some objects as plain data, with no list of their fields and no pickle.

A state is told as its difference from an origin, which the reader reaches again by itself. So what
never changes, such as a model or the pattern of a matrix, is not stored. What does change is put
back in place, and whatever shared an array or a list before still shares it.
"""

import sys
import zlib
from enum import Enum
from functools import cache, cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray
from pydantic import BaseModel

Bytes = NDArray[np.uint8]
_PLAIN = (type(None), bool, int, float, str)
_CONTAINERS: dict[str, Any] = {"list": list, "set": set, "dict": dict}
_FIXED_CONTAINERS: dict[str, Any] = {"tuple": tuple, "frozenset": frozenset}


def _is_ours(kind: type) -> bool:
    return kind.__module__.startswith("woodfem.")


def _name_of(kind: type) -> str:
    return f"{kind.__module__}:{kind.__qualname__}" if _is_ours(kind) else kind.__name__


def _class_named(name: str) -> Any:
    """Only a container or a class of woodfem's own, and nothing is imported for it."""
    module, _, short_name = name.rpartition(":")
    if not module:
        return (_CONTAINERS | _FIXED_CONTAINERS)[name]
    kind = getattr(sys.modules[module], short_name)
    if not (isinstance(kind, type) and _is_ours(kind)):
        raise KeyError(name)
    return kind


@cache
def _derived(kind: type) -> set[str]:
    return {name for name in dir(kind) if isinstance(getattr(kind, name, None), cached_property)}


def _parts(value: Any) -> list[Any] | None:
    """What a value holds, with names and values in turn. None if it cannot be taken apart."""
    kind: type = type(value)
    if kind in (list, set, tuple, frozenset) or (_is_ours(kind) and isinstance(value, tuple)):
        return list(value)
    if kind is dict:
        named = value
    elif not _is_ours(kind) or isinstance(value, Enum) or not hasattr(value, "__dict__"):
        return None
    elif isinstance(value, BaseModel):
        named = value.__getstate__()
    else:
        named = {name: part for name, part in vars(value).items() if name not in _derived(kind)}
    return [each for pair in named.items() for each in pair]


def _fill(value: Any, parts: list[Any]) -> None:
    """The reverse of `_parts`."""
    if isinstance(value, list):
        value[:] = parts
    elif isinstance(value, set):
        value.clear()
        value.update(parts)
    elif isinstance(value, BaseModel):
        value.__setstate__(dict(zip(parts[::2], parts[1::2], strict=True)))
    else:
        named = value if isinstance(value, dict) else vars(value)
        named.clear()
        named.update(zip(parts[::2], parts[1::2], strict=True))


def _checksum(array: NDArray[Any]) -> int:
    return zlib.crc32(np.ascontiguousarray(array).data)


class Origin:
    """Everything that can be reached from a root, at the moment from which changes are told.

    Instances of the `constant` classes are taken never to change. So is anything that is not an
    array, a container or an object of woodfem's own.
    """

    def __init__(self, root: object, constant: tuple[type, ...] = ()) -> None:
        self._root = root
        self._constant = constant
        self.things: list[Any] = []
        self.numbers: dict[int, int] = {}
        """The place of each among the things, by its id."""
        self._checksums: dict[int, int] = {}
        self._visit(root)
        kinds = [type(thing).__name__ for thing in self.things]
        self.fingerprint = zlib.crc32(repr((kinds, self._checksums)).encode())
        """Two origins must agree in this for a state to pass from one to the other."""

    def _visit(self, value: Any) -> None:
        if isinstance(value, (*_PLAIN, np.generic)) or id(value) in self.numbers:
            return
        if not isinstance(value, tuple | frozenset):
            self.numbers[id(value)] = len(self.things)
            self.things.append(value)
        if isinstance(value, np.ndarray):
            self._checksums[self.numbers[id(value)]] = _checksum(value)
        elif not isinstance(value, self._constant):
            for part in _parts(value) or ():
                self._visit(part)

    def is_unchanged(self, number: int) -> bool:
        thing = self.things[number]
        if isinstance(thing, np.ndarray):
            return _checksum(thing) == self._checksums[number]
        return isinstance(thing, self._constant) or _parts(thing) is None

    def changes(self) -> tuple[list[Any], Bytes]:
        """The state now: data for JSON, and the bytes of its arrays."""
        writer = _Writer(self)
        return writer.write(self._root), np.frombuffer(writer.content, np.uint8)

    def restore(self, tree: list[Any], content: Bytes) -> None:
        """Bring the root, which is still at its origin, to a state that `changes` gave."""
        _Reader(self, content).read(tree)


class _Writer:
    def __init__(self, origin: Origin) -> None:
        self._origin = origin
        self._numbers = dict(origin.numbers)
        self._written: dict[int, Any] = {}
        """Holding each thing keeps its id from being used again."""
        self.content = bytearray()

    def write(self, value: Any) -> Any:
        if isinstance(value, np.generic):
            return ["number", value.dtype.str, value.item()]
        if isinstance(value, Enum) and _is_ours(type(value)):
            return ["choice", _name_of(type(value)), value.name]
        if isinstance(value, _PLAIN):
            return value
        if isinstance(value, tuple | frozenset):
            return ["fixed", *self._taken_apart(value)]
        number = self._numbers.setdefault(id(value), len(self._numbers))
        if number in self._written:
            return ["known", number]
        self._written[number] = value
        if number < len(self._origin.things) and self._origin.is_unchanged(number):
            return ["known", number]
        if isinstance(value, np.ndarray) and not value.dtype.hasobject:
            return ["array", number, self._stored(value)]
        return ["object", number, *self._taken_apart(value)]

    def _taken_apart(self, value: Any) -> tuple[str, list[Any]]:
        parts = _parts(value)
        if parts is None:
            raise TypeError(f"a {type(value).__name__} cannot be saved")
        return _name_of(type(value)), [self.write(part) for part in parts]

    def _stored(self, array: NDArray[Any]) -> list[Any]:
        start = len(self.content)
        self.content += array.tobytes("A")
        return [start, len(self.content), array.dtype.str, array.shape, np.isfortran(array)]


class _Reader:
    def __init__(self, origin: Origin, content: Bytes) -> None:
        self._things = dict(enumerate(origin.things))
        self._content = content

    def read(self, node: Any) -> Any:
        match node:
            case ["number", dtype, value]:
                return np.dtype(dtype).type(value)
            case ["choice", kind, name]:
                return _class_named(kind)[name]
            case ["known", number]:
                return self._things[number]
            case ["fixed", name, parts]:
                kind = _class_named(name)
                values = [self.read(part) for part in parts]
                return kind._make(values) if _is_ours(kind) else kind(values)
            case ["array", number, stored]:
                array = self._array(*stored)
                self._things.setdefault(number, array)[...] = array
                return self._things[number]
            case ["object", number, name, parts]:
                if number not in self._things:
                    kind = _class_named(name)
                    self._things[number] = object.__new__(kind) if _is_ours(kind) else kind()
                _fill(self._things[number], [self.read(part) for part in parts])
                return self._things[number]
        return node

    def _array(
        self, start: int, end: int, dtype: str, shape: list[int], is_fortran: bool
    ) -> NDArray[Any]:
        flat = self._content[start:end].copy().view(dtype)
        return flat.reshape(shape, order="F" if is_fortran else "C")
