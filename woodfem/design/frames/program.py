"""A linear program whose unknowns and equations have names."""

import math
from collections import defaultdict
from collections.abc import Hashable

import numpy as np

from woodfem.core.errors import AnalysisError


class Program:
    """Each equation says that its terms and its constant add up to zero."""

    def __init__(self) -> None:
        self.bounds: list[tuple[float, float]] = []
        self.limits: list[tuple[str, str]] = []
        """What it means for each unknown to be at its lower bound, and at its upper."""
        self._terms: dict[Hashable, dict[int, float]] = defaultdict(lambda: defaultdict(float))
        self._constants: dict[Hashable, float] = defaultdict(float)

    def unknown(self, low: float, high: float, at_low: str = "", at_high: str = "") -> int:
        self.bounds.append((low, high))
        self.limits.append((at_low, at_high))
        return len(self.bounds) - 1

    def add(self, equation: Hashable, unknown: int, factor: float) -> None:
        self._terms[equation][unknown] += factor

    def add_constant(self, equation: Hashable, value: float) -> None:
        self._terms[equation]
        self._constants[equation] += value

    def maximise(self, unknown: int) -> tuple[float, list[str]] | None:
        """Its largest value, and the limits that set it, by the work that they do in the mechanism.
        None if there is no equilibrium at all."""
        from scipy import optimize, sparse

        rows = [(n, *term) for n, row in enumerate(self._terms.values()) for term in row.items()]
        equations, unknowns, factors = zip(*rows, strict=True)
        shape = len(self._terms), len(self.bounds)
        found = optimize.linprog(
            -np.eye(1, shape[1], unknown)[0],
            A_eq=sparse.csr_array((factors, (equations, unknowns)), shape),
            b_eq=[-self._constants[equation] for equation in self._terms],
            bounds=self.bounds,
        )
        if found.status == 2:
            return None
        if found.status:
            raise AnalysisError(f"the equivalent frame has no solution: {found.message}")
        work: dict[str, float] = defaultdict(float)
        for side, rates in enumerate((found.lower.marginals, found.upper.marginals)):
            for index in np.flatnonzero(np.abs(rates) > 1e-9).tolist():
                bound = self.bounds[index][side]
                words = self.limits[index][side]
                if words and math.isfinite(bound):
                    work[words] += abs(rates[index] * bound)
        return -float(found.fun) + 0.0, sorted(work, key=lambda words: -round(work[words], 3))
