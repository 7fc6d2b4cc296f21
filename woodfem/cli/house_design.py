"""What `woodfem design` does with a building, and with a frame."""

import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

import woodfem
from woodfem.cli.console import print_table, warn
from woodfem.core.errors import InputError

if TYPE_CHECKING:
    from woodfem.output.tables.table import Table
    from woodfem.structures.base import Structure

Report = Annotated[
    Path | None, typer.Option(help="For a building: write a printable report to this HTML file.")
]
Language = Annotated[str, typer.Option(help="Of that report: en or ja.")]
WithResults = Annotated[
    list[Path] | None,
    typer.Option("--with", help="For a building: a result of it to compare with. Repeat for more."),
]
AsFrame = Annotated[
    bool,
    typer.Option(
        "--frame", help="For a wall: its storey shears and mechanism, by equivalent frame."
    ),
]
_MOST_RESULTS = 20


def load_for_design(path: Path) -> "Structure":
    """A building's checks need nothing from its [analysis], so no motion is read or made."""
    from woodfem.structures.kinds import KINDS
    from woodfem.structures.reading import load_kind

    return load_kind(path, KINDS, unrun=("building",))


def _print(table: "Table") -> None:
    if table.rows:
        print(f"{table.title}:", end="")
        print_table(table.headings, table.rows)


def _needs_a_look(post: Mapping[str, Any]) -> bool:
    return bool(post["n_value"] > 0 or not post["is_n_known"])


def _check_house(
    building: "woodfem.Building",
    as_json: bool,
    page: Path | None,
    language: str,
    results: Sequence[Path],
    overwrite: bool,
) -> None:
    from woodfem.design.houses.check import check_house
    from woodfem.output.reports.house import capacity, statutory
    from woodfem.output.reports.house.page import caveats, compared, reasons, remarks, write_page
    from woodfem.output.reports.house.words import Words

    english = Words("en")
    words = Words(language)
    if page and page.suffix.lower() not in (".html", ".htm"):
        raise InputError("the report is an HTML page. End the name in .html.", file=str(page))
    if len(results) > _MOST_RESULTS:
        raise InputError(f"the limit is {_MOST_RESULTS} results. Give fewer.", "--with")
    report = check_house(building, {str(path): woodfem.load_result(path) for path in results})
    if page:
        write_page(report, words, page, overwrite)
    if as_json:
        print(json.dumps(report, indent=2))
    else:
        print(f"{report['name']}\n")
        lacking = report | {"posts": [row for row in report["posts"] if _needs_a_look(row)]}
        tables = [statutory.levels(report, english), statutory.overview(report, english)]
        tables += [statutory.posts(lacking, english), statutory.post_sizes(report, english)]
        tables += [capacity.storeys(report, english)]
        tables += [capacity.performance(report, english), capacity.summation(report, english)]
        for table in (*tables, *compared(report, english), statutory.verdicts(report, english)):
            _print(table)
        overall = f"{english('overall')} {english.verdict(report['verdict'])}"
        lists = {overall: [text for _, text in reasons(report, english)]}
        lists |= {f"{heading}:": items for heading, items in caveats(report, english).items()}
        lists[f"{english('remarks')}:"] = [text for _, text in remarks(report, english)]
        for heading, items in lists.items():
            print("\n".join([heading, *(f"- {item}" for item in items)]), end="\n\n")
    if page:
        typer.echo(f"The report is in {page}.", err=as_json)


def _rate_frame(wall: "woodfem.SheathedWall", as_json: bool) -> None:
    from woodfem.design.frames.capacity import ASSUMPTIONS, frame_capacity

    sides = frame_capacity(wall)
    if as_json:
        print(json.dumps({"name": wall.name, "frame": sides, "notes": ASSUMPTIONS}, indent=2))
        return
    for side in sides:
        cases = [(f"storey {row['storey']}", row) for row in side["storeys"] if side["storeys"][1:]]
        for label, row in (*cases, ("loaded at the top alone", side["top_load"])):
            print(f"{side['direction'].capitalize()}, {label}: {row['shear_N'] / 1000:.2f} kN")
            print("".join(f"    {limit}\n" for limit in row["mechanism"]), end="")
    print("\n".join(f"- {text}" for text in ASSUMPTIONS))


def applies(structure: "Structure", code: str, frame: bool, for_walls: Mapping[str, bool]) -> bool:
    """Whether it is a building, or a frame. `for_walls` says which other options were given."""
    from woodfem.structures.base import file_of

    file = file_of(structure)
    if frame and not isinstance(structure, woodfem.SheathedWall):
        raise InputError('this is for the kind "sheathed-wall". Remove it.', "--frame", file)
    if not (frame or isinstance(structure, woodfem.Building)):
        return False
    what = "an equivalent frame" if frame else "a building"
    if code != "japan":
        raise InputError(f"there is only a Japanese method for {what}. Give japan.", "--code", file)
    for option, is_given in for_walls.items():
        if is_given:
            raise InputError(f"has no meaning for {what}. Remove it.", option, file)
    return True


def refuse_options(
    wall: "Structure", report: Path | None, language: str, results: Sequence[Path]
) -> None:
    from woodfem.structures.base import file_of

    given = {"--report": report, "--language": language != "en", "--with": results}
    for option, is_given in given.items():
        if is_given:
            raise InputError('this is for the kind "building". Remove it.', option, file_of(wall))


def show(
    structure: "Structure",
    report: Path | None,
    language: str,
    results: Sequence[Path],
    as_json: bool,
    overwrite: bool,
) -> None:
    from woodfem.structures.base import reading_warnings

    if isinstance(structure, woodfem.SheathedWall):
        refuse_options(structure, report, language, results)
        _rate_frame(structure, as_json)
    elif isinstance(structure, woodfem.Building):
        if language != "en" and not report:
            raise InputError("is that of the report. Add --report FILE.html.", "--language")
        _check_house(structure, as_json, report, language, results, overwrite)
    warn(reading_warnings(structure))
