"""Where a run has gone beyond what its model can be trusted for."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from woodfem.analysis.details.building import BuildingOutcome
from woodfem.analysis.details.run import BeyondLimit, Details
from woodfem.analysis.events import Findings, Snapshot
from woodfem.analysis.result import Curve
from woodfem.core.arrays import Flags, Floats, peak
from woodfem.model.model import SPRINGS, Model

LARGE_DRIFT = "The drift reaches"
# At this drift a post has dropped by 0.5 % of its height, which small displacements leave out.
_SMALL_DRIFT = 0.1
# A force below this share of the largest is taken as none.
_NO_FORCE = 0.005
# Likewise for an unbalanced force.
_NO_UNBALANCE = 0.001
# No beam of a sound building sags by this many mm.
_LARGE_SAG = 30.0
# Timber breaks at about this many MPa.
_BENDING_STRENGTH = 40.0
_MOST_NAMED = 5
_NOTABLE_RESIDUAL = 1 / 2000
# A floor whose own sway is less than this share of its storey's height is of no concern.
_NOTABLE_DRIFT = 1 / 200


def beyond_limits(model: Model, findings: Findings, curve: Curve) -> Iterator[BeyondLimit]:
    """Each law that broke or was used past its end, in the order in which that came."""
    springs = model.springs
    names = model.connectors.names
    time = curve.series.get("time_s")
    is_device = model.connectors.have(lambda role: role.is_device)
    passed = findings.beyond_limit

    def limit_of(spring: int) -> float:
        is_positive = passed[spring][1] > 0
        return float(abs(model.laws[springs.law[spring]].defined_range[is_positive]))

    by_law: dict[tuple[str, bool], list[int]] = defaultdict(list)
    for spring in sorted(passed, key=lambda spring: passed[spring][0]):
        law = model.laws[springs.law[spring]]
        by_law[law.name or names[springs.connector[spring]], law.breaks].append(spring)
    for (name, breaks), own in by_law.items():
        step = passed[own[0]][0]
        farthest = max(own, key=lambda spring: abs(passed[spring][1]) / limit_of(spring))
        connectors = springs.connector[own].tolist()
        # The springs inside one link share its name, and are one place.
        places = {names[each] if is_device[each] else each for each in connectors}
        yield BeyondLimit(
            law=name,
            broke=breaks,
            unit="rad" if SPRINGS[springs.slot[own[0]]] == "rotation" else "mm",
            limit=limit_of(farthest),
            reached=abs(passed[farthest][1]),
            first=names[connectors[0]],
            first_at_mm=float(curve.displacement[step]),
            first_at_s=None if time is None else float(time[step]),
            springs=len(places),
        )


def beyond_limit_warning(row: BeyondLimit) -> str:
    what = "broke at" if row.broke else "is extrapolated past the last point, at"
    places = f"{row.springs} places" if row.springs > 1 else "one place"
    when = f"{row.first_at_mm:.1f} mm" if row.first_at_s is None else f"{row.first_at_s:.2f} s"
    excess = row.reached - row.limit
    effect = (
        "The answer includes that loss. If it should hold, make it stronger or more ductile."
        if row.broke
        else "The answer is right up to there, and may be too strong after it. Extend the law."
    )
    return (
        f"Law '{row.law}' {what} {row.limit:.3g} {row.unit}, in {places}. It went on to "
        f"{row.reached:.3g} {row.unit}, which is {excess:.3g} {row.unit} or "
        f"{excess / row.limit:.0%} farther. The first was {row.first}, at {when}. {effect}"
    )


def loosening(details: Details, curve: Curve, is_notable: bool) -> Iterator[str]:
    """Of the steps that missed the tolerance, if what they left is notable or else if it is not."""
    if not (loosened := details.solver.loosened):
        return
    worst = max(loosened, key=lambda step: step.unbalance_N)
    share = worst.unbalance_N / max(peak(curve.force), worst.unbalance_N)
    effect = "That is too little to change the answer."
    if share > _NO_UNBALANCE:
        effect = (
            f"The force there may be out by about {share:.1%} of the peak. Use --converge to see "
            "whether that moves the answer."
        )
    if is_notable == (share > _NO_UNBALANCE):
        yield (
            f"{len(loosened)} steps were accepted with a looser tolerance than "
            f"{details.solver.tolerance_N:.2g} N. The worst left {worst.unbalance_N:.2g} N "
            f"unbalanced, at {worst.displacement_mm:.1f} mm. {effect}"
        )


def inaccuracies(details: Details) -> Iterator[str]:
    """Where the solution itself is in doubt."""
    if details.nail_overstatement > 0.05:
        yield (
            f"The peak may be {details.nail_overstatement:.0%} too high: some nails slip askew to "
            "their springs, and carry more than their law allows. Use isotropic or radial "
            "nail_springs."
        )
    for name, force in details.pretension.items():
        if abs(force.achieved_N / force.asked_N - 1) > 0.01:
            yield (
                f"The pretension of {name} is {force.achieved_N:.0f} N, not the "
                f"{force.asked_N:.0f} N asked for, and the answer is for that force. Check "
                "that the tie and its seat can hold it."
            )
    if details.response and (error := details.response.energy_balance_error) > 0.01:
        yield (
            f"The energy balance is out by {error:.1%}, and the drifts may be out by as much. Try "
            'a shorter time_step, or damping_on = "initial".'
        )


def watched(
    model: Model, findings: Findings, curve: Curve
) -> tuple[dict[str, dict[str, float]], list[str], list[str]]:
    """The peak tensions that the model asked for: as details, as assumptions and as warnings."""
    details: dict[str, dict[str, float]] = defaultdict(dict)
    said: tuple[list[str], list[str]] = [], []
    for watch in model.watches:
        forces = {model.connectors.names[c]: findings.tension.get(c, 0.0) for c in watch.connectors}
        details[watch.detail] |= forces
        name = max(forces, key=forces.__getitem__)
        if watch.sentence and forces[name] > 0.05 * peak(curve.force) > 0:
            force = f"{forces[name] / 1000:.3g} kN"
            said[watch.is_warning].append(watch.sentence.format(name=name, force=force))
    return dict(details), *said


def large_drift(model: Model, curve: Curve) -> Iterator[str]:
    drifts = [peak(curve.displacement) / model.floors[-1].level]
    for number, height in enumerate(model.storey_heights.tolist(), start=1):
        sways = [curve.series.get(f"storey_{number}_drift_{axis}_mm") for axis in "xy"]
        sways += [curve.gauges.get(f"storey {number}")]
        drifts += [peak(sway) / height for sway in sways if sway is not None]
    if max(drifts) > _SMALL_DRIFT * (1 + 1e-6):
        yield (
            f"{LARGE_DRIFT} 1/{1 / max(drifts):.2g} rad. The model takes displacements as small, "
            "apart from P-delta, so its forces beyond 1/10 rad are only a guide. What comes "
            "before is not affected."
        )


def part_at(model: Model, node: int) -> str:
    """The name of the part that a node belongs to, and the node's x and y."""
    name = next((name for name, nodes in model.parts.items() if node in nodes), "a part")
    return "{}, at ({:.0f}, {:.0f})".format(name, *model.nodes.position[node, :2].round() + 0.0)


def sagging(model: Model, drops: Floats) -> Iterator[str]:
    if drops.max() > _LARGE_SAG:
        yield (
            f"Under the weight alone {part_at(model, int(drops.argmax()))}, sinks by "
            f"{drops.max():.0f} mm, which changes how its walls share the load. Give it a deeper "
            "beam, or a post."
        )


def overstressed(model: Model, snapshots: Sequence[Snapshot]) -> Iterator[str]:
    """In a building, where no one looks at every member."""
    if not (model.zones and snapshots):
        return
    modulus, _, _, inertia, shear_area = model.beams.section.T
    moments = np.max([np.abs(each.end_forces[:, [2, 5]]).max(axis=1) for each in snapshots], 0)
    stress = moments * np.sqrt(10 * inertia / shear_area) / 2 / inertia
    stress[model.beams.is_arm | (modulus > 1e5)] = 0  # These stand for something rigid.
    if stress.max() > _BENDING_STRENGTH:
        yield (
            f"The bending stress reaches {stress.max():.0f} MPa in "
            f"{part_at(model, model.beams.nodes[stress.argmax(), 0])}. Timber breaks at about "
            f"{_BENDING_STRENGTH:g} MPa, and these members cannot, so the building may be weaker. "
            "Make that member deeper."
        )


def buckled(model: Model, findings: Findings) -> Iterator[str]:
    """The model keeps posts and studs straight, whatever they carry."""
    loads = {model.columns[index]: force for index, force in findings.compression.items()}
    if over := [column for column, force in loads.items() if force > column.buckling_force]:
        over.sort(key=lambda column: column.buckling_force / loads[column])
        worst, *others = over
        names = ", ".join(column.name for column in others[:_MOST_NAMED])
        more = " and others" if len(others) > _MOST_NAMED else ""
        yield (
            f"The compression in {worst.name} reaches {loads[worst] / 1000:.3g} kN, and it would "
            f"buckle at {worst.buckling_force / 1000:.3g} kN as a pinned strut, or crush if it "
            "is stocky. "
            + (f"So would {names}{more}. " if others else "")
            + "The model keeps it straight, so the structure is weaker than this. Make it "
            "thicker, or add more."
        )


def still_swinging(model: Model, curve: Curve, details: Details, rest: float) -> Iterator[str]:
    """A residual drift is the mean of the last two periods. The assumptions tell of a `rest` that
    is shorter than those."""
    if not details.response or details.response.collapse:
        return
    series = curve.series
    settling = 2 * details.modes[0].period_s
    if rest < settling:
        return
    at_the_end = series["time_s"] >= series["time_s"][-1] - settling
    for row in details.response.storeys:
        sway = series[f"storey_{row.storey}_drift_{row.direction}_mm"][at_the_end]
        swing = np.ptp(sway) / 2 / model.storey_heights[row.storey - 1]
        residual = abs(row.residual_drift_rad or 0.0)
        if _NOTABLE_RESIDUAL < residual < swing:
            yield (
                f"Storey {row.storey} still swings by 1/{1 / swing:.0f} rad along {row.direction} "
                "at the end, so its residual drift may be out. The peaks are not affected. Give "
                "it a longer `rest`."
            )


def floor_sway(building: BuildingOutcome | None) -> Iterator[str]:
    """A storey's drift is that of the mass of its floors, which may sway far beyond its walls."""
    for row in building.storeys if building else ():
        assert building
        walls = max(each.peak_drift_rad for each in building.walls if each.storey == row.storey)
        if row.peak_drift_rad > max(2 * walls, _NOTABLE_DRIFT):
            yield (
                f"Storey {row.storey} drifts 1/{1 / row.peak_drift_rad:.0f} rad along "
                f"{row.direction}, and its worst wall only 1/{1 / max(walls, 1e-6):.0f}. The rest "
                "is the sway of the floor in its own plane, which needs more nails or more walls."
            )


def _advancing(curve: Curve) -> Flags:
    """The steps that reach a new sway. On the way back, a force may well be reversed."""
    sway = curve.displacement
    farthest = np.where(sway > 0, np.maximum.accumulate(sway), np.minimum.accumulate(sway))
    return np.asarray((sway == farthest) & (sway != 0))


def first_without_resistance(curve: Curve) -> int | None:
    """The first step of a static analysis at which the actuator holds the structure back."""
    resistance = np.sign(curve.displacement) * curve.force
    lost = np.flatnonzero(_advancing(curve) & (resistance < -_NO_FORCE * peak(curve.force)))
    return int(lost[0]) if len(lost) else None


def lost_resistance(curve: Curve, instability: str, where: str) -> Iterator[str]:
    """Of a static analysis. `where` names the storey that falls, if that is known, and
    `instability` says where it cannot stand at all."""
    if instability:
        yield (
            f"{instability.capitalize()}: P-delta is more "
            "than its stiffness. This curve is no measure of its strength. Check the weights and "
            "the walls."
        )
        return
    if (lost := first_without_resistance(curve)) is None:
        return
    sway = curve.displacement
    resistance = np.sign(sway) * curve.force
    way = _advancing(curve) & (np.sign(sway) == np.sign(sway[lost]))
    stood = np.flatnonzero(way[:lost] & (resistance[:lost] > 0))
    if len(stood):
        last = stood[-1]
        pair = [last + 1 + int(way[last + 1 :].argmax()), last]
        yield (
            f"The resistance falls below zero at {np.interp(0, resistance[pair], sway[pair]):.1f} "
            f"mm. Beyond that the structure would fall under its weight{where}, and the actuator "
            "holds it back. Use the curve only up to there."
        )
    else:
        yield (
            "The resistance is below zero from the start of the push: the structure is unstable "
            "under its weight, and the actuator holds it back. This curve is no measure of its "
            "strength. Check the weights and the walls."
        )
