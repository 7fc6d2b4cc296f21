"""Applies the standards to a structure, or to its result."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from woodfem.analysis.details.checks import DesignSummary
from woodfem.analysis.result import Result, StaticResult, details_of, with_details
from woodfem.codes.design import Design, OutOfScopeError, Reason
from woodfem.codes.registry import CHECKS, DESIGNS
from woodfem.codes.verdicts import NOT_COVERED, PASS, worst
from woodfem.core.errors import InputError, located, suggest
from woodfem.design.clt_checks import demand_over_capacity
from woodfem.design.houses.storey_table import storey_table
from woodfem.design.wall_facts import wall_facts
from woodfem.structures.base import Structure, file_of
from woodfem.structures.kinds import build

# For each kind of structure, what the standards are told of it.
_FACTS: dict[str, Callable[[Any], Any]] = {"sheathed-wall": wall_facts}
# Assumed: a wall has shown its strength once it has lost this share of it, or reached this drift.
_FALLEN = 0.02
_SPENT_DRIFT = 1 / 30


def by_code(structure: Structure, code: str, method: str = "auto") -> Design:
    """Work out what a design code allows. No analysis is run.

    Raises InputError, with the reason, for a structure outside the method's scope.

    Args:
        structure: A sheathed wall of one storey, whose fasteners have dimensions.
        code: "sdpws" (AWC SDPWS 2021, 4.3), "ec5" (EN 1995-1-1, 9.2.4.2) or "japan" (the
            nail-array method of HOWTEC's grey book).
        method: For "sdpws": "segmented", "perforated" or "force-transfer". By default it is the
            strongest that the wall's straps and hold-downs suit.

    Returns:
        Its `capacity` in N, which is nominal, characteristic or allowable as `basis` says; its
        `deflection` in mm under `deflection_force`; the `steps` with their clauses; and `notes`.
        Its `verdict` is "pass", "fail" or "not covered", by whether the wall is shown to meet the
        conditions of the method. `reasons` say why not, and `not_checked` what a pass leaves open.
        `second_hand` and `from_memory` list the clauses by how they were read.

    Example:
        >>> wall = woodfem.load("examples/strapped-wall.toml")
        >>> allowed = design.by_code(wall, "sdpws", "force-transfer")
        >>> print(f"{allowed.capacity / 1000:.1f} kN, {allowed.basis}")
        26.2 kN, nominal
    """
    if code not in DESIGNS:
        raise InputError(f"'{code}' is not known. {suggest(str(code), DESIGNS)}", "--code")
    if not (methods := DESIGNS[code].get(structure.kind)):
        problem = f"{code} has no method for a {structure.kind}, only for: "
        raise OutOfScopeError(f"{problem}{', '.join(DESIGNS[code])}.", "kind", file_of(structure))
    if method not in methods:
        raise InputError(f"'{method}' is not known. {suggest(str(method), methods)}", "--method")
    build(structure)  # A model that could not be run is refused in the usual words.
    with located(file=file_of(structure)):
        facts = _FACTS[structure.kind](structure)
        return methods[method](facts)


def every_design(structure: Structure) -> dict[str, dict[str, Any]]:
    """By each code that covers the structure's kind: its summary, or why it does not apply."""
    found: dict[str, dict[str, Any]] = {}
    facts = None
    for code, kinds in DESIGNS.items():
        if structure.kind in kinds:
            try:
                facts = facts or _FACTS[structure.kind](structure)
                found[code] = kinds[structure.kind]["auto"](facts).summary()
            except OutOfScopeError as error:
                found[code] = {"out_of_scope": str(error)}
    return found


def _has_shown_its_strength(result: StaticResult) -> bool:
    sways = np.abs(result.curve.displacement)
    farthest = int(sways.argmax())
    has_fallen = result.resistance[farthest] < (1 - _FALLEN) * result.peak_force
    return bool(has_fallen or sways[farthest] >= _SPENT_DRIFT * result.description["height"])


def beside_simulation(design: DesignSummary, result: Result) -> DesignSummary:
    """A design, flagged if its capacity is above what the same wall carried in a static run."""
    if not isinstance(result, StaticResult) or design.capacity_N <= result.peak_force:
        return design
    above = (
        f"The {design.basis} capacity of {design.capacity_N / 1000:.3g} kN is above the simulated "
        f"peak of {result.peak_force / 1000:.3g} kN."
    )
    if not _has_shown_its_strength(result):
        text = f"{above} The run ended with the force still rising, so push the wall further."
        return design.replace(notes=list(dict.fromkeys([*design.notes, text])))
    text = f"{above} Find what gave way in the simulation before relying on the capacity."
    return design.replace(
        notes=list(dict.fromkeys([text, *design.notes])),
        reasons=list(dict.fromkeys([*design.reasons, Reason(NOT_COVERED, text)])),
        verdict=worst([design.verdict or PASS, NOT_COVERED]),
    )


def with_simulated_peak(result: Result) -> Result:
    """The result, with each of its designs set beside what the wall carried."""
    flagged = {
        code: beside_simulation(each, result) if isinstance(each, DesignSummary) else each
        for code, each in details_of(result).code_designs.items()
    }
    return with_details(result, code_designs=flagged) if flagged else result


def with_checks(result: Result) -> Result:
    """The result, with the tables of checks that go with its kind or that its model asks for."""
    if storeys := storey_table(result):
        result = with_details(result, design=storeys)
    for name, check in CHECKS.items():
        if rows := check(result.details, result.description):
            result = with_details(result, **{name: rows})
    coefficient = result.description.get("check_at")
    if not (coefficient and result.fields and isinstance(result, StaticResult)):
        return result
    try:
        return with_details(result, checks=demand_over_capacity(result, coefficient))
    except InputError as error:
        return replace(result, warnings=[*result.warnings, f"No checks were made: {error.problem}"])
