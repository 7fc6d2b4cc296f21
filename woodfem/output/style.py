"""What all plots share: colours, fonts for users' text, and saving."""

import functools
import io
import re
import warnings
from pathlib import Path
from typing import IO, Any, BinaryIO

import matplotlib
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.text import Text

CURVE = "#1f5f8b"
MEASURED = "#8c8c8c"
MARK = "#c2410c"
TIMBER = "#a9783f"
SHEET = "#e9dcc0"
STEEL = "#334155"
ADDED = "#3f8f5f"
"""The colour of framing that no table gives."""
_JAPANESE_FONTS = (
    "Noto Sans CJK JP",
    "Noto Sans JP",
    "Yu Gothic",
    "Meiryo",
    "Hiragino Sans",
    "IPAexGothic",
    "IPAGothic",
    "TakaoGothic",
)


@functools.cache
def _fonts() -> list[str]:
    installed = {font.name for font in font_manager.fontManager.ttflist}
    return ["DejaVu Sans", *(name for name in _JAPANESE_FONTS if name in installed)]


def font_warning(text: str) -> str | None:
    """What to tell the user if no font here can draw some text."""
    fonts = [font_manager.get_font(font_manager.findfont(name)) for name in _fonts()]
    if all(c.isspace() or any(font.get_char_index(ord(c)) for font in fonts) for c in text):
        return None
    return (
        f"No installed font can draw '{text}', so the plots leave it out. For Japanese, install "
        "Noto Sans CJK JP and delete matplotlib's font cache."
    )


def title(name: str, rest: str = "") -> str:
    """Without the user's name if that would be drawn as empty boxes."""
    return ": ".join(part for part in ("" if font_warning(name) else name, rest) if part)


def as_typed(text: Text) -> None:
    """Shows the user's words as text, and never as a formula."""
    text.set(parse_math=False, fontfamily=_fonts())


def set_title(axes: Axes, name: str, rest: str = "") -> None:
    as_typed(axes.set_title(title(name, rest), fontsize=11))


def axes_or_new(axes: Axes | None) -> Axes:
    if axes is not None:
        return axes
    from matplotlib import pyplot

    return pyplot.subplots(layout="constrained")[1]


def off_screen_panels(count: int) -> list[Axes]:
    """Axes on one figure that pyplot does not know of, for writing files."""
    columns = min(count, 2)
    rows = -(-count // columns)
    figure = Figure((7.5 * columns, 5.5 * rows), layout="constrained")
    return [figure.add_subplot(rows, columns, index + 1) for index in range(count)]


def off_screen() -> Axes:
    return off_screen_panels(1)[0]


def _figure(axes: Axes) -> Figure:
    figure = axes.get_figure()
    assert isinstance(figure, Figure)
    return figure


def resize(axes: Axes, width: float, height: float) -> Figure:
    """The figure of the axes, in inches."""
    figure = _figure(axes)
    figure.set_size_inches(width, height)
    return figure


def _save(axes: Axes, target: Path | IO[Any], **options: Any) -> None:
    figure = _figure(axes)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "constrained_layout not applied")
        warnings.filterwarnings("ignore", "Glyph .* missing")  # `font_warning` says it better.
        # Left to savefig, the layout would cost a whole extra drawing.
        if engine := figure.get_layout_engine():
            engine.execute(figure)
            figure.set_layout_engine(None)
        figure.savefig(target, **options)


def save_png(axes: Axes, target: Path | BinaryIO) -> None:
    metadata = {"Software": "woodfem"}
    _save(axes, target, format="png", dpi=110, metadata=metadata, pil_kwargs={"compress_level": 3})


def as_svg(axes: Axes) -> str:
    """An element for a page. Its words stay text, so Japanese needs no font on this computer."""
    file = io.StringIO()
    no_metadata = dict.fromkeys(("Creator", "Date", "Format", "Type"))
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "woodfem"}):
        _save(axes, file, format="svg", metadata=no_metadata)
    text = file.getvalue()
    # Every figure numbers its groups from 1, and a page may not have one id twice.
    return re.sub(r'<g id="\w+"', "<g", text[text.index("<svg") :])


def force_axes(axes: Axes, x_label: str, y_label: str) -> None:
    """The frame of a force-displacement plot."""
    axes.axhline(0, color="0.3", linewidth=0.6)
    axes.axvline(0, color="0.3", linewidth=0.6)
    axes.grid(color="0.92")
    axes.set(xlabel=x_label, ylabel=y_label, axisbelow=True)


def legend_below(axes: Axes, columns: int = 3) -> None:
    """A legend where it can hide no data."""
    axes.legend(
        loc="upper center", bbox_to_anchor=(0.5, -0.12), ncols=columns, frameon=False, fontsize=9
    )


def show_text_as_typed(axes: Axes) -> None:
    """For labels that hold the user's words."""
    legend = axes.get_legend()
    for text in (axes.xaxis.label, *axes.get_xticklabels(), *(legend.texts if legend else ())):
        as_typed(text)
