"""A displacement that is summed up, or whose gauge slipped, gets a note."""

import numpy as np
import pytest

import woodfem

PHASE = np.linspace(0, 8 * np.pi, 800)
X = 2 * PHASE * np.sin(PHASE)


@pytest.mark.parametrize(
    ("x", "expected"),
    [
        (X, []),
        (np.cumsum(np.abs(np.diff(X, prepend=0))), ["cumulative"]),
        (X + 15 * (PHASE > 14), ["gauge slipped"]),
    ],
)
def test_a_displacement_that_is_no_position_gets_a_note(tmp_path, x, expected):
    path = tmp_path / "record.csv"
    rows = np.column_stack([x, 10 * np.tanh(X / 20)])
    np.savetxt(path, rows, "%.4f", ",", header="Disp (mm),Load (kN)", comments="")
    notes = " ".join(woodfem.read_record(path).notes)
    assert [words for words in ("cumulative", "gauge slipped") if words in notes] == expected
