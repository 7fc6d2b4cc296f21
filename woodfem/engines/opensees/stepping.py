"""Steps that retry. Exported scripts carry a copy, so this imports nothing of woodfem."""

from collections.abc import Callable, Iterable
from typing import Any

# An algorithm with its options, and the iterations that it may take.
USUAL = (("KrylovNewton", "-maxDim", 4), 25)
# Line searches are of no use here: SparseSYM keeps the residual in another order than the solution.
SECOND = (("Newton",), 20)
# Slow, but they can cross the jump when a nail breaks or the wall snaps back.
PATIENT = (
    (("KrylovNewton", "-iterate", "initial", "-increment", "initial", "-maxDim", 20), 150),
    (("ModifiedNewton", "-initial"), 300),
)
# The second number is for very stiff contacts, which open and shut in turn in any larger step.
HALVINGS, MOST_HALVINGS = 3, 13
# A law that chatters would take thousands of those small steps. One step may split this often.
FINE_SPLITS = 40
# A law that jumps may leave no equilibrium to find. These loosen the tolerance by a factor.
LOOSER = (
    *((USUAL, factor) for factor in (3, 30, 300)),
    *((method, factor) for factor in (300, 3000) for method in (SECOND, PATIENT[1])),
)
# The friction of an open contact keeps this force on it, in N, since its law needs a stiffness.
LEAST_PRESSURE = 1e-6


def follow_contacts(opensees: Any, friction: Iterable[tuple[int, int, float, float]]) -> None:
    """Scale each friction spring to the force that its contact now has.

    A row holds the element of the spring, that of its contact, the coefficient of friction, and
    the slip at which it slides.
    """
    for spring, contact, coefficient, stick in friction:
        pressure = -opensees.eleResponse(contact, "basicForce")[1]
        strength = coefficient * max(pressure, LEAST_PRESSURE)
        opensees.setParameter("-val", strength / stick, "-ele", spring, "E")
        opensees.setParameter("-val", strength, "-ele", spring, "Fy")


class Stepper:
    """Moves a static analysis from one time to the next, and counts what that took."""

    def __init__(self, opensees: Any, tolerance: float, alive: Callable[[], None] = lambda: None):
        self.opensees, self.tolerance, self.alive = opensees, tolerance, alive
        self.time = 0.0
        self.retried = 0
        self.subdivided = 0
        self.loosened: list[tuple[float, float]] = []
        """The time and the unbalanced force of each step that missed the tolerance."""
        self._is_on_a_jump, self._splits = False, 0

    def solve(self, time: float) -> int:
        self.opensees.setTime(time)
        return int(self.opensees.analyze(1))

    def attempt(self, time: float, method: tuple[Any, int], loosening: float = 1) -> bool:
        self.alive()
        self.opensees.algorithm(*method[0])
        self.opensees.test("NormUnbalance", loosening * self.tolerance, method[1])
        if self.solve(time) != 0:
            return False
        self.time, self._is_on_a_jump = time, loosening > 1
        if loosening > 1:
            unbalance = self.opensees.testNorm()[self.opensees.testIter() - 1]
            self.loosened.append((time, unbalance))
        return True

    def advance(self, time: float, halvings: int = 0, patient: bool = True) -> bool:
        """Reach a time. On failure the model stays in the last state that converged."""
        if self.attempt(time, USUAL):
            return True
        if halvings == 0:
            self.retried, self._splits = self.retried + 1, 0
        if self.attempt(time, SECOND):
            return True
        # While a spring sits on a jump, smaller steps only find the same jump again.
        if self._is_on_a_jump and any(self.attempt(time, *resort) for resort in LOOSER[:3]):
            return True
        self.subdivided += halvings == 0
        if halvings != HALVINGS:
            return self._in_halves(time, halvings, patient)
        return patient and (
            any(self.attempt(time, method) for method in PATIENT)
            or self._in_halves(time, halvings, patient)
            or any(self.attempt(time, *resort) for resort in LOOSER)
        )

    def _in_halves(self, time: float, halvings: int, patient: bool) -> bool:
        self._splits += halvings >= HALVINGS
        if halvings >= MOST_HALVINGS or (halvings >= HALVINGS and self._splits > FINE_SPLITS):
            return False
        middle = (self.time + time) / 2
        return all(self.advance(each, halvings + 1, patient) for each in (middle, time))


class TimeStepper(Stepper):
    """The same for a transient analysis."""

    def solve(self, time: float) -> int:
        return int(self.opensees.analyze(1, time - self.time))
