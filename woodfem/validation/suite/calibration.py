"""Sets what the report does not give, from the four calibration specimens and nothing else.

Run it with `python -m woodfem.validation.suite.calibration`. It prints the catalogue's laws.
"""

from dataclasses import asdict, replace
from statistics import fmean
from typing import Any

import numpy as np
import tomli_w
from scipy import optimize

from woodfem.codes.japan.rating import construct
from woodfem.core.arrays import Floats
from woodfem.curves.envelopes import Envelope
from woodfem.running import run
from woodfem.structures.sheathed_wall import SheathedWall
from woodfem.validation.suite import wall_models, walls
from woodfem.validation.suite.cases import TONNE_FORCE, table
from woodfem.validation.suite.wall_models import USUAL, Keys, Mechanisms, peak_displacements

ROWS = {row["id"]: row for row in table("unit_walls") if row["role"] == "calibration"}
_FRAMES = ("A-frame", "B-frame")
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
    frames = [ROWS[name] for name in _FRAMES]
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


def _with_shoulders(mechanisms: Mechanisms, laws: dict[str, Keys]) -> Mechanisms:
    """The crushing and hardening that pass nearest to the bare frames' four recorded peaks."""

    def misfit(values: Floats) -> list[float]:
        keys, errors = replace(mechanisms, crushing=values[0], hardening=values[1]), []
        for row in (ROWS[name] for name in _FRAMES):
            wall = SheathedWall(**wall_models.unit_wall(row, keys), laws=laws)
            for side, envelope in walls.envelopes(run(wall, curve_only=True)).items():
                force = envelope.at(0.999 * peak_displacements(row, side)[0]) or 0.0
                errors.append(force / TONNE_FORCE - float(row[f"{side}_1_tf"]))
        return errors

    options = {
        "bounds": ([1, 0], [6, 0.125]),
        "diff_step": 0.05,
        "xtol": 1e-3,
        "x_scale": [1, 0.02],
    }
    crushing, hardening = optimize.least_squares(misfit, [3.5, 0.03], **options).x.tolist()
    return replace(mechanisms, crushing=round(crushing, 2), hardening=round(hardening, 3))


def calibrate(mechanisms: Mechanisms = USUAL) -> tuple[Mechanisms, dict[str, Keys]]:
    """The mechanisms with the crushing of their shoulders, and the laws."""
    laws = {"tenon-pull-out": tenon_pull_out(5000)}

    def error(name: str, keys: Mechanisms, **changed: Any) -> float:
        laws.update(changed)
        wall = SheathedWall(**wall_models.unit_wall(ROWS[name], keys), laws=laws)
        computed = walls.computed_peak(ROWS[name], run(wall, curve_only=True))
        return computed / (walls.measured_peak(ROWS[name]) or 1) - 1

    def frames_error(scale: float) -> float:
        law = {"tenon-rotation": tenon_rotation(scale)}
        return fmean(error(name, mechanisms, **law) for name in _FRAMES)

    # Both answers are nearly proportional to their parameters, so rescaling converges at once.
    row, peak, slip = ROWS["A-pinned"], 1100.0, 14.0
    measured_at = fmean([*peak_displacements(row, "push"), *peak_displacements(row, "pull")])
    push = wall_models.unit_wall(row, mechanisms) | {"analysis": {"type": "pushover", "to": 80}}
    for _ in range(6):
        peak /= 1 + error("A-pinned", mechanisms, N50=nail(peak, slip))
        curve = run(SheathedWall(**push, laws=laws), curve_only=True).curve
        slip *= measured_at / curve.displacement[curve.force.argmax()]
    laws["N50"] = nail(peak, slip)

    def no_rod_error(strength: float) -> float:
        return error("A-no-rod", mechanisms, **{"tenon-pull-out": tenon_pull_out(strength)})

    for _ in range(2):  # The bare frames depend a little on the tenon's grip.
        if mechanisms.one_joint:
            mechanisms = _with_shoulders(mechanisms, laws)
        else:
            laws["tenon-rotation"] = tenon_rotation(
                optimize.brentq(frames_error, 0.8, 1.2, xtol=0.002)
            )
        laws["tenon-pull-out"] = tenon_pull_out(optimize.brentq(no_rod_error, 100, 15_000, xtol=20))
    return mechanisms, laws


if __name__ == "__main__":
    calibrated, found_laws = calibrate()
    print(tomli_w.dumps(asdict(calibrated) | found_laws))
