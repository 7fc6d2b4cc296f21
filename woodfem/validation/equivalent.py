"""A wall model as one spring, for a storey model."""

from collections.abc import Callable

import numpy as np

from woodfem.analysis.result import Result
from woodfem.analysis.run import run
from woodfem.core.arrays import Floats
from woodfem.core.errors import AnalysisError, InputError
from woodfem.elements.laws import Law
from woodfem.elements.laws.storey_laws import TrilinearSlip
from woodfem.loading.analyses import Analysis, Cyclic, Pushover
from woodfem.structures.base import Structure, build
from woodfem.validation.envelopes import Envelope
from woodfem.validation.fitting import fit

_CYCLES = Cyclic(amplitudes=tuple(f"1/{each}" for each in (450, 200, 120, 75, 50, 50, 30, 20, 15)))
_known: dict[tuple[str, str], tuple[Law, list[str]]] = {}


def equal_area_trilinear(displacement: Floats, force: Floats) -> TrilinearSlip:
    """The first corner lies where the secant has fallen to 75 %, and the last line is the curve's
    own final slope. The second corner then makes the areas equal."""
    curve = Envelope(np.abs(displacement), np.abs(force))
    curve = curve.up_to(float(curve.x[curve.force.argmax()]))
    end, k1 = float(curve.x[-1]), 0.1 * curve.peak / curve.reaches(0.1 * curve.peak)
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


def _analysed(wall: Structure, wanted: type[Analysis], default: Analysis) -> Result:
    is_own = "analysis" in wall.model_fields_set and isinstance(wall.analysis, wanted)
    result = run(wall if is_own else wall.replace(analysis=default), curve_only=True)
    if result.status == "stopped":
        raise AnalysisError(
            f"The wall '{wall.name}' could not be made into a spring. {result.message}"
        )
    return result


def _spring(wall: Structure, method: str) -> tuple[Law, list[str]]:
    if method == "fit":
        result = _analysed(wall, Cyclic, _CYCLES)
        law = fit(result).law
    else:
        result = _analysed(wall, Pushover, Pushover(to="1/30 rad"))
        law = equal_area_trilinear(result.curve.displacement, result.curve.force)
        law = law.replace(
            source=f"The equal-area trilinear of the simulated {wall.name}, up to its peak."
        )
    return law, [f"{wall.name}: {each}" for each in result.assumptions + result.warnings]


def equivalent_spring(
    wall: Structure, method: str, height: float, report: Callable[[str], None]
) -> Law:
    model, _ = build(wall.replace(analysis=Pushover()))
    if len(model.floors) > 1 or abs(model.height / height - 1) > 0.15:
        raise InputError(f"must be a wall of one storey, about {height:g} mm high.", "model")
    if len(model.connectors_in("P-delta")):
        report(f"The spring for {wall.name} includes the P-delta of its own vertical load.")
    key = wall.model_dump_json(), method
    if key not in _known:
        _known[key] = _spring(wall, method)
    law, notes = _known[key]
    for note in notes:
        report(note)
    return law
