"""What SDPWS asks of the sheets, the nails and the framing, besides a row of its table."""

from woodfem.codes.design import Findings
from woodfem.codes.facings import Facing
from woodfem.codes.sdpws.piers import ROUNDING, Sheathed
from woodfem.codes.sdpws.unit_shear import FOOT, INCH, METRIC, NAILS, PLF

# The actual widths of 2x and 3x lumber.
_TWO_BY = 1.5 * INCH
_THREE_BY = 2.5 * INCH
_WIDE_FRAMING = "3x or doubled framing where two sheets meet"


def _narrow_joints(facing: Facing) -> set[str]:
    return {joint.name for joint in facing.joints if joint.width * ROUNDING < _THREE_BY}


def _check_sheets(on: Sheathed, facing: Facing, found: Findings) -> None:
    if "grade" not in facing.material:
        found.withhold(
            f"The sheets of {facing.key} have no US grade, and are taken as rated sheathing. Name "
            "a graded sheet, or give your own its `grade`."
        )
    room = sorted([max(right - left for left, right in on.piers), on.wall.height])
    sides = zip(facing.sheet_size, (4 * FOOT, 8 * FOOT), room, strict=True)
    if any(side * 1.02 < min(whole, most) for side, whole, most in sides):
        found.withhold(
            "4.3.7.1 needs sheets of 4 by 8 ft, except at boundaries and changes in framing, and "
            f"those of {facing.key} are smaller."
        )


def _check_nails(facing: Facing, found: Findings) -> None:
    diameter = facing.fixed().diameter
    ten_penny = NAILS["10d"][0] * INCH
    if facing.edge_distance * ROUNDING < 3 / 8 * INCH:
        found.fail(
            "4.3.7.1 needs nails 3/8 in or more from the edge of a sheet, and these are closer. "
            f"Raise {facing.key}.edge_distance."
        )
    if facing.may_break_out:
        found.withhold(
            f"The nails of {facing.key} may break out of the framing. From its side they have only "
            f"{facing.clearance}. Widen it, or lower edge_distance."
        )
    if facing.closest_spacing * 1.02 < 2 * INCH or diameter > ten_penny * METRIC:
        found.withhold(
            f"Table 4.3A ends at 10d nails 2 in apart. Those of {facing.key} are closer or "
            "thicker, and may split the framing."
        )
    if facing.narrowest_member * METRIC < _TWO_BY:
        found.fail(f"4.3.7.1 needs framing of 2x or more, and {facing.key} is nailed to less.")
    is_ten_penny = diameter * METRIC >= ten_penny
    is_dense = facing.closest_spacing <= (3 if is_ten_penny else 2) * INCH * METRIC
    if is_dense and _narrow_joints(facing):
        found.fail(f"At this spacing, 4.3.7.1 needs {_WIDE_FRAMING}.")


def _check_two_faces(on: Sheathed, found: Findings) -> None:
    """A face that is not counted still has its nails in the studs."""
    panels = [each for each in on.wall.facings if each.family in ("OSB", "plywood")]
    front = {name for each in panels if each.face == "front" for name in _narrow_joints(each)}
    back = {name for each in panels if each.face == "back" for name in _narrow_joints(each)}
    if front & back and any(each.closest_spacing * 1.02 < 6 * INCH for each in panels):
        found.fail(
            "With both faces sheathed and nails closer than 6 in, a note to table 4.3A needs the "
            f"joints of the two faces on different members, or {_WIDE_FRAMING}."
        )


def _check_seismic_framing(on: Sheathed, found: Findings) -> None:
    """The limit is on either side of the wall, and not on their sum, as AWC's FAQ confirms."""
    is_strong = any(face.nominal > 980 * PLF * ROUNDING for face in on.faces)
    if not is_strong or not any(_narrow_joints(face.facing) for face in on.faces):
        return
    rule = (
        f"Above 980 plf on a face, seismic design categories D to F need {_WIDE_FRAMING} (4.3.7.1)."
    )
    category = on.wall.service.seismic_category
    if category is None:
        found.withhold(f"{rule} Widen it, or give checks.seismic_category.")
    elif category in ("D", "E", "F"):
        found.fail(rule)


def check_detailing(on: Sheathed) -> None:
    for face in on.faces:
        _check_sheets(on, face.facing, on.found)
        _check_nails(face.facing, on.found)
    _check_two_faces(on, on.found)
    _check_seismic_framing(on, on.found)
