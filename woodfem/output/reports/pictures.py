"""Chooses and writes the pictures and the page that suit a result."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

from matplotlib.axes import Axes

from woodfem.analysis.details.checks import DesignSummary
from woodfem.analysis.result import (
    Fields,
    ModalResult,
    Result,
    StaticResult,
    TransientResult,
    details_of,
)
from woodfem.codes.rating import Evaluation
from woodfem.codes.registry import RATINGS
from woodfem.core.errors import InputError
from woodfem.curves.record import Record
from woodfem.evaluation.comparison import Comparison
from woodfem.evaluation.rating import evaluate, is_ratable
from woodfem.output import style
from woodfem.output.plots import earthquakes, plans, records, structures
from woodfem.output.plots.designs import plot_designs
from woodfem.output.reports import report
from woodfem.output.scene.plans import damage_of
from woodfem.output.scene.scene import Scene, scene_of
from woodfem.output.units import Units, unit_system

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
        structures.plot_deformed(result, axes, units=units)

    shown = unit_system(units)
    if found := damage_of(result, fields):
        draw = partial(plans.draw_damage, result, scene.plans, found, units=shown)
        yield "damage", "Damage, storey by storey", draw
    yield "model", "As modelled", partial(plans.draw_building, scene, result.name, units=shown)
    yield "deformed", "Deformed", deformed


def _in_units(record: Record, units: Units) -> Record:
    return replace(
        record,
        x=record.x / units.length.size,
        x_unit=units.length.name,
        force=record.force / units.force.size,
        force_unit=units.force.name,
    )


def _pictures(
    result: Result,
    scene: Scene | None,
    comparison: Comparison | None,
    evaluations: list[Evaluation],
    units: str,
) -> Iterator[Picture]:
    details = details_of(result)
    shown = unit_system(units)
    if result.fields and scene:
        yield from _in_space(result, result.fields, scene, units)
    elif result.fields:
        draw = partial(structures.draw_model, result.fields, result.name, units=units)
        yield "model", "As modelled", draw
        yield "deformed", "Deformed", partial(structures.plot_deformed, result, units=units)
    if isinstance(result, ModalResult):
        return
    yield "curve", "Force against displacement", partial(structures.plot_curve, result, units=units)
    designs = [each for each in details.code_designs.values() if isinstance(each, DesignSummary)]
    if designs and isinstance(result, StaticResult):
        yield "design", "Beside the code", partial(plot_designs, result, designs, shown)
    if comparison:
        yield "overlay", "Over the record", partial(records.plot_overlay, comparison, units=units)
    if evaluations:
        rating = evaluate(_in_units(evaluations[0].record, shown), dead_band=0.0)
        yield "rating", "The Japanese rating", partial(records.plot_evaluation, rating)
    if isinstance(result, TransientResult) and details.response:
        yield "drift", "Drift against time", partial(earthquakes.plot_drift_history, result, shown)
        yield "energy", "Where the energy went", partial(earthquakes.plot_energy, result, shown)
    elif isinstance(result, StaticResult) and len(details.storey_heights_mm) > 1:
        yield "storeys", "Each storey", partial(structures.plot_storeys, result, shown)


def write_pictures_and_report(
    result: Result, comparison: Comparison | None, folder: Path, units: str
) -> None:
    evaluations = _evaluations(result)
    files = {}
    fields = result.fields
    scene = scene_of(result, fields) if fields and fields.dimension == 3 else None
    for name, caption, draw in _pictures(result, scene, comparison, evaluations, units):
        axes = style.off_screen()
        files[caption] = folder / f"{name}.png"
        draw(axes)
        style.save_png(axes, files[caption])
    report.write_report(
        result, scene, files, evaluations, unit_system(units), folder / "report.html"
    )
