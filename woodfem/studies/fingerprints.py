"""How a study knows that a run in its journal is still the run that it would do."""

import hashlib
import json

from woodfem.analysis.fingerprints import code_digest, data_digest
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


def digest_of(built: object) -> str:
    """Of a model with its plan, and of the code that solves it."""
    return data_digest([code_digest(), built])


def built_fingerprint(structure: Structure) -> str:
    return digest_of(built_to_run(structure))
