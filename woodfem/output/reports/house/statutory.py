"""The tables of the load take-down and of the statutory checks."""

from collections import defaultdict

from woodfem.codes.verdicts import PASS
from woodfem.output.reports.house.words import (
    Row,
    Words,
    fixed,
    kilo,
    point,
    span,
    wall_number,
)
from woodfem.output.tables.table import Cell, Table, Verdict


def _place(row: Row) -> list[Cell]:
    return [str(row["storey"]), row["direction"]]


def _marked(text: str, verdict: str) -> Cell:
    """A figure that keeps its check from passing stands out."""
    return text if verdict == PASS else Verdict(verdict, text)


def _of_balance(row: Row, rule: str) -> str:
    """A rule that is not met does not matter while the other is."""
    return str(PASS if row["verdicts"]["balance"] == PASS else row["verdicts"][rule])


def verdicts(report: Row, words: Words) -> Table:
    rows: list[list[Cell]] = [[words(k), words.verdict(v)] for k, v in report["verdicts"].items()]
    return words.table("verdicts", rows)


def overview(report: Row, words: Words) -> Table:
    rows = [
        [
            *_place(row),
            kilo(row["weight_N"]),
            fixed(row["provided_m"]),
            _marked(fixed(row["required_earthquake_m"]), row["verdicts"]["earthquake"]),
            _marked(fixed(row["required_wind_m"]), row["verdicts"]["wind"]),
            _marked(fixed(row["wall_ratio"]), _of_balance(row, "quarter_division")),
            _marked(fixed(row["eccentricity"], 3), _of_balance(row, "eccentricity")),
            words.verdict(row["verdict"]),
        ]
        for row in report["storeys"]
    ]
    return words.table("overview", rows)


def levels(report: Row, words: Words) -> Table:
    rows = []
    total = report["levels"][0]["weight_N"]
    for row in report["levels"]:
        parts = " + ".join(kilo(row[f"{k}_N"]) for k in ("floors", "walls_below", "walls_above"))
        share = fixed(row["weight_N"] / total if total else 1.0, 3)
        period = report["site"]["T_s"]
        ai = f"1 + (1/√{share} − {share}) × {fixed(2 * period / (1 + 3 * period), 3)}"
        rows.append(
            [
                str(row["storey"]),
                fixed(row["floor_area_m2"]),
                f"{parts} = {kilo(row['level_weight_N'])}",
                kilo(row["weight_N"]),
                f"{ai} = {fixed(row['Ai'], 3)}",
            ]
        )
    return words.table("levels", rows)


def lines(report: Row, words: Words) -> Table:
    rows = [
        [str(row["storey"]), words(row["direction"]), kilo(row["at_mm"], 3), kilo(row["load_N"])]
        for row in report["lines"]
    ]
    return words.table("lines", rows)


def piers(report: Row, words: Words) -> Table:
    rows = []
    for row in sorted(report["piers"], key=lambda row: (row["storey"], row["direction"])):
        actual = row["sheets"] + row["braces"]
        length = row["length_mm"]
        parts = f"{fixed(row['sheets'])} + {fixed(row['braces'])} = {fixed(actual)}"
        parts += f" → {fixed(row['multiplier'])}" * (actual > row["multiplier"])
        parts += "" if row["is_known"] else " + ?"
        product = f"{fixed(row['multiplier'])} × {kilo(length, 3)}"
        product += f" = {kilo(row['multiplier'] * length, 2)}"
        where = " – ".join(map(point, row["ends"]))
        rows.append([*_place(row), wall_number(row), row["type"], where, parts, product])
    return words.table("piers", rows)


def quantities(report: Row, words: Words) -> list[Table]:
    site = report["site"]
    earthquake = []
    wind = []
    for row in report["storeys"]:
        start = [*_place(row), fixed(row["provided_m"])]
        checks = row["verdicts"]
        shear = f"{fixed(row['Ai'], 3)} × {site['shear_coefficient']:g} × {kilo(row['weight_N'])}"
        required = f"{shear} / 1.96 = {fixed(row['required_earthquake_m'])}"
        lw = fixed(row["Lw_cm_per_m2"], 1)
        earthquake.append([*start, required, lw, words.verdict(checks["earthquake"])])
        required = f"{fixed(site['wind'] / 100)} × {fixed(row['wind_area_m2'])}"
        required += f" = {fixed(row['required_wind_m'])}"
        wind.append([*start, required, words.verdict(checks["wind"])])
    return [words.table("earthquake", earthquake), words.table("wind", wind)]


def quarters(report: Row, words: Words) -> Table:
    rows = []
    for row in report["storeys"]:
        low, high = sorted(each["sufficiency"] for each in row["quarters"])
        ratio = f"{fixed(low)} / {fixed(high)} = {fixed(row['wall_ratio'])}"
        if fixed(row["uncapped_wall_ratio"]) != fixed(row["wall_ratio"]):
            ratio += f" ({fixed(row['uncapped_wall_ratio'])})"
        ends: list[list[Cell]] = [
            ["", ""],
            [ratio, words.verdict(row["verdicts"]["quarter_division"])],
        ]
        for each, end in zip(row["quarters"], ends, strict=True):
            required = f"{fixed(each['area_m2'])} × {fixed(each['Lw_cm_per_m2'] / 100, 3)}"
            required += f"{'*' * each['as_one_storey']} = {fixed(each['required_m'])}"
            numbers = fixed(each["provided_m"]), required, fixed(each["sufficiency"])
            rows.append([*_place(row), span(each["span_mm"]), *numbers, *end])
    return words.table("quarters", rows)


def eccentricities(report: Row, words: Words) -> Table:
    rows = []
    for row in report["storeys"]:
        keys = "centre_of_mass_mm", "centre_of_stiffness_mm", "elastic_radius_mm"
        mass, stiffness, radius = (kilo(row[key], 3) for key in keys)
        ratio = f"|{mass} − {stiffness}| / {radius} = {fixed(row['eccentricity'], 3)}"
        ratio = words("no radius") if row["eccentricity"] is None else ratio
        rows.append([*_place(row), ratio, words.verdict(row["verdicts"]["eccentricity"])])
    return words.table("eccentricity", rows)


def _signed(value: float) -> str:
    return f" {'−' if value < 0 else '+'} {abs(value):.3g}" if value else ""


def _n_formula(term: Row) -> str:
    difference = "|{:.3g} − {:.3g}|".format(*term["sides"])
    if term["correction"]:
        difference = f"({difference}{_signed(term['correction'])})"
    height = f" × {term['height_factor']:.3g}" * (term["height_factor"] != 1)
    rest = f"{_signed(term['above'])} − {term['L']:.2g} = {fixed(term['N'])}"
    return f"{term['direction']}: {difference} × {term['B']:g}{height}{rest}"


def _hardware(end: Row, words: Words) -> Cell:
    rating = "?" if end["rating_N"] is None else kilo(end["rating_N"])
    text = f"{end['hardware']} {rating}" if end["hardware"] else words("none")
    return _marked(text, end["verdict"])


def class_name(row: Row, words: Words) -> str:
    return words(f"class {row['class']}") if row["class"] else "> " + words("class nu")


def posts(report: Row, words: Words) -> Table:
    rows: list[list[Cell]] = [
        [
            str(row["storey"]),
            point(row["at"]),
            kilo(row["load_N"]),
            _n_formula(max(row["terms"], key=lambda term: term["N"]))
            + ("" if row["is_n_known"] else " ?"),
            f"{class_name(row, words)} {kilo(row['required_N'])}",
            _hardware(row["foot"], words),
            _hardware(row["head"], words),
            words.verdict(row["verdict"]),
        ]
        for row in report["posts"]
    ]
    return words.table("posts", rows)


def post_sizes(report: Row, words: Words) -> Table:
    alike = defaultdict(list)
    for row in report["post_sizes"]:
        alike[row["storey"], row["side_mm"], row["least_side_mm"]].append(row)
    rows: list[list[Cell]] = []
    for (storey, side, least), own in sorted(alike.items()):
        first = own[0]
        rows.append(
            [
                str(storey),
                str(len(own)),
                point(first["at"]),
                fixed(first["length_mm"], 0),
                kilo(max(row["load_N"] for row in own)),
                fixed(first["slenderness"], 0),
                str(least),
                _marked(f"{side:g}", first["verdict"]),
                words.verdict(first["verdict"]),
            ]
        )
    return words.table("post sizes", rows)
