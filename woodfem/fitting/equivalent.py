"""A wall model as one spring, for a storey model."""

from typing import Any

import numpy as np

from woodfem.analysis.overreach import LARGE_DRIFT
from woodfem.analysis.result import Result, details_of, in_full
from woodfem.analysis.run import run_model
from woodfem.core.arrays import Floats
from woodfem.core.description import cautions_of
from woodfem.core.errors import AnalysisError, InputError, located
from woodfem.curves.envelopes import Envelope
from woodfem.elements.catalogue import NamedLaw
from woodfem.elements.laws.storey_laws import TrilinearSlip
from woodfem.fitting.fit import fit_law
from woodfem.loading.analyses import Analysis, Cyclic, Pushover
from woodfem.loading.plan import Plan
from woodfem.model.model import Model
from woodfem.model.roles import Role
from woodfem.parts.walls.spring_wall import SpringWall
from woodfem.structures.base import Structure, WallModel, file_of, keys_as_run
from woodfem.structures.kinds import build

_DRIFTS = tuple(1 / each for each in (450, 200, 120, 75, 50, 50, 30, 20, 15, 10, 8, 6))
_COLLAPSE_DRIFT = 1 / 8
_LARGEST_DRIFT = 1 / 4


_known: dict[object, SpringWall] = {}


def equal_area_trilinear(displacement: Floats, force: Floats) -> TrilinearSlip:
    """The first corner lies where the secant has fallen to 75 %, and the last line is the curve's
    own final slope. The second corner then makes the areas equal."""
    curve = Envelope(np.abs(displacement), np.abs(force))
    curve = curve.up_to(float(curve.x[curve.force.argmax()]))
    end = float(curve.x[-1])
    k1 = 0.1 * curve.peak / curve.reaches(0.1 * curve.peak)
    softened = np.flatnonzero(curve.force[1:] < 0.75 * k1 * curve.x[1:]) + 1
    if not len(softened):
        raise InputError(
            "the wall stays nearly elastic, so it has no trilinear. Push it further.", "method"
        )
    k3 = max((curve.peak - (curve.at(0.8 * end) or 0)) / (0.2 * end), 1e-6 * k1)
    for qc in curve.force[softened[0]] * np.linspace(1, 0.3, 15):
        dc = qc / k1
        last_line = curve.peak - k3 * (end - dc)
        # The area that the second line cuts off below the last is a triangle.
        spare = qc * dc / 2 + (last_line + curve.peak) / 2 * (end - dc) - curve.area()
        dy = dc + 2 * spare / (last_line - qc) if last_line > qc else 0.0
        qy = curve.peak - k3 * (end - dy)
        if dc < dy <= end and k3 < (k2 := (qy - qc) / (dy - dc)) < 0.8 * k1:
            return TrilinearSlip(k1=k1, k2=k2, k3=k3, qc=qc, qy=qy)
    raise InputError('no trilinear has the area of this curve. Use method = "fit".', "method")


def _analysed(wall: Structure, kind: type[Analysis], **keys: Any) -> Result:
    """Only the solver's settings are taken from the wall's own analysis, not its protocol."""
    keys |= {key: getattr(wall.analysis, key) for key in ("step", "tolerance", "timeout")}
    # P-delta belongs to the storey. The wall's vertical load stays.
    wall = wall.replace(p_delta=False, analysis=kind(**keys))
    result = run_model(*build(wall), keys_as_run(wall), curve_only=True)
    if details_of(result).stop_cause == "interrupt":
        raise KeyboardInterrupt  # No spring is fitted to half a curve.
    if result.status == "stopped" and np.abs(result.curve.displacement).max() < result.height / 30:
        raise AnalysisError(
            f"The wall '{wall.name}' could not be made into a spring. {result.message}"
        )
    return in_full(result)


def _pushed(wall: Structure, drift: float) -> Envelope:
    curve = _analysed(wall, Pushover, to=f"{drift!r} rad").curve
    return Envelope(np.abs(curve.displacement), np.sign(drift) * curve.force)


def _spring(wall: Structure, method: str, drift: float, leaning: float) -> SpringWall:
    if method == "fit":
        drifts = (*(each for each in _DRIFTS if each < drift / 1.1), drift)
        result = _analysed(wall, Cyclic, amplitudes=[f"{each!r} rad" for each in drifts])
        pushovers = [_pushed(wall, sign * drift) for sign in (1, -1)]
        law = fit_law(result, "pinching4", pushovers=pushovers).law
    else:
        result = _analysed(wall, Pushover, to=f"{drift!r} rad")
        x = result.curve.displacement
        force = result.curve.force
        law = equal_area_trilinear(x, force).replace(
            valid_to=float(x[force.argmax()]),
            source=f"The equal-area trilinear of the simulated {wall.name}, up to its peak. It "
            "has no falling branch.",
        )
    name = f"spring for {wall.name or 'the wall model'}"
    notes = [f"The {name}: {law.source} It holds up to {law.valid_to:.0f} mm."]
    notes += [f"{wall.name}: {each}" for each in result.assumptions]
    # Nails that are spent at the end of these cycles are what the spring was run for. The rest of
    # the wall's warnings bear on its strength, and so on the house.
    at_peak = float(abs(result.curve.displacement[result.peak_step]))
    warnings = list(filter(None, [result.message, *cautions_of(law)]))
    beyond_limits = details_of(result).beyond_limits
    for warning in result.warnings:
        is_late = warning.startswith(LARGE_DRIFT) or any(
            f"Law '{row.law}'" in warning and abs(row.first_at_mm) > at_peak
            for row in beyond_limits
        )
        (notes if is_late else warnings).append(f"{wall.name}, run to {drift:.3g} rad: {warning}")
    return SpringWall(NamedLaw(law, name, ""), leaning, notes, warnings)


def _equivalent_spring(key: str, request: WallModel) -> SpringWall:
    wall = request.wall
    model = request.checked(key, build)
    springs = model.connectors.springs[model.connectors.of(Role.LEANING), 0]
    leaning = -model.height * sum(model.laws[law].stiffness for law in springs)
    # A little farther, since a collapse is found only in the step after it.
    drift = 1.03 * max(request.drift, _COLLAPSE_DRIFT) * request.height / model.height
    # The built model is in the key, since a plug-in law may have changed under the same name.
    known = wall.model_dump_json(), model.laws, request.method, min(drift, _LARGEST_DRIFT)
    if known not in _known:
        with located(key):
            _known[known] = _spring(wall, *known[2:], leaning)
    return _known[known]


def built_to_run(structure: Structure) -> tuple[Model, Plan]:
    """The model and its plan, with a fitted spring for each of its wall models."""
    if requests := structure._wall_models():
        build(structure)  # Bad input is refused before the walls are run.
    with located(file=file_of(structure)):
        springs = {key: _equivalent_spring(key, request) for key, request in requests.items()}
    return build(structure, springs)
