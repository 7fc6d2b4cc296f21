"""Runs the suite and fills in the tables of validation.md: python docs/generate_validation.py"""

import re
from pathlib import Path
from statistics import fmean

from woodfem.cli.console import save_plot
from woodfem.validation.parity import plot_parity
from woodfem.validation.suite import (
    calibration,
    code_examples,
    fasteners,
    houses,
    nakaji,
    runner,
    walls,
)
from woodfem.validation.suite.wall_models import Mechanisms

PAGE = Path(__file__).with_name("validation.md")
WORST = ("A-3", "B-no-rod", "B-4", "B-2")
MECHANISMS = {
    "None of the three": Mechanisms(False, False, False),
    "Tear-out alone": Mechanisms(True, False, False),
    "One joint model alone": Mechanisms(False, True, False),
    "Sheet bearing alone": Mechanisms(False, False, True),
    "All three, as on this page": Mechanisms(),
}
SHEATHED = (walls.UNIT_WALLS, walls.OPENINGS)
OTHER_NAILS = ("N50-bilinear", "N50-plywood-12")


def _table(headings, rows) -> str:
    lines = [headings, ["---"] * len(headings), *rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def _kilonewtons(force) -> str:
    return "" if force is None else f"{force / 1000:.1f}"


def _group_table(cases, group: str) -> str:
    cases = [case for case in cases if case.group == group]
    others = list(dict.fromkeys(name for case in cases for name in case.others))
    rows = [
        [
            case.id,
            f"{case.quantity} {case.direction}" if case.direction else case.role,
            *map(_kilonewtons, (case.reference, case.computed)),
            "" if case.error is None else f"{case.error:+.0%}",
            *(
                f"{case.others[name]:.2f}"
                if name.startswith("last") and name in case.others
                else _kilonewtons(case.others.get(name))
                for name in others
            ),
        ]
        for case in cases
    ]
    return _table(["Specimen", "", "Test", "woodfem", "Error", *others], rows)


def _records_table(cases) -> str:
    """A row for each specimen, with each cell as measured, computed and the error."""
    sizes = {"N/mm": 1, "rad": 1, "N*mm": 1e6}
    headings = {
        ("stiffness", "push"): "Stiffness, push",
        ("stiffness", "pull"): "Stiffness, pull",
        ("drift_at_peak", "push"): "Drift at the peak, push",
        ("drift_at_peak", "pull"): "Drift at the peak, pull",
        ("energy", None): "Energy",
    }
    rows = {}
    for case in (case for case in cases if case.group == nakaji.RECORDS):
        both = (float(f"{v / sizes[case.unit]:.3g}") for v in (case.reference, case.computed))
        cell = "{:g}, {:g} ({:+.0%})".format(*both, case.error)
        rows.setdefault(case.id, dict.fromkeys(headings, ""))[case.quantity, case.direction] = cell
    return _table(["Specimen", *headings.values()], [[k, *v.values()] for k, v in rows.items()])


def nakaji_tables(cases) -> dict[str, str]:
    tables = {name: _group_table(cases, name) for name in (nakaji.BRACED, nakaji.MUD)}
    return tables | {nakaji.RECORDS: _records_table(cases)}


def _verification_table(checks) -> str:
    checks = [case for case in checks if case.note != houses.ROUNDED]
    groups = {case.group: [c for c in checks if c.group == case.group] for case in checks}
    rows = [
        [group, str(len(cases)), f"{max(abs(case.error) for case in cases):.2%}"]
        for group, cases in groups.items()
    ]
    return _table(["Group", "Figures", "Largest error"], rows)


def _summary_row(name: str, cases) -> list[str]:
    errors = runner.mean_errors(cases)
    peaks = {
        c.id: c.computed for c in cases if c.quantity == "peak_force" and c.direction != "pull"
    }
    means = [f"{errors[group]:.1%}" for group in (walls.UNIT_WALLS, walls.OPENINGS)]
    return [f"`{name}`", *means, *(_kilonewtons(peaks[each]) for each in ("A-4", "B-4", "3PWCO"))]


def _mechanism_row(name: str, mechanisms: Mechanisms) -> list[str]:
    mechanisms, laws = calibration.calibrate(mechanisms)
    predicted = [each for each in walls.sheathed(mechanisms, laws) if not each.id.startswith("C")]
    cases = runner.run_specimens(predicted)
    errors, means = {case.id: case.error for case in cases}, runner.mean_errors(cases)
    return [
        name,
        *(f"{means[group]:.1%}" for group in (walls.UNIT_WALLS, walls.OPENINGS)),
        *(f"{errors[each]:+.0%}" for each in WORST),
    ]


def _joint_tables(cases) -> dict[str, str]:
    def cell(case) -> str:
        return (
            f"{case.reference:.4g} ({case.error:+.0%})"
            if case.reference < 1e4
            else f"{case.reference:.0f} ({case.error:+.0%})"
        )

    def rows(group: str, kinds: list[str]):
        own = [case for case in cases if case.group == group]
        for name, source in dict.fromkeys((case.id, case.note) for case in own):
            found = [
                [c for c in own if c.id == name and c.quantity.split(" at ")[0] == kind]
                for kind in kinds
            ]
            yield [
                source,
                name,
                *(
                    "; ".join(cell(c) + c.quantity.removeprefix(kind) for c in each)
                    for kind, each in zip(kinds, found, strict=True)
                ),
            ]

    kinds = ["peak", "force", "peak slip", "ultimate slip"]
    headings = ["Peak (N)", "Early force (N)", "Slip at the peak (mm)", "Ultimate slip (mm)"]
    nailed = [case for case in cases if case.group == fasteners.GROUP]
    means = []
    for kind in kinds:
        own = [case for case in nailed if case.quantity.split(" at ")[0] == kind]
        sources = {case.note for case in own}
        error = fmean(fmean(abs(c.error) for c in own if c.note == each) for each in sources)
        means.append(f"**{error:.0%}**")
    everything = [["**Mean absolute error**", "by source", *means], *rows(fasteners.GROUP, kinds)]
    kinds[1] = "stiffness"
    in_clt = ["Source", "Joint", headings[0], "Stiffness (N/mm)", *headings[2:]]
    return {
        fasteners.GROUP: _table(["Source", "Joint", *headings], everything),
        fasteners.IN_CLT: _table(in_clt, rows(fasteners.IN_CLT, kinds)),
    }


def _code_tables(cases) -> dict[str, str]:
    by_row: dict[str, list[str]] = {}
    for case in (case for case in cases if case.group == code_examples.TABLE):
        ratio = f"{case.computed / case.reference:.2f} of {case.reference:.0f}"
        by_row.setdefault(case.note.partition(" at ")[0], []).append(ratio)
    straps: dict[tuple[str, str], list[str]] = {}
    for case in (case for case in cases if case.group == code_examples.STRAPS):
        row = straps.setdefault((case.id.split("-")[0], case.quantity), [f"{case.reference:.0f}"])
        row.append(f"{case.computed:.0f}")
    return {
        code_examples.TABLE: _table(
            ["OSB and nail", "6 in", "4 in", "3 in", "2 in"],
            ([name, *ratios] for name, ratios in by_row.items()),
        ),
        code_examples.STRAPS: _table(
            ["Example", "", "Diekmann", "Rigid straps", "Steel straps", "Cut sheets"],
            ([*name, *forces] for name, forces in straps.items()),
        ),
    }


def main() -> None:
    checks, specimens = runner.select([])
    cases = runner.run_specimens(specimens) + checks
    whole = [case for case in cases if case.group not in (fasteners.GROUP, fasteners.IN_CLT)]
    save_plot(PAGE.with_name("images") / "parity.png", True, lambda axes: plot_parity(whole, axes))
    tables = {
        name: _group_table(cases, name) for name in (walls.UNIT_WALLS, walls.OPENINGS, walls.BRACED)
    }
    tables |= _joint_tables(cases) | _code_tables(cases) | nakaji_tables(cases)
    tables["verification"] = _verification_table([c for c in cases if c.group not in tables])
    predicted = {c.id for c in cases if c.role == "prediction" and c.group in SHEATHED}
    sheathed = [each for each in specimens if each.id in predicted]
    rows = [_summary_row("N50", cases)] + [
        _summary_row(name, runner.run_specimens(runner.with_nail(sheathed, name)))
        for name in OTHER_NAILS
    ]
    headings = ["Nail law", "Error, unit walls", "Error, openings", "A-4", "B-4", "3PWCO"]
    tables["nail laws"] = _table(headings, rows)
    tables["mechanisms"] = _table(
        ["Modelled with", *headings[1:3], *WORST],
        [_mechanism_row(*each) for each in MECHANISMS.items()],
    )
    text = PAGE.read_text("utf-8")
    for name, table in tables.items():
        text = re.sub(rf"(?s)(<!-- {name} -->\n).*?(<!-- end -->)", rf"\g<1>{table}\n\g<2>", text)
    PAGE.write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main()
