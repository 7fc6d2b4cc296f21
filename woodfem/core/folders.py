"""Replacing the files of an earlier run, without losing any that the user added or edited."""

import hashlib
from collections.abc import Collection, Iterator, Mapping
from itertools import count
from pathlib import Path

# A run that stops early goes here when its folder holds a finished one.
STOPPED = "stopped"
_MOST_NAMES = 5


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


def _free_names(path: Path) -> Iterator[Path]:
    for number in count(1):
        if not (aside := path.with_stem(f"{path.stem}.yours-{number}")).exists():
            yield aside


def set_aside(folder: Path, names: Collection[str], ours: Collection[str]) -> dict[Path, Path]:
    """For each file that would be overwritten and is not ours to lose, a name to keep it under."""
    taken = [folder / name for name in names if name not in ours and (folder / name).exists()]
    return {path: next(_free_names(path)) for path in taken}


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


def move_in(
    staging: Path, folder: Path, ours: Collection[str], moves: Mapping[Path, Path], last: str = ""
) -> None:
    """Move the staged files in, and then remove those of `ours` that they did not replace."""
    for path, aside in moves.items():
        path.rename(aside)
    names = [p.relative_to(staging).as_posix() for p in staging.rglob("*") if p.is_file()]
    for name in sorted(names, key=lambda each: each == last):
        (folder / name).parent.mkdir(exist_ok=True)
        (staging / name).replace(folder / name)
    for name in set(ours) - set(names):
        (folder / name).unlink(missing_ok=True)
