"""Sets what the report does not give, from the four calibration specimens and nothing else.

Run it with `python -m woodfem.validation.suite.calibration`. It prints the catalogue's laws.
"""

from statistics import fmean
from typing import Any

import numpy as np
import tomli_w
from scipy import optimize

from woodfem.analysis.result import Result
from woodfem.codes.japan.rating import construct
from woodfem.core.arrays import Floats
from woodfem.curves.envelopes import Envelope
from woodfem.running import run
from woodfem.structures.sheathed_wall import SheathedWall
from woodfem.validation.suite import wall_models, walls
from woodfem.validation.suite.cases import TONNE_FORCE, table
from woodfem.validation.suite.wall_models import Keys, peak_displacements

ROWS = {row["id"]: row for row in table("unit_walls") if row["role"] == "calibration"}
# Folz and Filiatrault's nail in OSB lends the shape: r1·k0·du/f0, and its falling slope over
# the secant to its peak.
_HARDENING, _FALLING = 0.57, 0.46


def _points(*points: tuple[float, float]) -> list[list[float]]:
    return [[float(f"{value:.4g}") for value in point] for point in points]


def nail(peak: float, slip: float) -> Keys:
    """An exponential curve with the report's stiffness, as the four points that follow it best."""
    slips = slip * np.linspace(0, 1, 200) ** 2

    def curve(initial: float) -> Floats:
        intercept = peak / (1 + _HARDENING)
        rise: Floats = -np.expm1(-initial * slips / intercept)
        return np.asarray(intercept * (1 + _HARDENING * slips / slip) * rise)

    def stiffness_error(initial: float) -> float:
        return construct(Envelope(slips, curve(initial))).stiffness - walls.NAIL_STIFFNESS

    forces = curve(optimize.brentq(stiffness_error, 500, 3000))

    def misfit(corners: Floats) -> Floats:
        return np.asarray(
            np.interp(slips, [0, *corners[::2], slip], [0, *corners[1::2], peak]) - forces
        )

    x1, f1, x2, f2 = optimize.least_squares(
        misfit, [0.7, 0.4 * peak, 3, 0.7 * peak], x_scale="jac"
    ).x
    end = (slip * (1 + 0.9 / _FALLING), 0.1 * peak)
    return {"type": "pinching4", "points": _points((x1, f1), (x2, f2), (slip, peak), end)}


def tenon_rotation(scale: float) -> Keys:
    """M = P·h/4 through the mean push peak and the mean pull peak of the two bare frames."""
    frames = [ROWS["A-frame"], ROWS["B-frame"]]
    (near, first), (far, second) = (
        (
            fmean(peak_displacements(row, direction)[0] for row in frames) / 910,
            fmean(float(row[f"{direction}_1_tf"]) for row in frames)
            * TONNE_FORCE
            * 910
            / 4
            * scale,
        )
        for direction in ("push", "pull")
    )
    points = _points((near / 4, first / 2), (near, first), (far, second), (2 * far, second))
    return {"type": "pinching4", "motion": "rotation", "points": points}


def tenon_pull_out(strength: float) -> Keys:
    """Friction that is reached in 0.5 mm, and fades as a 50 mm tenon comes out."""
    points = _points((0.5, strength), (1, strength), (2, strength), (50, strength / 100))
    return {"type": "pinching4", "points": points}


def calibrate() -> dict[str, Keys]:
    laws = {"tenon-pull-out": tenon_pull_out(1000)}

    def simulate(name: str, **changed: Any) -> Result:
        laws.update(changed)
        return run(SheathedWall(**wall_models.unit_wall(ROWS[name]), laws=laws), curve_only=True)

    def peak_error(name: str, result: Result) -> float:
        return walls.computed_peak(ROWS[name], result) / (walls.measured_peak(ROWS[name]) or 1) - 1

    def frames_error(scale: float) -> float:
        law = {"tenon-rotation": tenon_rotation(scale)}
        return fmean(peak_error(name, simulate(name, **law)) for name in ("A-frame", "B-frame"))

    laws["tenon-rotation"] = tenon_rotation(optimize.brentq(frames_error, 0.8, 1.2, xtol=0.002))

    # Both answers are nearly proportional to their parameters, so rescaling converges at once.
    row, peak, slip = ROWS["A-pinned"], 1100.0, 14.0
    measured_at = fmean([*peak_displacements(row, "push"), *peak_displacements(row, "pull")])
    for _ in range(4):
        result = simulate("A-pinned", N50=nail(peak, slip))
        peak /= 1 + peak_error("A-pinned", result)
        pushed = SheathedWall(
            **wall_models.unit_wall(row) | {"analysis": {"type": "pushover", "to": 80}}, laws=laws
        )
        curve = run(pushed, curve_only=True).curve
        slip *= measured_at / curve.displacement[curve.force.argmax()]
    laws["N50"] = nail(peak, slip)

    def no_rod_error(strength: float) -> float:
        law = {"tenon-pull-out": tenon_pull_out(strength)}
        return peak_error("A-no-rod", simulate("A-no-rod", **law))

    laws["tenon-pull-out"] = tenon_pull_out(optimize.brentq(no_rod_error, 100, 8000, xtol=20))
    return laws


if __name__ == "__main__":
    print(tomli_w.dumps(calibrate()))
