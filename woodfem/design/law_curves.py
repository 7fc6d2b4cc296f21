"""The curves that show what a law does."""

import math

import numpy as np

from woodfem.core.arrays import Floats
from woodfem.elements.laws import Connector, Law
from woodfem.engines.interface import Backend, Send, last_answer
from woodfem.engines.registry import choose
from woodfem.model.behaviour import Behaviour, Material

Curves = dict[str, tuple[Floats, Floats]]


def _respond(backend: Backend, send: Send, material: Material, paths: list[Floats]) -> None:
    send([backend.spring_response(material, path) for path in paths])


def _curves(spring: Behaviour, usual_end: float) -> Curves:
    end = spring.limit if spring.limit < math.inf else usual_end
    turns = [
        0,
        *(side * end * size for size in (0.05, 0.15, 0.15, 0.4, 0.75) for side in (1, -1)),
        0,
    ]
    cycles = np.interp(np.arange(100 * len(turns) - 99) / 100, np.arange(len(turns)), turns)
    paths = [np.linspace(0, end, 800), cycles]
    engine = choose("auto", [spring])
    failure = "The law could not be drawn"
    forces = last_answer(engine, failure, _respond, spring.material, paths, timeout=60)
    return dict(zip(("First loading", "Cycles"), zip(paths, forces, strict=True), strict=True))


def law_curves(law: Law) -> dict[str, Curves]:
    """A first loading and some cycles, for each way that it acts, by the words for that way."""
    end = law.valid_to or (0.1 if law.motion == "rotation" else 30.0)
    if isinstance(law, Connector) and law.uplift:
        ways = {", in shear": law.behaviour(), ", in tension": law.in_tension(0.0)}
        return {words: _curves(spring, end) for words, spring in ways.items()}
    return {"": _curves(law.behaviour(), end)}
