"""Reads ground motions: PEER AT2, K-NET and KiK-net, JMA, and plain columns."""

import re
import unicodedata
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path

import numpy as np

from woodfem.core.arrays import Floats
from woodfem.core.errors import InputError, located, suggest
from woodfem.core.tables import Table
from woodfem.core.text import decode, read_bytes
from woodfem.loading.motions.motion import Motion

_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eEdD][-+]?\d+)?"
_UNITS = {
    "g": 9.80665,
    "gal": 0.01,
    "m/s2": 1.0,
    "cm/s2": 0.01,
    "mm/s2": 0.001,
    "in/s2": 0.0254,
    "ft/s2": 0.3048,
}


@dataclass
class _Found:
    components: dict[str, Floats]
    dt: float | None
    unit: str | None
    form: str
    notes: list[str] = field(default_factory=list)
    units: dict[str, str] = field(default_factory=dict)
    """Of components that state their own."""


def _spell(unit: str) -> str:
    return re.sub(
        r"/s(ec)?(/s(ec)?|\^?2)",
        "/s2",
        unicodedata.normalize("NFKC", unit).lower().replace(" ", ""),
    )


def _search(pattern: str, text: str) -> str | None:
    match = re.search(pattern, text, re.IGNORECASE)
    return match[1] if match else None


def _is_numbers(line: str) -> bool:
    return not re.sub(rf"{_NUMBER}|[\s,]", "", line)


def _values(lines: list[str], first_line: int) -> Floats:
    """The numbers in some lines, in reading order. Only a footer may hold words."""
    wordy = [index for index, line in enumerate(lines) if not _is_numbers(line)]
    end = wordy[0] if wordy else len(lines)
    if any(_is_numbers(line) and line.strip() for line in lines[end:]):
        raise InputError(
            f"line {first_line + end + 1} holds something other than numbers. Mend it."
        )
    return np.array(
        re.findall(_NUMBER, " ".join(lines[:end]).lower().replace("d", "e")), dtype=float
    )


def _peer(lines: list[str]) -> _Found | None:
    at = next(
        (index for index, line in enumerate(lines[:40]) if re.search(r"(?i)NPTS.*DT", line)), None
    )
    if at is None or len(header := re.findall(_NUMBER, lines[at])) < 2:
        return None
    above = " ".join(lines[:at])
    if re.search(r"(?i)(velocity|displacement) time", above):
        raise InputError("this holds velocity or displacement. Give the .AT2 file.")
    start = next(
        (i for i in range(at + 1, len(lines)) if lines[i].strip() and _is_numbers(lines[i])), at + 1
    )
    count, values = int(float(header[0])), _values(lines[start:], start)
    if len(values) < count:
        raise InputError(
            f"the header promises {count} points, and the file is cut short at {len(values)}."
        )
    spare = len(values) - count
    notes = [f"{spare} values beyond the header's {count} are left out."] if spare else []
    unit = _search(r"units of ([\w/^]+)", above) or "g"
    return _Found({"": values[:count]}, float(header[1]), unit, "PEER", notes)


def _knet(lines: list[str]) -> _Found | None:
    header = "\n".join(lines[:17])
    rate = _search(rf"Sampling Freq\(Hz\)\s*({_NUMBER})", header)
    scale = re.search(rf"Scale Factor\s*({_NUMBER})\(gal\)/({_NUMBER})", header)
    if not rate or not scale or not float(rate) * float(scale[2]):
        return None
    counts = _values(lines[17:], 17)
    duration = _search(rf"Duration Time\(s\)\s*({_NUMBER})", header)
    if len(counts) < max(2, float(rate) * (float(duration or 0) - 1)):
        raise InputError(f"there are only {len(counts)} points. The file is cut short.")
    values = (counts - counts.mean()) * float(scale[1]) / float(scale[2])
    return _Found(
        {_search(r"Dir\.\s*(\S+)", header) or "": values}, 1 / float(rate), "gal", "K-NET"
    )


def _jma(lines: list[str]) -> _Found | None:
    rate = _search(rf"SAMPLING RATE\s*=\s*({_NUMBER})", "\n".join(lines[:12]))
    at = next(
        (i for i, line in enumerate(lines[:12]) if re.match(r"\s*NS\s*,\s*EW\s*,\s*UD", line)), None
    )
    if not rate or at is None or not float(rate):
        return None
    rows = [line for line in lines[at + 1 :] if line.strip(" ,")]
    values = _values(lines[at + 1 :], at + 1)
    if len(values) != 3 * len(rows):
        raise InputError("some rows lack one of their three values. Mend them.")
    return _Found(
        dict(zip(("NS", "EW", "UD"), values.reshape(-1, 3).T, strict=True)),
        1 / float(rate),
        "gal",
        "JMA",
    )


def _step_of(times: Floats, unit: str | None, stated: float | None) -> float:
    steps = np.diff(times)
    if np.ptp(steps) > 0.02 * steps.mean() or steps.mean() <= 0:
        at = times[np.abs(steps - np.median(steps)).argmax()]
        raise InputError(
            f"the times are not evenly spaced, as after {at:g}. Mend them, write them with more "
            "decimals, or resample the motion."
        )
    is_a_counter = not unit and (steps == 1).all()
    return (
        stated if stated and is_a_counter else float(steps.mean()) / (1000 if unit == "ms" else 1)
    )


def _plain(path: Path, lines: list[str]) -> _Found:
    table = Table(path, fewest_columns=1)
    comments = " ".join(line for line in lines[:40] if not _is_numbers(line))
    unit = _search(
        r"units? (?:are|is|of)?[ :=]*\(?(g|gal|[a-z]{1,2}/s\S*?)\)?(?:\s|$)", comments + " "
    )
    stated = re.search(rf"(?i)(?:spacing of|\bdt\s*[=:])\s*({_NUMBER})\s*(ms)?", comments)
    step = float(stated[1]) / (1000 if stated[2] else 1) if stated else None
    columns = sorted(table.columns, key=lambda column: column.unit not in ("s", "ms"))
    (times,) = table.read(columns[:1])
    is_timed = columns[0].unit in ("s", "ms")
    if is_timed and len(columns) == 1:
        raise InputError("it has times, but no column of accelerations. Add one.")
    is_timed |= len(columns) > 1 and bool((np.diff(times) > 0).mean() > 0.9 or _never_falls(times))
    if not is_timed and len(columns) > 3 and table.form.endswith("spaces"):
        start = next(i for i, line in enumerate(lines) if line.strip() and _is_numbers(line))
        values, promised = _values(lines[start:], start), _search(r"(\d+) points", comments)
        notes = []
        if promised and int(promised) != len(values):
            notes.append(f"The header says {promised} points, and there are {len(values)}.")
        return _Found({"": values}, step, unit, "rows of values", notes)
    table.notes.clear()
    read = table.read(columns)
    if table.lost_between:
        raise InputError(
            f"line {table.lost_between[0]} lacks a value, which would shift the time. Mend it."
        )
    if is_timed:
        step = _step_of(read[0], columns[0].unit, step)
    named = {column.name or str(column.number): column for column in columns[is_timed:]}
    components = dict(zip(named, read[is_timed:], strict=True))
    units = {name: column.unit for name, column in named.items() if column.unit}
    return _Found(components, step, unit, "columns", table.notes, units)


def _never_falls(values: Floats) -> bool:
    return bool((np.diff(values) >= 0).all() and values[-1] > values[0])


def unit_size(unit: str | None) -> float:
    """A unit of acceleration, in m/s²."""
    if unit is None or _spell(unit) not in _UNITS:
        problem = f"'{unit}' is not known" if unit else "the file does not state it"
        raise InputError(f"{problem}. Give one of: {', '.join(_UNITS)}.", "unit")
    return _UNITS[_spell(unit)]


def read_motion(
    path: str | PathLike[str],
    *,
    component: str | None = None,
    unit: str | None = None,
    dt: float | None = None,
) -> Motion:
    """Read a ground motion. `unit` and `dt` are for plain files that do not state them."""
    path = Path(path)
    with located(file=path):
        lines = decode(read_bytes(path, 2**28))[0].split("\n")
        found = _knet(lines) or _jma(lines) or _peer(lines) or _plain(path, lines)
        names = {name.lower(): name for name in found.components}
        if component is not None and component.lower() not in names:
            raise InputError(
                f"there is no '{component}'. {suggest(component, found.components)}", "component"
            )
        name = names[component.lower()] if component else next(iter(found.components))
        if dt and found.dt and abs(dt / found.dt - 1) > 1e-3:
            raise InputError(f"the file says {found.dt:g} s. Leave this out.", "dt")
        stated = found.units.get(name, found.unit)
        unit, dt = unit or stated, found.dt or dt
        size = unit_size(unit)
        if _UNITS.get(_spell(stated or ""), size) != size:
            raise InputError(f"the file says {stated}. Leave this out.", "unit")
        if dt is None:
            raise InputError("the file does not state the time step. Give it in seconds.", "dt")
        which = f", component {name} of {', '.join(found.components)}" if len(names) > 1 else ""
        notes = [f"Read as {found.form}, in {unit}{which}.", *found.notes]
        simulated = "simulated" in lines[0].lower()
        title = f"{path.name} (simulated)" if simulated else path.name
        return Motion(found.components[name] * size, dt, title, simulated, notes)
