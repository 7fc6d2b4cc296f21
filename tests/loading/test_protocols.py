import numpy as np
import pytest
from pytest import approx

from woodfem import Cyclic, History, Pushover
from woodfem.loading.steps import plan_analysis


def peaks(analysis, height=3000):
    targets = plan_analysis(analysis, height).targets
    inner = targets[1:-1]
    return inner[(inner > targets[:-2]) & (inner > targets[2:])]


def test_curee_has_forty_cycles_up_to_one_and_a_half_times_the_reference():
    cycles = peaks(Cyclic(protocol="curee", reference=100))
    assert len(cycles) == 40
    primary = cycles[[0, 6, 13, 20, 24, 28, 31, 34, 37]]
    assert primary == approx([5, 7.5, 10, 20, 30, 40, 70, 100, 150])
    assert cycles[[7, 12, 23, 39]] == approx([5.625, 5.625, 15, 112.5])


def test_iso_16670():
    expected = [1.25, 2.5, 5, 7.5, 10, *np.repeat([20, 40, 60, 80, 100, 120, 140], 3)]
    assert peaks(Cyclic(protocol="iso16670", reference=100, up_to=150)) == approx(expected)


def test_en_12512():
    expected = [2.5, 5, *np.repeat([7.5, 10, 20, 40, 60, 80], 3)]
    assert peaks(Cyclic(protocol="en12512", reference=10)) == approx(expected)


def test_japanese_protocol_and_a_last_push():
    analysis = Cyclic(protocol="japan", then="1/15 rad", first="left")
    assert 3000 / peaks(analysis) == approx(np.repeat([450, 300, 200, 150, 100, 75, 50], 3))
    targets = plan_analysis(analysis, 3000).targets
    assert targets[1] < 0
    assert targets[-1] == approx(200)


@pytest.mark.parametrize(
    "to", [30, "3 cm", "1/100 rad", "1/100", "1 %", "0.572958 deg", "１／１００"]
)
def test_a_displacement_is_a_length_or_a_drift(to):
    assert plan_analysis(Pushover(to=to), 3000).targets[-1] == approx(30)


def test_a_history_visits_every_point_in_small_steps():
    targets = plan_analysis(History(displacements=np.array([0, 3, 3, -2.5]), step=2), 3000).targets
    assert targets == approx([0, 1.5, 3, 1.5, 0, -1.25, -2.5])


def test_frames_are_capped_but_keep_the_reversals():
    plan = plan_analysis(Cyclic(amplitudes=[10, 20, 30], frames=12), 3000)
    assert len(plan.frames) <= 10
    assert {10, -10, 20, -20, 30, -30} <= set(plan.targets[plan.frames])
    plan = plan_analysis(Cyclic(amplitudes=[10, 20, 30], frames=6), 3000)
    assert plan.targets[plan.frames].tolist() == [0, 30, -30, 0]
