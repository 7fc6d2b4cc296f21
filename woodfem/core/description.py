"""The base of everything a user describes: frozen, checked, and clear about what is wrong."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Literal, Self, TypeVar

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    PrivateAttr,
    ValidationError,
    model_serializer,
    model_validator,
)

from woodfem.core.errors import InputError, suggest
from woodfem.core.limits import within_limit

if TYPE_CHECKING:
    from pydantic._internal._model_construction import ModelMetaclass
else:
    ModelMetaclass = type(BaseModel)

_FOLDER: ContextVar[Path] = ContextVar("folder", default=Path())
_WORDING = {
    "missing": "this is required. Add it.",
    "tuple_type": "expected a list in square brackets.",
    "model_type": "expected a table of keys, such as { key = value }.",
    "dict_type": "expected a table of keys, such as { key = value }.",
    "float_type": "expected a bare number, with no quotes and no unit.",
    "too_short": "expected at least {min_length} values in the list, not {actual_length}.",
    "too_long": "expected at most {max_length} values in the list, not {actual_length}.",
}


@contextmanager
def files_beside(model_file: str | Path) -> Iterator[None]:
    """Inside the block, files that a description names are relative to a model file."""
    token = _FOLDER.set(Path(model_file).parent)
    try:
        yield
    finally:
        _FOLDER.reset(token)


def beside_the_model(file: str) -> Path:
    return _FOLDER.get() / file


def _explain(error: ValidationError, given: Any, written: Mapping[str, str]) -> InputError:
    first = error.errors()[0]
    context = first.get("ctx", {})
    key = ""
    for depth, named in enumerate(first["loc"]):
        part = written.get(named, named) if isinstance(named, str) and not depth else named
        # A single table may stand for a list of one; do not name an index that is not there.
        if isinstance(part, int) and not isinstance(given, list | tuple):
            continue
        key += f"[{part + 1}]" if isinstance(part, int) else f".{part}"
        try:
            given = given[part]
        except (LookupError, TypeError):
            given = None
    cause = context.get("error")
    if isinstance(cause, InputError):
        if cause.file:  # The fault lies in a file that this key names.
            return InputError(str(cause), key.strip("."))
        return InputError(cause.problem, f"{key}.{cause.key}".strip("."))
    if first["type"] == "literal_error":
        choices = re.findall(r"'([^']*)'", context["expected"]) or [context["expected"]]
        problem = f"'{first['input']}' is not known. {suggest(str(first['input']), choices)}"
    elif first["type"] in _WORDING:
        problem = _WORDING[first["type"]].format(**context)
    elif cause:
        problem = str(cause)
    else:
        problem = f"{first['msg'].replace('Input should', 'must')}, not {first['input']!r}."
    return InputError(problem, key.strip("."))


class _RaisesInputError(ModelMetaclass):
    def __call__(cls, /, **keys: Any) -> Any:
        try:
            return super().__call__(**keys)
        except ValidationError as error:
            raise _explain(error, keys, {}) from None


class Description(BaseModel, metaclass=_RaisesInputError):
    """One table of a model file. The keyword arguments are the file's keys."""

    model_config = ConfigDict(frozen=True, allow_inf_nan=False, defer_build=True)

    _aliases: ClassVar[dict[str, str]] = {}
    """Keys that earlier versions had, each with the key that it now stands for."""

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, keys: Any) -> Any:
        if not isinstance(keys, Mapping):
            return keys
        for key in keys:
            if key not in cls.model_fields and key not in cls._aliases:
                raise InputError(f"unknown key. {suggest(str(key), cls.model_fields)}", str(key))
        return keys

    def replace(self, **changes: Any) -> Self:
        """A checked copy with some keys changed."""
        changed = {self._aliases.get(key, key) for key in changes}
        given = {self._spelled(key): getattr(self, key) for key in self.model_fields_set - changed}
        return type(self)(**given | changes)

    def _spelled(self, key: str) -> str:
        """A key as the user wrote it."""
        return key

    def _defaulted(self, **sentences: str | Literal[False]) -> Iterator[str]:
        """The sentence of each key that was left to its default."""
        for key, sentence in sentences.items():
            if sentence and (key not in self.model_fields_set or getattr(self, key) in (None, ())):
                yield sentence

    def _assumed(self) -> Iterable[str]:
        """The defaults in force here that can move an answer by more than a tenth."""
        return ()

    def _cautions(self) -> Iterable[str]:
        """Warnings about values that are allowed, but may not do what the user expects."""
        return ()

    def _refuse(self, key: str, why: str) -> None:
        """Refuse a key that is given where it would do nothing."""
        if getattr(self, key):
            raise InputError(f"{why} Remove it.", key)

    def _one_of(self, *keys: str) -> None:
        """Require exactly one of several alternative keys."""
        given = [key for key in keys if getattr(self, key) not in (None, ())]
        if len(given) != 1:
            found = f"{' and '.join(given)} are both given" if given else "something is missing"
            raise InputError(f"{found}. Give exactly one of: {', '.join(keys)}.")


class Renamed(Description):
    """A table that has `_aliases`. An earlier key works wherever its successor does: in a file, as
    an argument and as an attribute. Messages and results use the one that was written."""

    _new_keys: frozenset[str] = PrivateAttr(frozenset())

    @model_validator(mode="wrap")
    @classmethod
    def _take_aliases(cls, keys: Any, check: Callable[[Any], Self]) -> Self:
        if not isinstance(keys, Mapping):
            return check(keys)
        for old, new in cls._aliases.items():
            if old in keys and new in keys:
                raise InputError(f"is another name for `{new}`. Give only one of the two.", old)
        try:
            table = check({cls._aliases.get(key, key): value for key, value in keys.items()})
        except ValidationError as error:
            written = {new: old for old, new in cls._aliases.items() if old in keys}
            raise _explain(error, keys, written) from None
        table._new_keys = frozenset(cls._aliases.values()) & set(keys)
        return table

    @model_serializer(mode="wrap")
    def _as_written(self, dump: Callable[[Any], dict[str, Any]]) -> dict[str, Any]:
        return {self._spelled(key): value for key, value in dump(self).items()}

    def _spelled(self, key: str) -> str:
        earlier = (old for old, new in self._aliases.items() if new == key)
        return key if key in self._new_keys else next(earlier, key)

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any:
            if new := type(self)._aliases.get(name):
                return getattr(self, new)
            return super().__getattr__(name)


def aliases_of(table: Description | type[Description]) -> dict[str, str]:
    """Keys that earlier versions had, each with the key that it now stands for."""
    return table._aliases


def spelled(table: Description, key: str) -> str:
    """A key as the user wrote it."""
    return table._spelled(key)


def cautions_of(table: Description) -> Iterable[str]:
    """Warnings about values that are allowed, but may not do what the user expects."""
    return table._cautions()


def tables_within(value: Any) -> Iterator[Description]:
    """A description and every table in it, but for the wall models that a storey refers to."""
    if isinstance(value, Description):
        yield value
        value = [getattr(value, key) for key in type(value).model_fields if key != "model"]
    for item in value.values() if isinstance(value, dict) else value:
        if isinstance(item, Description | dict) or (
            isinstance(item, tuple) and item and isinstance(item[0], Description)
        ):
            yield from tables_within(item)


def with_scaled(value: Any, key: str, factor: float) -> Any:
    """A description in which a key is multiplied by a factor, in every table that has it."""
    if isinstance(value, dict):
        return {name: with_scaled(item, key, factor) for name, item in value.items()}
    if isinstance(value, tuple) and value and isinstance(value[0], Description):
        return tuple(with_scaled(item, key, factor) for item in value)
    if not isinstance(value, Description):
        return value
    changes = {
        name: with_scaled(getattr(value, name), key, factor) for name in value.model_fields_set
    }
    if key in type(value).model_fields:
        changes[key] = factor * getattr(value, key)
    return value.model_copy(update=changes)


def refuse_deep_keys(keys: Any) -> None:
    """Tables nested beyond all use would exhaust the stack of whatever reads them."""
    level = [keys]
    depth = 0
    while level := [
        item
        for value in level
        for item in (value.values() if isinstance(value, Mapping) else value)
        if isinstance(item, Mapping | list | tuple)
    ]:
        within_limit("levels of keys", depth := depth + 1, "Shorten the key.")


def as_list(value: Any) -> Any:
    if hasattr(value, "tolist"):
        value = value.tolist()
    return value if isinstance(value, Sequence) and not isinstance(value, str) else [value]


Item = TypeVar("Item")
OneOrMore = Annotated[tuple[Item, ...], BeforeValidator(as_list)]


def pick_by_type(value: Any, types: Mapping[str, type[Description]]) -> Any:
    """Check a table as the class that its `type` key names."""
    if isinstance(value, tuple(types.values())):
        return value
    if not isinstance(value, Mapping):
        raise InputError("expected a table with a `type` key.")
    if "type" not in value:
        raise InputError(f"this is required. Choose from: {', '.join(types)}.", "type")
    name = str(value["type"])
    if name not in types:
        raise InputError(f"'{name}' is not known. {suggest(name, types)}", "type")
    return types[name].model_validate(value)


def shorthand(*json_types: str) -> Callable[[Callable[[Any], Any]], Callable[[Any], Any]]:
    """Marks a parser that also takes a plain value in place of its table, for the JSON Schema."""

    def mark(parse: Callable[[Any], Any]) -> Callable[[Any], Any]:
        parse.__dict__["shorthand"] = list(json_types)
        return parse

    return mark
