"""Runs a job in the caller's process. numba is loaded only then."""

from collections.abc import Sequence
from typing import Any

from woodfem.core.errors import AnalysisError, CollapseError
from woodfem.engines.interface import Job, Send, Stopped
from woodfem.engines.native.materials import NoKernelError, layers
from woodfem.model.behaviour import Material


class NativeEngine:
    name, has_isotropic_nails = "native", True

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
