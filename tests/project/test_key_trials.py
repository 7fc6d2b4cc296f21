"""The tool that looks for ignored keys finds them."""

import pytest

import woodfem

from support.clt import WALL
from support.keys import Refused, check_key, untried_keys, with_keys

FRAME = with_keys(WALL, {"model": "frame", "mesh_size": None})


def test_a_key_that_changes_only_words_counts_as_ignored():
    check_key(woodfem.CltWall, FRAME, "shear.spacing", 600)
    with pytest.raises(AssertionError, match="ignored"):
        check_key(woodfem.CltWall, FRAME, "name", "Another name")


def test_a_refusal_must_come():
    check_key(woodfem.CltWall, FRAME, "friction", Refused(-1))
    with pytest.raises(pytest.fail.Exception):
        check_key(woodfem.CltWall, FRAME, "friction", Refused(0.2))


def test_keys_are_found_in_lists_and_in_named_tables():
    prefix = "wall_types.*.anchors."
    found = untried_keys(woodfem.Building, {f"{prefix}shear": "N50"}, within=prefix)
    assert found == {f"{prefix}spacing", f"{prefix}tension"}
    assert "storeys.walls.openings.y" in untried_keys(woodfem.Building, {})
    assert "storeys.height" not in untried_keys(woodfem.Building, {}, elsewhere=["storeys"])
