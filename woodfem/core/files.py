"""Writing files so that a failure never damages an earlier one."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from woodfem.core.errors import InputError


@contextmanager
def writing_to(path: Path) -> Iterator[None]:
    """Turn a failure to write into a message."""
    try:
        yield
    except OSError as error:
        reason = str(error.strerror or error).lower()
        raise InputError(
            f"cannot be written: {reason}. Choose another place.", file=str(path)
        ) from None


def flush_to_disk(path: Path) -> None:
    """Otherwise a power cut may leave the file empty, and a network drive be full unnoticed."""
    with path.open("r+b") as file:
        os.fsync(file.fileno())


@contextmanager
def replacing(path: Path, overwrite: bool = True) -> Iterator[Path]:
    """Yield a temporary path, which becomes `path` once the block has finished."""
    if not overwrite and path.exists():
        raise InputError(
            "exists already. Choose another name, or replace it with --overwrite "
            "(overwrite=True in Python).",
            file=str(path),
        )
    with writing_to(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        temporary = path.parent / f".{os.getpid()}-{path.name}"
        try:
            yield temporary
            flush_to_disk(temporary)
            temporary.replace(path)
        finally:
            temporary.unlink(missing_ok=True)


def is_own_png(path: Path) -> bool:
    """Whether a file is a plot of ours, which may be drawn again without asking."""
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return b"Software\0woodfem" in file.read(256)
