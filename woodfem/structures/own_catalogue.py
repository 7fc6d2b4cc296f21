"""Reads a user's own catalogue file."""

from pathlib import Path

from woodfem.core.errors import InputError, located
from woodfem.core.limits import within_limit
from woodfem.core.toml_files import read_keys
from woodfem.elements import catalogue
from woodfem.elements.entries import CatalogueFile


def read_catalogue(path: Path) -> CatalogueFile:
    with located(file=path):
        keys, encoding = read_keys(path)
        if not encoding.startswith("utf"):
            raise InputError("is not UTF-8, so its names could be misread. Save it as UTF-8.")
        count = sum(len(tables) for tables in keys.values() if isinstance(tables, dict))
        within_limit("catalogue entries", count, "Split the file.")
        # Its fasteners may name its own timber and sheets.
        with catalogue.including(CatalogueFile(**keys | {"laws": {}})):
            found = CatalogueFile(**keys)
        for kind in ("timber", "sheets"):
            for name in getattr(found, kind):
                if name in (*catalogue.entries("timber"), *catalogue.entries("sheets"), "steel"):
                    raise InputError("woodfem has this name. Choose another.", f"{kind}.{name}")
    return found
