"""The `catalogue` subcommand."""

import re
import textwrap
from collections.abc import Mapping
from contextlib import nullcontext
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from woodfem.cli.console import Overwrite, ShownUnits, print_table, save_plot, warn
from woodfem.core.errors import InputError, located, suggest

if TYPE_CHECKING:
    from woodfem.elements.entries import CatalogueFile
    from woodfem.elements.laws import Law
    from woodfem.output.units import Units

_Entries = dict[str, dict[str, Any]]
_IN_UNITS = "Values are in N, mm, rad and kg/m³, as a model file takes them.\n"


def _kinds(own: "CatalogueFile | None") -> dict[str, _Entries]:
    from woodfem.core.toml import given_keys
    from woodfem.elements.catalogue import KINDS, entries

    kinds = {kind: entries(kind) for kind in KINDS}
    return kinds | {f"your {kind}": each for kind, each in given_keys(own or {}).items()}


def _print(name: str, entry: Mapping[str, Any]) -> None:
    values = ", ".join(f"{key} = {value}" for key, value in entry.items() if key != "source")
    source = entry.get("source", "No source is given.")
    for text, indent in ((f"{name}: {values}", "  "), (source, "      ")):
        print(textwrap.fill(text, 96, initial_indent=indent, subsequent_indent="      "))


def _in_place(law: "Law", place: dict[str, Any], shown: "Units") -> "Law":
    """A fastener in a sheet and a timber, with what it then carries."""
    from woodfem.elements.fasteners import Fastener

    if not isinstance(law, Fastener):
        if given := [key for key, value in place.items() if value]:
            raise InputError("is only for a fastener from dimensions. Remove it.", f"--{given[0]}")
        return law
    usual = {"sheet": "OSB", "thickness": 11.1, "timber": "SPF"}
    law = law.replace(**{key: value for key, value in place.items() if value})
    law = law if law.joint else law.placed(**usual)
    found = law.capacity()
    where = f"Through {shown.length(law.thickness or 0)} of {law.sheet} into {law.timber}"
    rows = [[mode, shown.force(force)] for mode, force in found.modes.items()]
    print_table([law.joint or where, "Mean peak"], rows)
    print(f"It peaks at {shown.force(found.strength)}, where {found.failure_mode}.")
    warn(found.warnings)
    return law


def _draw(name: str, law: "Law", shown: "Units", path: Path, overwrite: bool) -> None:
    from woodfem.design.law_curves import law_curves
    from woodfem.output.plots.designs import plot_law
    from woodfem.output.units import Unit

    units = (
        (Unit("rad", 1), shown.moment) if law.motion == "rotation" else (shown.length, shown.force)
    )
    drawings = [
        partial(plot_law, f"{name}{side}", curves, units)
        for side, curves in law_curves(law).items()
    ]
    save_plot(path, overwrite, *drawings)
    print(f"Drawn in {path}.")


def catalogue(
    name: Annotated[
        str | None, typer.Argument(help="An entry to show and plot, or a kind such as hardware.")
    ] = None,
    file: Annotated[Path | None, typer.Option(help="A catalogue file of your own.")] = None,
    sheet: Annotated[str | None, typer.Option(help="For a fastener. By default, OSB.")] = None,
    thickness: Annotated[str | None, typer.Option(help="Of that sheet. Default: 11.1 mm.")] = None,
    timber: Annotated[str | None, typer.Option(help="For a fastener. By default, SPF.")] = None,
    units: ShownUnits = "si",
    plot: Annotated[Path | None, typer.Option(help="The PNG. By default, NAME.png, here.")] = None,
    overwrite: Overwrite = False,
) -> None:
    """List the laws, fasteners, hardware, sheets and timber that have names, or show one."""
    from woodfem.elements.catalogue import including
    from woodfem.elements.laws.base import parse_law
    from woodfem.meshing import lumber
    from woodfem.output.units import unit_system
    from woodfem.structures.own_catalogue import read_catalogue

    own = read_catalogue(file) if file else None
    shown = unit_system(units)
    kinds = _kinds(own)
    named = {each: entry for entries in kinds.values() for each, entry in entries.items()}
    if name is None or (name in kinds and name not in named):
        print(_IN_UNITS)
        for kind in (each for each in kinds if name is None or each.endswith(name)):
            print(f"{kind.capitalize()}\n")
            for each, entry in kinds[kind].items():
                _print(each, entry)
            print()
        return
    if name not in named and lumber.NAME.fullmatch(name):
        named[name] = {"section": list(lumber.dressed(name)), "source": lumber.SOURCE}
    if name not in named:
        raise InputError(f"'{name}' is not in the catalogue. {suggest(name, [*kinds, *named])}")
    print(_IN_UNITS)
    _print(name, named[name])
    if "type" in named[name]:
        with including(own) if own else nullcontext(), located(name):
            place = {"sheet": sheet, "thickness": thickness, "timber": timber}
            law = _in_place(parse_law(named[name]), place, shown)
            path = plot or Path(re.sub(r"[^\w-]+", "-", name).strip("-")[:100] + ".png")
            _draw(name, law, shown, path, overwrite)
