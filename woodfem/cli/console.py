"""What the subcommands share: options, exit statuses, tables, plots and the progress bar."""

import os
import signal
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from itertools import accumulate
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from woodfem.core.errors import InputError
from woodfem.core.files import is_own_png, replacing
from woodfem.core.interrupts import KILLS

if TYPE_CHECKING:
    from woodfem.analysis.result import Result

BAD_INPUT = 2
STOPPED = 3
_MOST_WALLS_DRAWN = 8

ModelFile = Annotated[Path, typer.Argument(metavar="MODEL", help="A model file (TOML).")]
Overwrite = Annotated[bool, typer.Option("--overwrite", help="Replace the file if it exists.")]
Plot = Annotated[
    Path | None,
    typer.Option(help="The PNG to write. By default one is written here, unless --json."),
]
Workers = Annotated[int | None, typer.Option(help="Runs at once. By default, one for each core.")]
ShownUnits = Annotated[str, typer.Option(help="For the report, plots and terminal: si, us or kgf.")]
Json = Annotated[bool, typer.Option("--json", help="Print JSON.")]


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(f"Warning: {warning}", file=sys.stderr)


def note(notes: Iterable[str]) -> None:
    for each in notes:
        print(f"Note: {each}", file=sys.stderr)


def stop_on_kills() -> None:
    """From now on a polite kill, or the closing of the terminal, acts as Ctrl-C does."""
    terminals = [descriptor for descriptor in (1, 2) if os.isatty(descriptor)]
    heard = []

    def stop(number: int, frame: object) -> None:
        if number == getattr(signal, "SIGHUP", None):
            for descriptor in terminals:  # Printing to a closed terminal would fail.
                os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)
        heard.append(number)
        if len(heard) == 1:  # A shell passes on a signal that we have had already.
            raise KeyboardInterrupt

    for number in KILLS:
        if signal.getsignal(number) != signal.SIG_IGN:  # As under nohup.
            signal.signal(number, stop)


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[[int, int], None] | None]:
    """A bar on a terminal, and nothing elsewhere."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task(label, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)


def finish(result: "Result", is_elsewhere: bool = False, units: str = "si") -> None:
    """Pass on a result's warnings. Exit with status 3 if it stopped early, or lies elsewhere."""
    from woodfem.output.units import unit_system
    from woodfem.output.wording import worded

    shown = unit_system(units)
    note(worded(each, shown) for each in result.notes)
    warn(worded(each, shown) for each in result.warnings)
    if result.status == "stopped":
        print(
            f"{worded(result.message, shown)} Everything up to there is written.", file=sys.stderr
        )
    # A script must not take an earlier run in the folder for this one.
    if result.status == "stopped" or is_elsewhere:
        raise typer.Exit(STOPPED)


def print_table(headings: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    def text(cell: Any) -> str:
        if isinstance(cell, float):
            return f"{cell:.0f}" if abs(cell) >= 1e4 else f"{cell + 0:.4g}"
        return "-" if cell is None else str(cell)

    cells = [list(headings), *([text(cell) for cell in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    print()
    for first, *rest in cells:
        padded = [cell.rjust(width) for cell, width in zip(rest, widths[1:], strict=True)]
        padded[-1] = padded[-1] if headings[-1] else rest[-1]  # Remarks have no heading.
        print("  ".join([first.ljust(widths[0]), *padded]).rstrip())
    print()


def save_plot(path: Path, overwrite: bool, *drawings: Callable[[Any], object]) -> None:
    """Draw on one pair of axes each. An earlier plot of ours is replaced without asking."""
    from woodfem.output import style

    if path.suffix.lower() != ".png":
        raise InputError("plots are PNG files. End the name in .png.", file=str(path))
    with replacing(path, overwrite or is_own_png(path)) as temporary:
        panels = style.off_screen_panels(len(drawings))
        for draw, axes in zip(drawings, panels, strict=True):
            draw(axes)
        style.save_png(panels[0], temporary)


def draw_faulty_walls(error: InputError, path: Path | None = None, overwrite: bool = False) -> None:
    """Draws the walls that an error finds cannot be built, and adds to it where the drawing is."""
    elevations = getattr(error, "elevations", ())[:_MOST_WALLS_DRAWN]
    if not elevations:
        return
    from woodfem.output.plots.faults import draw_faults

    path = path or Path(f"{Path(error.file or 'model').stem}-faults.png")
    firsts = accumulate((len(each.faults) for each in elevations), initial=1)
    drawings = [partial(draw_faults, *each) for each in zip(elevations, firsts, strict=False)]
    error.elevations = ()  # type: ignore[attr-defined]
    try:
        save_plot(path, overwrite, *drawings)
    except InputError as refusal:
        error.problem += f"\nIt could not be drawn: {refusal}"
    else:
        error.problem += f"\nIt is drawn in {path}."
