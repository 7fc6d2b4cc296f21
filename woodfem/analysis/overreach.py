"""Where a run has gone beyond what its model can be trusted for."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from woodfem.analysis.events import Step
from woodfem.analysis.result import Curve
from woodfem.model.model import SPRINGS, Model

LARGE_DRIFT = "The drift reaches"
# At this drift a post has dropped by 0.5 % of its height, which small displacements leave out.
_SMALL_DRIFT = 0.1


class Overreach:
    """Keeps track of laws that are used past their end, and of feet that should have lifted."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self._laws: dict[tuple[str, bool], dict[str, Any]] = {}
        self._connectors: dict[tuple[str, bool], set[int]] = {}
        self._uplift: dict[int, float] = {}

    def take(self, step: Step) -> None:
        table = self._model.connectors
        self._uplift |= step.news.uplift
        for (index, spring), reached in step.news.beyond_limit.items():
            law = self._model.laws[table.springs[index, spring]]
            key = law.name or table.names[index], law.breaks
            row = self._laws.setdefault(
                key,
                {
                    "law": key[0],
                    "broke": law.breaks,
                    "unit": "rad" if SPRINGS[spring] == "rotation" else "mm",
                    "limit": 1.0,
                    "reached": 0.0,
                    "first": table.names[index],
                    "first_at_mm": step.displacement,
                    "first_at_s": step.series.get("time_s"),
                },
            )
            limit = abs(law.defined_range[reached > 0])
            if abs(reached) / limit > row["reached"] / row["limit"]:
                row |= {"limit": limit, "reached": abs(reached)}
            self._connectors.setdefault(key, set()).add(index)
            row["springs"] = len(self._connectors[key])

    def details(self) -> dict[str, Any]:
        names = self._model.connectors.names
        uplift = {names[index]: force for index, force in self._uplift.items()}
        return {"beyond_limits": list(self._laws.values()), "held_feet_uplift_N": uplift}

    def held_feet(self, peak_force: float, by_default: bool) -> Iterator[str]:
        """What feet carry that cannot lift: those left to the default, or those asked for."""
        defaults = self._model.connectors_in("feet held by default").tolist()
        feet = [index for index in self._uplift if (index in defaults) == by_default]
        worst = max(feet, key=self._uplift.__getitem__, default=None)
        if worst is not None and self._uplift[worst] > 0.05 * peak_force > 0:
            yield (
                "Pinned or rigid feet cannot lift, and act as hold-downs that never break. They "
                f"carry up to {self._uplift[worst] / 1000:.3g} kN of uplift, at "
                f"{self._model.connectors.names[worst]}. Unless the wall is held down that well, "
                "it is weaker than this: let the feet lift with foot = {}, and add its hardware."
            )

    def warnings(self, peak_force: float) -> Iterator[str]:
        yield from self.held_feet(peak_force, by_default=True)
        for row in self._laws.values():
            places = f"{row['springs']} places" if row["springs"] > 1 else "one place"
            is_static = row["first_at_s"] is None
            at = f"{row['first_at_mm']:.1f} mm" if is_static else f"{row['first_at_s']:.2f} s"
            excess = row["reached"] - row["limit"]
            what = "broke at" if row["broke"] else "is extrapolated past the last point, at"
            yield (
                "Law '{law}' {what} {limit:.3g} {unit}, in {places}. It went on to {reached:.3g} "
                "{unit}, which is {excess:.3g} {unit} or {share:.0%} farther. The first was "
                "{first}, at {at}."
            ).format(
                **row, what=what, places=places, excess=excess, share=excess / row["limit"], at=at
            )


def large_drift(model: Model, curve: Curve) -> Iterator[str]:
    heights = np.diff([0, *(floor.level for floor in model.floors)])
    drifts = [float(np.abs(curve.displacement).max() / model.floors[-1].level)]
    for number, height in enumerate(heights.tolist(), start=1):
        sways = [curve.series.get(f"storey_{number}_drift_{axis}_mm") for axis in "xy"]
        sways += [curve.gauges.get(f"storey {number}")]
        drifts += [float(np.abs(sway).max() / height) for sway in sways if sway is not None]
    if max(drifts) > _SMALL_DRIFT * (1 + 1e-6):
        yield (
            f"{LARGE_DRIFT} 1/{1 / max(drifts):.2g} rad. The model takes displacements as small, "
            "apart from P-delta, so its forces beyond 1/10 rad are only a guide."
        )
