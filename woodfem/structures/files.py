"""Model files of any kind."""

from os import PathLike
from pathlib import Path

from woodfem.core.files import replacing
from woodfem.core.toml import as_toml, given_keys
from woodfem.structures.base import Structure
from woodfem.structures.kinds import KINDS
from woodfem.structures.reading import load_kind


def load(path: str | PathLike[str]) -> Structure:
    """Read a model file. Raises InputError, naming the key, if it cannot be used."""
    return load_kind(Path(path), KINDS)


def save(structure: Structure, path: Path, overwrite: bool = False) -> None:
    with replacing(path, overwrite) as temporary:
        temporary.write_text(as_toml(given_keys(structure)), encoding="utf-8")
