import atexit
import os
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import matplotlib
import pytest
from hypothesis import settings

import woodfem

from support.tools import command, write_model
from support.walls import IRREGULAR, PANEL, run

matplotlib.use("Agg")
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@atexit.register
def _silence_opensees():
    """OpenSees writes "Process 0 Terminating" as it is unloaded, after pytest has reported."""
    if "openseespy.opensees" in sys.modules:
        sys.stderr.flush()
        os.dup2(os.open(os.devnull, os.O_WRONLY), 2)


def pytest_sessionstart(session):
    """Compile the native engine once, before the workers start."""
    if not hasattr(session.config, "workerinput"):
        # Commands may import the checkout and not the installed copy, and each has its own cache.
        with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor() as threads:
            model = write_model(Path(folder, "wall.toml"), PANEL, sheathing__fastener="N50")
            threads.submit(command, "run", model, "--curve-only", "--out", Path(folder, "out"))
            run(PANEL, sheathing__fastener="N50")


@pytest.fixture(scope="session")
def opensees():
    return woodfem.import_opensees()


@pytest.fixture(scope="session")
def irregular():
    """The result of a wall with a window, every kind of restraint, and vertical load."""
    return run(IRREGULAR)
