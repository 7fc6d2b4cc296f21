"""One self-contained HTML page for a result."""

import base64
from collections.abc import Mapping, Sequence
from pathlib import Path

import jinja2

from woodfem.analysis.result import Result
from woodfem.core.toml import as_toml
from woodfem.output.player import player_data
from woodfem.output.tables import Table, detail_tables, headline_tables
from woodfem.output.units import Units
from woodfem.validation.rating import Evaluation

_TEMPLATES = jinja2.Environment(
    loader=jinja2.PackageLoader("woodfem.output"),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_METHODS = {"japan": "Japan", "astm": "ASTM E2126", "en12512": "EN 12512"}


def _rating_table(evaluations: Sequence[Evaluation], units: Units) -> Table:
    columns = {
        "p_max": units.force,
        "p_y": units.force,
        "p_u": units.force,
        "d_y": units.length,
        "d_u": units.length,
    }
    formats = (
        columns
        | {"stiffness": units.stiffness}
        | dict.fromkeys(("ductility", "multiplier"), "{:.2f}".format)
    )
    rows = []
    notes: dict[str, None] = {}
    for evaluation in evaluations:
        for side in evaluation.reduction.sides:
            rating, label = getattr(evaluation, side), f"{_METHODS[evaluation.method]}, {side}"
            rows.append(
                [
                    label,
                    *(
                        "-" if (v := getattr(rating, key)) is None else show(v)
                        for key, show in formats.items()
                    ),
                ]
            )
            notes |= {note: None for note in rating.notes if "--" not in note}
    headings = ["", "Pmax", "Py", "Pu", "δy", "δu", "K", "μ", "Wall multiplier"]
    return Table("Rating", headings, rows, " ".join(notes))


def write_report(
    result: Result,
    pictures: Mapping[str, Path],
    evaluations: Sequence[Evaluation],
    units: Units,
    path: Path,
) -> None:
    rating = [_rating_table(evaluations, units)] if evaluations else []
    page = _TEMPLATES.get_template("report.html").render(
        result=result,
        summary=result.summary(),
        headline=list(headline_tables(result, units)),
        details=[*rating, *detail_tables(result, units)],
        images={
            caption: base64.b64encode(file.read_bytes()).decode()
            for caption, file in pictures.items()
        },
        player=result.fields and player_data(result, result.fields, units),
        inputs=as_toml(result.description, longest_list=200),
    )
    path.write_text(page, encoding="utf-8")
