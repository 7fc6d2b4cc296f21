"""How saved work is known to be of the same model, and from the same code."""

import dataclasses
import hashlib
import json
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

import numpy as np


@cache
def code_digest() -> str:
    """Of woodfem's source, and of the version of OpenSees."""
    digest = hashlib.sha256(metadata.version("openseespy").encode())
    for path in sorted(Path(__file__).parent.parent.rglob("*.py")):
        digest.update(path.read_bytes())
    return digest.hexdigest()[:32]


def _as_plain_data(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        return hashlib.sha256(value.tobytes()).hexdigest()
    if dataclasses.is_dataclass(value):
        return [getattr(value, field.name) for field in dataclasses.fields(value)]
    return repr(value)


def data_digest(built: object) -> str:
    """Of dataclasses of arrays, such as a model with its plan."""
    return hashlib.sha256(json.dumps(built, default=_as_plain_data).encode()).hexdigest()[:32]
