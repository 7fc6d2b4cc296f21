"""Tables of walls as people and programs save them. Each gives the walls it was made from."""

import openpyxl
import pytest

import woodfem
from woodfem.structures.kinds import build

from support.buildings import BOX, building, rectangle, spring, storey
from support.in_process import FILES

ENDS = [(0, 0, 3640, 0), (3640, 0, 3640, 2730), (3640, 2730, 0, 2730), (0, 2730, 0, 0)]
ENDS += [(1820, 0, 1820, 1820)]
HEAD = "start_x,start_y,end_x,end_y,type"
OPENINGS = "opening_left,opening_right,opening_bottom,opening_top"
TWO = [((455, 1365), (900, 1900)), ((1820, 2730), (0, 2000))]


def rows(form="{},{},{},{},w", size=1, show="{:g}".format, ends=ENDS):
    lines = (form.format(*(show(v / size) for v in wall), n=n) for n, wall in enumerate(ends, 1))
    return "".join(f"{line}\n" for line in lines)


def from_file(path, types=("w",), storeys=1, **table):
    level = storey(rectangle(3640, 2730), walls={"file": str(path), **table})
    return building(BOX, wall_types=dict.fromkeys(types, spring(1e3)), storeys=[level] * storeys)


@pytest.fixture
def read(tmp_path):
    def from_text(text, encoding="utf-8", **keys):
        (tmp_path / "walls.csv").write_bytes(text.encode(encoding))
        return from_file(tmp_path / "walls.csv", **keys)

    return from_text


def ends_of(structure, number=1):
    return [(*wall.start, *wall.end) for wall in structure.storeys[number - 1].walls]


@pytest.mark.parametrize("path", sorted((FILES / "walls").iterdir()), ids=lambda path: path.stem)
def test_saved_tables_give_their_five_walls(path):
    assert ends_of(from_file(path, ["w", "耐力壁①", "耐力壁1"])) == ENDS


@pytest.mark.parametrize(
    "heading",
    [
        "Start X,Start Y,End X,End Y,Wall Type",
        "x0,y0,x1,y1,Type Name",
        "Xs,Ys,Xe,Ye,Layer",
        "Xi,Yi,Xj,Yj,Style",
        "From X [mm],From Y [mm],To X [mm],To Y [mm],Family and Type",
        "StartPoint.X,StartPoint.Y,EndPoint.X,EndPoint.Y,Construction",
        "P1.X,P1.Y,P2.X,P2.Y,type",
        "X (start),Y (start),X (end),Y (end),type",
        "始点Ｘ座標（ｍｍ）,始点Ｙ座標（ｍｍ）,終点Ｘ座標（ｍｍ）,終点Ｙ座標（ｍｍ）,壁の種類",
        "起点X,起点Y,终点X,终点Y,墙类型",
        "Anfang X,Anfang Y,Ende X,Ende Y,Wandtyp",
        "X,Y,X,Y,type",
        "X inicial,Y inicial,X final,Y final,Tipo",
        "# x1,y1,x2,y2,type",
        '"始点X\n(mm)","始点Y\n(mm)","終点X\n(mm)","終点Y\n(mm)",仕様',
        "Start,,End,,Type\nX,Y,X,Y,",
        "始点,,終点,,\nX,Y,X,Y,種類\n(mm),(mm),(mm),(mm),",
    ],
)
def test_other_headings(heading, read):
    assert ends_of(read(f"{heading}\n{rows()}")) == ENDS


def german(value):
    return f"{value:,.0f}".replace(",", ".")


@pytest.mark.parametrize(
    "text",
    [
        f"{HEAD}\nm,m,m,m,-\n{rows(size=1000)}",
        f"壁リスト,,,,単位：ｍ\n{HEAD}\n{rows(size=1000)}",
        f"{HEAD}\n{rows(size=10)}\n* All dimensions in centimetres\n",
        f"x1 (m),y1,x2,y2,type\n{rows(size=1000)}",
        f"x1_cm,y1_cm,x2_cm,y2_cm,type\n{rows(size=10)}",
        f"Storey height (m),2.73\n{HEAD}\n{rows()}Total length (m),,,,14.56\n",
        "Start X   Start Y   End X   End Y   Type\n" + rows("{}   {}   {}   {}   w"),
        f"{HEAD}\n{rows('{},{},{},{},Basic Wall: w')}\ntype,thickness,spacing\nw,9,150\n",
        f"{HEAD}\n{rows()}".replace(",", "，"),
        f"{HEAD},unit\n{rows('{},{},{},{},w,m', 1000)}",
        f"{HEAD}\n{rows('{} m,{} m,{} m,{} m,w', 1000)}",
        f"{HEAD}\n{rows('{}mm,{}mm,{}mm,{}mm,w')}",
        f"{HEAD}\n{rows('{} m,{} m,{} m,{} m,w', 1000)}".replace(",", ";").replace(".", ","),
        f"sep=;\n{HEAD}\n{rows(show=german)}".replace(",", ";"),
        HEAD + "\n" + rows('"{}","{}","{}","{}",w', show="{:,.0f}".format),
        f"{HEAD}\n{rows(show='{:.3f}'.format)}",
        f"{HEAD}\n{rows()}".replace(",", "\t"),
        f"{HEAD}\n{rows()}".replace(",", "   "),
        f",,{HEAD},,\n,,,,,,,,\n{rows(',,{},{},{},{},w,,')},,,,,,,,\n",
        "Start,End,Type\n" + rows('"({}, {}, 0)","({}, {}, 0)",w'),
        f"No,{HEAD}\n{rows('#{n},{},{},{},{},w')}",
        f"No,{HEAD}\n{rows('{n},{},{},{},{},w')}".replace("\n2,", "\n#BEZUG!,"),
        f"No,{HEAD}\n{rows('{n},{},{},{},{},w')}6,,,,,\n7,0,0,0,0,0\n合　計,9100,5460,9100,7280,\n",
        f"type,x1,y1,x2,y2\n{rows('w,{},{},{},{}')}Grand total: 5,,,,\nw,plywood on one face\n",
        f"{HEAD}\n{rows(ends=ENDS[:2])}Page 2\n{HEAD}\n{rows(ends=ENDS[2:])}※ 2階は別紙\n",
        f"{HEAD},note\n" + rows('{},{},{},{},w,"north,\nsee A-1"'),
        f"{HEAD},note\n{rows('{},{},{},{},w,north, see A-1')}",
        f"{HEAD}\n{rows(ends=ENDS[:1])}{rows('{},{},{},{},〃', ends=ENDS[1:])}",
        f"{HEAD},Type,Start Z,Height,Area (m2),Opening area\n{rows('{},{},{},{},outer,w,0,9,9,0')}",
        f"{HEAD},braces,{OPENINGS}\n{rows('{},{},{},{},w,なし,0,0,0,0')}",
        f"{HEAD},braces,{OPENINGS}\n{rows('{},{},{},{},w,—,－,n/a,–,none')}",
    ],
)
def test_other_forms(text, read):
    found = read(text)
    assert ends_of(found) == ENDS
    assert {(w.type, w.openings, w.braces) for w in found.storeys[0].walls} == {("w", (), None)}


def test_feet_and_inches(read):
    text = f"{HEAD}\n" + '0,0,"12\' - 0""",0,w\n12\',0,144","9\' - 6 1/2""",w\n'
    expected = [(0, 0, 3657.6, 0), (3657.6, 0, 3657.6, 2908.3)]
    assert ends_of(read(text)) == [pytest.approx(each) for each in expected]


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("cp932", "壁A"),
        ("cp932", "ﾀｲﾌﾟ①"),
        ("euc_jp", "耐力壁"),
        ("gbk", "剪力墙"),
        ("big5", "剪力牆"),
        ("cp949", "내력벽"),
        ("cp1252", "Außenwand 2½"),
        ("cp1251", "Стена"),
        ("cp1250", "Ściana"),
        ("mac_roman", "Mur extérieur"),
        ("utf-16", "Ｗ１"),
        ("utf-8", "#1"),
        ("utf-8", "2.0"),
    ],
)
def test_names_are_kept_exactly(encoding, name, read):
    text = "type,x1,y1,x2,y2\n" + rows(name + ",{},{},{},{}")
    found = read(text, encoding, types=("W1", name, "2"))
    assert [wall.type for wall in found.storeys[0].walls] == [name] * 5


@pytest.mark.parametrize(
    ("heading", "first"),
    [
        (OPENINGS, "455,1365,900,1900\n0,0,3640,0,w,1820,2730,0,2000"),
        (OPENINGS, "455,1365,900,1900\n,,,,,1820,2730,0,2000"),
        (OPENINGS, "455; 1820,1365; 2730,900; 0,1900; 2000"),
        (f"{OPENINGS},{OPENINGS}", "455,1365,900,1900,1820,2730,0,2000"),
        (
            f"{OPENINGS},{OPENINGS.replace('opening', 'opening2')}",
            "455,1365,900,1900,1820,2730,0,2000",
        ),
        (
            "開口1左,開口1幅,開口1下端,開口1高さ,開口2左,開口2幅,開口2下端,開口2高さ",
            "455,910,900,1000,1820,910,0,2000",
        ),
    ],
)
def test_several_openings_to_a_wall(heading, first, read):
    found = read(f"{HEAD},{heading}\n0,0,3640,0,w,{first}\n{rows(ends=ENDS[1:])}")
    assert ends_of(found) == ENDS
    openings = [[(each.x, each.y) for each in wall.openings] for wall in found.storeys[0].walls]
    assert openings == [TWO, [], [], [], []]


@pytest.mark.parametrize("sizes", ["0.9,1.9", "900,1900"])
def test_openings_without_a_unit_are_in_that_of_the_ends_or_plainly_in_mm(sizes, read):
    heading = "x1 (m),y1 (m),x2 (m),y2 (m),type,opening_bottom,opening_top"
    found = read(f"{heading}\n0,0,3.64,0,w,{sizes}\n")
    assert found.storeys[0].walls[0].openings[0].y == (900, 1900)


@pytest.mark.parametrize(
    "text",
    [
        *(
            f"{HEAD},{name}\n"
            + rows("{},{},{},{},w," + one)
            + rows("{},{},{},{},w," + two, ends=ENDS[:4])
            for name, one, two in [
                ("階", "１階", "二階"),
                ("Level", "Level 1", "L02"),
                ("Floor", "1st", "2nd floor"),
                ("Level", "Ground floor", "First floor"),
                ("Level", "Ground", "2nd floor"),
                ("Level", "Level 0", "Level 1"),
                ("Geschoss", "EG", "1. OG"),
                ("story", "1.0", "2FL"),
            ]
        ),
        f"階,{HEAD}\n1F{rows(',{},{},{},{},w')}2F{rows(',{},{},{},{},w', ends=ENDS[:4])}",
        f"{HEAD}\nFirst floor\n{rows(ends=ENDS[:4])}Ground floor\n{rows()}",
        f"{HEAD}\n1F\n{rows()}2F,,,,\n{rows(ends=ENDS[:4])}",
        f"1階 壁リスト\n{HEAD}\n{rows()}\n2階 壁リスト\n{HEAD}\n{rows(ends=ENDS[:4])}",
    ],
)
def test_storeys(text, read):
    found = read(text, storeys=2)
    assert (ends_of(found, 1), ends_of(found, 2)) == (ENDS, ENDS[:4])


def test_a_workbook_is_read_from_the_sheet_that_has_walls(tmp_path):
    book = openpyxl.Workbook()
    for row in [["Loads"], [1, 2], [3, 4], [5, 6]]:
        book.active.append(row)
    sheet = book.create_sheet("壁")
    sheet.append(["No", "始点", None, "終点", None, "種類"])
    sheet.append([None, "X", "Y", "X", "Y"])
    for number, wall in zip([1, 2, 3, 4, "#REF!"], ENDS, strict=True):
        sheet.append([number, *wall, 2.5])
    sheet.merge_cells("B1:C1")
    book.save(tmp_path / "plan.xlsx")
    assert ends_of(from_file(tmp_path / "plan.xlsx", ["2.5"])) == ENDS


def test_walls_of_a_storey_that_does_not_name_the_table_are_warned_of(tmp_path):
    path = tmp_path / "walls.csv"
    path.write_text(f"{HEAD},storey\n{rows('{},{},{},{},w,1')}0,0,3640,0,w,2")
    plan = rectangle(3640, 2730)
    storeys = [storey(plan, walls=str(path)), storey(plan, ["w"])]
    model, _ = build(building(wall_types={"w": spring(1e3)}, storeys=storeys))
    assert "lacks the walls on line 7 of" in model.warnings[0]
    assert "storeys[2].walls does not name that table" in model.warnings[0]


def test_every_row_and_column_that_is_left_out_is_told_of(read):
    text = f"{HEAD},Length\n{rows('{},{},{},{},w,9')}#910,0,910,1820,w,9\nTotal,,,,,45\n"
    model, _ = build(read(text).replace(p_delta=False))
    assert "The building lacks the walls on line 7 of" in model.warnings[0]
    said = " ".join(model.assumptions)
    assert "no wall is read from line 8" in said
    assert "these columns are not used: 'Length'" in said


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (f"{HEAD}\n{rows()}#REF!,0,910,910,w", "line 7.start_x: '#REF!' is a spreadsheet's error"),
        (f"{HEAD}\n{rows()}#REF!,#REF!,#REF!,#REF!,#REF!", "line 7.start_x: '#REF!' is a spread"),
        (f"{HEAD}\n{rows()}####,0,910,910,w", "line 7.start_x: '####' is a spreadsheet's error"),
        (f"{HEAD}\n{rows()}910,0,910,910,#N/A", "line 7.type: '#N/A' is a spreadsheet's error"),
        (f"{HEAD},opening_bottom,opening_top\n0,0,3640,0,w,#N/A,#N/A", "opening_bottom: '#N/A'"),
        (f"{HEAD}\n{rows()}910,0,910,910,", "line 7.type: this is empty"),
        (f"{HEAD}\n{rows()},,,,w", "line 7.start_x: this is empty"),
        (f"{HEAD}\n{rows()}910,-,910,910,w", "line 7.start_y: this has only '-'"),
        (f"{HEAD}\n{rows()}910,0,910,910,W", r"line 7.type: .*wall_types.W\]. Did you mean 'w'"),
        (f"Room,{HEAD}\nMax's room,0,0,910,0,v", "line 2.type: there is no"),
        (f"{HEAD}\n{rows()}910;0;910;910;w", "line 7: .* not under their headings"),
        (f"{HEAD}\n{rows()}0,0,3640,0,w", "line 7 has the same wall as line 2"),
        (f"910,0,910,910,w\n{HEAD}\n{rows()}", "line 1 has a wall above the headings"),
        ("type,x1,y1,x2,y2,note\nw,0,0,910,0,\nw,0,0,1,820,0,", "line 3: .* more cells"),
        (f"{HEAD}\n{rows(size=10)}", "span only 364 mm.* 'unit: cm'"),
        (f"{HEAD}\n{rows(size=1000)}", "span only 3.64 mm.* 'unit: m'"),
        (f"In m\n{HEAD}\n{rows()}Unit: mm", "name m and mm"),
        (f"x1 (P),y1,x2,y2,type\n{rows()}", "'P' in the column 'x1 .P.' is no unit of length"),
        (f"x1,y1,length,angle,type\n{rows()}", "no column end_x or end_y.* 'length', 'angle'"),
        (f"{HEAD},stroey\n{rows('{},{},{},{},w,1')}", "Did you mean 'storey'"),
        (f"{HEAD},Window centre\n{rows('{},{},{},{},w,900')}", "about openings or braces"),
        (
            f"{HEAD},opening_top\n{rows('{},{},{},{},w,900')}",
            "line 2.opening_bottom: this is empty",
        ),
        (f"{HEAD},storey\n{rows('{},{},{},{},w,Attic')}", "'Attic' is no storey"),
        (f"{HEAD},storey\n{rows('{},{},{},{},w,1')}0,9,9,910,w,", "line 7.storey: this is empty"),
        (f"{HEAD},Start Z\n{rows('{},{},{},{},w,{n}')}", "stand at several heights"),
        (f"{HEAD}\n{rows()}2F\n{rows()}", "line 2 has no storey, and later ones have"),
        (f"{HEAD}\n1F\n{rows()}Attic\n0,9,9,910,w", "line 8: 'Attic' is no storey"),
        (f"{HEAD},braces\n{rows('{},{},{},{},w,×')}", "braces: '×' is not known"),
    ],
)
def test_a_refusal_names_the_true_cause(text, words, read):
    with pytest.raises(woodfem.InputError, match=words):
        read(text)


def with_opening(headings, cells, *below):
    first, *others = rows().splitlines()
    return "\n".join([f"{HEAD},{headings}", f"{first},{cells}", *below, *others])


@pytest.mark.parametrize(
    "text",
    [
        with_opening("RO left,RO width,RO sill,RO height", "910,910,900,1100"),
        with_opening(OPENINGS, "91,182,90,200") + "\nOpenings in cm",
        with_opening(OPENINGS, "0.91,1.82,0.9,2") + "\nAll wall openings in m",
        with_opening(OPENINGS, "91,182,90,200") + "\nWalls in mm; windows in cm",
        with_opening(OPENINGS, "91,182,90,200") + "\n開口の単位はcm",
    ],
)
def test_openings_with_their_own_headings_or_unit(text, read):
    structure = read(text)
    assert ends_of(structure) == ENDS
    (opening,) = structure.storeys[0].walls[0].openings
    assert (opening.x, opening.y) == ((910, 1820), (900, 2000))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (with_opening("Offset,Width,Sill,Head", "910,910,900,2000"), "'Offset' seems to size"),
        (with_opening("Cut left,Cut width,Cut height", "910,910,900"), "'Cut left' seems to size"),
        (with_opening(OPENINGS, "455,910,0,900", ",,,,," + "#REF!," * 3), "line 3.*error"),
        (with_opening(OPENINGS, "45,91,0,90") + "\nUnit: m except openings", "leaves a unit open"),
        (f"{HEAD}\n{rows()}TBD,TBD,TBD,TBD,w", "line 7.*'TBD' is no length"),
        (f"{HEAD}\n{rows()}X2,Y1,X2,Y3,w", "line 7.*names a grid line"),
    ],
)
def test_what_may_be_a_wall_or_an_opening_is_not_passed_over(text, cause, read):
    with pytest.raises(woodfem.InputError, match=cause):
        read(text)


@pytest.mark.parametrize("heading", ["レベル", "Group"])
def test_a_column_of_storeys_under_any_heading(heading, read):
    lower = rows("1FL,{},{},{},{},w")
    upper = rows("2FL,{},{},{},{},w", ends=ENDS[:4])
    structure = read(f"{heading},{HEAD}\n{lower}{upper}", storeys=2)
    assert (ends_of(structure), ends_of(structure, 2)) == (ENDS, ENDS[:4])


def test_formulas_with_no_saved_value_matter_only_where_they_are_read(tmp_path):
    book = openpyxl.Workbook()
    book.active.append([*HEAD.split(","), "Length"])
    for ends in ENDS:
        book.active.append([*ends, "w", "=C2-A2"])
    book.active.append(["Total", None, None, None, None, "=SUM(F2:F6)"])
    book.save(tmp_path / "walls.xlsx")
    assert ends_of(from_file(tmp_path / "walls.xlsx")) == ENDS
    book.active.append(["=C2/2", "=B2", "=C2/2", "=D3", "=E2"])
    book.save(tmp_path / "walls.xlsx")
    with pytest.raises(woodfem.InputError, match=r"line 8.*never saved"):
        from_file(tmp_path / "walls.xlsx")


def on_two_storeys(heading, lower="1", upper="2"):
    below = rows(lower + ",{},{},{},{},w", ends=ENDS[:3])
    return f"{heading},{HEAD}\n{below}{rows(upper + ',{},{},{},{},w', ends=ENDS[3:])}"


@pytest.mark.parametrize(
    "column", [["Lvl"], ["Flr"], ["FL"], ["Nivel"], ["Home Story", "0. Ground Floor", "1. Story"]]
)
def test_short_and_numbered_names_of_storeys(column, read):
    found = read(on_two_storeys(*column), storeys=2)
    assert (ends_of(found, 1), ends_of(found, 2)) == (ENDS[:3], ENDS[3:])


def test_a_shared_table_with_an_unused_column_like_storeys_is_refused(read):
    assert ends_of(read(on_two_storeys("Kerros"))) == ENDS
    with pytest.raises(woodfem.InputError, match="'Kerros' looks like their storeys"):
        read(on_two_storeys("Kerros"), storeys=2)


@pytest.mark.parametrize("heading", ["Opening area (m2)", "Window count", "開口率"])
def test_openings_that_are_not_placed_are_refused(heading, read):
    with pytest.raises(woodfem.InputError, match="no column places them"):
        read(f"{HEAD},{heading}\n{rows('{},{},{},{},w,0.8')}")


def test_braces_under_another_heading(read):
    found = read(f"{HEAD},Diagonal\n{rows('{},{},{},{},w,crossed')}")
    assert {wall.braces for wall in found.storeys[0].walls} == {"crossed"}


def test_a_door_beside_a_window_begins_at_the_floor(read):
    door = "Door left,Door width,Door height"
    window = "Window left,Window width,Window sill,Window height"
    found = read(f"{HEAD},{door},{window}\n0,0,3640,0,w,300,800,2000,1820,910,900,1100\n")
    openings = [(*each.x, *each.y) for each in found.storeys[0].walls[0].openings]
    assert openings == [(300, 1100, 0, 2000), (1820, 2730, 900, 2000)]


def test_lengths_in_modules_are_refused(read):
    with pytest.raises(woodfem.InputError, match="Multiply them out into mm"):
        read(f"単位: P (1P=910mm)\n{HEAD}\n{rows(size=910)}")


def test_hidden_and_struck_rows_of_a_workbook_are_named(tmp_path):
    book = openpyxl.Workbook()
    for row in [HEAD.split(","), *([*ends, "w"] for ends in ENDS)]:
        book.active.append(row)
    book.active.row_dimensions[3].hidden = True
    for cell in book.active[6]:
        cell.font = openpyxl.styles.Font(strike=True)
    book.save(tmp_path / "walls.xlsx")
    found = from_file(tmp_path / "walls.xlsx")
    assert ends_of(found) == ENDS[:4]
    lacking, hidden = build(found)[0].warnings[:2]
    assert "lacks the walls on line 6" in lacking
    assert "has what stands on line 3" in hidden
