"""One self-contained HTML page for a result."""

import base64
from collections.abc import Mapping
from pathlib import Path

import jinja2

from woodfem.analysis.result import Result

_TEMPLATES = jinja2.Environment(
    loader=jinja2.PackageLoader("woodfem.output"),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)


def _figures(result: Result) -> dict[str, str]:
    step = result.peak_step
    at_peak = result.curve.displacement[step]
    drift = f" (1/{result.height / abs(at_peak):.0f} rad)" if at_peak else ""
    figures = {
        "Peak force": f"{result.peak_force / 1000:.2f} kN",
        "Displacement at the peak": f"{at_peak:.1f} mm{drift}",
    }
    for name, values in result.curve.gauges.items():
        label = f"of which {name}" if " " not in name else f"{name.capitalize()} at the peak"
        figures[label] = f"{round(values[step], 1) + 0:.1f} mm"
    figures["Work done"] = f"{result.energy / 1e6:.3f} kJ"
    figures["Nails"] = str(result.details["nails"])
    for name, force in result.details["pretension"].items():
        asked, achieved = force["asked_N"] / 1000, force["achieved_N"] / 1000
        figures[f"Pretension of {name}"] = f"{achieved:.2f} kN ({asked:.2f} asked for)"
    return figures


def write_report(result: Result, pictures: Mapping[str, Path], path: Path) -> None:
    images = {
        caption: base64.b64encode(file.read_bytes()).decode() for caption, file in pictures.items()
    }
    page = _TEMPLATES.get_template("report.html").render(
        result=result, summary=result.summary(), figures=_figures(result), images=images
    )
    path.write_text(page, encoding="utf-8")
