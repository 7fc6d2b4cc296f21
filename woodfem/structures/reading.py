"""Reading a model file of one of some given kinds."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from woodfem.core.description import files_beside
from woodfem.core.errors import InputError, located, suggest
from woodfem.core.toml_files import read_keys
from woodfem.structures.base import Structure

Kinds = Mapping[str, type[Structure]]


def describe(keys: dict[str, Any], kinds: Kinds) -> Structure:
    """The structure that the keys of a model file describe."""
    for key, example in (("format", "1"), ("kind", '"sheathed-wall"')):
        if key not in keys:
            raise InputError(f"this is required. Put {key} = {example} at the top.", key)
    kind = str(keys["kind"])
    if kind not in kinds:
        raise InputError(f"'{kind}' is not known here. {suggest(kind, kinds)}", "kind")
    return kinds[kind](**keys)


def load_kind(path: Path, kinds: Kinds, unrun: tuple[str, ...] = ()) -> Structure:
    """A file of one of the `unrun` kinds is read without its analysis, whose motions are slow."""
    with located(file=path), files_beside(path):
        keys, encoding = read_keys(path)
        if keys.get("kind") in unrun:
            keys.pop("analysis", None)
        structure = describe({"name": path.stem} | keys, kinds)
    structure._file = str(path)
    if not encoding.startswith("utf"):
        structure._warnings += (
            f"{path.name} is not UTF-8, and was read as {encoding}. If its names look wrong, save "
            "it as UTF-8.",
        )
    return structure
