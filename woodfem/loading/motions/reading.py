"""Reads a ground motion, and checks the reading against all that the file says of itself."""

from os import PathLike
from pathlib import Path

import numpy as np

from woodfem.core.errors import InputError, located
from woodfem.core.text import decode, read_bytes
from woodfem.loading.motions.channels import Channel, choose, size_of, unit_size
from woodfem.loading.motions.formats import FORMATS, plain
from woodfem.loading.motions.motion import Motion
from woodfem.tabular.marks import over_range

_LARGEST_FILE = 2**28
_NOT_ACCELERATION = {".vt2": "velocity", ".vel": "velocity"}
_NOT_ACCELERATION |= dict.fromkeys((".dt2", ".dis", ".disp"), "displacement")
_BINARY = {b"MATLAB ": "a MATLAB .mat file", b"PK\x03\x04": "a workbook or a zip archive"}


def _check_count(channel: Channel) -> list[str]:
    found = len(channel.values)
    count = channel.count
    if count is None or found == count:
        return []
    if found < count - 1:
        raise InputError(
            f"the header promises {count} points, and the file is cut short at {found}."
        )
    if found > count + 1 and channel.values[count:].any():
        raise InputError(
            f"the header promises {count} points, and there are {found}. Mend the header, or keep "
            "one motion in the file."
        )
    return [f"The header says {count} points, and there are {found}."]


def _check_peak(channel: Channel, size: float) -> None:
    if not channel.peak or not len(channel.values):
        return
    stated = abs(channel.peak) * (size_of(channel.peak_unit or "") or size)
    # Headers give the peak of either sign, before or after the mean is taken out, and rounded.
    rounding = 0.5 * 10.0 ** -len(f"{channel.peak:.10f}".rstrip("0").partition(".")[2])
    slack = 0.03 + min(rounding / abs(channel.peak), 0.3)
    ends = np.array([channel.values.max(), channel.values.min()])
    peaks = size * np.abs([*ends, *(ends - channel.values.mean())])
    if not (np.abs(peaks / stated - 1) <= slack).any():
        raise InputError(
            f"the header gives a peak of {stated:.4g} m/s², and the values reach "
            f"{peaks[:2].max():.4g} m/s². Check the unit, or mend the header if they were scaled."
        )


def _checked(
    channel: Channel, unit: str | None, dt: float | None
) -> tuple[float, float, list[str]]:
    """The size of the unit in m/s², the step, and notes."""
    notes = _check_count(channel)
    if dt and channel.dt and abs(dt / channel.dt - 1) > 1e-3:
        raise InputError(f"the file says {channel.dt:g} s. Leave this out.", "dt")
    size = unit_size(unit or channel.unit)
    if abs((size_of(channel.unit or "") or size) / size - 1) > 1e-9:
        raise InputError(f"the file says {channel.unit}. Leave this out.", "unit")
    if (step := channel.dt or dt) is None:
        raise InputError("the file does not state the time step. Give it in seconds.", "dt")
    if len(channel.values) > 2 and (marks := over_range(channel.values)).any():
        raise InputError(
            f"point {marks.argmax() + 1} holds {channel.values[marks][0]:g}, an over-range mark. "
            "Mend it."
        )
    _check_peak(channel, size)
    values = channel.values
    if len(values) > 20 and abs(values.mean()) > 2 * values.std() > 0:
        notes.append(
            f"Its mean is {size * values.mean():.3g} m/s², and is not taken out. If that is "
            "gravity or an offset, subtract it in the file."
        )
    return size, step, notes


def read_motion(
    path: str | PathLike[str],
    *,
    component: str | None = None,
    unit: str | None = None,
    dt: float | None = None,
) -> Motion:
    """Read one component of ground acceleration. Where there is a doubt, raise InputError.

    Args:
        path: A PEER, K-NET, KiK-net, JMA, CSMIP, COSMOS, USGS SMC, GeoNet, ESM, ITACA, AFAD or
            CWA file, or plain text.
        component: As the file names it. By default, the first horizontal one.
        unit: For a file that does not state it: "g", "gal", "m/s2" and so on.
        dt: The step in seconds, for a file that does not state it.

    Returns:
        The motion in m/s², with `notes` on how it was read.

    Example:
        >>> from pathlib import Path
        >>> rows = ["time (s),acc (gal)", "0,0", "0.01,250", "0.02,-90", "0.03,0"]
        >>> _ = Path("pulse.csv").write_text("\\n".join(rows))
        >>> woodfem.read_motion("pulse.csv")
        <Motion 'pulse.csv': 4 points, peak 2.500 m/s²>
    """
    path = Path(path)
    with located(file=path):
        content = read_bytes(path, _LARGEST_FILE)
        if kind := next((k for start, k in _BINARY.items() if content.startswith(start)), None):
            raise InputError(f"this is {kind}. Save or unpack the motion as text.")
        if quantity := _NOT_ACCELERATION.get(path.suffix.lower()):
            raise InputError(f"by its ending this holds {quantity}. Give the accelerogram.")
        text, encoding = decode(content)
        lines = text.replace("\xa0", " ").split("\n")
        if found := next((each for each in FORMATS if each.matches(lines)), None):
            form = found.NAME
            channels = found.read(lines)
        else:
            form = "plain text"
            channels = plain.read(lines, encoding, component, unit, dt)
        channel = choose(channels, component)
        size, step, notes = _checked(channel, unit, dt)
        names = [each.name for each in channels if each.quantity == "acceleration"]
        which = f", component {channel.name} of {', '.join(names)}" if len(names) > 1 else ""
        notes = [f"Read as {form}, in {unit or channel.unit}{which}.", *channel.notes, *notes]
        if channel.direction == "vertical":
            notes.append("This component is vertical.")
        simulated = "simulated" in lines[0].lower()
        title = f"{path.name} (simulated)" if simulated else path.name
        return Motion(channel.values * size, step, title, simulated, notes)
