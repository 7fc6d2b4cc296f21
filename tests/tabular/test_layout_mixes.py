"""One record and one motion, written in many mixes of layouts.

Each must give the clean numbers or be refused. Refusals are counted, so that refusing everything
cannot pass.
"""

import random

import numpy as np
import pytest

from woodfem import InputError, read_motion, read_record
from woodfem.core.units import factor

from support.tools import path_through

X = path_through([0, 5, -5, 12, -12, 30, -30, 48], 8).round(3)
FORCE = (18 * np.tanh(X / 15) + np.sign(np.diff(X, prepend=0))).round(3)
STEP = 0.01
TIME = STEP * np.arange(403)
TONES = np.random.default_rng(0).uniform([[3], [0]], [[45], [7]], (2, 30))


def shaking(order=0, shift=0):
    """In cm and s: the acceleration, or for orders 1 and 2 its integrals."""
    omega, phase = TONES[:, :, None]
    waves = np.sin(omega * TIME + phase * (1 + shift) - order * np.pi / 2) / omega**order
    return 25 * waves.sum(axis=0)


def joined(rows, pick, separator):
    comma = separator in ";\t" and pick([False, True])
    lines = [separator.join(row) for row in rows]
    return [line.replace(".", ",") for line in lines] if comma else lines


def record_text(seed):
    pick = random.Random(seed).choice
    separator, index = pick([",", ";", "\t", "  "]), np.arange(len(X))
    x_name, x_cells = pick(
        [
            (("Displacement", "mm"), [f"{v:.3f}" for v in X]),
            (("変位", "cm"), [f"{v / 10:.4f}" for v in X]),
            (("Disp.", "in."), [f"{v / 25.4:.6f}" for v in X]),
            (("変形角", "×10-3rad"), [f"{v / 2.5:.4f}" for v in X]),
            (("Drift", "%"), [f"{v / 25:.5f}%" for v in X]),
        ]
    )
    name, size = pick([(("Load", "kN"), 1), (("Force", "lbs."), 224.80894), (("荷重", "N"), 1000)])
    columns = [(x_name, x_cells), (name, [f"{v * size:.4f}" for v in FORCE])][:: pick([1, -1])]
    extras = [
        (("Time", "s"), [f"{n / 2:.1f}" for n in index]),
        (("Strain", pick(["%", "mm/mm", "με"])), [f"{v / 200:.5f}" for v in X]),
        (("Cycle", "-"), [str(n // 16 + 1) for n in index]),
        (("Temperature", "°C"), [f"{20 + n % 3 / 10:.1f}" for n in index]),
    ]
    for extra in extras:
        if pick([True, False]):
            columns.insert(pick(range(len(columns) + 1)), extra)
    lead = pick(["", "", "No", "unnamed", "missing"])
    if lead:
        columns.insert(0, ((lead if lead == "No" else "", "-"), [str(n + 1) for n in index]))
    names, units = zip(*(heading for heading, _ in columns), strict=True)
    if pick([True, False]):
        head = [list(names), list(units)]
    else:
        head = [[f"{n} ({u})" if u != "-" else n for n, u in zip(names, units, strict=True)]]
    head = [row[lead == "missing" :] for row in head]
    head[0] += pick([[], ["Remarks"]])
    rows = [list(row) for row in zip(*(cells for _, cells in columns), strict=True)]

    def labelled(label, value):
        cells = [value] * len(columns)
        return [label, *cells[1:]] if lead else [*cells, label]

    if pick([True, False, False]):
        spoilt = list(rows[20])
        spoilt[[heading for heading, _ in columns].index(name)] = pick(
            ["9999999", "OVER", "9.9E37"]
        )
        rows.insert(20, spoilt)
    above = pick(
        [[], [labelled("Max", "80.5"), labelled("Min", "-80.5")], [labelled("初期値", "3.5")]]
    )
    below = pick([[], [labelled("Average", "77.5")]])
    results = [["Specimen", "Maximum Load", "Displacement at Maximum Load"], ["-", "(kN)", "(mm)"]]
    results += [[str(n), "95.5", "70.5"] for n in (1, 2, 3)]
    results, body = (joined(each, pick, separator) for each in (results, above + rows + below))
    place = pick(["", "", "above", "below"])
    lines = [
        *pick([[], ["Wall test 3", ""], [f"Rate{separator}10{separator}Hz"]]),
        *[*results, ""] * (place == "above"),
        *(separator.join(row) for row in head),
        *body,
        *["", *results] * (place == "below"),
    ]
    return "\n".join(lines)


def is_clean_record(path):
    record = read_record(path)
    x = record.x * (factor(record.x_unit, "mm") or 2500 * factor(record.x_unit, "rad"))
    force = record.force * factor(record.force_unit, "kN")
    return len(x) == len(X) and np.allclose([x, force], [X, FORCE], atol=1e-3)


def motion_text(seed):
    """The text, and the options that it needs."""
    pick = random.Random(seed).choice
    unit, size = pick([("gal", 1), ("cm/s2", 1), ("g", 980.665), ("m/s/s", 100), ("in/s^2", 2.54)])
    style = pick(["{:.6E}", "{:.7f}"])
    values, count = [style.format(v / size) for v in shaking()], len(TIME)
    times, counter = [f"{t:.3f}" for t in TIME], [str(n + 1) for n in range(count)]
    separator, layout = pick([",", ";", "\t", "  "]), pick(["columns"] * 2 + ["rows", "pairs"])
    options, head, is_timed = {"unit": unit}, [], True
    if layout == "columns":
        columns = [(f"Acc ({unit})", values)]
        others = pick([[], [], ["integrals"], ["components"]])
        if "integrals" in others:
            for order, name in ((1, "Vel (cm/s)"), (2, "Disp (cm)")):
                columns.insert(
                    pick([0, len(columns)]), (name, [f"{v:.6f}" for v in shaking(order)])
                )
        if "components" in others:
            columns = [
                (f"NS ({unit})", values),
                (f"EW ({unit})", list(map(style.format, shaking(0, 1) / size))),
            ]
        is_timed = pick([True, False])
        columns[:0] = [("No", counter)] * pick([0, 1]) + [("Time (s)", times)] * is_timed
        rows = list(zip(*(cells for _, cells in columns), strict=True))
        if pick([True, False]):
            head, options = [separator.join(name for name, _ in columns)], {}
    else:
        is_timed = layout == "pairs"
        cells = (
            [c for pair in zip(times, values, strict=True) for c in pair] if is_timed else values
        )
        across = pick([4, 6, 8]) if is_timed else pick([2, 3, 5, 8])
        rows = [cells[at : at + across] for at in range(0, len(cells), across)]
    body = joined(rows, pick, separator)
    if separator == "  " and pick([True, False]):
        body = [line.replace("  -", "-") if "." in line.split()[0] else line for line in body]
    words = pick(
        [[], [f"# Acceleration in {unit}"], [f"Units: {unit}"], [f"Ground motion ({unit})"]]
    )
    stated = pick(
        [[], [f"NPTS= {count}, DT= .0100 SEC"], ["Sampling rate: 100 Hz"], ["time step = 10 ms"]]
        + [[f"{count}", "0.01"], ["0.01", f"{count}"], [f"{count}  0.01"]] * (not head)
    )
    options = {} if words else options
    if not (stated or is_timed):
        options["dt"] = STEP
    return "\n".join([*words, *stated, *head, *body]), options


def is_clean_motion(path, options):
    motion = read_motion(path, **options)
    is_whole = len(motion.acceleration) == len(TIME) and abs(motion.dt - STEP) < 1e-9
    return is_whole and np.allclose(motion.acceleration, shaking() / 100, atol=1e-5)


def refusals(kind, seeds, path):
    found = {}
    for seed in seeds:
        text, options = (record_text(seed), None) if kind == "record" else motion_text(seed)
        path.write_text(text, "utf-8")
        try:
            is_clean = is_clean_record(path) if kind == "record" else is_clean_motion(path, options)
        except InputError as error:
            found[seed] = str(error)
        else:
            assert is_clean, f"seed {seed}:\n{text[:600]}"
    return found


@pytest.mark.parametrize("kind", ["record", "motion"])
@pytest.mark.parametrize("seeds", [150, pytest.param(1000, marks=pytest.mark.slow)])
def test_the_clean_answer_or_a_refusal(tmp_path, kind, seeds):
    assert len(refusals(kind, range(seeds), tmp_path / "file.txt")) <= 0.04 * seeds
