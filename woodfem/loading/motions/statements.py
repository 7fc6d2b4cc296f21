"""What the free text above a plain motion says of it: step, count, unit, peak and quantity."""

import re
import unicodedata
from dataclasses import dataclass

from woodfem.loading.motions.channels import in_latin, size_of
from woodfem.loading.motions.text import NUMBER, search
from woodfem.tabular.headings import ACCELERATION_UNIT, SHARE, VELOCITY_UNIT

_IS = r"[ \t]*(?:[:=,;\t]|is|of)?[ \t\"]*"
_SECONDS = r"m?s(?:ec(?:onds?)?|eg(?:undos)?)?\b|秒"
_VALUE = rf"(\d+,\d+(?![,.\d])|{NUMBER}(?: ?/ ?\d+)?)"
_STEP = (
    r"(?<![a-z])dt|delta[ _]?t|[Δδ]t|(?:time|sampl\w+)[ _-]?(?:step|incr\w*|interval|period)|"
    r"intervals?|spacing|spaced at|sampled every|^\W*step|"
    r"時間(?:間隔|刻み)|刻み(?:時間)?|サンプリング(?:間隔|周期)|"
    r"(?:时间|采样|取樣)(?:间隔|間隔|周期)|步[长長]|intervalo(?: de (?:muestreo|tiempo))?|"
    r"paso de tiempo|zeitschritt|abtastintervall|pas de temps|passo(?: temporale| di campionamento)"
)
_RATE = (
    r"sampl\w*[ _]?(?:rate|freq\w*)|\bfs\b|サンプリング周波数|采样频?率|取樣頻?率|abtastrate|"
    r"(?:samples|points|readings) ?(?:/|per) ?s(?:ec(?:ond)?)?\b(?= ?[:=])|\bsps(?= ?[:=])|"
    r"(?:frecuencia|velocidad|vel\.|tasa) de muestreo|fréquence d.échantillonnage"
)
_RESAMPLED = r"(?:re|down|up|sub)-?sampl|decimat|interpolat"
_FACTOR = (
    r"(?:scal(?:e|ing)|calibration|conversion)[ _]?factor|multiplier|multiply(?: \w+){0,3} by|"
    r"(?:換算|校正)係数|スケールファクター?|(?:比例|换算|标定)(?:系数|因子)|factor de escala"
)
_COUNT = (
    r"npts|ndata|\bnpoints|(?:number|no\.?|num) of (?:data|points|samples|values|steps)"
    r"(?: points)?|^\W*(?:n|points|samples)(?=\s*[:=,])|データ(?:個)?数|[点點][数數]|数据个数|"
    r"n[uú]m(?:ero|\.)?(?: total)? de (?:muestras|puntos|datos)"
)
_UNIT = rf"(?:{ACCELERATION_UNIT}|{SHARE}gals?|{SHARE}?g(?:'s)?(?: ?/ ?10+)?)(?![\w/^])"
_POWER = r"(?:[×x*]? ?(?:10\^?-\d|1e-0?\d|0\.0*1) ?)?"
_TIMES = r"(?: ?[×x*] ?\d[\d.]*(?:[e^]?-?\d+)?)?"
_PEAK = re.compile(
    rf"(?i)(?:\bpga|(?:peak|max\w*)\.?(?: ground| abs\w*)?(?: acc\w*\.?)?|"
    r"最大加速度|峰值(?:加速度)?)"
    rf"(?: ?[(\[](?P<before>{_UNIT})[)\]])?{_IS}(?P<value>{NUMBER}) ?\(?(?P<after>{_UNIT})?"
)
# These speak of the site or of a peak, and not of what the series holds.
_ASIDES = re.compile(
    r"(?i)\b(?:pg[vd]|vs_?30|wave velocity|(?:peak|max\w*|initial)\.?(?: ground)? +(?:vel|disp)\w*)"
    r"[^\n,;]*|(?:最大|峰值)(?:速度|変位|位移)[^\n,;]*|vel\w*\.? de muestreo"
)
# The unit of a setting, as in "Full scale (g): 2", need not be that of the series.
_INSTRUMENT = (
    r"full[ _-]?scale|\brange|sensitivity|resolution|trigger|threshold|\bclip|フルスケール|量程"
)
_SETTING_UNIT = re.compile(
    rf"(?i)(?:{_INSTRUMENT})[a-z _]{{0,12}}?(?:[(\[]|\bin |[:=] ?[±+/-]*{NUMBER} ?[(\[]){_UNIT}"
    rf"|(?<!tion)(?<!acc)(?<!accel)(?<!unit)(?<!units)(?<!data)(?<!速度)(?<=\w) ?[(\[]{_UNIT}[)\]]"
    rf" ?[:=][ \t]*[±+/-]*{NUMBER}[ \t]*(?=[,;\r\n]|$)"
)
_QUANTITIES = {
    "acceleration": r"(?<![a-z])acc(?:el\w*)?\b|加速度|acelera|accéléra|beschleunig",
    "velocity": r"(?<![a-z])vel(?:oc\w*)?\b|(?<!加)速度|geschwindigkeit|vitesse",
    "displacement": r"(?<![a-z])disp(?:l|lacement)?s?\b|変位|位移|desplazamiento",
    "a spectrum": r"^\W*(?:response |fourier )+spectr|^\W*period\b.*\b(?:p?sa|sd)\b",
}


@dataclass(frozen=True)
class Statements:
    dt: float | None
    count: int | None
    units: list[str]
    """Each different unit of acceleration that is named for the series."""
    peak: float | None
    peak_unit: str | None
    quantity: str
    steps: list[float]
    """Each different step that is stated. `dt` is None if there are several."""
    factor: float | None
    """A scale factor, which the values may or may not include."""
    whole_numbers: frozenset[int] = frozenset()
    """All that the header holds. One may be a count that has no label."""


def _value(text: str) -> float:
    top, _, bottom = text.replace(",", ".").lower().replace("d", "e").partition("/")
    return float(top) / (float(bottom or 1) or 1)


def _steps(text: str) -> list[float]:
    """Each different step that may be the file's own. That of before a resampling is not."""
    if not re.search(f"(?i){_RESAMPLED}", text):
        return _stated_steps(text)
    whole = text
    text = re.sub(
        rf"(?i)\b(?:orig\w*|recorded at|from)\b.*?(?=[,;] |\n|$|\bto\b|{_RESAMPLED})", " ", text
    )
    steps = _stated_steps(text)
    units = rf"{_SECONDS}|k?hz|sps|samples ?(?:/|per)"
    targets = rf"(?:{_RESAMPLED})\w*[^\n\d]*?\b(?:to|at) {_VALUE} ?({units})"
    for value, unit in re.findall(targets, text.lower()):
        size = _value(value) * {"ms": 1e-3, "kh": 1e3}.get(unit[:2], 1)
        step = size if re.fullmatch(_SECONDS, unit) or not size else 1 / size
        if step and all(abs(each / step - 1) > 5e-3 for each in steps):
            steps.append(step)
    # A rate beside "decimated by 2" may be that of before or of after.
    by = rf"({_RESAMPLED})\w*[ :=]*(?:by|with|x|×)?(?: ?a)?(?: ?factor)?(?: of)?[ :=]*(?:1/)?"
    thinned = re.search(rf"(?i){by}([1-9]\d*)(?![\d.]*\d| ?(?:{units}))", text)
    is_settled = text != whole or re.search(rf"(?im){_STEP}|{targets}|\bafter\b", text)
    if thinned and len(steps) == 1 and not is_settled and (ratio := int(thinned[2])) > 1:
        is_finer = thinned[1].lower().startswith(("up", "interp"))
        steps.append(steps[0] / ratio if is_finer else steps[0] * ratio)
    return steps


def _stated_steps(text: str) -> list[float]:
    flags = re.IGNORECASE | re.MULTILINE
    pattern = rf"(?:{_STEP})(?: ?[(\[_]({_SECONDS})[)\]]?)?{_IS}{_VALUE} ?\(?({_SECONDS}|[a-z]*)"
    steps: list[float] = []
    for before, value, after in re.findall(pattern, text, flags):
        if after.lower() not in ("hz", "khz", "m", "km", "mm"):
            step = _value(value) / (1000 if (before or after).lower().startswith("ms") else 1)
            if not steps or (0 < step <= 1 and all(abs(s / step - 1) > 5e-3 for s in steps)):
                steps.append(step)
    if steps:
        return steps
    if value := search(rf"(?:{_RATE}){_IS}({NUMBER}) ?s(?:ec\w*)?\b(?! ?\^?-1)", text):
        return [_value(value)]
    if value := search(rf"({NUMBER}) ?s(?:ec\w*)?\.? (?:interval|step|spacing)", text):
        return [_value(value)]
    if value := search(rf"^\s*({NUMBER})[ \t!#=:]+(?:{_STEP})\W*$", text):  # "0.01 ! time step"
        return [_value(value)]
    return [1 / rate] if (rate := _rate(text)) else []


def _rate(text: str) -> float | None:
    """In Hz."""
    for pattern in (
        rf"(?:{_RATE})(?: ?[(\[_]?(?:k?hz|sps)[)\]]?)?{_IS}{_VALUE}(?![\d.]* ?m?s\b)(?: ?khz)?",
        rf"sampl(?:ed at|ing){_IS}({NUMBER}) ?k?hz",
        rf"({NUMBER}) ?(?:sps|samples ?(?:/|per) ?s)",
    ):
        if match := re.search(pattern, text, re.IGNORECASE):
            return _value(match[1]) * (1000 if "khz" in match[0].lower() else 1)
    return None


def _factor(text: str) -> float | None:
    pending = re.sub(r"(?im)^.*\b(?:applied|already|scaled)\b.*$", "", text)
    value = search(rf"(?:{_FACTOR}){_IS}{_VALUE}", pending)
    return _value(value) if value and _value(value) not in (0, 1) else None


def _count(text: str) -> int | None:
    found = search(rf"(?:{_COUNT}){_IS}(\d+)(?![\d.]|\s*(?:per|across))", text) or search(
        r"(?<![\d.])(\d{2,}) (?:data )?(?:points|pts|samples|values)\b"
        r"(?! ?(?:/|per|across|a |in ))",
        text,
    )
    found = found or search(rf"^\s*(\d+)[ \t!#=:]+(?:{_COUNT})\W*$", text)
    return int(found) if found else None


def _units(text: str) -> list[str]:
    # A lone g is a unit only where the words around it say so.
    lead = r"[(\[]|\bunits?\b[^\n\w%]*(?:are|is|of|in)?|\b[ie]n|acc\w*[ ,:/_]+"
    lead += r"|(?:単位|[单單]位[为為]?|unidad\w*(?: de los datos)?|einheit|unit[éà]s?)[^\w%]*"
    led = rf"(?:{lead}) ?\(?({_POWER}{_UNIT}{_TIMES})"
    alone = rf"(?<![\w/.])(?<!\d )((?:{ACCELERATION_UNIT})(?![\w/^]){_TIMES})"
    # "300 gal" is an amount, but in "dt = 0.02 gal" the figure is spoken for.
    text = re.sub(rf"(?im)((?:{_STEP}|{_COUNT}){_IS}{NUMBER}) ", r"\1, ", text)
    text = re.sub(r"(?m)^(\s*\d+[ ,\t]+0?\.\d+)[ \t]+(?=\S+\s*$)", r"\1, unit: ", text)
    found = [a or b for a, b in re.findall(f"(?i){led}|{alone}", text)]
    return list({size_of(unit): unit for unit in found[::-1] if size_of(unit)}.values())[::-1]


def _quantity(text: str, units: list[str]) -> str:
    places = {
        quantity: match.start()
        for quantity, words in _QUANTITIES.items()
        if (match := re.search(f"(?im){words}", text))
    }
    lead = r"(?:[(\[]|(?:\bunits?\b|[単单單]位|unidades)\W*(?:are|is|of|in)? ?|\bin )"
    bare = re.sub(f"(?i){ACCELERATION_UNIT}", "_", text)
    has_speed = bool(re.search(rf"(?i){lead}(?:{VELOCITY_UNIT})\b", bare))
    first = min(places, key=lambda quantity: places[quantity], default=None)
    if first in ("velocity", "displacement") and units and "acceleration" in places:
        return first if has_speed or first == "displacement" else "acceleration"
    if not units and has_speed:
        return "velocity"
    if not units and re.search(
        r"(?im)(?:\bunits?\b|[単单單]位|unidades)\W*(?:are|is|of|in)? ?[cm]?m\W*$", bare
    ):
        return "displacement"
    return first or "acceleration"


def read_statements(header: str) -> Statements:
    text = in_latin(unicodedata.normalize("NFKC", header).replace("−", "-"))
    peaks = [each for each in _PEAK.finditer(text) if each["before"] or each["after"]]
    rest = _ASIDES.sub(" ", _PEAK.sub(" ", text))
    units = _units(_SETTING_UNIT.sub(" ", rest))
    # Several peaks belong to several components, or to the motion before and after scaling.
    peak = (
        peaks[0] if len(peaks) == 1 and not re.search(r"(?i)scal|match|target|orig", text) else None
    )
    steps = _steps(text)
    return Statements(
        dt=steps[0] if len(steps) == 1 else None,
        steps=steps,
        factor=_factor(text),
        count=_count(text),
        units=units,
        peak=peak and _value(peak["value"]),
        peak_unit=peak and (peak["before"] or peak["after"]),
        quantity=_quantity(rest, units),
        whole_numbers=frozenset(map(int, re.findall(r"(?<![\d.])\d{2,9}(?![\d.])", text))),
    )
