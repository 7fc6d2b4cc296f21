"""The subcommand for ground motions."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import woodfem
from woodfem.cli.console import Json, Overwrite, ShownUnits, print_table, save_plot
from woodfem.core.errors import InputError, located
from woodfem.core.files import replacing

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from woodfem.loading.motions.motion import Motion
    from woodfem.output.units import Unit

_PERIODS = (0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.64, 0.8, 1.0, 1.5, 2.0, 3.0, 5.0)


def _matched(match: str, seed: int, duration: float) -> "Motion":
    from woodfem.loading.motions.channels import unit_size
    from woodfem.tabular.tables import NumberTable
    from woodfem.tabular.workbooks import read_cells

    if not Path(match).is_file():
        return woodfem.artificial_motion(match, seed=seed, duration=duration)
    with located(file=match):
        table = NumberTable(read_cells(Path(match)))
        periods, values = table.read(table.columns[:2]).values
        values = values * unit_size(table.columns[1].unit or "m/s2")
        points = list(zip(periods.tolist(), values.tolist(), strict=True))
        return woodfem.artificial_motion(points, seed=seed, duration=duration)


def _in_metres(value: str | None, unit: str, flag: str) -> float | None:
    from woodfem.core.units import convert, split_quantity

    with located(flag):
        if value is not None and not split_quantity(value)[1]:
            raise InputError('give its unit too, such as "0.3 g", "300 gal" or "50 cm/s".')
        return None if value is None else convert(value, unit) / 1000


def _second_scale(axes: "Axes", unit: "Unit") -> None:
    """Beside the scale in m/s², one in the unit that was asked for."""
    if (size := unit.size / 1000) != 1:
        scale = axes.secondary_yaxis("right", (lambda a: a / size, lambda a: a * size))  # type: ignore[operator]
        scale.set_ylabel(unit.name)


def motion(
    file: Annotated[
        Path | None, typer.Argument(help="A network's accelerogram, or a plain file.")
    ] = None,
    component: Annotated[
        str | None, typer.Option(help="As the file names it. By default, the first horizontal.")
    ] = None,
    unit: Annotated[str | None, typer.Option(help="For a plain file: g, gal or m/s2.")] = None,
    dt: Annotated[float | None, typer.Option(help="For a plain file: the step in seconds.")] = None,
    sheet: Annotated[str | None, typer.Option(help="The sheet of a workbook.")] = None,
    match: Annotated[
        str | None,
        typer.Option(help="Simulate a motion for level-1, level-2, or a table of period and m/s2."),
    ] = None,
    seed: Annotated[int, typer.Option(help="Of the simulated motion.")] = 1,
    duration: Annotated[float, typer.Option(help="Of the simulated motion, in seconds.")] = 60.0,
    scale: Annotated[float | None, typer.Option(help="A factor.")] = None,
    pga: Annotated[str | None, typer.Option(help="Scale to a peak such as '0.3 g'.")] = None,
    pgv: Annotated[str | None, typer.Option(help="Scale to a peak such as '50 cm/s'.")] = None,
    damping: Annotated[float, typer.Option(help="Of the response spectrum.")] = 0.05,
    out: Annotated[Path | None, typer.Option("--out", "-o", help="Write it as CSV.")] = None,
    plot: Annotated[Path | None, typer.Option(help="Draw it and its spectrum in this PNG.")] = None,
    units: ShownUnits = "si",
    as_json: Json = False,
    overwrite: Overwrite = False,
) -> None:
    """Read, scale or simulate a ground motion, and give its response spectrum."""
    from woodfem.output.units import unit_system

    shown = unit_system(units)
    if (file is None) == (match is None):
        raise InputError("give either a file or --match.")
    found = (
        _matched(match, seed, duration)
        if match
        else woodfem.read_motion(file or "", component=component, unit=unit, dt=dt, sheet=sheet)
    )
    found = found.scaled(
        scale, pga=_in_metres(pga, "mm/s^2", "--pga"), pgv=_in_metres(pgv, "mm/s", "--pgv")
    )
    spectrum = found.spectrum(_PERIODS, damping).tolist()
    if out:
        rows = (
            f"{index * found.dt:.6f},{value:.7g}\n"
            for index, value in enumerate(found.acceleration)
        )
        with replacing(out, overwrite) as temporary:
            label = "# Simulated by woodfem\n" * found.simulated
            temporary.write_text(
                f"{label}Time (s),Acceleration (m/s2)\n{''.join(rows)}", encoding="utf-8"
            )
    if plot:
        from woodfem.output.plots import earthquakes as plots

        save_plot(
            plot,
            overwrite,
            lambda axes: _second_scale(plots.plot_motion(found, axes), shown.acceleration),
            lambda axes: _second_scale(
                plots.plot_spectrum(found, damping, axes), shown.acceleration
            ),
        )
    figures = {
        "points": len(found.acceleration),
        "dt_s": found.dt,
        "pga_m_per_s2": found.pga,
        "pgv_m_per_s": found.pgv,
    }
    if as_json:
        more = {"name": found.name, "simulated": found.simulated, "notes": found.notes}
        print(
            json.dumps(
                figures | more | {"periods_s": _PERIODS, "spectrum_m_per_s2": spectrum}, indent=2
            )
        )
        return
    print("\n  ".join([found.name, *found.notes]))
    acceleration = shown.acceleration
    velocity = shown.velocity
    peaks = [1000 * found.pga / acceleration.size, 1000 * found.pgv / velocity.size]
    print_table(
        ["points", "step (s)", f"PGA ({acceleration.name})", f"PGV ({velocity.name})"],
        [[len(found.acceleration), found.dt, *peaks]],
    )
    print_table(
        ["period (s)", f"pseudo-acceleration ({acceleration.name}) at {100 * damping:g}%"],
        zip(_PERIODS, (1000 * each / acceleration.size for each in spectrum), strict=True),
    )
