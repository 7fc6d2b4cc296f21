"""What must not change a rating, and cycles that are known from how the record was made."""

from dataclasses import asdict
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from woodfem import Record, evaluate, read_record
from woodfem.curves.cycles import reduce_record

from support.tools import SHARED, needs_shared, path_through

METHODS = ("japan", "astm", "en12512")
FIGURES = ("p_max", "p_y", "d_y", "p_u", "d_u", "stiffness", "ductility")
STAGES = ((10, 10), (20, 16), (40, 22), (80, 26))
seeded = settings(max_examples=10, deadline=None, derandomize=True)


def pinched(stages=STAGES, shares=(1.0, 0.9, 0.85), sign=1):
    """The corners of loops that lose a known share of their force at each repeat."""
    corners = []
    for amplitude, force in stages:
        for share in shares:
            tip = sign * np.array([amplitude, force * share])
            corners += [tip, tip * [0.2, 0], -tip, -tip * [0.2, 0]]
    return corners


def through(corners, steps=20):
    x, force = np.array([(0, 0), *corners, (0, 0)]).T
    return Record(path_through(x, steps), path_through(force, steps), "mm", "kN", height=2730)


def random_test(seed):
    """The corners of a test that peaks and softens, and how many of them end with its peak."""
    random = np.random.default_rng(seed)
    amplitudes = random.uniform(3, 6) * np.cumprod(random.uniform(1.3, 1.8, 7))
    forces = 20 * np.tanh(amplitudes / amplitudes[2]) * [1, 1, 1, 1, 1, 0.85, 0.6]
    shares = (1.0, 0.9, 0.85)[: random.integers(1, 4)]
    return pinched(zip(amplitudes, forces, strict=True), shares), 4 * 5 * len(shares)


def figures(rating, sign=1, keys=FIGURES):
    found = {key: getattr(rating, key) for key in keys}
    return {k: v and (v if k in ("stiffness", "ductility") else sign * v) for k, v in found.items()}


def assert_rated_alike(first, second, within=1e-6, keys=FIGURES):
    for method in METHODS:
        one, other = evaluate(first, method), evaluate(second, method)
        for side in ("positive", "negative"):
            expected = figures(getattr(one, side), keys=keys)
            assert figures(getattr(other, side), keys=keys) == approx(expected, rel=within)


def cycles(record):
    return [asdict(cycle) for cycle in reduce_record(record).cycles]


def assert_same_cycles(found, expected, within=1e-6):
    assert found == [approx(cycle, rel=within, abs=1e-9) for cycle in expected]


def assert_mirrors(record):
    mirrored = Record(-record.x, -record.force, record.x_unit, height=record.height)
    for method in METHODS:
        one, other = evaluate(record, method), evaluate(mirrored, method)
        assert figures(other.negative, -1) == approx(figures(one.positive))
        assert figures(other.positive, -1) == approx(figures(one.negative))
        if one.average:
            assert figures(other.average) == approx(figures(one.average))
    for key in ("repeat", "energy", "damping", "strength_loss"):
        assert [c[key] for c in cycles(mirrored)] == approx([c[key] for c in cycles(record)])


@seeded
@given(st.integers(0, 10_000))
def test_a_mirrored_record_rates_the_same(seed):
    assert_mirrors(through(random_test(seed)[0]))


@seeded
@given(st.integers(0, 10_000), st.sampled_from([5, 13, 150]))
def test_a_resampled_record_rates_the_same(seed, steps):
    corners, _ = random_test(seed)
    assert_rated_alike(through(corners), through(corners, steps), within=0.03)
    assert_same_cycles(cycles(through(corners, steps)), cycles(through(corners)))


@seeded
@given(st.integers(0, 10_000), st.integers(0, 70))
def test_a_record_cut_short_after_its_peak_cycle_keeps_its_peak_and_its_cycles(seed, rows):
    corners, to_the_peak = random_test(seed)
    whole = through(corners)
    end = 20 * to_the_peak + 1 + rows
    short = Record(whole.x[:end], whole.force[:end], "mm", "kN", height=2730)
    assert_rated_alike(whole, short, keys=("p_max", "d_max"))
    for method in ("japan", "en12512"):
        expected = figures(evaluate(whole, method).positive, keys=("p_y", "d_y", "stiffness"))
        assert figures(evaluate(short, method).positive, keys=expected) == approx(expected)
    count = to_the_peak // 4 - 1
    assert_same_cycles(cycles(short)[:count], cycles(whole)[:count])
    assert len(cycles(short)) in (count + 1, count + 2)


@seeded
@given(st.integers(0, 10_000), st.sampled_from([(-1,), (1,), (1, -0.1), (-1, 0, -1)]))
def test_a_nudge_in_front_changes_nothing(seed, nudge):
    corners, _ = random_test(seed)
    size = 0.4 * corners[0] * [1, 0.5]
    nudged = through([*(size * each for each in nudge), (0, 0), *corners])
    assert_rated_alike(through(corners), nudged)
    assert_same_cycles(cycles(nudged), cycles(through(corners)), within=0.05)


def test_a_small_pull_before_a_push_first_test_is_noted_and_pairs_nothing():
    found = evaluate(through([(-0.5, -0.5), (0, 0), *pinched()]), "en12512")
    last = [cycle for cycle in found.reduction.cycles if cycle.group == 4]
    assert [cycle.strength_loss_negative for cycle in last] == approx([0, 0.1, 0.15])
    assert found.reduction.envelope("negative", 3)[1][-1] == approx(-22.1)
    assert "movement to -0.5 mm before the test" in " ".join(found.summary()["notes"])


@pytest.mark.parametrize(
    "corners",
    [
        [*pinched(STAGES[:2]), (0, 0), *pinched(STAGES[2:], sign=-1)],
        [*pinched(STAGES[:2]), (20, 13), (4, 0), *pinched(STAGES[2:], sign=-1)],
        [*pinched()[:40], (30, 10), (15, 2), *pinched()[40:]],
        [*pinched()[:40], (1, 0), (-1, 0), *pinched()[40:]],
    ],
    ids=["the lead changes", "an extra half cycle", "the jack goes back", "a pause at zero"],
)
def test_an_upset_in_the_middle_leaves_the_cycles_in_step(corners):
    found = reduce_record(through(corners)).cycles
    assert [(c.x_max, c.x_min) for c in found] == [(a, -a) for a, _ in STAGES for _ in range(3)]
    assert [c.strength_loss_positive for c in found] == approx([0, 0.1, 0.15] * 4)
    assert [c.strength_loss_negative for c in found] == approx([0, 0.1, 0.15] * 4)


def test_an_offset_gauge_does_not_put_the_cycles_out_of_step():
    record = through([(-3, -0.5), *pinched()])
    found = reduce_record(Record(record.x - 6, record.force)).cycles
    assert [cycle.x_max - cycle.x_min for cycle in found[-9:]] == approx(
        np.repeat([40, 80, 160], 3)
    )


@pytest.mark.parametrize("shape", [lambda x: x, lambda x: np.tanh(x / 25)], ids=["linear", "soft"])
@pytest.mark.parametrize(
    ("turns", "count"),
    [
        ([0, 10, -10, 20, -20, 40, -40], 2),
        ([0, 10, -10, 20, -20, 40, -15], 2),
        ([0, 10, -10, 20, -20, 40, -40, -35], 2),
        ([0, 10, -10, 20, -20, 40, -40, -10], 3),
        ([0, 10, -10, 20, -20, 40], 2),
        ([0, 10, 5, 20, 15, 30, 8], 3),
        ([0, 30, 20, 30, 20, 30, 20], 3),
    ],
)
def test_an_elastic_specimen_dissipates_nothing_wherever_it_stops(turns, count, shape):
    x = path_through(turns, 200)
    reduced = reduce_record(Record(x, shape(x)))
    assert [cycle.damping for cycle in reduced.cycles] == approx([0] * count, abs=1e-4)
    assert [cycle.energy for cycle in reduced.cycles] == approx([0] * count, abs=1e-3)
    assert ("ends under load" in " ".join(reduced.notes)) == (count == 2)


def test_a_partial_unloading_dissipates_only_the_plastic_work():
    # It yields at 5 kN and 5 mm, flows 15 mm, and keeps 3 kN.
    found = reduce_record(Record([0, 5, 20, 18, 20, 30], [0, 5, 5, 3, 5, 5]), 0.1).cycles
    assert [cycle.energy for cycle in found] == approx([5 * 15])


def plastic_joint(first, sign=1, hardening=0.0):
    """500 N/mm up to 1000 N, taken to `first` and then to 12 mm."""
    x = sign * path_through([0, first, -first, 12, -12, 0], 240)
    force = [0.0]
    for step in np.diff(x):
        force.append(np.clip(force[-1] + 500 * step, -1000, 1000))
    return Record(x, (1 - hardening) * np.array(force) + hardening * 500 * x, "mm", "N")


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("first", [2.4, 4, 9])
def test_a_first_cycle_past_yield_does_not_stiffen_the_other_side(first, sign):
    found = evaluate(plastic_joint(first, sign), "astm")
    for rating in (found.positive, found.negative, found.average):
        assert (rating.stiffness, rating.ductility) == approx((500, 6), rel=0.01)
    led, followed = (found.positive, found.negative)[::sign]
    assert "begins under load" in " ".join(followed.notes)
    assert "under load" not in " ".join(led.notes)


@pytest.mark.parametrize("method", METHODS)
def test_a_hardening_joint_past_yield_is_rated_alike_both_ways(method):
    found = evaluate(plastic_joint(4, hardening=0.05), method)
    assert figures(found.negative, -1) == approx(figures(found.positive), rel=0.06)


def flowing(turns):
    """2 kN/mm up to 10 kN, read every quarter of a millimetre."""
    legs = (np.linspace(a, b, round(4 * abs(b - a)) + 1)[1:] for a, b in pairwise([0, *turns]))
    x = np.concatenate([[0], *legs])
    force = [0.0]
    for step in np.diff(x):
        force.append(np.clip(force[-1] + 2 * step, -10, 10))
    return x, np.array(force)


def assert_flows(x, force, within):
    for method in ("astm", "en12512"):
        found = evaluate(Record(x, force, "mm", "kN"), method)
        for rating in filter(None, (found.positive, found.negative, found.average)):
            assert (rating.stiffness, rating.ductility) == approx((2, 30 / 5), rel=within)
    return found


def test_one_high_reading_in_a_late_cycle_is_the_peak_and_no_more():
    x, force = flowing([3, -3, 8, -8, 30, -30, 30, -30, 0])
    force[np.flatnonzero((x == 0.5) & (force == 10))[-1]] = 10.01
    assert assert_flows(x, force, 0.04).positive.p_max == 10.01


@pytest.mark.parametrize("seed", range(20))
def test_noise_in_the_force_does_not_stiffen_a_joint(seed):
    x, force = flowing([3, -3, 8, -8, *[30, -30] * 3, 0])
    assert_flows(x, force + np.random.default_rng(seed).normal(0, 0.01, len(x)), 0.04)


@pytest.mark.parametrize("small", [[0.5, -0.5], [2, -2], [0.5, -0.5, 1, -1, 1, -1]])
@pytest.mark.parametrize("large", [[30, -30] * 3, [6, -6, 12, -12, 30, -30]])
def test_small_cycles_in_front_do_not_stiffen_the_other_side(small, large):
    found = assert_flows(*flowing([*small, *large, 0]), 0.01)
    assert "begins under load" in " ".join(found.negative.notes)


def test_a_side_that_reloads_towards_a_nudge_is_not_made_soft():
    # Both sides have one backbone, which is 1.2 kN/mm up to 6 kN.
    backbone = np.array([(2, 2.4), (5, 6), (15, 11), (20, 11.8)])
    first = [(-2, -2.4), (0, 0), *backbone, (14, 0), *-backbone, (-14, 0)]
    found = evaluate(through([*first, (20, 11), (40, 15), (32, 0), (-40, -15), (-32, 0)]), "astm")
    assert (found.positive.stiffness, found.negative.stiffness) == approx((1.2, 1.2))


def lopsided(pull):
    tips = [(a, -pull(a)) for a in (4, 8, 16, 32, 48, 72) for _ in range(2)]
    return tips, Record(*flowing([*np.ravel(tips), 0]), "mm", "kN")


def test_the_average_of_a_lopsided_test_goes_cycle_by_cycle():
    _, record = lopsided(lambda push: push / 2)
    assert_mirrors(record)
    assert evaluate(record, "astm").average.d_u == approx((72 + 36) / 2)


@pytest.mark.parametrize("cap", [8, 16, 24, 40])
def test_pulls_that_are_capped_keep_their_pushes(cap):
    tips, record = lopsided(lambda push: min(push, cap))
    assert [(c["x_max"], c["x_min"]) for c in cycles(record)] == tips


@pytest.mark.parametrize("nudge", [-0.5, -1, -1.75])
def test_a_nudge_the_other_way_leaves_a_one_way_test_as_it_is(nudge):
    pushes = [4, 4, 8, 8, 16, 16, 32, 32]
    x, force = flowing([nudge, *(turn for push in pushes for turn in (push, 0))])
    found = evaluate(Record(x, force), "astm")
    assert [cycle.x_max for cycle in found.reduction.cycles] == pushes
    assert (found.negative.p_max, found.average.p_max) == (None, None)


def test_a_record_that_starts_under_load_is_warned_of():
    notes = evaluate(Record([0, 2, 10, 30], [3, 6, 9, 10]), "astm").positive.notes
    assert "30% of its peak at zero displacement" in notes[-1]
    assert "subtract it" in notes[-1]


def test_each_note_names_its_method_and_its_side():
    found = evaluate(
        Record([0, 5, 20, 40, 0, -5, -20, -40], [0, 6, 10, 5.8, 0, -6, -9, -10]), "astm"
    )
    assert found.positive.notes == []
    assert found.negative.notes[0].startswith("ASTM E2126, negative: The force never fell")


@needs_shared
@pytest.mark.parametrize("name", ["board-walls/No2a.dat", "mud-walls/No4b.csv", "clt/SPC1.csv"])
def test_a_real_record_rates_the_same_mirrored_resampled_and_nudged(name):
    record = read_record(SHARED / "records" / name)
    record = Record(record.x, record.force, record.x_unit)
    assert_mirrors(record)
    dense = Record(path_through(record.x, 3), path_through(record.force, 3), record.x_unit)
    assert_rated_alike(record, dense, within=0.02)
    first = reduce_record(record).cycles[0]
    nudge = path_through([0, 0.45, 0], 10)
    x = np.r_[nudge * first.x_min, record.x]
    nudged = Record(x, np.r_[nudge * first.force_min, record.force], record.x_unit)
    assert_rated_alike(record, nudged, within=0.02)
    for other in (dense, nudged):
        assert [c["repeat"] for c in cycles(other)] == [c["repeat"] for c in cycles(record)]


@needs_shared
def test_the_cycles_of_ganeys_wall_are_in_step():
    path = SHARED / "records/clt/TS1_Experiment_Shear.csv"
    reduced = reduce_record(read_record(path, x=1, x_unit="m", force_unit="N"))
    large = [cycle for cycle in reduced.cycles if cycle.x_max > 0.01]
    assert [cycle.repeat for cycle in large] == [1, 2, 3] * 7
    assert all(-0.02 < cycle.strength_loss_negative < 0.05 for cycle in large)
    assert max(cycle.damping for cycle in large[-9:]) < 0.04


def test_an_average_envelope_with_no_force_has_a_note_and_no_figures():
    record = Record([0, -1, 2, 3, 5, 0, 5, 0], [0, -1, -2, 7, 6, 0, 6, 0])
    found = evaluate(record, "astm").average
    assert found.p_max is None
    assert "has no force" in found.notes[0]
