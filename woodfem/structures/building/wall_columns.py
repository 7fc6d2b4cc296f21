"""What the headings of a table of walls mean."""

import difflib
import re
from dataclasses import dataclass, replace
from functools import lru_cache

from woodfem.core.errors import InputError
from woodfem.tabular.cells import Row, tidy
from woodfem.tabular.headings import BRACKETED, is_unit
from woodfem.tabular.lengths import length_unit

ENDS = ("start_x", "start_y", "end_x", "end_y")
OPENING_PARTS = ("left", "right", "bottom", "top", "width", "height")
_PLAIN_NAMES = (*ENDS, "type", "braces", "storey", *(f"opening_{each}" for each in OPENING_PARTS))

# Headings are matched in lower case, without their spaces, signs and units.
_START = r"start|begin|from|first|anfang|von|début|debut|inicio|inicial|"
_START += r"始点|起点|起點|始端|開始|开始|시점"
_END = r"ende|end|finish|to|second|終点|终点|終點|終端|終了|结束|bis|final|fin|종점"
_FILLER = r"coord(?:inate)?s?|point|punkt|position|location|node|wall|pt|座標|坐标|位置|壁"
_ENDS = {"start": rf"{_START}|p?1|[asi]", "end": rf"{_END}|p?2|[bej]"}
_KINDS = {
    "type": r"(?:wall)?type(?:name|mark)?|familyandtype|(?:wand)?typ|tipo|typedemur|"
    r"(?:耐力)?壁?の?(?:種類|種別|仕様|タイプ)名?|壁種|(?:墙体?|牆)?(?:类型|類型)|종류",
    "braces": r"braces?|bracing(?:direction|type)|brace(?:direction|type)|"
    r"(?:筋かい|筋交い?|筋違い?)の?(?:向き|方向)?",
    "storey": r"(?:home|building|base)?(?:store?y|floor|level|lvl|lev|flr?)(?:no|number|name)?|"
    r"baseconstraint|nivel|nível|piano|andar|stockwerk|verdieping|"
    r"geschoss|etage|étage|niveau|piso|planta|階[数層名]?|層|设置层|設置階|[楼樓][层層]|层|층|レベル|フロア",
    "unit": r"units?|einheit|単位|单位",
    "label": r"|(?:wall|element)?(?:no|nr|number|id|name|label|mark|tag)?|unnamed\d*|index|"
    r"壁?(?:番号|名称?|符号|記号)|编号|序号",
    "remark": r"(?:note|remark|comment|description)s?|memo|bemerkung(?:en)?|備考|メモ|摘要|备注",
}
_OPENING = r"openings?|windows?|doors?|開口部?|窓|洞口|开口|öffnung|"
_OPENING += r"建具|サッシ|ドア|门窗|sash(?:es)?|glazing|fenster|ventanas?|puertas?|fenêtres?"
_PARTS = {
    "left": r"left|x1|start|from|左端?|始点|開始",
    "right": r"right|x2|end|to|右端?|終点|終了",
    "bottom": r"bottom|y1|z1|sill(?:height)?|下端?(?:高さ?)?|腰高さ?",
    "top": r"top|y2|z2|head(?:height)?|上端?(?:高さ?)?",
    "width": r"width|w|breite|幅|宽度?",
    "height": r"height|h|höhe|高さ?|高度",
}
# To pass over one of these would change the walls.
_BRACE = r"brac[ei]|diagonal|strebe|筋かい|筋交|筋違"
_MATTERS = re.compile(f"{_OPENING}|{_BRACE}")
_HARMLESS = re.compile(r"area|volume|ratio|count|name|type|mark|id$|no$|面積|率|数|名|種|記号")
_OPENING_SIZE = re.compile(
    rf"(?:^|[\W_\d])(?:{'|'.join(_PARTS.values())}|offset|dist\w*|pos\w*|cent\w*|lintel)(?:$|[\W_\d])"
    r"|[幅高位距]"
)
WORDS = re.findall(r"[^\x00-\x7f]{2,}", "|".join([_START, _END, _OPENING, *_KINDS.values()]))
"""Those that show which encoding a table is in."""


@dataclass(frozen=True)
class WallColumn:
    place: int
    heading: str
    role: str
    """One of ENDS, of OPENING_PARTS or of _KINDS, or "start" or "end" for a whole point. Empty if
    it is none of those."""
    unit: str | None = None
    opening: str = ""
    """The number of its opening, if the heading has one."""

    @property
    def is_of_a_door(self) -> bool:
        return "door" in tidy(self.heading).casefold()


def _name_and_unit(heading: str) -> tuple[str, str | None]:
    text = tidy(heading).casefold()
    for bracket in BRACKETED.finditer(text):
        if unit := length_unit(re.sub(r"^(?:units?|単位|in(?= \w))\W*", "", bracket[1])):
            return text.replace(bracket[0], ""), unit
    if found := re.fullmatch(r"(.+?)(?: in |[ _/,:]+|(?<=[^\x00-\x7f]))([a-z]+)\.?", text):
        unit = length_unit(found[2])
        return found[1] if unit else text, unit
    return text, None


def _as_an_end(name: str) -> str:
    bare = re.sub(_FILLER, "", name)
    for end, words in _ENDS.items():
        if found := re.fullmatch(rf"(?:{words})([xy])|([xy])(?:{words})", bare):
            return f"{end}_{found[1] or found[2]}"
    if found := re.fullmatch(r"([xy])(0?)", bare):
        return f"{'zero' if found[2] else 'bare'}_{found[1]}"
    if re.fullmatch(rf"(?:{_START}|p?[01])?z(?:{_START}|[01])?", bare):
        return "z"
    if re.fullmatch(rf"(?:{_START}|p1)(?:xyz?)?", bare):
        return "start"
    return "end" if re.fullmatch(rf"(?:{_END}|p2)(?:xyz?)?", bare) else ""


@lru_cache(maxsize=4096)
def _meaning(heading: str) -> tuple[str, str | None, str]:
    """The role, the unit and the number of the opening."""
    text, unit = _name_and_unit(heading[:200])
    for words in (text, BRACKETED.sub("", text)):
        name = re.sub(r"[\W_]", "", words)
        for part, spellings in _PARTS.items():
            if found := re.fullmatch(
                rf"(?:{_OPENING}|ro|roughopening)(\d*)の?(?:{spellings})(\d*)", name
            ):
                return part, unit, found[1] or found[2]
        if found := re.fullmatch(r"(sill|head)(?:height)?(\d*)", name):
            return "bottom" if found[1] == "sill" else "top", unit, found[2]
        kind = next((key for key, each in _KINDS.items() if re.fullmatch(each, name)), "")
        if role := kind or _as_an_end(name):
            return role, unit, ""
    return "", unit, ""


def columns_of(row: Row) -> list[WallColumn]:
    """A column for each heading."""
    meanings = list(map(_meaning, row))
    roles = [role for role, _, _ in meanings]
    renamed: dict[str, str] = {}
    for axis in "xy":
        # x0 and x1 are a start and an end, as x1 and x2 are.
        if f"zero_{axis}" in roles and f"end_{axis}" not in roles:
            renamed |= {f"zero_{axis}": f"start_{axis}", f"start_{axis}": f"end_{axis}"}
    # With nothing else to go by, X, Y, X, Y are the start and then the end.
    bare = [place for place, role in enumerate(roles) if role.startswith("bare")]
    is_in_turn = [roles[place] for place in bare] == ["bare_x", "bare_y"] * 2
    in_turn = dict(zip(bare, ENDS, strict=True)) if is_in_turn and "end_x" not in roles else {}
    columns = []
    has_windows = any(
        role in OPENING_PARTS and re.search("(?i)window|窓", heading)
        for heading, role in zip(row, roles, strict=True)
    )
    for place, (heading, (role, unit, opening)) in enumerate(zip(row, meanings, strict=True)):
        role = in_turn.get(place) or renamed.get(role, role)
        role = "" if role.startswith(("zero", "bare")) else role
        column = WallColumn(place, heading.strip(), role, unit, opening)
        if has_windows and column.is_of_a_door:
            column = replace(column, opening=f"door {opening or 1}")
        columns.append(column)
    return columns


def is_heading(row: Row) -> bool:
    """Whether a row names the ends of walls, or is the lower of two that do."""
    roles = [_meaning(cell)[0] for cell in row[:200] if not tidy(cell)[:1].isdigit()]
    ends = {role for role in roles if role.endswith(("_x", "_y")) and "bare" not in role}
    has_points = {"start", "end"} <= set(roles) and sum(map(bool, row)) > 2
    return len(ends) >= 2 or roles.count("bare_x") >= 2 or has_points


def has_bare_axes(row: Row) -> bool:
    """Whether a row has X twice, and leaves it to the row above to say which is which."""
    return [_meaning(cell)[0] for cell in row].count("bare_x") >= 2


def stacked(upper: Row, lower: Row) -> Row:
    """The headings of two rows, in which one such as "Start" spans the "X" and "Y" below it."""
    headings = []
    spanning = ""
    for place in range(max(len(upper), len(lower))):
        above, below = ("".join(row[place : place + 1]).strip() for row in (upper, lower))
        spanning = above or (spanning if below else "")
        together = f"{spanning} {below}".strip()
        is_whole = _meaning(below)[0] in _KINDS and below
        headings.append(below if is_whole else together)
    return headings


def refuse_misnamed(column: WallColumn, columns: list[WallColumn]) -> None:
    """Refuse a column that is not understood, if it seems meant to say something of the walls."""
    name = re.sub(r"[\W_]+", "_", _name_and_unit(column.heading)[0]).strip("_")
    roles = {each.role for each in columns}
    absent = [each for each in _PLAIN_NAMES if each.removeprefix("opening_") not in roles]
    if _HARMLESS.search(name) or re.fullmatch(r"(start|end)_?z", name):
        return
    is_beside_braces = "braces" in roles and re.search(_BRACE, name)
    if is_beside_braces or (roles & {*OPENING_PARTS} and re.fullmatch(_OPENING, name)):
        return  # Their sizes, or the marks of openings.
    if near := difflib.get_close_matches(name, absent, n=1, cutoff=0.8 if "_" in name else 0.6):
        is_slip = name[:1] == near[0][:1] and abs(len(name) - len(near[0])) <= 2
        if is_slip and sum(letter not in near[0] for letter in name) <= 3:
            raise InputError(f"the column '{column.heading}' is unknown. Did you mean '{near[0]}'?")
    if _MATTERS.search(name):
        raise InputError(
            f"the column '{column.heading}' is about openings or braces, and is not understood. "
            f"Name it one of {', '.join(_PLAIN_NAMES[5:6] + _PLAIN_NAMES[7:])}, or remove it."
        )


def bare_name(heading: str) -> str:
    """A heading in lower case, without its spaces, signs and units."""
    return re.sub(r"[\W_]", "", BRACKETED.sub("", _name_and_unit(heading)[0]))


def is_of_openings(heading: str) -> bool:
    """Whether a heading is of something that openings have, such as their area or their count."""
    name = re.sub(r"(?:in|out)door", "", _name_and_unit(heading)[0])
    is_named = re.search(rf"{_OPENING}|^(?:w ?[/&] ?d|d ?[/&] ?w)$", name)
    return bool(is_named) and not re.search(r"\bnet|less|excl|without|incl", name)


def may_size_an_opening(column: WallColumn) -> bool:
    """Whether a heading has a word such as width, offset or sill."""
    return bool(_OPENING_SIZE.search(_name_and_unit(column.heading)[0]))


def scope_of(note: str) -> str:
    """ "openings" if a title or a footnote speaks of them alone, "unclear" if it excepts
    something, and otherwise "all"."""
    text = tidy(note).casefold()
    rest, count = re.subn(rf"(?:\b(?:all|wall) )*(?:{_OPENING}|\bsills?\b)", "", text)
    if count and re.search(r"except|exclud|other than|\bbut\b|以外|除", rest):
        return "unclear"
    return (
        "openings"
        if count and not re.search(r"\b(?:wall|all\b|coord|ends)|座標|壁", rest)
        else "all"
    )


def refuse_odd_unit(column: WallColumn) -> None:
    """A length whose heading has some other unit is not to be taken as mm."""
    for bracket in BRACKETED.finditer(tidy(column.heading)):
        is_its_name = _meaning(BRACKETED.sub("", tidy(column.heading)))[0] != column.role
        if not (column.unit or bracket[1].isdecimal() or (is_its_name and not is_unit(bracket[1]))):
            raise InputError(
                f"'{bracket[1]}' in the column '{column.heading}' is no unit of length. Give mm, "
                "cm, m, in or ft."
            )
