"""Charts as SVG data URLs. Captions are left to the page, so users' text never enters a chart."""

import base64
import io
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Charts = Mapping[str, Callable[..., str]]
"""A job's charts by name. Each takes the result, and what the template says it is of, and gives the picture's URL."""

INK, BLUE, RED, GREEN, GREY, SHADE = "#1c2733", "#1f5f99", "#b3261e", "#2e7d32", "#7b8794", "#e9eff5"
HALF, FULL = (3.45, 2.1), (7.0, 2.4)
_CHARACTERS_AN_INCH = 15
_STYLE: dict[Any, Any] = {
    "svg.hashsalt": "loadrules",
    "text.parse_math": False,
    "font.size": 7,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": GREY,
    "axes.axisbelow": True,
    "legend.frameon": False,
}


class Line(NamedTuple):
    values: Any
    color: str
    style: str = "-"


@contextmanager
def _axes(size: tuple[float, float], unit: str) -> Iterator["Axes"]:
    import matplotlib
    from matplotlib.figure import Figure

    with matplotlib.rc_context(_STYLE):
        figure = Figure(figsize=size)
        figure.subplots_adjust(left=0.58 / size[0], right=0.99, bottom=0.4 / size[1], top=1 - 0.32 / size[1])
        axes = figure.add_subplot(ylabel=unit)
        axes.grid(axis="y", color=SHADE)
        axes.yaxis.set_major_formatter(lambda value, _: f"{value:,.10g}")
        yield axes


def _url(axes: "Axes") -> str:
    if axes.get_legend_handles_labels()[0]:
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
    figure = axes.get_figure(root=True)
    assert figure is not None
    figure.savefig(buffer, format="svg", metadata={"Date": None, "Creator": None})
    return "data:image/svg+xml;base64," + base64.b64encode(buffer.getvalue()).decode()


def _label(axes: "Axes", labels: Sequence[object], size: tuple[float, float] = FULL, title: str = "") -> None:
    """As many labels as have room."""
    longest = max((len(line) for label in labels for line in str(label).split("\n")), default=1)
    step = math.ceil(len(labels) * (longest + 1.5) / (_CHARACTERS_AN_INCH * size[0])) or 1
    axes.set_xticks(range(0, len(labels), step), [str(label) for label in labels[::step]])
    axes.set_xlabel(title, labelpad=2)


def steps(
    labels: Sequence[object],
    lines: Mapping[str, Line],
    unit: str,
    along: str,
    band: tuple[float, float] | None = None,
    size: tuple[float, float] = FULL,
) -> str:
    """Values that hold for an interval each. `band` shades a span, measured in intervals from the first one's start."""
    with _axes(size, unit) as axes:
        if band:
            axes.axvspan(band[0] - 0.5, band[1] - 0.5, color=SHADE, linewidth=0)
        for name, line in lines.items():
            if not np.isnan(line.values).all():
                edges = np.arange(len(labels) + 1) - 0.5
                axes.stairs(
                    line.values, edges, baseline=None, label=name, color=line.color, linestyle=line.style, linewidth=1.3
                )
        axes.set_xlim(-0.5, len(labels) - 0.5)
        axes.set_ylim(min(0, axes.get_ylim()[0]), axes.get_ylim()[1] * 1.03)
        _label(axes, labels, size, along)
        return _url(axes)


def bars(
    labels: Sequence[object], stacks: Mapping[str, Line], unit: str, marks: Mapping[str, Line] | None = None
) -> str:
    """Stacked bars, and `marks` drawn across them."""
    with _axes(FULL, unit) as axes:
        x, above, below = np.arange(len(labels)), np.zeros(len(labels)), np.zeros(len(labels))
        for name, stack in stacks.items():
            values = np.nan_to_num(stack.values)
            axes.bar(x, values, 0.62, bottom=np.where(values < 0, below, above), label=name, color=stack.color)
            above, below = above + np.maximum(values, 0), below + np.minimum(values, 0)
        for name, mark in (marks or {}).items():
            axes.hlines(mark.values, x - 0.4, x + 0.4, label=name, color=mark.color, linewidth=1.4)
        axes.set_xlim(-0.5 - max(0, 6 - len(labels)) / 2, len(labels) - 0.5 + max(0, 6 - len(labels)) / 2)
        _label(axes, labels)
        return _url(axes)


def waterfall(first: tuple[str, float], changes: Mapping[str, float], last: str, unit: str) -> str:
    """From a starting amount, through each change, to what is left."""
    with _axes(FULL, unit) as axes:
        levels = np.cumsum([first[1], *changes.values()])
        heights = [first[1], *changes.values(), levels[-1]]
        colors = [GREY, *(RED if change < 0 else GREEN for change in changes.values()), BLUE]
        drawn = axes.bar(range(len(heights)), heights, 0.62, bottom=[0, *levels[:-1], 0], color=colors)
        axes.bar_label(drawn, [f"{height:,.1f}" for height in heights], padding=2)
        axes.use_sticky_edges = False
        axes.margins(y=0.1)
        names = [name.replace(" ", "\n", 1) for name in (first[0], *changes, last)]
        axes.set_xticks(range(len(names)), names, fontsize=7 if len(names) < 9 else 5.5)
        return _url(axes)


def lines(labels: Sequence[object], drawn: Mapping[str, Line], unit: str, along: str = "", *, log: bool = False) -> str:
    with _axes(HALF, unit) as axes:
        for name, line in drawn.items():
            axes.plot(line.values, label=name, color=line.color, linestyle=line.style, linewidth=1)
        if log:
            axes.set_yscale("log")
            axes.yaxis.set_major_formatter(lambda value, _: f"{value:g}")
        _label(axes, labels, HALF, along)
        return _url(axes)


def fan(labels: Sequence[object], low: Any, middle: Any, high: Any, *, unit: str) -> str:
    with _axes(HALF, unit) as axes:
        x = np.arange(len(labels)) if len(labels) > 1 else np.array([-0.4, 0.4])
        axes.fill_between(x, low, high, color="#c5d9ec", linewidth=0, label="10th to 90th percentile")
        axes.plot(x, np.broadcast_to(middle, len(x)), color=BLUE, label="50/50")
        _label(axes, labels, HALF)
        return _url(axes)
