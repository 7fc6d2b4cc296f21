"""The example house: python benchmarks/building.py [speed] [large] [step] [study]"""

import json
import sys
import tempfile
from pathlib import Path

from speed import HERE, measured, timed

import woodfem
from woodfem.core.toml import as_toml, given_keys

FILE = HERE.parent / "examples/two-storey-house.toml"
HOUSE = woodfem.load(FILE)
# Ten houses in two rows, 455 mm apart, which share their lower floor.
SHIFTS = [(7735 * column, 5915 * row) for column in range(5) for row in range(2)]


def script(folder):
    return measured(folder, HERE / "baseline.py")[0]


def run(folder, path, *flags):
    seconds, memory, _ = measured(folder, "-m", "woodfem", "run", path, "--out", "out", *flags)
    return seconds, memory, json.loads((folder / "out/summary.json").read_text("utf-8"))


def speed(folder):
    before = script(folder)
    seconds, memory, summary = run(folder, FILE)
    baseline = (before + script(folder)) / 2
    sizes = {path.name: path.stat().st_size / 1e6 for path in folder.glob("out/**/*")}
    print(f"{summary['nails']} nails, {summary['steps']} steps, {summary['solver']}")
    print(f"{seconds:.0f} s and {memory:.0f} MB: {seconds / baseline:.1f} times the script")
    print(f"The report has {sizes['report.html']:.1f} MB, the folder {sum(sizes.values()):.0f} MB")


def _shifted(table, x, y):
    table = dict(table)
    for key in table.keys() & {"start", "end"}:
        table[key] = [table[key][0] + x, table[key][1] + y]
    if "outline" in table:
        table["outline"] = [[a + x, b + y] for a, b in table["outline"]]
    return table


def terrace():
    keys = given_keys(HOUSE)
    for storey in keys["storeys"]:
        for name in storey.keys() & {"walls", "floors", "beams"}:
            storey[name] = [_shifted(each, *shift) for shift in SHIFTS for each in storey[name]]
    right, back = 5 * 7735 - 455, 2 * 5915 - 455
    outline = [[0, 0], [right, 0], [right, back], [0, back]]
    keys["storeys"][0]["floors"] = {"outline": outline, "type": "boarded", "weight": "1.07 kN/m2"}
    return keys


def large(folder):
    """The first two seconds of the earthquake, against those of the house."""
    for name, keys in (("house", given_keys(HOUSE)), ("terrace", terrace())):
        for axis in "xy":
            motion = getattr(HOUSE.analysis, axis).motion
            keys["analysis"][axis] = {"values": motion.acceleration[:200].tolist(), "dt": motion.dt}
        keys["analysis"] |= {"rest": 0, "time_step": 0.01}
        (folder / "model.toml").write_text(as_toml(keys), "utf-8")
        seconds, memory, summary = run(folder, "model.toml", "--curve-only")
        print(f"The {name}: {summary['nails']} nails, {summary['steps']} steps,", end=" ")
        print(f"{seconds:.0f} s, {memory:.0f} MB, {summary['status']}")


def _drifts(result):
    rows = result.details["building"]["storeys"]
    drifts = {f"{row['storey']}{row['direction']}": row["peak_drift_rad"] for row in rows}
    return {key: round(value, 5) for key, value in drifts.items()}, result.response[
        "peak_drift_rad"
    ]


def step(folder):
    for time_step in (0.01, 0.005):
        house = HOUSE.replace(analysis=HOUSE.analysis.replace(time_step=time_step))
        result = woodfem.run(house, curve_only=True)
        print(time_step, _drifts(result), result.response["energy_balance_error"])


def study(folder):
    levels = {"pgv": ["25 cm/s", "50 cm/s", "75 cm/s", "100 cm/s"]}
    ida = woodfem.Study(model=HOUSE.replace(detail="springs"), intensities=levels)
    seconds, result = timed(woodfem.sweep, ida, folder)
    for row in result.rows:
        print({key: value for key, value in row.items() if key != "warnings"})
    print(f"{seconds:.0f} s")


if __name__ == "__main__":
    for part in (speed, large, step, study):
        if part.__name__ in sys.argv or not sys.argv[1:]:
            with tempfile.TemporaryDirectory() as name:
                part(Path(name))
