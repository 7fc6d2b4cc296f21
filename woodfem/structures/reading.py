"""Reading a model file of one of some given kinds."""

import re
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from woodfem.core.description import files_beside, refuse_deep_keys
from woodfem.core.errors import InputError, located, suggest
from woodfem.core.text import decode, read_bytes
from woodfem.structures.base import Structure

Kinds = Mapping[str, type[Structure]]
_LARGEST_FILE = 16 * 2**20
_SYNTAX_HINTS = {
    r"[“”„‘’]": 'Use plain quotes: "like this".',
    r"[\u00a0\u3000\uff01-\uff5e−]": "Retype its full-width or typographic characters in ASCII.",
    r"=\s*-?\d+,\d": "Write numbers with a decimal point and no comma.",
    r"[=\[,]\s*-?[\d.]+\s*[A-Za-z%/]": 'Put a value with a unit in quotes: "8 ft", "1/120 rad".',
    r"=\s*(?!true|false)[A-Za-z]": "Put words in quotes, and write true and false in lower case.",
    r"\\": "Write a path with / between its parts.",
}


def _parse_toml(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise InputError("is not valid TOML: its brackets are nested too deeply.") from None
    except ValueError as error:
        place = re.search(r"line (\d+)", str(error))
        line = text.split("\n")[int(place[1]) - 1 if place else -1].strip()
        code = line.partition("#")[0]
        hints = (hint for pattern, hint in _SYNTAX_HINTS.items() if re.search(pattern, code))
        remedy = next(hints, "Check its brackets, commas and quotes, and that no key is repeated.")
        raise InputError(f"is not valid TOML: {error}: `{line[:80]}`. {remedy}") from None


def read_keys(path: Path) -> tuple[dict[str, Any], str]:
    """The keys of a TOML file, and the encoding that it was read in."""
    text, encoding = decode(read_bytes(path, _LARGEST_FILE))
    keys = _parse_toml(text)
    refuse_deep_keys(keys)
    return keys, encoding


def describe(keys: dict[str, Any], kinds: Kinds) -> Structure:
    """The structure that the keys of a model file describe."""
    for key, example in (("format", "1"), ("kind", '"sheathed-wall"')):
        if key not in keys:
            raise InputError(f"this is required. Put {key} = {example} at the top.", key)
    kind = str(keys["kind"])
    if kind not in kinds:
        raise InputError(f"'{kind}' is not known here. {suggest(kind, kinds)}", "kind")
    return kinds[kind](**keys)


def load_kind(path: Path, kinds: Kinds) -> Structure:
    with located(file=path), files_beside(path):
        keys, encoding = read_keys(path)
        structure = describe({"name": path.stem} | keys, kinds)
    structure._file = str(path)
    if not encoding.startswith("utf"):
        structure._warnings = (
            f"{path.name} is not UTF-8, and was read as {encoding}. If its names look wrong, save "
            "it as UTF-8.",
        )
    return structure
