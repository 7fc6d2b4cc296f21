"""What is set beside a finished run: the other engine, a test record, and the design checks."""

from pydantic import Field

from woodfem.codes.design import Reason, Step
from woodfem.core.json_record import JsonRecord


class EngineDifference(JsonRecord):
    quantity: str
    """Its name ends in the unit of the three values."""
    result: float
    native: float
    opensees: float
    difference: float
    """Native less OpenSees, as a share."""


class Refinement(JsonRecord):
    quantity: str
    """Its name ends in the unit of the two values."""
    refined: str
    """Either "step" or "mesh"."""
    result: float
    finer: float
    change: float
    """As a share of the result. That of the last force is a share of the peak."""


class Discrepancy(JsonRecord):
    quantity: str
    side: str
    unit: str
    measured: float
    computed: float
    error: float
    """As a share of what was measured."""


class ComparisonSummary(JsonRecord):
    record: str
    notes: list[str]
    status: str
    rms_error: float
    errors: list[Discrepancy]


class StressCheck(JsonRecord):
    part: str
    check: str
    ratio: float
    """Demand over capacity."""


class StoreyCheck(JsonRecord):
    """The Japanese checks of one storey of a storey model, in one direction."""

    storey: int
    direction: str
    Ai: float
    wall_quantity_cm_per_m2: float | None
    eccentricity: float | None
    wall_factor: float | None
    shear_at_1_90_N: float = Field(alias="shear_at_1/90_N")
    shear_at_1_20_N: float = Field(alias="shear_at_1/20_N")
    performance_drift_rad: float | None
    yield_drift_rad: float | None = None
    extrapolated: dict[str, float] = {}
    """For each law that is used beyond its range, by what share."""


class DesignSummary(JsonRecord):
    """What `Design.summary` gives."""

    standard: str
    method: str
    capacity_N: float
    basis: str
    deflection_mm: float
    deflection_at_N: float
    steps: list[Step]
    notes: list[str]
    verdict: str | None = None
    """A result of an earlier version has none, nor any of the keys below."""
    reasons: list[Reason] = []
    not_checked: list[str] = []
    second_hand: list[str] = []
    from_memory: list[str] = []


class OutOfScope(JsonRecord):
    out_of_scope: str
    """Why a code does not cover the structure."""
