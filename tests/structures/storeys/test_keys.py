"""Each key of a storey model and of a stick moves the built model, or is refused."""

import pytest

import woodfem

from support.keys import Refused, Trial, Warned, check_key, untried_keys, with_keys

LAW = {"type": "elastic", "stiffness": 2000}
PLAN = {"x": [0, 6000], "y": [0, 4000]}
WALLS = [
    {"along": "x", "at": [0, 4000], "rated_length": 8000},
    {"along": "y", "at": [0, 6000], "law": LAW},
    {"along": "x", "at": 1500, "law": LAW},
]
STOREY = {"height": 1800, "weight": 50_000, "walls": WALLS}
HOUSE = {"storeys": [STOREY, with_keys(STOREY, {})]}


def only(**source):
    """The first wall with another source for its spring."""
    given = {f"storeys.walls.{key}": value for key, value in source.items()}
    return {"storeys.walls.rated_length": None} | given


UNRATED = {"storeys": [with_keys(STOREY, {"walls.rated_length": None, "walls.law": LAW})]}
STOREYED = {
    "load_pattern": "uniform",
    "p_delta": False,
    "storeys.height": 2000,
    "storeys.weight": 60_000,
}
HOUSE_TRIALS = {
    **STOREYED,
    "plan.x": Trial([-500, 6000], given={"plan": PLAN}),
    "plan.y": Trial([-500, 4000], given={"plan": PLAN}),
    "storeys.plan.x": Trial([-500, 6000], given={"storeys.plan": PLAN}),
    "storeys.plan.y": Trial([-500, 4000], given={"storeys.plan": PLAN}),
    "storeys.floor_multiplier": [Trial(1), Trial(2, given={"storeys.floor_multiplier": 1})],
    "load_direction": "y",
    "stiffness_multiplier": [Trial(3), Warned(3, given=UNRATED)],
    "gamma": [Trial(0.6), Warned(0.6, given=UNRATED)],
    "r0": [Trial(0.2), Warned(0.2, given=UNRATED)],
    "storeys.walls.along": "y",
    "storeys.walls.at": [0, 3000],
    "storeys.walls.count": 2,
    "storeys.walls.rated_length": 9000,
    "storeys.walls.law": [Refused(LAW), Trial(LAW | {"stiffness": 900}, given=only(law=LAW))],
    "storeys.walls.quantity": Trial(30, given=only(quantity=20)),
    "storeys.walls.shear_coefficient": Trial(0.5, given=only(shear_coefficient=0.3)),
    "storeys.walls.method": Warned("trilinear"),
}
BEAM = {"height": 3000, "weight": 50_000, "area": 1e5, "inertia": 1e11}
STICK = {"storeys": [BEAM, dict(BEAM)], "E": 4000, "G": 500}
STICK_TRIALS = {
    **STOREYED,
    "storeys.area": 2e5,
    "storeys.inertia": 2e11,
    "E": 5000,
    "G": 600,
    "rocking": {"type": "elastic", "motion": "rotation", "stiffness": 1e11},
    "sliding": LAW,
}


def test_every_key_has_a_trial():
    # A wall's model is fitted only in a run, which test_storey_models.py makes.
    fitted = ["storeys.walls.model"]
    assert untried_keys(woodfem.StoreyModel, HOUSE_TRIALS, elsewhere=fitted) == set()
    assert untried_keys(woodfem.Stick, STICK_TRIALS) == set()


@pytest.mark.parametrize("key", HOUSE_TRIALS)
def test_a_key_of_a_storey_model_moves_the_model_or_is_refused(key):
    check_key(woodfem.StoreyModel, HOUSE, key, HOUSE_TRIALS[key])


@pytest.mark.parametrize("key", STICK_TRIALS)
def test_a_key_of_a_stick_moves_the_model_or_is_refused(key):
    check_key(woodfem.Stick, STICK, key, STICK_TRIALS[key])
