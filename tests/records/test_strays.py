"""Nudges, stray rows and sorted envelopes leave the rating of a known backbone as it is."""

import numpy as np
import pytest
from pytest import approx

from woodfem import Record, evaluate, read_record

from support.tools import path_through

X = np.linspace(0, 80, 401)


def backbone(x):
    """It peaks at 20 kN, and is down to 16 kN at 55 mm."""
    return np.sign(x) * np.interp(abs(x), [0, 5, 15, 40, 70, 100], [0, 8, 14, 20, 12, 6])


def assert_is_the_backbone(rating):
    # The area to 55 mm is 825, and the stiffness 1.6.
    d_y = 55 - (55**2 - 2 * 825 / 1.6) ** 0.5
    found = np.abs([rating.p_max, rating.d_u, rating.ductility])
    assert found == approx([20, 55, 55 / d_y], rel=0.005)


@pytest.fixture
def read(tmp_path):
    def from_rows(x, force, **options):
        rows = np.column_stack([x, force])
        np.savetxt(tmp_path / "a.csv", rows, "%.4f", ",", header="Disp (mm),Load (kN)", comments="")
        return read_record(tmp_path / "a.csv", **options)

    return from_rows


@pytest.mark.parametrize("turns", [[0, -1, 0, 80], [0, -5, 0, 80], [0, 80, 0, -1]])
@pytest.mark.parametrize("sign", [1, -1])
def test_a_nudge_or_an_overshoot_is_no_side(turns, sign):
    x = sign * path_through(turns, 400)
    found = evaluate(Record(x, backbone(x)), "astm")
    loaded, other = (found.positive, found.negative)[::sign]
    assert_is_the_backbone(loaded)
    assert (other.p_max, found.average.p_max) == (None, None)


def test_a_short_side_in_bearing_is_rated():
    x = path_through([0, 80, 0, -2], 400)
    found = evaluate(Record(x, np.where(x < 0, 15 * x, backbone(x))), "astm")
    assert found.negative.p_max == approx(-30)


@pytest.mark.parametrize("sign", [1, -1])
def test_an_envelope_listed_from_end_to_end_has_both_sides(sign, read):
    x = sign * np.arange(-80, 81, 5)
    found = evaluate(read(x, backbone(x) * np.where(x < 0, 0.7, 1)), "astm")
    assert_is_the_backbone(found.positive)
    assert (found.negative.p_max, found.negative.d_u) == approx((-14, -55))
    assert found.average.p_max == approx(17)
    assert "--zero" not in " ".join(found.record.notes)


@pytest.mark.parametrize("width", [1, 3])
@pytest.mark.parametrize(
    ("row", "x", "force"), [(50, 50, None), (225, None, 0), (150, None, 40), (225, 0, 0)]
)
def test_stray_rows_are_left_out_and_named(row, x, force, width, read):
    columns = [X.copy(), backbone(X)]
    for column, value in zip(columns, (x, force), strict=True):
        if value is not None:
            column[row : row + width] = value
    record = read(*columns, specimen="all")
    assert len(record.x) == len(X) - width
    assert f" {row + 2}" in record.notes[-1]
    assert_is_the_backbone(evaluate(record, "astm").positive)


def test_a_crack_and_a_leap_of_both_channels_are_kept(read):
    x = X.copy()
    force = backbone(X) * np.where(X > 60, 0.3, 1)
    x[50] = 30
    force[50] = 17.6
    record = read(x, force)
    assert len(record.x) == len(X)
    assert "both leap away and back on line 52" in record.notes[-1]


def test_a_row_of_zeros_above_an_offset_test(read):
    rows = (np.r_[0, X + 12.3], np.r_[0, backbone(X)])
    assert "line 2." in " ".join(read(*rows).notes)
    assert_is_the_backbone(evaluate(read(*rows), "astm").positive)
    assert read(*rows, zero=False).x[:2] == approx([0, 12.3])


def test_an_elastic_plastic_record_is_not_called_straight():
    notes = evaluate(Record([0, 5, 60], [0, 10, 10])).positive.notes
    assert "bends only above 0.9 Pmax" in " ".join(notes)


def test_a_slip_at_a_tip_is_kept_and_named(read):
    x = path_through([0, 10, 0, 20], 20)
    force = x.copy()
    x[19:22] += 8
    force[19:22] += 1.5
    record = read(x, force)
    assert len(record.x) == len(x)
    assert "lines 21, 22, 23. The rating uses that" in record.notes[-1]


def flat_runs(record):
    return [note.split()[1] for note in record.notes if "stands at its extreme" in note]


@pytest.mark.parametrize("sign", [1, -1])
def test_a_channel_out_of_range_is_named(read, sign):
    noise = np.random.default_rng(1).normal(0, 0.02, len(X))
    force = backbone(X) + noise
    assert flat_runs(read(sign * X, sign * force)) == []
    assert flat_runs(read(sign * X.clip(0, 30), sign * force)) == ["displacement"]
    assert flat_runs(read(sign * X, sign * force.clip(0, 17))) == ["force"]


def test_a_force_that_stays_as_the_jack_returns_is_clipped(read):
    x = np.concatenate([X, X[::-1]])
    assert flat_runs(read(x, (x / 4).clip(0, 15))) == ["force"]


def test_a_plastic_plateau_a_hold_and_coarse_channels_are_in_range(read):
    back = np.linspace(0, 10, 21)
    x = np.concatenate([X, 80 - back])
    assert flat_runs(read(x, np.concatenate([X.clip(0, 10), 10 - back]))) == []
    held = np.concatenate([X, np.full(21, 80), 80 - back])
    assert flat_runs(read(held, np.concatenate([X / 4, 20 - back / 5, 18 - back]))) == []
    assert flat_runs(read(X, (20 * np.sin(X / 30)).round(1))) == []
    assert flat_runs(read(2 * (X / 2).round(), X / 4)) == []


def test_the_horizontal_load_is_read_beside_a_vertical_one(tmp_path):
    rows = np.column_stack([20 + X / 20, backbone(X), X])
    header = "Vertical load (kN),Horizontal load (kN),Horizontal disp (mm)"
    np.savetxt(tmp_path / "a.csv", rows, "%.4f", ",", header=header, comments="")
    record = read_record(tmp_path / "a.csv")
    assert record.force / record.force.max() == approx(backbone(X) / 20, abs=1e-4)


def test_a_clipped_tip_shows_in_the_first_step_back(read):
    out = np.linspace(0, 1, 21)
    x = 40 * np.concatenate([out, out[-2::-1]])
    force = 16 * np.concatenate([out, out[-2::-1] ** 3])
    assert flat_runs(read(x, force)) == []
    assert flat_runs(read(x, force.clip(0, 14))) == ["force"]
