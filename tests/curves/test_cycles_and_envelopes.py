from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from woodfem import Record
from woodfem.curves.cycles import reduce_record
from woodfem.curves.reversals import default_dead_band, find_reversals, without_noise

from support.tools import path_through


def elastoplastic(x, stiffness=1.0, strength=5.0):
    force = [0.0]
    for step in np.diff(x):
        force.append(np.clip(force[-1] + stiffness * step, -strength, strength))
    return np.array(force)


@given(st.integers(0, 10_000), st.sampled_from([0, 0.02, 0.2]), st.sampled_from([60, 400, 3000]))
def test_noise_makes_no_reversals_and_hides_none(seed, noise, steps):
    random = np.random.default_rng(seed)
    turns = np.r_[0, random.uniform(3, 50, 20) * (-1) ** np.arange(20), 0]
    turns[9] = 60
    x = path_through(turns, steps) + random.normal(0, noise, 21 * steps + 1)
    reversals = find_reversals(x, default_dead_band(x))
    assert x[reversals] == approx(turns[1:-1], abs=5 * noise + 1e-9)
    direction = np.sign(np.diff(without_noise(x, reversals)))
    assert np.count_nonzero(np.diff(direction[direction != 0])) == 20


@given(st.lists(st.integers(-20, 20), min_size=2, max_size=60), st.integers(0, 10))
def test_reversals_alternate_exceed_the_band_and_are_extremes(values, band):
    x = np.array(values, dtype=float)
    reversals = find_reversals(x, band)
    swings = np.diff(x[reversals])
    assert (np.abs(swings) > band).all()
    assert (swings[1:] * swings[:-1] < 0).all()
    for start, end in pairwise(reversals):
        assert np.ptp(x[start : end + 1]) == abs(x[end] - x[start])
    assert np.array_equal(find_reversals(-x, band), reversals)


@pytest.mark.parametrize("sign", [1, -1])
def test_cycles_of_an_elastoplastic_spring(sign):
    x = sign * path_through([0, 2, -2, 10, -10, 10, -10, 20, -20, 20, -20, 0], 600)
    force = elastoplastic(x)
    cycles = reduce_record(Record(x, force)).cycles
    assert [(cycle.group, cycle.repeat) for cycle in cycles] == [
        (1, 1),
        (2, 1),
        (2, 2),
        (3, 1),
        (3, 2),
    ]
    assert [cycles[i].energy for i in (0, 2, 4)] == approx([0, 4 * 5 * 5, 4 * 5 * 15], abs=0.01)
    assert cycles[4].damping == approx(2 / np.pi * (1 - 5 / 20), rel=1e-3)
    assert cycles[4].stiffness == approx(5 / 20)
    assert sum(cycle.energy for cycle in cycles) == approx(np.trapezoid(force, x))


def test_later_cycles_have_their_own_envelope_and_strength_loss():
    x = path_through([0, 10, 0, -10, 0, 10, 0, -10, 0, 20, 0, -20, 0, 20, 0, -20, 0], 20)
    scale = np.repeat([1, 0.9, 1, 0.7], 80)
    reduced = reduce_record(Record(x, np.sign(x) * np.sqrt(np.abs(x)) * np.r_[1, scale]))
    assert [cycle.strength_loss for cycle in reduced.cycles] == approx([0, 0.1, 0, 0.3])
    first_x, first_force = reduced.envelope("negative")
    assert first_force == approx(-np.sqrt(-first_x))
    later = np.array(reduced.envelope("negative", 2))
    assert later == approx(-np.array([[0, 10, 20], [0, 0.9 * 10**0.5, 0.7 * 20**0.5]]))


def test_the_envelope_bridges_the_dip_of_a_reloading():
    x = [0, 5, 10, 10.01, 0, -10, 0, 11, 15, 20]
    force = [0, 8, 10, 9, -1, -10, 1, 7, 11, 12]
    envelope = reduce_record(Record(x, force)).envelope("positive")
    assert np.array(envelope) == approx(np.array([[0, 5, 10, 15, 20], [0, 8, 10, 11, 12]]))


def test_one_way_cycles():
    x = path_through([0, 10, 5, 20, 15, 30], 100)
    reduced = reduce_record(Record(x, elastoplastic(x)))
    assert list(reduced.sides) == ["positive"]
    assert [cycle.x_max for cycle in reduced.cycles] == [10, 20]
    assert reduced.cycles[0].damping == approx(25 / (2 * np.pi * 25))
    assert reduced.sides["positive"].area() == approx(12.5 + 125, rel=1e-3)


def test_a_monotonic_record_has_no_cycles():
    reduced = reduce_record(Record([0, -1, -2, -3], [0, -2, -3, -2.5]))
    assert (reduced.cycles, list(reduced.sides)) == ([], ["negative"])


def tips_only(amplitudes, strength=lambda x: 10 * np.tanh(x / 3)):
    x = np.r_[0, np.outer(amplitudes, [1, 0.4, -1, -0.4]).ravel()]
    return Record(x, np.r_[0, np.outer(strength(np.array(amplitudes)), [1, 0, -1, 0]).ravel()])


def test_a_sparse_record_keeps_even_its_smallest_cycle():
    amplitudes = np.repeat([0.1, 0.25, 0.5, 1, 2, 4, 8, 16, 32, 64], 3)
    reduced = reduce_record(tips_only(amplitudes))
    assert [cycle.x_max for cycle in reduced.cycles] == approx(amplitudes)
    assert reduced.sides["positive"].x[1:] == approx(amplitudes[::3])


def test_small_steps_count_and_an_overshoot_does_not():
    steps = np.arange(5, 110, 5)
    reduced = reduce_record(tips_only(steps))
    assert reduced.sides["positive"].x[1:] == approx(steps)
    assert [cycle.repeat for cycle in reduced.cycles] == [1] * 21
    reduced = reduce_record(tips_only([20, 21, 40, 42, 80, 81]))
    assert reduced.sides["positive"].x[1:] == approx([20, 40, 80])
    assert [cycle.repeat for cycle in reduced.cycles] == [1, 2] * 3


def test_each_side_has_its_own_strength_loss_and_damping():
    x = [0, 10, 6, 0, -20, -4, 0, 10, 6, 0, -20, -4, 0]
    force = [0, 8, 0, 0, -10, 0, 0, 4, 0, 0, -9, 0, 0]
    second = reduce_record(Record(x, force)).cycles[1]
    losses = second.strength_loss_positive, second.strength_loss_negative, second.strength_loss
    assert losses == approx((0.5, 0.1, 0.5))
    # Each half is a triangle on the x axis: ½·6·4 over ½·10·4, and ½·4·9 over ½·20·9.
    halves = second.damping_positive, second.damping_negative, second.damping
    assert halves == approx(np.array([12 / 20, 18 / 90, 30 / 110]) / (2 * np.pi))
