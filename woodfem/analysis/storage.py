"""Nested dataclasses of arrays as one .npz file: the arrays, and JSON for the rest. No pickle."""

import dataclasses
import json
import typing
import zipfile
import zlib
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from woodfem.core.errors import InputError
from woodfem.core.files import replacing

FORMAT = 1
ARCHIVE_NAME = "result.npz"
EVERY_STEP_NAME = "every-step.csv"
_ARRAY = "$array"
_DAMAGE = (OSError, ValueError, KeyError, TypeError, EOFError, RuntimeError)
Stored = TypeVar("Stored")


def _pack(value: Any, path: str, arrays: dict[str, Any]) -> Any:
    if dataclasses.is_dataclass(value):
        value = vars(value)
    if isinstance(value, dict):
        return {
            key: _pack(item, f"{path}/{key}".lstrip("/"), arrays) for key, item in value.items()
        }
    if isinstance(value, np.ndarray):
        arrays[path] = value
        return {_ARRAY: path}
    return value


def _unpack(value: Any, hint: Any, arrays: Mapping[str, Any]) -> Any:
    if not isinstance(value, dict):
        return value
    if isinstance(value.get(_ARRAY), str):
        return arrays[value[_ARRAY]]
    for option in (hint, *typing.get_args(hint)):
        if isinstance(option, type) and dataclasses.is_dataclass(option):
            hints = typing.get_type_hints(option)
            return option(**{key: _unpack(item, hints[key], arrays) for key, item in value.items()})
    return {key: _unpack(item, None, arrays) for key, item in value.items()}


def write_archive(value: object, path: str | PathLike[str], compress: bool = True) -> None:
    arrays: dict[str, Any] = {}
    index = {"format": FORMAT, "content": _pack(value, "", arrays)}
    arrays["index.json"] = np.frombuffer(json.dumps(index).encode(), dtype=np.uint8)
    # NumPy's own writer compresses three times as slowly, to save a few percent.
    options: dict[str, Any] = {"compression": zipfile.ZIP_DEFLATED, "compresslevel": 1}
    options = options if compress else {}
    with replacing(Path(path)) as temporary, zipfile.ZipFile(temporary, "w", **options) as archive:
        for name, array in arrays.items():
            with archive.open(f"{name}.npy", "w", force_zip64=True) as file:
                np.lib.format.write_array(file, array, allow_pickle=False)


def read_archive(kind: type[Stored], path: str | PathLike[str]) -> Stored:
    path = Path(path) / ARCHIVE_NAME if Path(path).is_dir() else Path(path)
    try:
        with path.open("rb") as file, np.load(file, allow_pickle=False) as arrays:
            index = json.loads(arrays["index.json"].tobytes())
            if index["format"] == FORMAT:
                return typing.cast(Stored, _unpack(index["content"], kind, arrays))
        problem = f"it has format {index['format']}, from a later woodfem. Upgrade to open it."
    except FileNotFoundError:
        problem = "there is no such file. A run with --curve-only does not write one."
    except (*_DAMAGE, zipfile.BadZipFile, zlib.error):
        problem = "this is not a woodfem result, or it is damaged. Run the model again."
    raise InputError(problem, file=str(path))
