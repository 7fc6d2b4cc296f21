"""The tables of the house model, of storey summation and of the comparison with an analysis."""

from woodfem.output.reports.house.words import (
    Row,
    Words,
    angle,
    fixed,
    kilo,
    load,
    point,
    span,
    wall_number,
)
from woodfem.output.tables.table import Cell, Table

# Posts that neither method pulls harder than this, in N, are not listed.
_SLIGHT = 500.0


def _pair(values: list[float], digits: int = 2) -> str:
    return " / ".join(dict.fromkeys(fixed(value, digits) for value in values))


def walls(report: Row, words: Words) -> Table:
    rows = [
        [
            str(row["storey"]),
            row["direction"],
            wall_number(row),
            point(row["ends"][0]),
            words(row["kind"]),
            kilo(row["strength_N"]),
            angle(row["yield_drift_rad"]),
            angle(row["ultimate_drift_rad"]),
            _pair(row["uplift_share"]),
            _pair(row["beam_share"]),
            " / ".join(dict.fromkeys(map(angle, row["added_drift_rad"]))),
        ]
        for row in report["house_model"]["walls"]
    ]
    return words.table("model walls", rows)


def lines(report: Row, words: Words) -> Table:
    rows = [
        [
            str(row["storey"]),
            load(row),
            kilo(line["at_mm"], 3),
            kilo(line["stiffness_N_per_rad"], 0),
            f"{fixed(row['strength_N'] / sum(each['weight_N'] for each in row['lines']), 3)} × "
            f"{kilo(line['weight_N'])} − {kilo(line['strength_N'])} = {kilo(line['shed_N'])}",
            fixed(line["drift_ratio"]),
        ]
        for row in report["house_model"]["storeys"]
        for line in row["lines"]
    ]
    return words.table("model lines", rows)


def storeys(report: Row, words: Words) -> Table:
    rows = [
        [
            str(row["storey"]),
            load(row),
            *(kilo(row[key]) for key in ("unreduced_N", "strength_N", "peak_N")),
            fixed(row["coefficient"]),
            fixed(1000 * row["twist_rad"]),
            fixed(row["cross_wall_demand"]),
            fixed(row["floor_demand"]),
        ]
        for row in report["house_model"]["storeys"]
    ]
    return words.table("model storeys", rows)


def performance(report: Row, words: Words) -> Table:
    rows: list[list[Cell]] = [
        [
            load(row),
            *(
                ", ".join(map(angle, drifts)) if drifts else words("spent")
                for drifts in row["peak_drifts_rad"].values()
            ),
            angle(row["worst_line_drift_rad"]),
            words.verdict(row["verdict"]),
        ]
        for row in report["house_model"]["performance"]
    ]
    return words.table("performance", rows, ground=report["site"]["ground_type"])


def summation(report: Row, words: Words) -> Table:
    def less_p_delta(row: Row, part: int) -> str:
        walls, net = (kilo(row[f"{key}_at_1/{part}_N"]) for key in ("walls", "shear"))
        return f"{walls} − {kilo(row['weight_N'])}/{part} = {net}"

    rows = []
    for row in report["summation"]:
        is_spent = row["storey"] == 1 and row["peak_drift_rad"] is None
        zone = words(row["zone"]) + f" {span(row['span_mm'])}" * (row["zone"] != "whole")
        shears = less_p_delta(row, 90), kilo(row["required_at_1/90_N"]), less_p_delta(row, 20)
        drift = words("spent") if is_spent else angle(row["peak_drift_rad"])
        rows.append(
            [str(row["storey"]), load(row), zone, *shears, drift, words.verdict(row["verdict"])]
        )
    return words.table("summation", rows)


def _ratio(analysed: float | None, by_hand: float | None) -> str:
    return fixed(analysed / by_hand if analysed is not None and by_hand else None)


def compared_storeys(comparison: Row, words: Words) -> Table:
    rows = []
    is_pushed = comparison["analysis"] == "pushover"
    for row in comparison["storeys"]:
        by_hand = row["drift_rad"]
        analysed = row["analysed_drift_rad"]
        is_like = row["is_like_motion"]
        rows.append(
            [
                str(row["storey"]),
                load(row),
                kilo(row["strength_N"]),
                "≥ " * (not row["is_strength"]) + kilo(row["analysed_shear_N"]),
                _ratio(row["analysed_shear_N"] if row["is_strength"] else None, row["strength_N"]),
                angle(by_hand) if by_hand or row["strength_N"] is None else words("spent"),
                words("not met")
                if is_pushed and not analysed
                else angle(analysed) + "†" * (not is_like),
                _ratio(analysed if is_like else None, by_hand),
            ]
        )
    return words.table("compared storeys", rows, result=comparison["result"])


def compared_posts(comparison: Row, words: Words) -> Table:
    rows: list[list[Cell]] = [
        [
            str(row["storey"]),
            point(row["at"]),
            fixed(row["n_value"]),
            kilo(row["tension_N"]),
            kilo(row["analysed_at_allowable_N"]),
            kilo(row["analysed_peak_N"]),
            _ratio(row["analysed_peak_N"], row["tension_N"]),
        ]
        for row in comparison["posts"]
        if max(row["tension_N"], row["analysed_peak_N"]) > _SLIGHT
    ]
    return words.table("compared posts", rows, result=comparison["result"])
