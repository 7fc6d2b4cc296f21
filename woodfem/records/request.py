"""A file to be read as a record, with all that the user has said about it."""

from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Request:
    """See `read_record`."""

    path: Path
    x: str | None = None
    force: str | None = None
    x_unit: str | None = None
    force_unit: str | None = None
    gauge: float | None = None
    """In mm."""
    sheet: str | None = None
    decimal: str | None = None
    """The mark itself."""
    zero: bool | None = None
    specimen: str | None = None
    reactions: Path | None = None
    bare_sizes: tuple[tuple[str, float], ...] = ()
    """Each flag that was given a length without a unit, and the number."""

    def starts_with(self, signature: bytes) -> bool:
        try:
            with self.path.open("rb") as file:
                return file.read(len(signature)) == signature
        except OSError:
            return False  # The reader of tables says why.
