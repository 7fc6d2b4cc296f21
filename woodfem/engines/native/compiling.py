"""How kernels are compiled and cached."""

import logging
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event

Function = TypeVar("Function", bound=Callable[..., Any])
# Kernels allocate nothing, and so need not count references to arrays.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
_SOURCES = "materials saws pinching springs isotropic tearing factor equilibrium stepping"
_VERSION = zlib.crc32(
    b"".join(Path(__file__).with_name(f"{name}.py").read_bytes() for name in _SOURCES.split())
)


class _Notice(event.Listener):
    is_given = False

    def on_start(self, compiling: Any) -> None:
        if not self.is_given and compiling.data["dispatcher"].__module__.startswith("woodfem."):
            self.is_given = True
            logging.getLogger("woodfem").warning(
                "Compiling the native engine. This takes about half a minute, and is done once."
            )

    def on_end(self, compiling: Any) -> None:
        pass


event.register("numba:compile", _Notice())  # type: ignore[no-untyped-call]


def kernel(function: Function) -> Function:
    """A function that only other kernels call."""
    options: dict[str, Any] = {**_OPTIONS, "no_cpython_wrapper": True}
    return cast(Function, numba.njit(**options)(function))


def vector_kernel(function: Function) -> Function:
    """A kernel whose sums may be taken in any order, so that the processor does several at once."""
    options: dict[str, Any] = {**_OPTIONS, "no_cpython_wrapper": True}
    return cast(Function, numba.njit(fastmath={"reassoc"}, **options)(function))


def entry(function: Function) -> Function:
    """A kernel that Python calls. numba caches it beside the source or, if that is read-only, in
    the user's cache folder."""
    # numba would not notice a change to a kernel in another file.
    function.__qualname__ += f"_{_VERSION:08x}"
    try:
        return cast(Function, numba.njit(cache=True, nogil=True, **_OPTIONS)(function))
    except RuntimeError:  # There is nowhere to write.
        return cast(Function, numba.njit(nogil=True, **_OPTIONS)(function))
