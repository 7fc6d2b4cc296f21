"""ASTM E2126: the CUREE protocol, and the equivalent energy elastic-plastic curve."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count

import numpy as np

from woodfem.codes import constructions as draw
from woodfem.codes.constructions import Construction, NoConstructionError
from woodfem.codes.rating import Rating, Specimen, rate_envelope, rate_sides
from woodfem.codes.standard import Method, Protocol, Standard
from woodfem.curves.envelopes import Envelope, average_envelope


def _curee() -> Iterator[list[float]]:
    yield [0.05] * 6
    trailing = {0.075: 6, 0.1: 6, 0.2: 3, 0.3: 3, 0.4: 2, 0.7: 2}
    for primary, cycles in trailing.items():
        yield [primary] + [0.75 * primary] * cycles
    for primary in count(1.0, 0.5):
        yield [primary] + [0.75 * primary] * 2


def _construct(envelope: Envelope) -> Construction:
    stiffness = 0.4 * envelope.peak / envelope.reaches(0.4 * envelope.peak)
    d_u = envelope.failure()
    plateau = draw.equal_area_plateau(envelope, stiffness, d_u)
    remark = "" if plateau else "No plateau has equal area, so the yield force is 0.85 of the peak."
    p_y = plateau or 0.85 * envelope.peak
    if p_y / stiffness >= d_u * (1 - 1e-6):
        raise NoConstructionError("the envelope ends before the elastic line reaches its plateau")
    lines = {"EEEP": draw.elastoplastic(stiffness, p_y, d_u)}
    p_u = float(np.interp(d_u, envelope.x, envelope.force))
    return Construction(
        p_y, p_y / stiffness, p_u, d_u, stiffness, d_u * stiffness / p_y, lines, remark
    )


def _average(sides: dict[str, Envelope]) -> Rating:
    if len(sides) < 2:
        return Rating(notes=["There is no average envelope, as only one side was loaded."])
    average = average_envelope(*sides.values())
    if average.peak <= 0:
        return Rating(notes=["The average envelope has no force. Check the record's signs."])
    rating = rate_envelope(average, _construct, 1, [])
    is_short = average.x[-1] < 0.95 * sum(each.x[-1] for each in sides.values()) / 2
    notes = ["The average envelope ends with the last cycle that has both sides."] * bool(is_short)
    if any(each.remark for each in sides.values()):
        notes.append("A side begins under load, so this stiffness and ductility are less sure too.")
    envelope = list(zip(average.x.tolist(), average.force.tolist(), strict=True))
    return replace(rating, notes=rating.notes + notes, lines=rating.lines | {"Envelope": envelope})


def _rate(specimen: Specimen) -> dict[str, Rating]:
    return rate_sides(specimen, _construct) | {"average": _average(specimen.reduced.sides)}


STANDARD = Standard(
    protocols={"curee": Protocol(_curee, "0.6 times the ultimate displacement of a pushover", 1.5)},
    ratings={"astm": Method("ASTM E2126", _rate)},
)
