"""Runs the suite and fills in the tables of validation.md: python docs/generate_validation.py"""

import re
from pathlib import Path

from woodfem.cli.console import save_plot
from woodfem.output.parity import plot_parity
from woodfem.validation.suite import calibration, houses, runner, walls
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


def main() -> None:
    checks, specimens = runner.select([])
    cases = runner.run_specimens(specimens) + checks
    save_plot(PAGE.with_name("images") / "parity.png", True, lambda axes: plot_parity(cases, axes))
    tables = {
        name: _group_table(cases, name) for name in (walls.UNIT_WALLS, walls.OPENINGS, walls.BRACED)
    }
    tables["verification"] = _verification_table([c for c in cases if c.group not in tables])
    predicted = {c.id for c in cases if c.role == "prediction" and c.group != walls.BRACED}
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
