"""The native engine behind the engine interface."""

from collections.abc import Callable, Sequence
from typing import Any

from scipy.sparse.linalg import splu

from woodfem.core.arrays import Flags, Floats
from woodfem.core.errors import AnalysisError
from woodfem.engines.native.assembly import Assembly, Equations, unknowns
from woodfem.engines.native.elements import Elements
from woodfem.engines.native.loops import along_line
from woodfem.engines.native.materials import tabulate
from woodfem.engines.native.solver import NativeSolver
from woodfem.model.behaviour import Material
from woodfem.model.model import Model, Terms


class NativeBackend:
    def __init__(self) -> None:
        self._last: tuple[Model, Elements, Any] | None = None

    def _linear_part(self, model: Model) -> tuple[Elements, Any]:
        """Trial runs change only springs and loads, and so share the elements and the unknowns."""
        known = self._last and self._last[0]
        if not (known and known.beams is model.beams and known.nodes.held is model.nodes.held):
            elements = Elements(model)
            self._last = model, elements, unknowns(model, elements)
        assert self._last
        return self._last[1:]

    def solver(
        self,
        model: Model,
        tolerance: float,
        readings: Sequence[Terms] = (),
        wanted: Flags | None = None,
        *,
        is_trial: bool = False,
    ) -> NativeSolver:
        return NativeSolver(Equations(model, *self._linear_part(model)), tolerance, readings)

    def flexibility(self, model: Model) -> Callable[[Floats], Floats]:
        assembly = Assembly(model, *self._linear_part(model))
        matrix = assembly.stiffness(model.by_spring(lambda law: law.stiffness)).tocsc()
        try:
            factor = splu(matrix, "MMD_AT_PLUS_A", 0.0, options={"SymmetricMode": True})
        except RuntimeError:
            raise AnalysisError("the stiffness matrix is singular") from None
        spread = assembly.spread
        return lambda loads: (spread @ factor.solve(spread.T @ loads.ravel())).reshape(-1, 3)

    def spring_response(self, material: Material, path: Floats) -> Floats:
        return along_line(tabulate([material]), path)
