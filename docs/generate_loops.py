"""Reduces Nakaji's records to the figures that `woodfem validate` compares, and draws the computed
loops over them: python docs/generate_loops.py FOLDER

The folder holds mud-walls/No1a.csv to No5b.csv (drift and kN), and braced-walls/*.dat as they are
in the repository n12i/mythesis. woodfem does not come with them.
"""

import sys
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

import woodfem
from woodfem.curves.cycles import reduce_record
from woodfem.curves.record import in_model_units
from woodfem.curves.reversals import with_ends
from woodfem.output import style
from woodfem.validation.suite import nakaji, nakaji_models
from woodfem.validation.suite.nakaji_models import HEIGHT

TABLE = Path(nakaji.__file__).with_name("data") / "nakaji_records.csv"
PICTURE = Path(__file__).with_name("images") / "loops.png"
HEADING = """\
# Worked out from the records of H. Nakaji (doctoral thesis, 1999) by docs/generate_loops.py.
# Stiffness is in N/mm, drift in rad and energy in N·mm.
"""
KEYS = [(q, way) for way in ("push", "pull") for q in ("stiffness", "drift_at_peak")]
KEYS += [("energy", "")]


def records(folder: Path):
    """Each specimen, the wall that it is one of, and its record."""
    for name in (f"No{number}{twin}" for number in range(1, 6) for twin in "ab"):
        yield name, name[:3], woodfem.read_record(folder / f"mud-walls/{name}.csv", height=HEIGHT)
    columns = {"x": 1, "x_unit": "rad", "force": 17, "force_unit": "kgf", "height": HEIGHT}
    for name in ("PM2C1", "AM2M1", "AM2C1", "AM2R1"):
        yield name, name[:3], woodfem.read_record(folder / f"braced-walls/{name}.dat", **columns)


def table(folder: Path) -> str:
    lines = [["id", "specimen", *("_".join(key).strip("_") for key in KEYS), "reversals_mm"]]
    for name, wall, given in records(folder):
        record = in_model_units(given)
        found, turns = nakaji.figures(record), reduce_record(record).reversals
        # A braced wall was pulled, if at all, only a little way.
        values = [f"{found[k]:.4g}" if k[1] != "pull" or wall[:2] == "No" else "" for k in KEYS]
        path = np.round(record.x[with_ends(turns, len(record.x))[1:]], 1)
        lines.append([wall, name, *values, " ".join(f"{each + 0:g}" for each in path)])
    return HEADING + "".join(",".join(line) + "\n" for line in lines)


def draw(folder: Path) -> None:
    figure = Figure(figsize=(13, 11), layout="constrained")
    grid = list(figure.subplots(4, 4).flat)
    for axes, (name, wall, record) in zip(grid, records(folder), strict=False):
        match = woodfem.compare(woodfem.SheathedWall(**nakaji_models.wall(wall)), record)
        drift = match.record.x / HEIGHT
        axes.plot(drift, match.record.force / 1000, color=style.MEASURED, lw=0.8, label="Measured")
        axes.plot(drift, match.force / 1000, color=style.CURVE, lw=0.7, label="Computed")
        axes.set(title=f"{name}: RMS {match.rms_error:.0%}", xlabel="Drift (rad)", ylabel="kN")
    for axes in grid[-2:]:
        axes.set_axis_off()
    credit = "Measured by H. Nakaji (1999)"
    grid[-2].legend(*grid[0].get_legend_handles_labels(), loc="center", title=credit)
    figure.savefig(PICTURE, dpi=90)


if __name__ == "__main__":
    TABLE.write_text(table(Path(sys.argv[1])), encoding="utf-8")
    draw(Path(sys.argv[1]))
