"""The `woodfem` command. Each subcommand imports what it needs, so that help comes at once."""

import atexit
import gc
import io
import sys
from typing import Annotated

import typer

from woodfem import __version__
from woodfem.cli import catalogue, design, models, motions, records, setup, studies, validate
from woodfem.cli.console import BAD_INPUT, STOPPED, draw_faulty_walls, stop_on_kills
from woodfem.core.errors import AnalysisError, InputError

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
)
for command in (
    *(
        models.new,
        models.examples,
        models.check,
        models.run,
        models.export,
        catalogue.catalogue,
        design.design,
    ),
    *(records.evaluate, records.fit, records.compare, motions.motion, studies.sweep),
    *(validate.validate, setup.doctor, setup.schema),
):
    app.command()(command)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"woodfem {__version__}")
        raise typer.Exit


@app.callback()
def _woodfem(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
) -> None:
    """Timber structures on OpenSees.

    Exit status: 0 done; 2 bad input; 3 the analysis stopped early.
    """


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # Not every console shows every name.
    # Looking for cycles among the libraries' objects, as they load and at exit, slows a small run.
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)
    stop_on_kills()
    try:
        app(prog_name="woodfem")
    except (InputError, AnalysisError) as error:
        if isinstance(error, InputError):
            draw_faulty_walls(error)
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(BAD_INPUT if isinstance(error, InputError) else STOPPED)
