"""Replacing the files of an earlier run, without losing any that the user added or edited."""

import contextlib
import hashlib
import json
import shutil
import tempfile
import uuid
from collections.abc import Callable, Collection, Iterator, Mapping
from itertools import count
from pathlib import Path
from typing import TypeVar

from woodfem.core.claims import check_closed, claimed
from woodfem.core.errors import InputError
from woodfem.core.files import flush_to_disk, writing_to

# A run that stops early goes here when its folder holds a finished one.
STOPPED = "stopped"
_MOST_NAMES = 5
_WORKING = ".writing-"
# While this lists the renamings of a replacement, that replacement is unfinished.
_RENAMINGS = "renamings.json"
Written = TypeVar("Written")


def checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


def checksums(folder: Path) -> dict[str, str]:
    """Of every file below a folder, by its relative name."""
    files = sorted(path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): checksum(path.read_bytes()) for path in files}


def untouched(folder: Path, written: Mapping[str, str]) -> set[str]:
    """Those of the written files that are still as they were written."""
    return {
        name
        for name, value in written.items()
        if (folder / name).is_file() and checksum((folder / name).read_bytes()) == value
    }


def free_name(path: Path, word: str) -> Path:
    """The first of `curve.word-1.csv`, `curve.word-2.csv` and so on that is not taken."""
    names = (path.with_stem(f"{path.stem}.{word}-{number}") for number in count(1))
    return next(name for name in names if not name.exists())


def set_aside(folder: Path, names: Collection[str], ours: Collection[str]) -> dict[Path, Path]:
    """For each file that would be overwritten and is not ours to lose, a name to keep it under."""
    taken = [folder / name for name in names if name not in ours and (folder / name).exists()]
    return {path: free_name(path, "yours") for path in taken}


def tell_of(moves: Mapping[Path, Path]) -> list[str]:
    return [
        f"{path.name} is not as woodfem wrote it, so it is kept as {aside.name}."
        for path, aside in moves.items()
    ]


def tell_of_stale(names: Collection[str]) -> list[str]:
    """Of the user's files that have the names of results, and that this run did not write."""
    if not names:
        return []
    listed = ", ".join(sorted(names, key=lambda name: ("/" in name, name))[:_MOST_NAMES])
    listed += f" and {len(names) - _MOST_NAMES} more" * (len(names) > _MOST_NAMES)
    verb, they = ("is", "it is") if len(names) == 1 else ("are", "they are")
    return [f"{listed} {verb} not from this run. Having been edited or added, {they} left alone."]


def _clear_away(working: Path) -> None:
    """Undo any unfinished replacement, and then remove the folder that it worked in."""
    folder = working.parent
    try:
        renamings = json.loads((working / _RENAMINGS).read_bytes())
    except (FileNotFoundError, ValueError):  # It had finished, or nothing had been moved yet.
        renamings = []
    for names in reversed(renamings):
        source, target = (folder / name for name in names)
        is_inside = not any(Path(name).anchor or ".." in Path(name).parts for name in names)
        if is_inside and target.exists() and not source.exists():
            target.replace(source)
    (working / _RENAMINGS).unlink(missing_ok=True)
    shutil.rmtree(working, ignore_errors=True)


def mend(folder: Path) -> None:
    """Put the earlier files back, if a run was killed while it wrote. The folder is claimed."""
    with writing_to(folder):
        for working in folder.glob(f"{_WORKING}*"):
            if working.is_dir():
                _clear_away(working)


@contextlib.contextmanager
def staged(folder: Path) -> Iterator[Path]:
    """Yield a place to write new files, from which `move_in` takes them all, or none."""
    working = folder / f"{_WORKING}{uuid.uuid4().hex[:8]}"
    with writing_to(folder):
        try:
            (working / "new").mkdir(parents=True)
            yield working / "new"
        finally:
            _clear_away(working)


def move_in(
    staging: Path, folder: Path, ours: Collection[str], moves: Mapping[Path, Path], last: str = ""
) -> None:
    """Replace the files in `ours` by the staged ones, having made the `moves`.

    The file named `last` is the first to go and the last to come, so that it never stands among
    the files of another run.
    """
    working = staging.parent
    new = [path.relative_to(staging).as_posix() for path in staging.rglob("*") if path.is_file()]
    leaving = dict(moves)
    for number, name in enumerate({*ours, *new}):
        if (folder / name).exists():
            leaving.setdefault(folder / name, working / f"earlier-{number}")
    check_closed(leaving)
    renamings = sorted(leaving.items(), key=lambda each: each[0] != folder / last)
    for name in sorted(new, key=lambda each: each == last):
        flush_to_disk(staging / name)
        renamings.append((staging / name, folder / name))
    listed = [[path.relative_to(folder).as_posix() for path in pair] for pair in renamings]
    (working / _RENAMINGS).write_text(json.dumps(listed), encoding="utf-8")
    for source, target in renamings:
        target.parent.mkdir(exist_ok=True)
        source.replace(target)
    (working / _RENAMINGS).unlink()


def _other_places(folder: Path) -> Iterator[Path]:
    """New folders: beside this one, among the temporary files, and in the user's home."""
    folder = folder.absolute()
    for parent in (lambda: folder.parent, tempfile.gettempdir, Path.home):
        with contextlib.suppress(OSError, RuntimeError):  # There is no such place.
            places = (Path(parent(), f"{folder.name}-saved-{number}") for number in count(1))
            yield next(place for place in places if not place.exists())


def write_elsewhere(
    folder: Path, failure: InputError, write: Callable[[Path], Written]
) -> tuple[Written, str]:
    """Call `write` on other folders until one works, or else raise the failure of the first.

    Returns what it returned, and what to tell the user.
    """
    for place in _other_places(folder):
        with contextlib.suppress(InputError), claimed(place):
            reason = str(failure).removesuffix(" Choose another place.")
            return write(place), f"{reason} The results are saved in {place} instead."
    raise failure
