"""Runs a job in the caller's process. numba is loaded only then."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from woodfem.core.errors import AnalysisError, CollapseError
from woodfem.engines.interface import Job, Send, Stopped
from woodfem.engines.native.materials import NoKernelError, layers
from woodfem.model.behaviour import Material
from woodfem.model.model import Model
from woodfem.model.roles import Role

_MOST_UNREDUCED = 3000


class NativeEngine:
    name = "native"

    def adapted(self, model: Model) -> Model:
        count = len(model.connectors.of(Role.NAIL))
        if not (count > _MOST_UNREDUCED if model.reduce is None else model.reduce):
            return replace(model, reduce=False)
        note = (
            "Sheets and members are reduced to a few shapes each, which stiffens them a little. "
            "Set reduce = false to keep every freedom."
        )
        return replace(model, reduce=True, assumptions=(*model.assumptions, note))

    def lacks(self, material: Material) -> str:
        try:
            list(layers(material))
        except NoKernelError as error:
            return str(error)
        except (TypeError, ValueError):  # OpenSees will say what is wrong with a user's material.
            return str(material[0])
        return ""

    def run(self, job: Job, arguments: Sequence[Any], receive: Send, timeout: float) -> None:
        """Every loop of the engine is bounded, so it needs no timeout."""
        from woodfem.engines.native.backend import NativeBackend

        try:
            job(NativeBackend(), receive, *arguments)
        except CollapseError as error:
            receive(Stopped("collapse", str(error)))
        except AnalysisError as error:
            receive(Stopped("no convergence", str(error)))
