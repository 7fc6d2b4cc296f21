"""Reads a TOML file that a user wrote, and explains what is wrong with its syntax."""

import re
import tomllib
from pathlib import Path
from typing import Any

from woodfem.core.description import refuse_deep_keys
from woodfem.core.errors import InputError
from woodfem.core.text import decode, read_bytes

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
