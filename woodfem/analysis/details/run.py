"""The whole of a result's details, and the records that every run has."""

from woodfem.analysis.details.building import BuildingOutcome
from woodfem.analysis.details.checks import (
    ComparisonSummary,
    DesignSummary,
    EngineDifference,
    OutOfScope,
    Refinement,
    StoreyCheck,
    StressCheck,
)
from woodfem.analysis.details.facts import ModelFacts
from woodfem.analysis.details.shaking import ModeSummary, Response
from woodfem.core.json_record import JsonRecord


class BeyondLimit(JsonRecord):
    """A law that broke, or was used past its last point."""

    law: str
    broke: bool
    unit: str
    """Of `limit` and `reached`, which are those of the spring that went farthest."""
    limit: float
    reached: float
    first: str
    """The connector that passed the limit first."""
    first_at_mm: float
    first_at_s: float | None
    springs: int
    """The number of places in which it was passed."""


class FirstYield(JsonRecord):
    """The sway and the force of the structure when a connector first yielded."""

    name: str
    direction: str | None = None
    displacement_mm: float
    force_N: float
    time_s: float | None = None


class LoosenedStep(JsonRecord):
    displacement_mm: float
    unbalance_N: float


class SolverLog(JsonRecord):
    retried_steps: int
    subdivided_steps: int
    loosened: list[LoosenedStep]
    """The steps that were accepted although they missed the tolerance."""
    steps_taken: int | None = None
    """By the engine, which may divide the way between two rows of the curve."""
    reduced: bool = False
    tolerance_N: float | None = None
    time_step_s: float | None = None


class Pretension(JsonRecord):
    asked_N: float
    achieved_N: float


class Details(ModelFacts):
    """A field has a default if some runs lack it, or the results of an earlier version do."""

    woodfem: str
    """The version that ran it."""
    engine: str = "opensees"
    stop_cause: str | None
    nails: int
    nail_springs: str | None = None
    storey_heights_mm: list[float]
    nail_overstatement: float
    """The share of the peak that comes from nails which carry more than their law allows."""
    beyond_limits: list[BeyondLimit] = []
    tie_forces_N: dict[str, float] = {}
    """The greatest tension of each tie, at any step."""
    yield_order: list[FirstYield]
    solver: SolverLog
    pretension: dict[str, Pretension]
    backbones: dict[str, list[list[float]]] = {}
    """For each spring wall, some sways in mm and the forces of a first loading in N."""
    early_sway_mm: float | None = None
    """In a static analysis, the sway at which it first carried 40 % of its greatest force."""
    modes: list[ModeSummary] = []
    response: Response | None = None
    building: BuildingOutcome | None = None

    # These are added after the run.
    code_designs: dict[str, DesignSummary | OutOfScope] = {}
    cross_check: list[EngineDifference] | None = None
    convergence: list[Refinement] | None = None
    design: list[StoreyCheck] = []
    checks: list[StressCheck] = []
    comparison: ComparisonSummary | None = None
