"""How a study knows that a run in its journal is still the run that it would do."""

import dataclasses
import hashlib
import json
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

import numpy as np

from woodfem.fitting.equivalent import built_to_run
from woodfem.loading.earthquakes import TimeHistory, components_of
from woodfem.structures.base import Structure


def fingerprint(structure: Structure) -> str:
    """Of the description, the content of a motion's file included."""
    digest = hashlib.sha256(json.dumps(structure.model_dump(mode="json"), sort_keys=True).encode())
    analysis = structure.analysis
    for quake in (analysis, *analysis.then) if isinstance(analysis, TimeHistory) else ():
        for table in components_of(quake).values():
            digest.update(table.motion.acceleration.tobytes() + repr(table.motion.dt).encode())
    return digest.hexdigest()[:32]


@cache
def _code() -> bytes:
    """Of woodfem's source, and of the version of OpenSees."""
    digest = hashlib.sha256(metadata.version("openseespy").encode())
    for path in sorted(Path(__file__).parent.parent.rglob("*.py")):
        digest.update(path.read_bytes())
    return digest.digest()


def _as_plain_data(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        return hashlib.sha256(value.tobytes()).hexdigest()
    if dataclasses.is_dataclass(value):
        return [getattr(value, field.name) for field in dataclasses.fields(value)]
    return repr(value)


def digest_of(built: object) -> str:
    """Of a model with its plan, and of the code that solves it."""
    text = json.dumps(built, default=_as_plain_data)
    return hashlib.sha256(_code() + text.encode()).hexdigest()[:32]


def built_fingerprint(structure: Structure) -> str:
    return digest_of(built_to_run(structure))
