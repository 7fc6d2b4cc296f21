"""The command line without the wait for a new interpreter."""

import json
from pathlib import Path

from typer.testing import CliRunner

from woodfem.cli.main import app

FILES = Path(__file__).parents[1] / "files"


def printed(*arguments):
    """What the command prints. Bad input raises InputError."""
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False).stdout


def answer(*arguments):
    return json.loads(printed(*arguments, "--json"))
