"""The kinds of chart that letters show. Each function returns an SVG picture as a data URL.

Captions are left to the page, so users' text never enters a chart. Matplotlib is imported only when a chart is drawn.
In every function, `labels` name the positions along the x axis, and `unit` is the title of the y axis.
"""

import base64
import io
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, NamedTuple, cast

import numpy as np

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Charts = Mapping[str, Callable[..., str]]
"""A job's charts by name. Each takes the result, and what the template says it is of, and gives the picture's URL."""

INK = "#1c2733"
BLUE = "#1f5f99"
LIGHT_BLUE = "#8fb8de"
PALE_BLUE = "#c5d9ec"
RED = "#b3261e"
GREEN = "#2e7d32"
GREY = "#7b8794"
SHADE = "#e9eff5"


class ChartSize(NamedTuple):
    """In inches."""

    width: float
    height: float


HALF = ChartSize(3.45, 2.1)
"""Two of these stand side by side on a page."""
FULL = ChartSize(7.0, 2.4)

_CHARACTERS_AN_INCH = 15
_BAR_WIDTH = 0.62
"""As a share of the distance from one bar to the next."""
_MARK_HALF_WIDTH = 0.4
_FEWEST_BAR_POSITIONS = 6
"""A chart with fewer bars is padded on both sides, so that its bars do not grow huge."""
_STYLE: dict[Any, Any] = {
    "svg.hashsalt": "loadrules",  # Otherwise the ids in a picture are random, and no two letters have the same bytes.
    "text.parse_math": False,  # A dollar sign is a dollar sign.
    "font.size": 7,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": GREY,
    "axes.axisbelow": True,
    "legend.frameon": False,
}


class Line(NamedTuple):
    """One series of a chart, whether it is drawn as a line or as bars."""

    values: Any
    """Floats, one for each label. NaN leaves a gap."""
    color: str
    style: str = "-"
    """A matplotlib line style."""


def steps(
    labels: Sequence[object],
    lines: Mapping[str, Line],
    unit: str,
    along: str,
    band: tuple[float, float] | None = None,
    size: ChartSize = FULL,
) -> str:
    """Values that each hold for an interval, such as hourly load. `along` is the title of the x axis.

    `band` shades a span, such as an event. Its start and end are counted in intervals from the start of the first.
    """
    # Interval n is centered on x = n, so it runs from n - 0.5 to n + 0.5.
    edges = np.arange(len(labels) + 1) - 0.5
    with _new_axes(size, unit) as axes:
        if band:
            band_start, band_end = band
            axes.axvspan(band_start - 0.5, band_end - 0.5, color=SHADE, linewidth=0)
        for name, line in lines.items():
            if np.isnan(line.values).all():  # Keeps it out of the legend.
                continue
            axes.stairs(
                line.values, edges, baseline=None, label=name, color=line.color, linestyle=line.style, linewidth=1.3
            )
        axes.set_xlim(edges[0], edges[-1])
        bottom, top = axes.get_ylim()
        axes.set_ylim(min(0, bottom), top * 1.03)
        _label_x_axis(axes, labels, size, along)
        return _data_url(axes)


def bars(
    labels: Sequence[object], stacks: Mapping[str, Line], unit: str, marks: Mapping[str, Line] | None = None
) -> str:
    """Stacked bars, with positive values upwards and negative ones downwards. `marks` are drawn across the bars."""
    positions = np.arange(len(labels))
    stack_tops = np.zeros(len(labels))
    stack_bottoms = np.zeros(len(labels))
    with _new_axes(FULL, unit) as axes:
        for name, stack in stacks.items():
            values = np.nan_to_num(stack.values)
            starts = np.where(values < 0, stack_bottoms, stack_tops)
            axes.bar(positions, values, _BAR_WIDTH, bottom=starts, label=name, color=stack.color)
            stack_tops = stack_tops + np.maximum(values, 0)
            stack_bottoms = stack_bottoms + np.minimum(values, 0)
        for name, mark in (marks or {}).items():
            left_ends = positions - _MARK_HALF_WIDTH
            right_ends = positions + _MARK_HALF_WIDTH
            axes.hlines(mark.values, left_ends, right_ends, label=name, color=mark.color, linewidth=1.4)
        padding = max(0, _FEWEST_BAR_POSITIONS - len(labels)) / 2
        axes.set_xlim(-0.5 - padding, len(labels) - 0.5 + padding)
        _label_x_axis(axes, labels, FULL)
        return _data_url(axes)


def waterfall(
    first: tuple[str, float], changes: Mapping[str, float], last: str, unit: str, figures: Sequence[str] = ()
) -> str:
    """From a starting amount, through each named change, to what is left.

    `first` is the name and the amount of the first bar, and `last` is the name of the last. `figures` are printed on
    the bars, if their heights to one decimal will not do.
    """
    first_name, first_amount = first
    running_totals = np.cumsum([first_amount, *changes.values()])
    heights = [first_amount, *changes.values(), running_totals[-1]]
    bottoms = [0, *running_totals[:-1], 0]
    colors = [GREY, *(RED if change < 0 else GREEN for change in changes.values()), BLUE]
    two_line_names = [name.replace(" ", "\n", 1) for name in (first_name, *changes, last)]
    with _new_axes(FULL, unit) as axes:
        drawn_bars = axes.bar(range(len(heights)), heights, _BAR_WIDTH, bottom=bottoms, color=colors)
        axes.bar_label(drawn_bars, list(figures) or [f"{height:,.1f}" for height in heights], padding=2)
        axes.use_sticky_edges = False  # Otherwise the axis ends at a bar's edge, with no room for its figure.
        axes.margins(y=0.1)
        axes.set_xticks(range(len(heights)), two_line_names, fontsize=7 if len(heights) < 9 else 5.5)
        return _data_url(axes)


def lines(labels: Sequence[object], drawn: Mapping[str, Line], unit: str, along: str = "", *, log: bool = False) -> str:
    """A half-width line chart. `along` is the title of the x axis, and `log` makes the y axis logarithmic."""
    with _new_axes(HALF, unit) as axes:
        for name, line in drawn.items():
            axes.plot(line.values, label=name, color=line.color, linestyle=line.style, linewidth=1)
        if log:
            _make_logarithmic(axes)
        _label_x_axis(axes, labels, HALF, along)
        return _data_url(axes)


def fan(labels: Sequence[object], low: Any, middle: Any, high: Any, *, unit: str) -> str:
    """A forecast's 50/50 line, in a band from its 10th percentile (`low`) to its 90th (`high`)."""
    # A single year is stretched sideways, since a band with no width would not be seen.
    positions = np.arange(len(labels)) if len(labels) > 1 else np.array([-_MARK_HALF_WIDTH, _MARK_HALF_WIDTH])
    with _new_axes(HALF, unit) as axes:
        axes.fill_between(positions, low, high, color=PALE_BLUE, linewidth=0, label="10th to 90th percentile")
        axes.plot(positions, np.broadcast_to(middle, len(positions)), color=BLUE, label="50/50")
        _label_x_axis(axes, labels, HALF)
        return _data_url(axes)


@contextmanager
def _new_axes(size: ChartSize, unit: str) -> Iterator["Axes"]:
    """Empty axes in the letters' style, which holds only inside the `with` block."""
    import matplotlib
    from matplotlib.figure import Figure

    with matplotlib.rc_context(_STYLE):
        figure = Figure(figsize=size)
        # The margins are fixed in inches, and matplotlib takes them as shares of the figure.
        figure.subplots_adjust(left=0.58 / size.width, right=0.99, bottom=0.4 / size.height, top=1 - 0.32 / size.height)
        axes = figure.add_subplot(ylabel=unit)
        axes.grid(axis="y", color=SHADE)
        axes.yaxis.set_major_formatter(lambda value, _: f"{value:,.10g}")
        yield axes


def _make_logarithmic(axes: "Axes") -> None:
    """Give the y axis a logarithmic scale with plain numbers. Matplotlib's own labels are TeX, which is turned off."""
    from matplotlib.ticker import LogFormatter

    class PlainMinorLabels(LogFormatter):
        def __call__(self, x: float, pos: int | None = None) -> str:
            # The ticks between powers of ten are labeled only if the axis is narrow. Matplotlib decides which.
            is_labeled = bool(super().__call__(x, pos))
            return f"{x:g}" if is_labeled else ""

    axes.set_yscale("log")
    axes.yaxis.set_major_formatter(lambda value, _: f"{value:g}")
    axes.yaxis.set_minor_formatter(PlainMinorLabels())


def _label_x_axis(axes: "Axes", labels: Sequence[object], size: ChartSize, title: str = "") -> None:
    """Show as many of the labels as have room, evenly spaced."""
    texts = [str(label) for label in labels]
    longest_line = max(len(line) for line in "\n".join(texts).split("\n"))
    characters_needed = len(texts) * (longest_line + 1.5)
    stride = math.ceil(characters_needed / (_CHARACTERS_AN_INCH * size.width)) or 1
    axes.set_xticks(range(0, len(texts), stride), texts[::stride])
    axes.set_xlabel(title, labelpad=2)


def _data_url(axes: "Axes") -> str:
    """Finish a chart, with a legend above it if any series is named."""
    named_series, _ = axes.get_legend_handles_labels()
    if named_series:
        axes.legend(
            loc="lower left",
            bbox_to_anchor=(-0.02, 0.99),
            ncols=5,
            handlelength=1.5,
            columnspacing=0.9,
            handletextpad=0.4,
            fontsize=6.5,
        )
    buffer = io.BytesIO()
    figure = cast("Figure", axes.figure)  # No chart uses a subfigure.
    figure.savefig(buffer, format="svg", metadata={"Date": None, "Creator": None})
    return "data:image/svg+xml;base64," + base64.b64encode(buffer.getvalue()).decode()
