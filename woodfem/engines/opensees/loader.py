"""Imports OpenSeesPy. Exported scripts carry a copy, so this uses the standard library only."""

import ctypes
import importlib
import importlib.util
from pathlib import Path
from typing import Any


def import_opensees() -> Any:
    """Import OpenSeesPy, without the need for a system BLAS.

    OpenSees writes a line of its own to the terminal when the Python that imported it ends.

    Returns:
        The `openseespy.opensees` module.

    Raises:
        ImportError, with the cause, if OpenSeesPy cannot be loaded.
    """
    linux = importlib.util.find_spec("openseespylinux")
    if linux and linux.origin:
        # Some Linux wheels ship this library but do not find it.
        blas = Path(linux.origin).parent / "lib" / "libblas.so.3"
        if blas.exists():
            ctypes.CDLL(str(blas))
    try:
        return importlib.import_module("openseespy.opensees")
    except RuntimeError as error:
        # OpenSeesPy wraps the real cause in errors that say nothing.
        cause: BaseException = error
        while cause.__context__:
            cause = cause.__context__
        raise ImportError(f"OpenSeesPy cannot be loaded: {cause}") from error
