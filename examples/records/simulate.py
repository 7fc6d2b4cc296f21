"""Writes the two simulated records of docs/tutorial-record.md. Neither is a measurement."""

from pathlib import Path

import numpy as np

import woodfem

# An invented nail. It is a SAWS law, so the tutorial's Pinching4 cannot simply recover it.
NAIL = {"type": "saws", "k0": 900, "f0": 800, "fi": 150, "du": 13, "r1": 0.035, "r2": -0.03}
NAIL |= {"r3": 1.2, "r4": 0.015, "alpha": 0.75, "beta": 1.1}


def write(name: str, what: str, structure, noise: tuple[float, float]) -> None:
    """`noise` is the standard deviation of the two gauges, in mm and N."""
    curve = woodfem.run(structure, curve_only=True).curve
    rows = np.column_stack([curve.displacement, curve.force])
    rows[1:] += np.random.default_rng(1).normal(0, noise, rows[1:].shape)
    lines = [f"# SIMULATED, not measured: {what}", "Time (s),Displacement (mm),Load (kN)"]
    lines += [f"{index / 2},{x:.3f},{force / 1000:.3f}" for index, (x, force) in enumerate(rows)]
    Path(__file__).with_name(name).write_text("\n".join(lines) + "\n", "utf-8")


def twice(*amplitudes: float) -> list[float]:
    return [each for each in amplitudes for _ in range(2)]


joint = woodfem.StoreyModel(
    storeys={"height": 1000, "weight": 1000, "walls": {"law": NAIL, "count": 4}},
    p_delta=False,
    analysis=woodfem.Cyclic(amplitudes=twice(1, 2, 4, 8, 13, 19, 26), step=0.5),
)
post = {"section": [105, 105]}
plywood = {"material": "plywood", "thickness": 9, "sheet": [910, 2730]}
wall = woodfem.SheathedWall(
    length=910,
    height=2730,
    frame={
        "timber": "sugi",
        "sill": post,
        "top_beam": {"section": [180, 105]},
        "posts": post | {"at": [0, 910], "foot": {}},
    },
    sheathing=plywood | {"fastener": NAIL, "spacing": 150},
    hold_downs={"at": [0, 910], "law": "S-HD25"},
    analysis=woodfem.Cyclic(amplitudes=twice(9, 18, 36, 55, 91, 136, 182), step=4),
)
write("simulated-nails.csv", "a joint with four nails", joint, (0.005, 10))
write("simulated-wall.csv", "a plywood wall 910 mm long and 2730 mm high", wall, (0.03, 20))
