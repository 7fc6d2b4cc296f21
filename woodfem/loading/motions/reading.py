"""Reads a ground motion, and checks the reading against all that the file says of itself."""

from dataclasses import dataclass
from os import PathLike
from pathlib import Path

import numpy as np

from woodfem.core.errors import InputError, located
from woodfem.core.text import decode, read_bytes
from woodfem.loading.motions.channels import Channel, choose, size_of, unit_size
from woodfem.loading.motions.formats import FORMATS, plain, waveforms
from woodfem.loading.motions.motion import Motion
from woodfem.tabular.marks import over_range
from woodfem.tabular.workbooks import is_workbook, workbook_cells

_LARGEST_FILE = 2**28
_NOT_ACCELERATION = {".vt2": "velocity", ".vel": "velocity"}
_NOT_ACCELERATION |= dict.fromkeys((".dt2", ".dis", ".disp"), "displacement")
_UNREAD = {
    b"MATLAB ": "a MATLAB .mat file",
    b"\x1f\x8b": "a gzip archive",
    b"\x89HDF": "an HDF5 file",
    b"\x93NUMPY": "a NumPy file",
    b"%PDF": "a PDF document",
}


@dataclass(frozen=True)
class Component:
    """A motion, and where it stands among those of its file."""

    motion: Motion
    place: int
    names: list[str]
    """Of each acceleration in the file."""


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
        remedy = "Check the unit, or mend the header if they were scaled."
        if channel.has_unit_of_peak:
            remedy = (
                f"They were read in {channel.unit} only because the line of the peak (PGA) has "
                "that unit. Give their own unit with --unit, or with the key unit."
            )
        raise InputError(
            f"the header gives a peak of {stated:.4g} m/s², and the values reach "
            f"{peaks[:2].max():.4g} m/s². {remedy}"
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


def _lines_of(content: bytes, sheet: str | None) -> tuple[list[str], str]:
    """The lines of a text file or the rows of a sheet, and how they were read."""
    if not is_workbook(content):
        if sheet is not None:
            raise InputError("the file is no workbook. Leave this out.", "sheet")
        text, encoding = decode(content)
        return text.replace("\xa0", " ").split("\n"), encoding
    if b"xl/workbook" not in content:
        raise InputError(
            "this is a zip archive, or no .xlsx workbook. Unpack it, or save it as CSV."
        )
    try:
        cells = workbook_cells(content, sheet, fewest_columns=1)
    except InputError as error:
        raise InputError(error.problem, error.key.removeprefix("--")) from None
    rows = ("\t".join(" ".join(cell.split()) for cell in row) for row in cells.rows())
    return [row.rstrip() for row in rows] or [""], cells.form


def _channels_of(
    path: Path, component: str | None, unit: str | None, dt: float | None, sheet: str | None
) -> tuple[list[Channel], str, bool]:
    """The channels, the name of the format, and whether the file says that it is simulated."""
    content = read_bytes(path, _LARGEST_FILE)
    if kind := next((k for start, k in _UNREAD.items() if content.startswith(start)), None):
        raise InputError(f"this is {kind}. Save or unpack the motion as text.")
    if quantity := _NOT_ACCELERATION.get(path.suffix.lower()):
        raise InputError(f"by its ending this holds {quantity}. Give the accelerogram.")
    if form := waveforms.format_of(content):
        return waveforms.read(content, form, unit), form, False
    lines, encoding = _lines_of(content, sheet)
    simulated = "simulated" in lines[0].lower()
    if found := next((each for each in FORMATS if each.matches(lines)), None):
        return found.read(lines), found.NAME, simulated
    form = "a workbook" if is_workbook(content) else "plain text"
    return plain.read(lines, encoding, component, unit, dt), form, simulated


def read_component(
    path: Path, component: str | None, unit: str | None, dt: float | None, sheet: str | None
) -> Component:
    """As `read_motion`, and with what else the file holds."""
    with located(file=path):
        channels, form, simulated = _channels_of(path, component, unit, dt, sheet)
        channel = choose(channels, component)
        size, step, notes = _checked(channel, unit, dt)
        usable = [each for each in channels if each.quantity == "acceleration"]
        names = [each.name for each in usable]
        which = f", component {channel.name} of {', '.join(names)}" if len(names) > 1 else ""
        notes = [f"Read as {form}, in {unit or channel.unit}{which}.", *channel.notes, *notes]
        if channel.direction == "vertical":
            notes.append("This component is vertical.")
        title = f"{path.name} (simulated)" if simulated else path.name
        motion = Motion(channel.values * size, step, title, simulated, notes)
    return Component(motion, [each is channel for each in usable].index(True), names)


def read_motion(
    path: str | PathLike[str],
    *,
    component: str | None = None,
    unit: str | None = None,
    dt: float | None = None,
    sheet: str | None = None,
) -> Motion:
    """Read one component of ground acceleration. Where there is a doubt, raise InputError.

    Args:
        path: A PEER, K-NET, KiK-net, JMA, CSMIP, COSMOS, USGS SMC, GeoNet, ESM, ITACA, AFAD,
            CWA, ASA or BHRC file, plain text or a workbook. SAC and miniSEED need ObsPy.
        component: As the file names it. By default, the first horizontal one.
        unit: For a file that does not state it: "g", "gal", "m/s2" and so on.
        dt: The step in seconds, for a file that does not state it.
        sheet: The sheet of a workbook, where several hold numbers.

    Returns:
        The motion in m/s², with `notes` on how it was read.

    Example:
        >>> from pathlib import Path
        >>> rows = ["time (s),acc (gal)", "0,0", "0.01,250", "0.02,-90", "0.03,0"]
        >>> _ = Path("pulse.csv").write_text("\\n".join(rows))
        >>> woodfem.read_motion("pulse.csv")
        <Motion 'pulse.csv': 4 points, peak 2.500 m/s²>
    """
    return read_component(Path(path), component, unit, dt, sheet).motion
