"""One self-contained, printable HTML page."""

from pathlib import Path

from woodfem import __version__
from woodfem.core.files import replacing
from woodfem.output.reports.house import capacity, statutory
from woodfem.output.reports.house.words import Row, Section, Words
from woodfem.output.reports.pages import render_page
from woodfem.output.tables.table import Table

_MARK = '<meta name="generator" content="woodfem design">'


def compared(report: Row, words: Words) -> list[Table]:
    makers = capacity.compared_storeys, capacity.compared_posts
    return [make(each, words) for each in report["comparisons"] for make in makers]


def reasons(report: Row, words: Words) -> list[tuple[str, str]]:
    """The kind and the text of each reason why the statutory checks do not pass."""
    return [(note["kind"], words.of(note)) for note in report["reasons"]]


def caveats(report: Row, words: Words) -> dict[str, list[str]]:
    """What was not checked, and how the rules were read, under their headings."""
    keys = "not_checked", "second_hand", "from_memory"
    return {words(key): [words.of(note) for note in report[key]] for key in keys}


def remarks(report: Row, words: Words) -> list[tuple[str, str]]:
    """The kind and the text of each that is not among the reasons, the gravest first."""
    others = (note for note in report["notes"] if note not in report["reasons"])
    found = [(note["kind"], words.of(note)) for note in others]
    for each in report["comparisons"]:
        for key, is_so in (
            ("stopped", each["status"] == "stopped"),
            ("collapsed", each["collapsed"]),
        ):
            found += [("warning", words(key, result=each["result"]))] * is_so
    return sorted(found, key=lambda each: ("scope", "warning", "assumption").index(each[0]))


def _sections(report: Row, words: Words) -> list[Section]:
    # It loads matplotlib, which the tables of the terminal have no need of.
    from woodfem.output.reports.house import figures

    site = report["site"]
    plans = report["plans"]
    curves = [
        figures.curves(report, plan["storey"], axis, words) for plan in plans for axis in "xy"
    ]
    model = capacity.storeys, capacity.performance, capacity.walls, capacity.lines
    sections = [
        words.section(
            "weights",
            [statutory.levels(report, words), statutory.lines(report, words)],
            height=site["height_mm"] / 1000,
            period=site["T_s"],
        ),
        words.section(
            "quantity",
            [*statutory.quantities(report, words), statutory.piers(report, words)],
            [figures.wall_plan(report, plan, words) for plan in plans],
        ),
        words.section(
            "balance", [statutory.quarters(report, words), statutory.eccentricities(report, words)]
        ),
        words.section(
            "posts",
            [statutory.posts(report, words)],
            [figures.post_plan(report, plan, words) for plan in plans],
        ),
        words.section("post sizes", [statutory.post_sizes(report, words)]),
        words.section("model", [make(report, words) for make in model], list(filter(None, curves))),
        words.section("summation", [capacity.summation(report, words)]),
        words.section("comparison", compared(report, words)),
    ]
    return [section for section in sections if section.tables]


def _is_own(path: Path) -> bool:
    """An earlier report of ours may be written again without asking."""
    try:
        with path.open("rb") as file:
            return _MARK.encode() in file.read(512)
    except OSError:
        return False


def write_page(report: Row, words: Words, path: Path, overwrite: bool = False) -> None:
    page = render_page(
        "house.html",
        name=report["name"],
        words=words,
        version=__version__,
        verdict=words.verdict(report["verdict"]),
        reasons=reasons(report, words),
        caveats=caveats(report, words),
        remarks=remarks(report, words),
        summary=[statutory.verdicts(report, words), statutory.overview(report, words)],
        sections=_sections(report, words),
    )
    with replacing(path, overwrite or _is_own(path)) as temporary:
        temporary.write_text(page, encoding="utf-8")
