"""One self-contained HTML page for a result."""

import base64
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path

from woodfem.analysis.result import Result, details_of
from woodfem.codes.rating import Evaluation
from woodfem.codes.registry import RATINGS
from woodfem.core.toml import as_toml
from woodfem.output.reports.pages import render_page
from woodfem.output.reports.player import player_data
from woodfem.output.reports.viewer import viewer_data
from woodfem.output.scene.scene import Scene
from woodfem.output.tables.designs import design_tables
from woodfem.output.tables.results import detail_tables, headline_tables
from woodfem.output.tables.table import Table
from woodfem.output.units import Units
from woodfem.output.wording import worded


def _rating_table(evaluations: Sequence[Evaluation], units: Units) -> Table:
    formats = dict.fromkeys(("p_max", "p_y", "p_u"), units.force)
    formats |= {"d_y": units.length, "d_u": units.length, "stiffness": units.stiffness}
    shown = formats | dict.fromkeys(("ductility", "multiplier"), "{:.2f}".format)
    rows = []
    notes: dict[str, list[str]] = defaultdict(list)
    for evaluation in evaluations:
        sides: list[str] = list(evaluation.reduction.sides)
        for side in [*sides, "average"] if evaluation.average and len(sides) > 1 else sides:
            rating = getattr(evaluation, side)
            values = [(getattr(rating, key), show) for key, show in shown.items()]
            cells = ["-" if value is None else show(value) for value, show in values]
            rows.append([f"{RATINGS[evaluation.method].title}, {side}", *cells])
            for note in (note for note in rating.notes if "--" not in note):
                whose, _, sentence = note.partition(": ")
                notes[sentence].append(whose)
    # A sentence that holds for several ratings is said once.
    said = (f"{'; '.join(dict.fromkeys(whose))}: {text}" for text, whose in notes.items())
    headings = ["", "Pmax", "Py", "Pu", "δy", "δu", "K", "μ", "Wall multiplier"]
    return Table("Rating", headings, rows, " ".join(said))


def write_report(
    result: Result,
    scene: Scene | None,
    pictures: Mapping[str, Path],
    evaluations: Sequence[Evaluation],
    units: Units,
    path: Path,
) -> None:
    rating = [_rating_table(evaluations, units)] if evaluations else []
    fields = result.fields
    headline = list(headline_tables(result, units))
    details = details_of(result)
    images = {
        file.stem: (caption, base64.b64encode(file.read_bytes()).decode())
        for caption, file in pictures.items()
    }
    page = render_page(
        "report.html",
        result=result,
        worded=partial(worded, units=units),
        version=details.woodfem,
        solver=details.solver,
        # A building's pictures come before its longer tables.
        headline=headline[:1] if scene else headline,
        further=headline[1:] if scene else [],
        details=[*rating, *design_tables(result, units), *detail_tables(result, units)],
        damage=images.pop("damage", None),
        model=images.pop("model") if scene else None,
        images=images.values(),
        player=fields and not scene and player_data(result, fields, units),
        viewer=fields and scene and viewer_data(result, fields, scene, units),
        inputs=as_toml(result.description, longest_list=200),
    )
    path.write_text(page, encoding="utf-8")
