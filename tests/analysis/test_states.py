"""State passes through JSON and bytes, whatever fields it has."""

import json

import numpy as np
import pytest

from woodfem.analysis.events import Findings, Paused
from woodfem.analysis.states import Origin
from woodfem.engines.native.factor import Rows
from woodfem.model.roles import Role


def start():
    memory = np.zeros(4)
    return Paused(
        {"constant": np.ones(10_000), "memory": memory, "view": memory[2:], "call": print}
    )


def test_only_what_has_changed_is_stored_and_it_comes_back_in_place():
    first = start()
    origin = Origin(first)
    shared = np.asfortranarray(np.arange(6.0).reshape(2, 3))
    added = {
        (1, 2): {3, 4},
        "rows": Rows(shared, shared, np.zeros((0, 4), bool)),
        "found": [Findings(beyond_limit={7: (2, np.inf)}), Role.NAIL, np.int64(3), None],
    }
    first.monitor["memory"][3] = 5
    first.monitor.update(added)
    tree, content = origin.changes()
    assert len(content) < 200

    second = start()
    Origin(second).restore(json.loads(json.dumps(tree)), content)
    state = second.monitor
    np.testing.assert_equal(state, first.monitor)
    assert state["rows"].start is state["rows"].column
    assert state["rows"].start.flags.f_contiguous
    assert np.shares_memory(state["memory"], state["view"])


def test_what_cannot_be_stored_is_not_dropped_in_silence():
    origin = Origin(state := start())
    state.monitor["steps"] = iter([1])
    with pytest.raises(TypeError, match="cannot be saved"):
        origin.changes()


@pytest.mark.parametrize("name", ["pathlib:Path", "woodfem.analysis.storage:Path", "eval"])
def test_only_our_own_classes_are_made(name):
    with pytest.raises(KeyError):
        Origin(start()).restore(["object", 99, name, []], np.zeros(0, np.uint8))
