"""Model files of any kind."""

from os import PathLike
from pathlib import Path

from woodfem.core.files import replacing
from woodfem.core.toml import as_toml, given_keys
from woodfem.structures.base import Structure
from woodfem.structures.kinds import KINDS
from woodfem.structures.reading import load_kind


def load(path: str | PathLike[str]) -> Structure:
    """Read a model file.

    Args:
        path: A TOML model file. The files that it names are relative to it.

    Returns:
        The description that its `kind` picks, such as a `SheathedWall`, in N, mm and s.

    Raises:
        InputError, which names the file and the key, if the file cannot be used.

    Example:
        >>> wall = woodfem.load("examples/house-wall.toml")
        >>> wall.kind, wall.length, wall.height
        ('sheathed-wall', 910.0, 2730.0)
    """
    return load_kind(Path(path), KINDS)


def save(structure: Structure, path: Path, overwrite: bool = False) -> None:
    with replacing(path, overwrite) as temporary:
        temporary.write_text(as_toml(given_keys(structure)), encoding="utf-8")
