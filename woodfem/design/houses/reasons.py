"""Why a house does not pass, in words."""

from collections.abc import Iterator

from woodfem.codes.verdicts import FAIL, NOT_COVERED
from woodfem.design.houses.notes import Row, listed, note


def _places(rows: list[Row]) -> str:
    return listed("{}F ({:.0f}, {:.0f})".format(row["storey"], *row["at"]) for row in rows)


def _of_walls(row: Row) -> Iterator[Row]:
    where = {"storey": row["storey"], "direction": row["direction"]}
    verdicts = row["verdicts"]
    for load in ("earthquake", "wind"):
        if verdicts[load] == FAIL:
            lengths = {"provided": row["provided_m"], "required": row[f"required_{load}_m"]}
            yield note(f"short in {load}", **where, **lengths)
    if verdicts["balance"] == FAIL:
        eccentricity = "∞" if row["eccentricity"] is None else f"{row['eccentricity']:.2f}"
        ratio = min(row["wall_ratio"], row["uncapped_wall_ratio"])
        yield note("unbalanced", **where, ratio=ratio, eccentricity=eccentricity)


def failures(report: Row) -> Iterator[Row]:
    """A sentence for each statutory check that is not met."""
    for row in report["storeys"]:
        yield from _of_walls(row)
    if weak := [row for row in report["posts"] if row["verdict"] == FAIL]:
        ends = [
            (row["required_N"], row[end]["rating_N"])
            for row in weak
            for end in ("foot", "head")
            if row[end]["verdict"] == FAIL
        ]
        needed, rating = max(ends, key=lambda pair: pair[0] - pair[1])
        forces = {"needed": needed / 1000, "rating": rating / 1000}
        yield note("weak joints", count=len(weak), posts=_places(weak), **forces)
    if thin := [row for row in report["post_sizes"] if row["verdict"] == FAIL]:
        first = max(thin, key=lambda row: row["least_side_mm"] - row["side_mm"])
        sides = {"side": first["side_mm"], "least": first["least_side_mm"]}
        yield note("thin posts", count=len(thin), posts=_places(thin), **sides)


def withheld(report: Row) -> Iterator[Row]:
    """A sentence for each statutory check that has no verdict, in a house that the rules cover."""
    for check in ("earthquake", "wind", "balance"):
        rows = [row for row in report["storeys"] if row["verdicts"][check] == NOT_COVERED]
        if rows:
            where = listed(f"{row['storey']}F {row['direction']}" for row in rows)
            yield note(f"open {check}", where=where)
    if sizes := [row for row in report["post_sizes"] if row["verdict"] == NOT_COVERED]:
        yield note("open sizes", count=len(sizes), posts=_places(sizes))
    undecided = [row for row in report["posts"] if row["verdict"] == NOT_COVERED]
    unrated = [row for row in undecided if None in (row[e]["rating_N"] for e in ("foot", "head"))]
    if unrated:
        yield note("unrated joints", count=len(unrated), posts=_places(unrated))
    if unknown := [row for row in undecided if not row["is_n_known"]]:
        yield note("open joints", count=len(unknown), posts=_places(unknown))


def advisory_failures(report: Row) -> Iterator[Row]:
    """Likewise for the two methods that are not statutory."""
    tables = {"house model": report["house_model"]["performance"], "summation": report["summation"]}
    for name, rows in tables.items():
        failed = [row for row in rows if row["verdict"] == FAIL]
        if loads := [f"{'+' if row['sense'] > 0 else '−'}{row['direction']}" for row in failed]:
            yield note(f"{name} fails", loads=listed(loads))
