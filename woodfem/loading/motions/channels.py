"""One series of a motion file, with all that the file says of it."""

import re
from dataclasses import dataclass, field

from woodfem.core.arrays import Floats
from woodfem.core.errors import InputError, suggest
from woodfem.core.units import factor
from woodfem.tabular.cells import tidy
from woodfem.tabular.headings import SHARES, spell_unit, split_power

_DIRECTIONS = {
    "north": r"n|ns|north|northsouth|360|0+|n0+[ew]|南北|[hbe][ngl]n",
    "east": r"e|ew|we|east|eastwest|0?90|n90e|東西|东西|[hbe][ngl]e",
    "vertical": r"u|ud[12]?|up|updown|down|dwn|v|z|ver|vert|vertical|[hbe][ngl]z|"
    r"上下|鉛直|竖|竖直|垂直",
}
# A longer name has the direction as a word, or at its end as in KOBE-UP and KJMUP.
_VERTICAL_WITHIN = re.compile(
    r"(?i:verti[ck]a|senkrecht|lotrecht|上下|鉛直|竖|垂直|수직|вертикал"
    r"|(?<![a-z])(?:u[-_]?d|vert|dwn)(?![a-z])|^up[\W_]"
    r"|[\W_\d](?:up|down|ver|[uvz]|[hbe][ngl]z)\d?\W*$)"
    r"|(?<!GRO)(?<!SET)(?:UP|DWN|UD)$|[a-z](?:Up|Z|V)$"
)
_GROUND = re.compile(
    r"(?i)ground|input|(?<![a-z])(?:base|table|gl)(?![a-z])|excitation|free.?field|"
    r"入力|地[動盤表面震]|基礎|振動台|输入|台面"
)
_RESPONSE = re.compile(
    r"(?i)resp|roof|output|floor|store?y|(?<![a-z])(?:top|rel(?:ative)?|[2-9r]f)(?![a-z])|"
    r"応答|屋[根上]|頂部|小屋|[2-9]階|响应|反应|顶"
)


@dataclass(frozen=True)
class Channel:
    name: str
    values: Floats
    dt: float | None = None
    """In seconds."""
    unit: str | None = None
    quantity: str = "acceleration"
    count: int | None = None
    """The number of points that the file states."""
    peak: float | None = None
    """The peak that the file states, in `peak_unit` or else in `unit`."""
    peak_unit: str | None = None
    aliases: tuple[str, ...] = ()
    """Other names that the file gives it."""
    notes: list[str] = field(default_factory=list)
    has_unit_of_peak: bool = False
    """Whether `unit` is only that in which the file states its peak."""

    @property
    def direction(self) -> str | None:
        """north, east or vertical, where a name says so."""
        return next(filter(None, map(direction_of, (self.name, *self.aliases))), None)


def _plain(name: str) -> str:
    return re.sub(r"[\W_]|deg(rees)?", "", tidy(name).casefold())


def direction_of(name: str) -> str | None:
    bare = re.sub(
        r"(?i)acc(el(eration)?)?|加速度|comp(onent)?|成分|分量|方?向|^a_?(?=[zv]$)", "", name
    )
    for direction, words in _DIRECTIONS.items():
        if re.fullmatch(words, _plain(bare)):
            return direction
    stem = re.sub(r"(?i)\.(?:at2|txt|csv|dat)$", "", tidy(bare)).strip(" _")
    return "vertical" if _VERTICAL_WITHIN.search(stem) else None


def _unlikeness(channel: Channel) -> tuple[bool, bool, bool]:
    """It is least for a horizontal motion of the ground."""
    names = " ".join((channel.name, *channel.aliases))
    is_response = bool(_RESPONSE.search(names))
    is_ground = bool(_GROUND.search(names))
    return channel.direction == "vertical", is_response and not is_ground, not is_ground


def described_in(header: str, name: str) -> tuple[str, ...]:
    """What a header says of a channel, as in "CH1: UD"."""
    if not (found := re.fullmatch(r"(?i)(?:ch(?:an(?:nel)?)?|col(?:umn)?)?\W*0*(\d+)", name)):
        return ()
    label = r"\b(?:ch(?:an(?:nel)?)?|col(?:umn)?)[ ._-]*0*"
    pattern = rf"(?im){label}{found[1]} *[:=] *(\w.*?) *(?=[,;\t\r]|$|{label}\d)"
    return tuple(re.findall(pattern, tidy(header.replace("\n", ";")))[:1])


def choose(channels: list[Channel], component: str | None) -> Channel:
    """The acceleration of that name, or else the first horizontal one of the ground."""
    usable = [each for each in channels if each.quantity == "acceleration"]
    named = [
        each
        for each in channels
        if component and _plain(component) in map(_plain, (each.name, *each.aliases))
    ]
    if not usable or (named and all(each.quantity != "acceleration" for each in named)):
        what = f"'{component}'" if usable else "the file"
        held = " and ".join(dict.fromkeys(each.quantity for each in named or channels))
        raise InputError(f"{what} holds {held}, not acceleration. Give the accelerogram.")
    if component is None:
        return min(usable, key=_unlikeness)
    named = [each for each in named if each.quantity == "acceleration"]
    if not named and (direction := direction_of(component)):
        named = [each for each in usable if each.direction == direction]
    if len(named) > 1:
        others = ", ".join((each.aliases or (each.name,))[0] for each in named)
        raise InputError(f"several are called '{component}'. Pick from: {others}.", "component")
    if not named:
        names = [each.name for each in usable if each.name]
        remedy = suggest(component, names) if names else "The file holds one. Leave this out."
        raise InputError(f"there is no '{component}'. {remedy}", "component")
    return named[0]


def in_latin(text: str) -> str:
    """Text with units such as 厘米/秒2 or m·s-2 in their usual letters."""
    for word, unit in (("厘米", "cm"), ("毫米", "mm"), ("米", "m")):
        text = re.sub(f"(?:{word}|{unit}) ?[/每] ?秒", f"{unit}/s", text)
    return re.sub("(?<=m)[·・](?=s)", " ", text)


def size_of(unit: str) -> float | None:
    """A unit of acceleration, such as "cm/sec/sec" or "0.1 gal", in m/s². None for any other."""
    unit = re.sub(r"(?i)^g ?/ ?(10+)$", r"1/\1 g", in_latin(tidy(unit)))
    for words, share in SHARES.items():
        if found := re.fullmatch(f"(?i)(?:{words})(g|gals?)", unit):
            return share * unit_size(found[1])
    # The size of a recorder's count is seldom a power of ten.
    if found := re.fullmatch(r"(\d+\.?\d*(?:[eE][-+]?\d+)?) +([a-zA-Z]\S*)", unit):
        size = size_of(found[2])
        return (size and float(found[1]) * size) or None
    power, rest = split_power(unit)
    size = factor(spell_unit(rest), "m/s^2")
    return size and power * size


def unit_size(unit: str | None) -> float:
    """A unit of acceleration, in m/s²."""
    if not (size := size_of(unit or "")):
        problem = f"'{unit}' is not known" if unit else "the file does not state it"
        raise InputError(
            f"{problem}. Give one of: g, gal, m/s2, cm/s2, mm/s2, in/s2, ft/s2.", "unit"
        )
    return size
