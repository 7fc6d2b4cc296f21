"""A wall that cannot be built, as far as it could be laid out, with its faults numbered."""

from matplotlib.axes import Axes
from matplotlib.patches import Rectangle as Patch

from woodfem.meshing.region import Rectangle
from woodfem.output import style
from woodfem.parts.framing.faults import Elevation

# A fault at a line or a point is ringed at this distance, in mm.
_MARGIN = 40.0


def _add(axes: Axes, box: Rectangle, **looks: object) -> None:
    size = box.right - box.left, box.top - box.bottom
    axes.add_patch(Patch((box.left, box.bottom), *size, **looks))  # type: ignore[arg-type]


def draw_faults(elevation: Elevation, first: int, axes: Axes) -> Axes:
    """Its faults are numbered from `first`, as in the message."""
    _add(axes, Rectangle(0.0, elevation.length, 0.0, elevation.height), fill=False, color="0.6")
    for member in elevation.members:
        line = member.line
        across = line.at - member.width / 2, line.at + member.width / 2
        along = line.start, line.end
        box = Rectangle(*across, *along) if line.upright else Rectangle(*along, *across)
        _add(axes, box, color=style.TIMBER, linewidth=0.3)
    for sheet in elevation.sheets:
        _add(axes, sheet, facecolor=style.SHEET, edgecolor="0.3", alpha=0.5, linewidth=0.7)
    for opening in elevation.openings:
        _add(axes, opening, fill=False, color="0.3", linestyle="--")
    numbers: dict[Rectangle, list[str]] = {}
    for number, fault in enumerate(elevation.faults, start=first):
        if fault.place:
            numbers.setdefault(fault.place, []).append(str(number))
    for place, labels in numbers.items():
        _add(axes, place.grown(_MARGIN), fill=False, color=style.MARK, linewidth=1.5)
        middle = (place.left + place.right) / 2, (place.bottom + place.top) / 2
        ring = {"boxstyle": "round", "facecolor": "white", "edgecolor": style.MARK}
        axes.text(*middle, ", ".join(labels), ha="center", va="center", color=style.MARK, bbox=ring)
    axes.autoscale_view()
    axes.set(aspect="equal", xlabel="x (mm)", ylabel="y (mm)")
    style.set_title(axes, elevation.name or "The wall, with its faults")
    return axes
