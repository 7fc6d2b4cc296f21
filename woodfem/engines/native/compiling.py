"""How kernels are compiled and cached."""

import contextlib
import logging
import pickle
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import caching, event, serialize

Function = TypeVar("Function", bound=Callable[..., Any])
# Kernels allocate nothing, and so need not count references to arrays.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
_SOURCES = "materials saws pinching springs isotropic tearing factor equilibrium step_size stepping"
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


class _Checked(caching.CompileResultCacheImpl):
    """Keeps a checksum with the machine code. Damaged code might crash, or run wrongly."""

    def reduce(self, compiled: Any) -> tuple[int, bytes]:
        content = serialize.dumps(super().reduce(compiled))  # type: ignore[no-untyped-call]
        return zlib.crc32(content), content

    def rebuild(self, context: Any, saved: tuple[int, bytes]) -> Any:
        checksum, content = saved
        if zlib.crc32(content) != checksum:
            raise ValueError("the compiled code is damaged")
        return super().rebuild(context, pickle.loads(content))  # type: ignore[no-untyped-call]


class _Cache(caching.FunctionCache):
    """A cache only saves time, so nothing that is wrong with it may stop a run."""

    _impl_class = _Checked
    has_failed = False

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)  # type: ignore[no-untyped-call]
        except Exception:  # A damaged pickle may raise anything.
            with contextlib.suppress(OSError):
                self.flush()  # type: ignore[no-untyped-call]
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        try:
            super().save_overload(signature, compiled)  # type: ignore[no-untyped-call]
        except Exception as error:
            if not _Cache.has_failed:
                logging.getLogger("woodfem").warning(
                    f"The compiled engine could not be kept in {self.cache_path} ({error}). The "
                    "answer is not affected, but the next run will compile it again. Free some "
                    "space there, or set NUMBA_CACHE_DIR to another folder."
                )
            _Cache.has_failed = True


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
    compiled: Any = numba.njit(nogil=True, **_OPTIONS)(function)
    with contextlib.suppress(RuntimeError):  # There is nowhere to write.
        compiled._cache = _Cache(function)  # type: ignore[no-untyped-call]
    return cast(Function, compiled)
