"""The files of seismologists, SAC and miniSEED, which ObsPy reads."""

import io
import re
import warnings
from collections import Counter
from dataclasses import replace
from typing import Any

import numpy as np

from woodfem.core.errors import InputError
from woodfem.loading.motions.channels import Channel

_OBSPY_FORMATS = {"SAC": "SAC", "alphanumeric SAC": "SACXY", "miniSEED": "MSEED"}
_SAC_VERSION = slice(304, 308)
_SAC_HEADER = 632
# SAC's IDEP says what the series is. Its acceleration is in nm/s².
_SAC_QUANTITIES = {6: "displacement", 7: "velocity", 8: "acceleration", 50: "volts"}
_SAC_UNIT = "1e-9 m/s2"
_SAC_TIME_SERIES = 1


def format_of(content: bytes) -> str | None:
    """The name of the format, if it is one of these. This needs no ObsPy."""
    is_binary = b"\0" in content[:_SAC_HEADER]
    if is_binary and re.match(rb"[\d \0]{6}[DRQMV][ \0]|MS\x03", content):
        return "miniSEED"
    versions = {int.from_bytes(content[_SAC_VERSION], order) for order in ("little", "big")}
    if len(content) >= _SAC_HEADER and versions & {6, 7}:
        return "SAC"
    # As text it has 22 lines of five numbers, most of them the mark for "not set".
    rows = [line.split() for line in content[:2000].splitlines()[:22]]
    is_unset = [word.startswith(b"-12345") for row in rows for word in row]
    return "alphanumeric SAC" if len(is_unset) == 110 and sum(is_unset) > 30 else None


def _traces(content: bytes, form: str) -> list[Any]:
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            import obspy
        except ImportError:
            raise InputError(
                f'this is a {form} file, which needs ObsPy. Install woodfem with the "[obspy]" '
                "extra, or save the motion as text."
            ) from None
        try:
            stream = obspy.read(io.BytesIO(content), _OBSPY_FORMATS[form], check_compression=False)
            stream.merge(-1)  # Pieces that follow each other without a gap.
        except Exception:  # ObsPy raises many unrelated types.
            stream = []
    is_cut_short = any(re.search("(?i)end of file|last record", str(e.message)) for e in caught)
    if is_cut_short or not stream:
        raise InputError(
            f"this {form} file is damaged, cut short or of a version that ObsPy does not read. "
            "Fetch it again."
        )
    return list(stream)


def _channel(trace: Any, unit: str | None) -> Channel:
    code = trace.stats.channel
    sac = trace.stats.get("sac", {})
    if sac.get("iftype", _SAC_TIME_SERIES) != _SAC_TIME_SERIES or not sac.get("leven", True):
        raise InputError("it holds a spectrum or uneven steps. Give an even accelerogram.")
    stated = _SAC_QUANTITIES.get(sac.get("idep"))
    # The second letter of a channel's code is its instrument, and H is a seismometer.
    by_code = "velocity" if code[1:2] == "H" and not unit else "acceleration"
    is_vertical = code[2:] == "Z" or sac.get("cmpinc") in (0, 180)
    channel = Channel(
        code,
        np.asarray(trace.data, dtype=float),
        float(f"{trace.stats.delta:.7g}"),
        quantity=stated or by_code,
        aliases=(trace.id, *["vertical"] * is_vertical),
    )
    if stated and not unit:
        return replace(channel, unit=_SAC_UNIT)
    if stated:  # Programs often put other units under that mark.
        return replace(channel, notes=[f"SAC's own unit is nm/s², and {unit} is used, as asked."])
    if (channel.values % 1 == 0).all() and len(channel.values):
        note = "Its values are a recorder's counts, and their mean is taken out."
        return replace(channel, values=channel.values - channel.values.mean(), notes=[note])
    return channel


def read(content: bytes, form: str, unit: str | None) -> list[Channel]:
    """`unit` is what the user gave."""
    traces = _traces(content, form)
    ((name, pieces),) = Counter(trace.id for trace in traces).most_common(1)
    if pieces > 1:
        raise InputError(
            f"{name} is in {pieces} pieces, with gaps between. Fill them, or keep one."
        )
    channels = [_channel(trace, unit) for trace in traces]
    usable = [each for each in channels if each.quantity == "acceleration"]
    if not unit and any(each.unit is None for each in usable):
        raise InputError(
            f"this {form} file does not state it. Give that of its values, such as m/s2 or, for "
            "counts, the size of one, such as '2.4e-6 m/s2'.",
            "unit",
        )
    if not unit and usable and max(np.abs(each.values).max(initial=0) for each in usable) < 1e4:
        raise InputError(
            "SAC's own unit is nm/s², in which these values are no earthquake. Give their true "
            "unit, such as gal or m/s2.",
            "unit",
        )
    return channels
