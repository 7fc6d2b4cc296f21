"""Chooses and writes the pictures and the page that suit a result."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

from matplotlib.axes import Axes

from woodfem.analysis.result import Fields, ModalResult, Result, StaticResult, TransientResult
from woodfem.codes.rating import Evaluation
from woodfem.codes.registry import RATINGS
from woodfem.core.errors import InputError
from woodfem.evaluation.comparison import Comparison
from woodfem.evaluation.rating import evaluate, is_ratable
from woodfem.output import style
from woodfem.output.plots import buildings as building_plots
from woodfem.output.plots import earthquakes as earthquake_plots
from woodfem.output.plots import records as record_plots
from woodfem.output.plots import structures as plots
from woodfem.output.plots.designs import plot_designs
from woodfem.output.reports import report
from woodfem.output.scene.plans import damage_of
from woodfem.output.scene.scene import Scene
from woodfem.output.units import unit_system

Picture = tuple[str, str, Callable[[Axes], object]]


def _evaluations(result: Result) -> list[Evaluation]:
    methods = list(RATINGS) if is_ratable(result) else []
    try:
        return [evaluate(result, method, dead_band=0.0) for method in methods]
    except InputError:
        return []  # It stopped before there was a curve.


def _in_space(result: Result, fields: Fields, scene: Scene, units: str) -> Iterator[Picture]:
    def deformed(axes: Axes) -> None:
        style.resize(axes, 10, 7.5)
        plots.plot_deformed(result, axes, units=units)

    unit = unit_system(units).length
    if found := damage_of(result, fields):
        draw = partial(building_plots.draw_damage, result, scene.plans, found, unit=unit)
        yield "damage", "Damage, storey by storey", draw
    yield (
        "model",
        "As modelled",
        partial(building_plots.draw_building, scene, result.name, unit=unit),
    )
    yield "deformed", "Deformed", deformed


def _pictures(
    result: Result,
    scene: Scene | None,
    comparison: Comparison | None,
    evaluations: list[Evaluation],
    units: str,
) -> Iterator[Picture]:
    if result.fields and scene:
        yield from _in_space(result, result.fields, scene, units)
    elif result.fields:
        yield (
            "model",
            "As modelled",
            partial(plots.draw_model, result.fields, result.name, units=units),
        )
        yield "deformed", "Deformed", partial(plots.plot_deformed, result, units=units)
    if isinstance(result, ModalResult):
        return
    yield "curve", "Force against displacement", partial(plots.plot_curve, result, units=units)
    designs = [each for each in result.details.get("code_designs", {}).values() if "steps" in each]
    if designs and isinstance(result, StaticResult):
        yield (
            "design",
            "Beside the code",
            partial(plot_designs, result, designs, unit_system(units)),
        )
    if comparison:
        yield (
            "overlay",
            "Over the record",
            partial(record_plots.plot_overlay, comparison, units=units),
        )
    for evaluation in evaluations[:1]:
        shown, record = unit_system(units), evaluation.record
        scaled = {"x": record.x / shown.length.size, "force": record.force / shown.force.size}
        record = replace(
            record,
            x_unit=shown.length.name,
            force_unit=shown.force.name,
            x=scaled["x"],
            force=scaled["force"],
        )
        yield (
            "rating",
            "The Japanese rating",
            partial(record_plots.plot_evaluation, evaluate(record, dead_band=0.0)),
        )
    if isinstance(result, TransientResult) and result.response:
        yield "drift", "Drift against time", partial(earthquake_plots.plot_drift_history, result)
        yield (
            "energy",
            "Where the energy went",
            partial(earthquake_plots.plot_energy, result, unit_system(units)),
        )
    elif isinstance(result, StaticResult) and len(result.details["storey_heights_mm"]) > 1:
        yield "storeys", "Each storey", partial(plots.plot_storeys, result, unit_system(units))


def write_pictures_and_report(
    result: Result, comparison: Comparison | None, folder: Path, units: str
) -> None:
    evaluations, files = _evaluations(result), {}
    fields = result.fields
    scene = Scene(fields, result.details) if fields and fields.dimension == 3 else None
    for name, caption, draw in _pictures(result, scene, comparison, evaluations, units):
        axes, files[caption] = style.off_screen(), folder / f"{name}.png"
        draw(axes)
        style.save_png(axes, files[caption])
    report.write_report(
        result, scene, files, evaluations, unit_system(units), folder / "report.html"
    )
