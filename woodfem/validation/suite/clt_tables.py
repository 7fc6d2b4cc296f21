"""The CLT formulas against the printed tables of the FY2014 trial design study."""

from collections.abc import Iterator

import numpy as np

from woodfem import design
from woodfem.validation.suite.cases import Case, printed_cases, table

SHEAR_FACTOR, SIDE_BEARING = "CLT shear factor Rs", "CLT side bearing, seven plies"
_LAYUPS = {"150": "S60-5-5", "210": "S60-7-7"}
_BOLT_MODES = {
    "P_yA_printed_kN": "timber crushes under the washer",
    "P_pull_printed_kN": "plies break in tension",
    "P_shear1_printed_kN": "glue lines shear below the washer",
    "P_shear2_printed_kN": "glue lines shear beside the washer",
}


def _layups() -> Iterator[Case]:
    for row in table("layup_in_plane"):
        found = design.Layup(name=row["layup"]).in_plane(
            "strong" if row["axis"] == "strong" else "weak"
        )
        values = {"E_printed_MPa": found.E, "R_printed": found.stress_factor}
        values |= {"Fc_MPa": found.compression_strength, "Ft_MPa": found.tension_strength}
        yield from printed_cases("CLT layups", name := f"{row['layup']} {row['axis']}", row, values)
        yield from printed_cases(SHEAR_FACTOR, name, row, {"Rs_printed": found.shear_factor})
    for row in table("layup_out_of_plane"):
        bent = design.Layup(name=row["layup"]).out_of_plane()
        values = {"EI_eff_printed_Nmm2": 1000 * bent.EI, "E_eff_printed_MPa": bent.E}
        values |= {"G_eff_printed_MPa": bent.G, "i_eff_printed_mm": bent.radius_of_gyration}
        yield from printed_cases("CLT layups", row["layup"], row, values)


def _bearing() -> Iterator[Case]:
    def cases(
        name: str,
        row: dict[str, str],
        stiffness: float,
        strength: float,
        group: str = "CLT bearing",
    ) -> list[Case]:
        values = {"K_printed_N_per_mm": stiffness, "Py_printed_kN": strength / 1000}
        return printed_cases(group, f"{row['source_table']} {name}", row, values)

    for row in table("wall_floor_embedment"):
        found = design.embedment(
            "Mx60-5-7", float(row["xp_mm"]), float(row["yp_mm"]), depth=float(row["Z0_mm"])
        )
        yield from cases(
            "{level} {xp_mm}x{yp_mm}".format(**row), row, found.stiffness, found.yield_force
        )
    for row in table("foundation_bearing"):
        found = design.edge_bearing(_LAYUPS[row["W_mm"]], float(row["B_mm"]))
        yield from cases(row["B_mm"], row, found.stiffness, found.yield_force)
    for row in table("wall_wall_bearing"):
        # As in a model, the level plies bear. The table for seven plies counts the upright ones.
        found = design.edge_bearing(_LAYUPS[row["W_mm"]], float(row["half_height_mm"]), "weak")
        group = "CLT bearing" if row["W_mm"] == "150" else SIDE_BEARING
        yield from cases(row["half_height_mm"], row, found.stiffness / 2, found.yield_force, group)


def _bolts() -> Iterator[Case]:
    for row in table("tension_bolts"):
        found = design.TensionBolt(
            layup=design.Layup(name=_LAYUPS[row["W_mm"]]),
            axis="weak" if "wall side" in row["location"] else "strong",
            position="roof" if "roof" in row["location"] else "foundation",
            roof=design.Layup(name="Mx60-5-7"),
            count=int(row["bolt_count"]),
            length=float(row["bolt_length_mm"]),
            diameter=float(row["shank_d_mm"]),
            hole=float(row["hole_D_mm"]),
            washer=(float(row["washer_lw_mm"]), float(row["washer_ww_mm"])),
            edge=float(row["edge_le_mm"]),
            end=float(row["end_ls_mm"]),
        ).capacity()
        values = {
            "K_P_printed_N_per_mm": found.stiffness,
            "P_y_printed_kN": found.yield_force / 1000,
        }
        values |= {"P_max_printed_kN": found.strength / 1000}
        values |= {column: found.modes[mode] / 1000 for column, mode in _BOLT_MODES.items()}
        yield from printed_cases(
            "CLT bolts", "{source_table} {location}".format(**row), row, values
        )
    bolt = design.TensionBolt(
        diameter=14.54, count=2, length=300, hole=20, washer=(100, 210), edge=125, end=300
    )
    joint = design.LintelJoint(bolt=bolt, lever=575, layup=design.Layup(name="S60-7-7")).capacity()
    # The yield moment is printed as 58; its rotation has the extra digit.
    printed = {"K_theta_kNm_per_rad": "13254", "theta_y_rad": "0.00435"}
    values = dict(
        zip(printed, (joint.stiffness / 1e6, joint.yield_force / joint.stiffness), strict=True)
    )
    yield from printed_cases("CLT bolts", "2.5.6-29 lintel joint", printed, values)


def _brackets() -> Iterator[Case]:
    for row in table("bracket_groups"):
        found = design.Bracket(
            shape="L" if row["bracket"] == "L" else "U", screws=int(row["screws"])
        ).capacity()
        values = {
            "K0_printed_kN_per_mm": found.stiffness / 1000,
            "P1_printed_kN": found.yield_force / 1000,
        }
        yield from printed_cases(
            "CLT brackets",
            "{source_table} {panel_t_mm} {bracket}{screws}".format(**row),
            row,
            values,
        )


def _floors() -> Iterator[Case]:
    for row in table("effective_width"):
        width = 0.0
        for side in (each for each in ("south", "north") if row[f"{each}_W_mm"]):
            a, b, c, across = (float(row[f"{side}_{name}_mm"]) for name in "abcW")
            width += design.effective_width(
                [across], a=a, b=b, c=c if row[f"{side}_walls_on_panel"] == "2" else None
            )
        name = "{source_table} column {table_column}".format(**row)
        yield from printed_cases("CLT floors and loads", name, row, {"Beq_printed_mm": width})
    for source in ("2.5.4-2", "2.5.4-3"):
        rows = [row for row in table("ai_distribution") if row["source_table"] == source][::-1]
        weights = [float(row["W_kN"]) for row in rows]
        carried = np.cumsum(weights[::-1])[::-1]
        for row, factor, weight in zip(
            rows, design.ai_distribution(weights, 0.435), carried, strict=True
        ):
            values = {"Ai_printed": factor, "Q_printed_kN": 0.2 * factor * weight}
            yield from printed_cases(
                "CLT floors and loads", f"{source} storey {row['storey']}", row, values
            )


def _sections() -> Iterator[Case]:
    for row in table("gable_equivalent_section"):
        section = design.equivalent_section(
            force=1e5,
            sway=float(row["delta_all_mm"]),
            rotation=float(row["delta_z_printed_mm"]) / 13_000,
            height=float(row["H_mm"]),
            E=float(row["E_MPa"]),
            G=500,
            slip_stiffness=1000 * float(row["Ks_printed_kN_per_mm"]),
        )
        values = dict(zip(("I_eq_printed_mm4", "A_eq_printed_mm2"), section, strict=True))
        yield from printed_cases(
            "CLT gable sections",
            "2.5.12-2 model {model} storeys {storeys}".format(**row),
            row,
            values,
        )


def cases() -> list[Case]:
    found = [*_layups(), *_bearing(), *_bolts(), *_brackets(), *_floors(), *_sections()]
    return sorted(found, key=lambda case: case.group in (SHEAR_FACTOR, SIDE_BEARING))
