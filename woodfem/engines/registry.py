"""The engines, and the choice between them."""

from collections.abc import Iterable

from woodfem.core.errors import InputError, suggest
from woodfem.engines.interface import Engine
from woodfem.engines.native.engine import NativeEngine
from woodfem.engines.opensees.process import OpenSeesEngine
from woodfem.model.behaviour import Behaviour

NATIVE: Engine = NativeEngine()
OPENSEES: Engine = OpenSeesEngine()
# In the order that "auto" prefers.
ENGINES = {engine.name: engine for engine in (NATIVE, OPENSEES)}


def choose(name: str, laws: Iterable[Behaviour]) -> Engine:
    names = ["auto", *ENGINES]
    if name not in names:
        raise InputError(f"'{name}' is unknown. {suggest(str(name), names)}", "engine")
    for engine in ENGINES.values() if name == "auto" else [ENGINES[name]]:
        if not (lacking := [material for law in laws if (material := engine.lacks(law.material))]):
            return engine
    remedy = "Use the engine auto or opensees."
    raise InputError(f"the {name} engine has no {lacking[0]} material. {remedy}", "engine")
