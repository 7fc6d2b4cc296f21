"""The stages that come before the lateral load."""

from collections.abc import Iterator
from typing import Any

from woodfem.analysis import commands
from woodfem.analysis.commands import Tags, execute
from woodfem.analysis.stepping import Stepper
from woodfem.core.errors import AnalysisError
from woodfem.model.model import Model

LOAD_STEPS = (0.25, 0.5, 0.75, 1.0)


def preload(opensees: Any, model: Model, tags: Tags, stepper: Stepper) -> Iterator[str]:
    """Apply pretension and vertical load. Yields each step's stage."""
    if model.connectors.pretension.any():
        if not stepper.advance(0.0):
            raise AnalysisError("no equilibrium was found under the pretension")
        yield "pretension"
    if loads := commands.vertical_load(model, tags):
        execute(opensees, loads)
        for share in LOAD_STEPS:
            if not stepper.advance(share):
                reached = f"{stepper.time:.0%} of the vertical load"
                raise AnalysisError(f"no equilibrium was found above {reached}")
            yield "vertical load"


def fit_actuator(opensees: Any, model: Model, tags: Tags, stepper: Stepper) -> None:
    execute(opensees, commands.actuator(model, tags))
    stepper.time = 0.0
