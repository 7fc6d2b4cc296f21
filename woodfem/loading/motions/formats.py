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
    notes = [f"{len(values) - count} values beyond the header's {count} are left out."] * (
        len(values) > count
    )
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


def _plain(path: Path, lines: list[str]) -> _Found:
    table = Table(path, fewest_columns=1)
    comments = " ".join(line for line in lines[:40] if not _is_numbers(line))
    unit = _search(
        r"units? (?:are|is|of)?[ :=]*\(?(g|gal|[a-z]{1,2}/s\S*?)\)?(?:\s|$)", comments + " "
    )
    step = _search(rf"(?:spacing of|\bdt\s*[=:])\s*({_NUMBER})", comments)
    first, *others = sorted(table.columns, key=lambda column: column.unit not in ("s", "ms"))
    if first.unit in ("s", "ms") and not others:
        raise InputError("it has times, but no column of accelerations. Add one.")
    (times,) = table.read([first])
    steps = np.diff(times)
    if others and (steps > 0).all():
        if np.ptp(steps) > 0.02 * steps.mean():
            raise InputError("the times are not evenly spaced. Resample the motion.")
        table.notes.clear()
        _, *columns = table.read([first, *others])
        names = [column.name or str(column.number) for column in others]
        scale = 1e-3 if first.unit == "ms" else 1.0
        found = _Found(
            dict(zip(names, columns, strict=True)),
            scale * float(steps.mean()),
            others[0].unit or unit,
            "columns",
        )
    elif len(others) > 2 and table.form.endswith("spaces"):
        start = next(
            index for index, line in enumerate(lines) if line.strip() and _is_numbers(line)
        )
        values, promised = _values(lines[start:], start), _search(r"(\d+) points", comments)
        notes = [f"The header says {promised} points, and there are {len(values)}."] * (
            int(promised or len(values)) != len(values)
        )
        return _Found({"": values}, float(step) if step else None, unit, "rows of values", notes)
    else:
        table.notes.clear()
        names = [column.name or str(column.number) for column in table.columns]
        found = _Found(
            dict(zip(names, table.read(table.columns), strict=True)),
            float(step) if step else None,
            first.unit or unit,
            "columns",
        )
    if table.lost_between:
        raise InputError(
            f"line {table.lost_between[0]} lacks a value, which would shift the time. Mend it."
        )
    found.notes = table.notes
    return found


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
        unit, dt = unit or found.unit, found.dt or dt
        if unit is None or _spell(unit) not in _UNITS:
            problem = f"'{unit}' is not known" if unit else "the file does not state it"
            raise InputError(f"{problem}. Give one of: {', '.join(_UNITS)}.", "unit")
        if dt is None:
            raise InputError("the file does not state the time step. Give it in seconds.", "dt")
        which = f", component {name} of {', '.join(found.components)}" if len(names) > 1 else ""
        notes = [f"Read as {found.form}, in {unit}{which}.", *found.notes]
        simulated = "simulated" in lines[0].lower()
        return Motion(
            found.components[name] * _UNITS[_spell(unit)], dt, path.name, simulated, notes
        )
