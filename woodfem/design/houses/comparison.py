"""The hand methods beside an analysis of the same building."""

import numpy as np

from woodfem.analysis.result import Result
from woodfem.codes.japan.linearisation import peak_drifts
from woodfem.codes.japan.multipliers import SHEAR_PER_LENGTH
from woodfem.codes.japan.n_values import TENSION
from woodfem.codes.spectra import Spectrum
from woodfem.core.arrays import Floats
from woodfem.core.errors import InputError
from woodfem.design.houses.house import House
from woodfem.design.houses.model_rows import Curves, Load, drifts_under
from woodfem.design.houses.notes import Row
from woodfem.structures.base import keys_as_run
from woodfem.structures.building.keys import degrees

# The keys that make the building what it is, and those among them that only the checks read.
_BUILT = ("wall_types", "floor_types", "storeys", "tie_rods", "continuous_rods", "laws")
_FOR_CHECKS = ("multiplier", "joint_rating", "rating", "wind_area", "for_checks")


def _is_within(some: object, whole: object) -> bool:
    """Whether every key of one description has the same value in another."""
    if isinstance(some, dict) and isinstance(whole, dict):
        own = (key for key in some if key not in _FOR_CHECKS)
        return all(key in whole and _is_within(some[key], whole[key]) for key in own)
    if isinstance(some, list) and isinstance(whole, list):
        return len(some) == len(whole) and all(map(_is_within, some, whole))
    return some == whole


def _differing(house: House, stored: Row) -> list[str]:
    """A result of an earlier version lacks the keys added since, so those must be defaults."""
    whole = keys_as_run(house.keys)
    given = house.keys.model_dump(mode="json", exclude_none=True, exclude_defaults=True)
    return [
        key
        for key in _BUILT
        if not _is_within(stored[key], whole[key])
        or (key in given and not _is_within(given[key], stored[key]))
    ]


def _loads(house: House, result: Result) -> list[list[Load]]:
    """For each direction in which it was loaded, the senses."""
    keys = result.description
    if keys["kind"] != "building":
        raise InputError("this is not the result of a building. Give one that `woodfem run` wrote.")
    if differing := _differing(house, keys):
        raise InputError(f"it is of another building: its {differing[0]} differ. Run this one.")
    kind = keys["analysis"]["type"]
    if kind == "modes" or "building" not in result.details or len(result.curve.force) < 3:
        raise InputError("it has no forces to compare. Run a pushover, cycles or a time history.")
    if kind == "time-history":
        return [[(d, 1), (d, -1)] for d in (0, 1) if "xy"[d] in keys["analysis"]]
    turns, askew = divmod(degrees(keys["load_direction"]), 90)
    if askew:
        raise InputError("its load is askew. Run it with a load_direction along x or y.")
    sense = (1 if turns % 4 < 2 else -1) * int(np.sign(result.curve.displacement[-1]) or 1)
    return [[(int(turns) % 2, each) for each in ((sense,) if kind == "pushover" else (1, -1))]]


def _foot_tensions(result: Result, ties: list[Row]) -> Floats | None:
    """At each frame, of the joint and the ties at the foot of one post together."""
    if not result.fields or result.description["analysis"]["type"] == "time-history":
        return None
    table = result.fields.connectors
    names = {tie["name"] for tie in ties}
    own = [i for i, name in enumerate(table.names) if name.removesuffix(" foot") in names]
    return np.asarray(table.force[:, own, 0].clip(min=0).sum(axis=1))


def _post_rows(house: House, result: Result, report: Row, directions: list[str]) -> list[Row]:
    """N stands for walls at their allowable shear, so a static run is also read at that shear."""
    ties: dict[tuple[int, tuple[float, float]], list[Row]] = {}
    for tie in result.details["building"]["ties"]:
        if post := house.levels[tie["storey"] - 1].posts.at(tie["at"]):
            ties.setdefault((tie["storey"], post.point), []).append(tie)
    provided = {(row["storey"], row["direction"]): row["provided_m"] for row in report["storeys"]}
    rows = []
    for row in report["posts"]:
        if not (own := ties.get((row["storey"], tuple(row["at"])))):
            continue
        peak = sum(tie["peak_tension_N"] for tie in own)
        allowable = None
        if result.fields and (tensions := _foot_tensions(result, own)) is not None:
            shears = result.curve.series.get(f"storey_{row['storey']}_shear_N", result.curve.force)
            shears = np.abs(shears[result.fields.steps])
            peak = float(tensions.max())
            wanted = 1000 * SHEAR_PER_LENGTH * provided[row["storey"], directions[0]]
            if result.description["analysis"]["type"] == "pushover" and wanted <= shears.max():
                rising = np.maximum.accumulate(shears[: int(shears.argmax()) + 1])
                allowable = float(np.interp(wanted, rising, tensions[: len(rising)]))
        n_value = max(term["N"] for term in row["terms"] if term["direction"] in directions)
        rows.append(
            {"storey": row["storey"], "at": row["at"], "n_value": n_value}
            | {"tension_N": TENSION * max(n_value, 0.0), "analysed_at_allowable_N": allowable}
            | {"analysed_peak_N": peak}
        )
    return rows


def _spectrum(result: Result, axis: str) -> Spectrum | None:
    """That which the motion was made to match, if it was not scaled afterwards."""
    motion = result.description["analysis"][axis]
    return None if motion.keys() & {"scale", "pga", "pgv"} else motion.get("spectrum")


def _storey_rows(
    house: House, result: Result, report: Row, curves: Curves, loads: list[Load]
) -> list[Row]:
    axis = "xy"[loads[0][0]]
    kind = result.description["analysis"]["type"]
    heights = np.array([level.height for level in house.levels])
    series = result.curve.series
    senses = [sense for _, sense in loads]
    drifts = np.abs([series[f"storey_{e.number}_drift_{axis}_mm"] for e in house.levels])
    drifts /= heights[:, None]
    spectrum = _spectrum(result, axis) if kind == "time-history" else "level-2"
    by_hand = [drifts_under(house, curves[e], spectrum or "level-2") for e in loads if e in curves]
    analysed = drifts.max(axis=1).tolist() if kind == "time-history" else None
    if kind == "pushover":
        weights = [level.masses.weight for level in house.levels]
        analysed = peak_drifts(drifts, result.resistance, weights, heights.tolist(), "level-2")
    # Only a storey that has been pushed past its peak has shown its strength.
    sway = np.abs(result.curve.displacement)
    has_fallen = kind != "time-history" and bool(sway[result.peak_step] < 0.9 * sway.max())
    key = "net_peak_N" if result.description["p_delta"] else "peak_N"
    rows = []
    for found in (row for row in result.details["building"]["storeys"] if row["direction"] == axis):
        index = (number := found["storey"]) - 1
        own = [
            row
            for row in report["house_model"]["storeys"]
            if (row["storey"], row["direction"]) == (number, axis) and row["sense"] in senses
        ]
        shears = np.abs(series.get(f"storey_{number}_shear_N", result.curve.force))
        hand = [each[index] for each in by_hand if each]
        rows.append(
            {
                "storey": number,
                "direction": axis,
                "sense": senses[0] if len(senses) == 1 else None,
                "strength_N": min((row[key] for row in own), default=None),
                "unreduced_N": own[0]["unreduced_N"] if own else None,
                "analysed_shear_N": found["peak_shear_N"],
                "is_strength": has_fallen and index == int(drifts.max(axis=1).argmax()),
                "drift_rad": max(hand) if hand and len(hand) == len(loads) else None,
                "analysed_drift_rad": analysed[index] if analysed else None,
                "is_like_motion": spectrum is not None,
                "curve": [drifts[index].tolist(), shears.tolist()] if kind == "pushover" else None,
            }
        )
    return rows


def compare(house: House, result: Result, report: Row, curves: Curves) -> Row:
    """`report` is the rest of the checks. Refuses a result of another building."""
    loads = _loads(house, result)
    directions = ["xy"[own[0][0]] for own in loads]
    if not directions:
        raise InputError("it was shaken only upwards. Run it with a motion along x or y.")
    return {
        "analysis": result.description["analysis"]["type"],
        "status": result.status,
        "collapsed": bool(result.details["building"]["collapse"]),
        "directions": directions,
        "storeys": [
            row for own in loads for row in _storey_rows(house, result, report, curves, own)
        ],
        "posts": _post_rows(house, result, report, directions),
    }
