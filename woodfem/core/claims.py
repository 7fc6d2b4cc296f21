"""Making sure of a folder before work starts: that it is free, can be written, and has room."""

import contextlib
import errno
import os
import shutil
import sys
import uuid
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import IO

from woodfem.core.errors import InputError
from woodfem.core.files import writing_to

_LOCK = ".in-use"
# What a system answers when another process holds a lock. Others mean that it has no locks.
_HELD = (errno.EAGAIN, errno.EACCES, errno.EDEADLK)


def _nearest(folder: Path) -> Path:
    """The folder, or else the innermost of its parents that exists."""
    for path in (folder, *folder.absolute().parents):
        if path.exists():
            return path
    raise FileNotFoundError(errno.ENOENT, "there is no such drive")


def refuse_a_file(folder: Path) -> None:
    with contextlib.suppress(OSError):  # Writing will tell of that.
        nearest = _nearest(folder)
        if not nearest.is_dir():
            raise InputError("this is a file. Name a folder for the results.", file=str(nearest))


def check_writable(folder: Path) -> None:
    """Try once. Where Windows denies new files, `tempfile` would try two thousand million names."""
    refuse_a_file(folder)
    with writing_to(folder):
        probe = _nearest(folder) / f".probe-{uuid.uuid4().hex[:8]}"
        descriptor = os.open(probe, os.O_WRONLY | os.O_CREAT | os.O_EXCL)
        try:
            os.write(descriptor, b"A full disk may still allow an empty file.")
        finally:
            os.close(descriptor)
            probe.unlink()


def check_room(folder: Path, needed: int) -> None:
    """Refuse a folder whose disk has fewer free bytes than are needed."""
    try:
        usage = shutil.disk_usage(_nearest(folder))
    except OSError:
        return
    # Some network drives report no size at all.
    if usage.total and usage.free < needed:
        raise InputError(
            f"there is no room: the results need about {needed / 1e6:.2f} MB, and the disk has "
            f"{usage.free / 1e6:.2f} MB free. Free some space, or choose another place.",
            file=str(folder),
        )


def check_closed(paths: Iterable[Path]) -> None:
    """Refuse a file that cannot be replaced, as on Windows when another program has it open."""
    for path in paths:
        try:
            path.replace(path)  # This changes nothing, but needs the same right.
        except FileNotFoundError:
            continue
        except PermissionError:
            raise InputError(
                "cannot be replaced: it is open in another program, or protected. Close it, or "
                "choose another folder.",
                file=str(path),
            ) from None


def _lock(file: IO[bytes]) -> bool:
    """Whether it was free. The system lets go of a lock when its process ends, in whatever way."""
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        return error.errno not in _HELD
    return True


def _locked_file(folder: Path) -> IO[bytes]:
    path = folder / _LOCK
    while True:
        folder.mkdir(parents=True, exist_ok=True)
        file = path.open("ab")
        if not _lock(file):
            file.close()
            raise InputError(
                "another run or study is using this folder. Wait for it to end, or choose another "
                "folder.",
                file=str(folder),
            )
        if path.exists():
            return file
        file.close()  # Its last holder removed it between our opening and our locking.


@contextlib.contextmanager
def claimed(folder: Path) -> Iterator[None]:
    """Make a folder, and keep other runs out of it. If nothing is written, nothing is left."""
    check_writable(folder)
    with writing_to(folder):
        made = [path for path in (folder, *folder.absolute().parents) if not path.exists()]
        file = _locked_file(folder)
    try:
        yield
    finally:
        if sys.platform == "win32":
            file.close()  # Windows cannot remove an open file.
        with contextlib.suppress(OSError):
            (folder / _LOCK).unlink()
        file.close()
        with contextlib.suppress(OSError):
            for path in made:
                path.rmdir()
