"""A description as the keys and the text of a model file."""

import re
from typing import Any

from woodfem.core.description import Description, spelled

_ALWAYS = {"format", "kind", "type"}


def given_keys(value: Any) -> Any:
    """The keys that were given, with those that say what each table is."""
    if isinstance(value, Description):
        names = [
            name for name in type(value).model_fields if name in _ALWAYS | value.model_fields_set
        ]
        return {
            spelled(value, name): given_keys(item)
            for name in names
            if (item := getattr(value, name)) is not None
        }
    if isinstance(value, dict):
        return {name: given_keys(item) for name, item in value.items()}
    return [given_keys(item) for item in value] if isinstance(value, tuple | list) else value


def _shortened(value: Any, longest: int) -> Any:
    if isinstance(value, dict):
        return {
            name: _shortened(item, longest)
            for name, item in value.items()
            if item not in ([], {}, "") or name in ("foot", "head", "joints", "bearing", "floor")
        }
    if isinstance(value, list):
        return (
            f"({len(value)} values)"
            if len(value) > longest
            else [_shortened(item, longest) for item in value]
        )
    return value


def as_toml(keys: dict[str, Any], longest_list: int | None = None) -> str:
    """With `longest_list` it is only for show: longer lists are counted, empty ones left out."""
    import tomli_w

    text = tomli_w.dumps(_shortened(keys, longest_list) if longest_list else keys)
    # Lists of numbers go on one line. A newline inside a string is always escaped, so this is safe.
    return re.sub(
        r"\[\n((?: *[-+\d.e]+,\n)+) *\]", lambda m: f"[{' '.join(m[1].split()).rstrip(',')}]", text
    )
