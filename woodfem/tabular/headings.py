"""What a column's heading says: its name, its unit, and the quantity that they stand for."""

import re

from woodfem.core.units import factor
from woodfem.tabular.cells import tidy

ACCELERATION_UNIT = (
    r"(?:[cm]?m|in|inch|ft) ?(?:/ ?s(?:ec)? ?(?:/ ?s(?:ec)?|(?:\^|\*\*)?2)|[ .*]?s\^?-2)|gals?"
)
VELOCITY_UNIT = r"(?:[cm]?m|in|inch|ft) ?/ ?s(?:ec)?|kine"
SHARES = {r"% ?(?:of )?|per ?cent (?:of )?": 1e-2, r"m|milli[- ]?": 1e-3, r"[μu]|micro[- ]?": 1e-6}
"""What may stand before g or gal, and the share of it that is meant."""
SHARE = f"(?:{'|'.join(SHARES)})"
_UNIT_WORD = re.compile(
    r"(?i)([mcμu]?m|in|inch(es)?|ft|m?rad|radians?|deg|°|%|(k|m|da)?n|kgf?|tf|tonf|lbf?|lbs|kips?|"
    rf"pounds?|m?s|m?sec|seconds?|{SHARE}?g(?:al)?|{ACCELERATION_UNIT}|{VELOCITY_UNIT}|"
    r"(?P<strain>mm|in|m)/(?P=strain)|[μu]ε|°[cf]|"
    r"(k?n|kgf|tf|lbf?|kip)[ *.·-]?(mm|cm|m|in|ft))\.?"
)
BRACKETED = re.compile(r"[(\[{<〔【]\s*([^()\[\]]*?)\s*[)\]}>〕】]")
# ×10-3, 10^-3, 1e-3, 1/1000 and 0.001. Superscripts have become plain digits by now.
_POWER = re.compile(
    r"(?i)(?:[×x*] ?)?(?:10 ?(?:\^|\*\*) ?[({]?(?P<a>[-+]?\d)[)}]?|(?:1e|10(?=-))(?P<b>[-+]?0?\d)"
    r"|1?/1(?P<under>0+)|0\.(?P<after>0*)1|(?<=[×x*])10(?P<c>[1-9])|(?<=[×x*])1(?P<over>0+))(?!\d)"
)
_SPELLINGS = {"kn": "kN", "n": "N", "kg": "kgf", "tonf": "tf", "ton": "tf", "t": "tf", "°": "deg"}
_SPELLINGS |= {"inches": "in", "inch": "in", "mn": "MN", "knm": "kNm", "dan": "daN", "sec": "s"}
_SPELLINGS |= {"pound": "lbf", "pounds": "lbf", "#": "lbf", "msec": "ms", "gals": "gal"}
_SPELLINGS |= {"g's": "g", "percent": "%", "%rad": "%", "% rad": "%", "ミリ": "mm", "秒": "s"}
_BASES = {"displacement": ("mm", "rad"), "force": ("N", "N*mm"), "time": ("s",)}
_BASES |= {"acceleration": ("mm/s^2",), "velocity": ("mm/s",), "other": ("MPa",)}
# The first that matches decides, so "shear strain" is no force and "load step" is a counter.
_NAMES = {
    "remark": r"remark|comment|^notes?$|memo|bemerk|kommentar|備考|メモ|コメント|摘要",
    "time": r"time|date|^t$|zeit|temps|tiempo|tempo|时间|時間|時刻|日時|日付|分秒",
    "counter": r"step|cycle|index|count|^(no|nr|num|id|idx|row|point|scan|sample|record)s?\b|"
    r"^unnamed|^[#i]$|number|zykl|ステップ|番号|サイクル|回数",
    "other": r"strain|stress|^temp|humid|moist|^rh$|dehnung|energy|stiffness|\brate\b|ひずみ|歪|"
    r"応力|温度|湿度|剛性",
    "acceleration": r"(?<![a-z])acc|acelera|beschleunig|加速度",
    "velocity": r"(?<![a-z])vel|speed|geschwind|速度",
    "displacement": r"disp|^dis$|def|slip|drift|angle|rotat|stroke|elong|extens|lvdt|gamma|delta|"
    r"weg|verschieb|verform|placement|spostam|desplaz|変位|変形|すべり|滑り|回転|位移|"
    r"^[γδθΔdxu]\d*$",
    "force": r"force|load|shear|moment|kraft|^last|charge|forza|fuerza|carga|荷重|荷载|載重|"
    r"力|モーメント|^[pfqv]\d*$",
}


def split_power(unit: str) -> tuple[float, str]:
    """The power of ten in a unit such as "×10-3rad", and the unit without it."""
    match = _POWER.match(unit) or _POWER.search(unit)
    if not match:
        return 1.0, unit
    if match["under"] or match["after"] is not None:
        power = -len(match["under"] or match["after"] + "1")
    else:
        power = len(match["over"]) if match["over"] else int(match["a"] or match["b"] or match["c"])
    if power > 0 and match.start() > 0:
        return 1.0, unit  # "rad×10^3" is as often meant the other way round, so it stays unknown.
    return 10.0**power, (unit[: match.start()] + unit[match.end() :]).strip(" ×*")


def spell_unit(unit: str) -> str:
    """A unit as loggers write it, in the spelling that woodfem uses."""
    unit = tidy(unit).rstrip(".")
    lower = unit.lower()
    if unit == "mN":
        return unit
    if re.fullmatch(r"[mc]?m|in|ft|m?rad|deg|kgf|tf|lbf?s?|kips?|m?s|g|gal", lower):
        return lower
    if lower in _SPELLINGS:
        return _SPELLINGS[lower]
    if re.fullmatch(ACCELERATION_UNIT, lower):
        return re.sub(r" ?(/ ?|[ .*]?)s.*", "/s2", lower)
    if re.fullmatch(VELOCITY_UNIT, lower):
        return re.sub(r" ?/.*", "/s", lower)
    return re.sub(r"(?<=\w)[-·・](?=[^\W\d])", "*", unit)


def is_unit(text: str) -> bool:
    return bool(_UNIT_WORD.fullmatch(split_power(text)[1]))


def _without_power(heading: str) -> tuple[str, str]:
    if brackets := list(BRACKETED.finditer(heading)):
        known = [each for each in brackets if is_unit(each[1])]
        if known or brackets[-1].end() == len(heading):
            match = (known or brackets)[-1]
            return (heading[: match.start()] + heading[match.end() :]).strip(" _"), match[1]
    if is_unit(heading):
        return "", heading
    for gap in re.finditer(r" in | ?[/,:] ?|[_ ]|(?<=[^\x00-\x7f])(?=[a-zA-Z%])", heading):
        if _UNIT_WORD.fullmatch(heading[gap.end() :]):
            if size := re.search(r"(?<![^ ])\d*\.\d+$", heading[: gap.start()]):
                # "in 0.001 g" is a unit. "Scaled to 0.3 g" is an amount, and says nothing of one.
                if _POWER.fullmatch(size[0]) and re.search(r"\b(in|of) $", heading[: size.start()]):
                    return heading[: size.start()].strip(), heading[size.start() :]
                break
            return heading[: gap.start()], heading[gap.end() :]
    return heading, ""


def name_and_unit(heading: str) -> tuple[str, str]:
    """ "Load" and "kN" of "Load (kN)". A power of ten goes with the unit, wherever it stands."""
    if (power := _POWER.search(heading)) and power[0][0] == "×" and not BRACKETED.search(heading):
        return heading[: power.start()].strip(), heading[power.start() :]
    name, unit = _without_power(heading)
    power = _POWER.search(name)
    is_times = power and re.match(r"(?i).?[×*]|[ (\[]x", f"_{name}"[power.start() :])
    if power and (is_times or power["a"] or power["b"]):
        rest = (name[: power.start()] + name[power.end() :]).strip(" ()[]")
        return rest, f"{unit} {power[0]}".strip()
    return name, unit


def quantity_of(name: str, unit: str) -> str | None:
    """time, counter, displacement, force, velocity, acceleration, remark, other, or None."""
    by_name = next((key for key, words in _NAMES.items() if re.search(f"(?i){words}", name)), None)
    if unit in ("N", "S") and by_name in ("displacement", "force") and len(name) > 2:
        return by_name  # "LVDT (N)" and "Load (S)" are on the north and the south side.
    unit = spell_unit(split_power(unit)[1])
    if re.fullmatch(r"(?i)[μu]?(\w+)/\1|[μu](ε|e|st|strain)", unit):
        return by_name if by_name == "displacement" else "other"  # A strain, unless it is a drift.
    if unit == "%" or (unit == "N" and by_name == "counter"):
        return by_name
    measured = (key for key, bases in _BASES.items() if any(factor(unit, b) for b in bases))
    # pint takes a count or a cycle for an angle.
    return next(measured, by_name) if not re.match(r"(?i)count|cycle", unit) else by_name
