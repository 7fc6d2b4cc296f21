"""The result of a study."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from woodfem.studies.variants import Row


@dataclass(frozen=True, repr=False)
class StudyResult:
    """The table of a study's runs, and its fragility curves."""

    name: str
    """The name of the model."""
    rows: list[Row]
    """One for each run, all with the same columns, as in study.csv."""
    varied: list[str]
    """The columns that come from `grid`."""
    fragility: list[Row]
    """With intensities: one curve for each point of the grid, as in fragility.json."""
    warnings: list[str]
    """Reasons to doubt the table or the curves."""
    folder: Path | None = None
    """Where the table was written, if anywhere."""

    def __repr__(self) -> str:
        done = sum(row["status"] == "completed" for row in self.rows)
        return f"<StudyResult {self.name!r}: {done} of {len(self.rows)} runs completed>"


def grouped(rows: Sequence[Row], columns: Sequence[str]) -> dict[str, list[Row]]:
    """Rows that agree in some columns, under a label that says how."""
    groups: dict[str, list[Row]] = {}
    for row in rows:
        groups.setdefault(", ".join(f"{key} = {row[key]}" for key in columns), []).append(row)
    return groups
