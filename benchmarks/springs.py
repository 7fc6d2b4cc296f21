"""Springs against every nail, on the example houses: python benchmarks/springs.py [--all]

Each house runs with and without its hold-downs and rods: pushed along x and y, and shaken by four
pairs of simulated level-2 motions. The light-frame building is only pushed, unless --all is given.
The traditional house has no nails, so its two models are one.
"""

import sys
import time
from itertools import product
from pathlib import Path

import woodfem
from woodfem.analysis.batch import in_processes
from woodfem.core.toml import given_keys

ROOT = Path(__file__).parent.parent
HOUSES = {
    "starter": ROOT / "woodfem/structures/starters/house.toml",
    "two-storey": ROOT / "examples/two-storey-house.toml",
    "light-frame": ROOT / "examples/light-frame-building.toml",
}
LOADS = ("x", "y", 1, 2, 3, 4)
SECONDS = 10


def building(name, is_held, load):
    keys = given_keys(woodfem.load(HOUSES[name]))
    if not is_held:
        keys.pop("tie_rods", None)
        for storey in keys["storeys"]:
            storey.pop("hold_downs", None)
    if load in ("x", "y"):
        keys["load_direction"] = load
        keys["analysis"] = {"type": "pushover", "to": "1/40 rad"}
    else:
        motion = {"spectrum": "level-2", "duration": SECONDS}
        pair = {"x": motion | {"seed": 2 * load - 1}, "y": motion | {"seed": 2 * load}}
        keys["analysis"] = {"type": "time-history", "damping": 0.02, "rest": 1} | pair
    return woodfem.Building(**keys)


def measures(result):
    """The peak force, each storey's peak drift each way, and whether it has collapsed."""
    if not isinstance(result, woodfem.TransientResult):
        return result.peak_force, [], result.status == "stopped"
    drifts = [row["peak_drift_rad"] for row in result.details["building"]["storeys"]]
    return result.peak_force, drifts, bool(result.response["collapse"])


def both(case):
    found = []
    for detail in ("nails", "springs"):
        start = time.process_time()
        result = woodfem.run(building(*case).replace(detail=detail), curve_only=True)
        found.append((*measures(result), time.process_time() - start))
    return found


def main():
    cases = list(product(HOUSES, (True, False), LOADS))
    if "--all" not in sys.argv:
        cases = [case for case in cases if case[0] != "light-frame" or case[2] in ("x", "y")]
    for index, found in in_processes(both, cases, None):
        if isinstance(found, Exception):
            raise found
        (peak, drifts, fell, seconds), (own_peak, own_drifts, own_fell, own_seconds) = found
        line = f"{cases[index]}: peak {peak / 1000:.1f} kN, {own_peak / peak - 1:+.1%}"
        if drifts:
            errors = [own / drift - 1 for own, drift in zip(own_drifts, drifts, strict=True)]
            line += f"; drift 1/{1 / max(drifts):.0f}, {max(own_drifts) / max(drifts) - 1:+.1%}"
            line += f"; worst of any storey {max(errors, key=abs):+.1%}"
        print(f"{line}; fell {fell}, {own_fell}; time {own_seconds / seconds:.2f}", flush=True)


if __name__ == "__main__":
    main()
