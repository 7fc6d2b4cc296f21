"""Sets the laws of braces, short tenons and mud, from Nakaji's calibration walls and no others.

Run it with `python -m woodfem.validation.suite.nakaji_calibration`. It prints the catalogue's
entries. Each step uses what the steps before it found.
"""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from statistics import fmean

import numpy as np
import tomli_w
from scipy import optimize

from woodfem.core.arrays import Floats, trapezoid_work
from woodfem.curves.envelopes import Envelope
from woodfem.elements import catalogue
from woodfem.running import run
from woodfem.structures.sheathed_wall import SheathedWall
from woodfem.validation.suite import nakaji, nakaji_models
from woodfem.validation.suite.cases import table
from woodfem.validation.suite.nakaji_models import CONNECTORS, HEIGHT, Keys

_ROUNDS = 5
_COSINE = 1820 / math.hypot(1820, HEIGHT)
# Assumed from the look of the records. A pulled brace is spent at twice the slip of its peak. A
# tenon starts three times as stiff as its secant at 1/120 rad. A repeated loop passes the pinch at
# a tenth of its force, and regains the backbone 15 % farther on.
_SPENT, _FIRST_SLOPE, _LOOPS = 2.0, 3.0, {"reload_force": 0.1, "damage": 0.15}
# The brace of No5a broke at 0.061 rad, and that of No5b carried nothing after 1/30 rad.
_STRUT_BREAKS = (0.061 + 1 / 30) / 2


def _rounded(values: Floats) -> list[list[float]]:
    return [[float(f"{value:.4g}") for value in row] for row in values]


def _targets(names: tuple[str, ...], direction: str = "") -> tuple[Floats, Floats]:
    """The mean drifts and forces at 1/120 rad, at half the drift of the peak, and at the peak."""
    quantities = ("force_at_1/120", "force_at_half_peak_drift", "peak_force", "drift_at_peak")
    *forces, last = (nakaji.measured(names, each, direction) or 0.0 for each in quantities)
    return np.array([1 / 120, last / 2, last]), np.array(forces)


@contextmanager
def _coats_as(coats: dict[str, Keys]) -> Iterator[None]:
    """A model file cannot name coats of its own, so trials stand in the catalogue for a while."""
    entries = catalogue.entries("mud")
    kept = dict(entries)
    entries |= {name: kept[name] | coat for name, coat in coats.items()}
    try:
        yield
    finally:
        entries |= kept


class _Calibration:
    def __init__(self) -> None:
        self.laws: dict[str, Keys] = {}
        self.coats: dict[str, Keys] = {}
        self.strut = dict(nakaji_models.STRUT)

    def _curve(self, keys: Keys) -> tuple[Floats, Floats]:
        if "nuki" in keys and "braces" in keys:
            keys["braces"] |= self.strut
        with _coats_as(self.coats):
            curve = run(SheathedWall(**keys, laws=self.laws), curve_only=True).curve
        return curve.displacement, curve.force

    def _pushed(self, name: str, drift: float) -> Envelope:
        """Force against drift."""
        analysis = {"type": "pushover", "to": drift * HEIGHT, "step": 0.25}
        sway, force = self._curve(nakaji_models.wall(name) | {"analysis": analysis})
        return Envelope(np.abs(sway) / HEIGHT, np.abs(force))

    def tenon(self, law: str, names: tuple[str, ...]) -> None:
        drifts, forces = _targets(names)
        moments = forces * HEIGHT / 4
        # The post bends in double curvature, and the top beam adds a little.
        angles = drifts - moments * (HEIGHT / 6 + 1820 / 12) / (11_000 * 105**4 / 12)
        for _ in range(_ROUNDS + 1):
            first = angles[0] / 10, _FIRST_SLOPE * moments[0] / 10
            points = _rounded(np.array([first, *zip(angles, moments, strict=True)]))
            self.laws[law] = {"type": "pinching4", "motion": "rotation", "points": points} | _LOOPS
            curves = [self._pushed(name, drifts[-1]) for name in names]
            found = np.mean([np.interp(drifts, each.x, each.force) for each in curves], axis=0)
            moments = moments + (forces - found) * HEIGHT / 4

    def brace(self, law: str, name: str, direction: str = "") -> None:
        """It yields at the force of 1/120 rad, and peaks where the walls did."""
        drifts, forces = (each[::2] for each in _targets((name,), direction))
        slips, pulls = drifts * HEIGHT * _COSINE, forces / _COSINE
        for _ in range(_ROUNDS + 1):
            (stiffness, first), peak = _rounded(
                np.array([(pulls[0] / slips[0], pulls[0]), (slips[1], pulls[1])])
            )
            self.laws[law] = {"type": "brace-ends", "stiffness": stiffness, "yield_force": first}
            self.laws[law] |= {"peak": peak, "breaks_at": _SPENT * peak[0], "density": 530}
            curve = self._pushed(name, (-1.3 if direction == "pull" else 1.3) * drifts[1])
            pulls = pulls + (forces - [curve.at(drifts[0]), curve.peak]) / _COSINE
            slips = slips * drifts[1] / curve.x[curve.force.argmax()]

    def buckling(self) -> None:
        peak = nakaji.measured(("No5",), "peak_force", "push") or 0.0
        for _ in range(_ROUNDS + 3):
            curve = self._pushed("No5", 0.1)
            last = int(np.diff(curve.force).argmin())
            brace = curve.force[last] - curve.force[last + 1]
            # Euler's load goes with 1/length², and the drift at the break with (stress·length)².
            longer = math.sqrt(brace / (brace + peak - curve.force[last]))
            stronger = math.sqrt(_STRUT_BREAKS / curve.x[last]) / longer
            self.strut = {
                "buckling_length": round(self.strut["buckling_length"] * longer, 3),
                "bending_strength": round(self.strut["bending_strength"] * stronger, 1),
            }

    def coat(self, coat: str, column: str, name: str) -> None:
        """The thesis's stresses, as the mean of both directions, scaled to the wall's mean peak."""
        rows = [(row["drift_rad"], row[column]) for row in table("nakaji_mud_stress")]
        both = np.abs(np.array(rows, dtype=float))
        points = (both + both[::-1])[len(both) // 2 + 1 :] / 2
        peak = nakaji.measured((name,), "peak_force") or 0.0

        def error(scale: float) -> float:
            self.coats[coat] = {"points": _rounded(points * [1, scale])} | _LOOPS
            return self._pushed(name, 0.1).peak - peak

        error(optimize.brentq(error, 0.7, 1.3, xtol=0.001))
        self.match_energy(self.coats[coat], (name,))

    def match_energy(self, law: Keys, names: tuple[str, ...]) -> None:
        """Sets where the pinch ends, for no error in the mean energy of the walls' records."""
        rows = [row for row in table("nakaji_records") if row["id"] in names]

        def error(reload_deformation: float) -> float:
            law["reload_deformation"] = round(reload_deformation, 2)
            works = [trapezoid_work(*self._curve(nakaji.as_recorded(row))) for row in rows]
            return fmean(w / float(row["energy"]) - 1 for w, row in zip(works, rows, strict=True))

        error(optimize.brentq(error, 0.11, 0.9, xtol=0.01))


def calibrate() -> dict[str, Keys]:
    found = _Calibration()
    found.tenon("held-tenon-light", ("No1", "No2"))
    found.match_energy(light := found.laws["held-tenon-light"], ("No1", "No2"))
    found.tenon("held-tenon", ("PM1", "PM2"))
    # These frames were cycled one way only, which says nothing of their pinch.
    found.laws["held-tenon"]["reload_deformation"] = light["reload_deformation"]
    for letters, law in CONNECTORS.items():
        found.brace(law, f"{letters}M2")
    found.brace("BP-2-brace-plates", "No5", "pull")
    found.buckling()
    found.coat("base", "base_coat_30mm_MPa", "No3")
    found.coat("middle", "middle_coat_25mm_MPa", "No4")
    return {"laws": found.laws, "mud": found.coats, "strut": found.strut}


if __name__ == "__main__":
    print(tomli_w.dumps(calibrate()))
