"""The kinds of chart that the papers use. Each draws algorithms, by name, in their own styles."""

from collections.abc import Iterable, Mapping
from typing import Any, Literal

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, MaxNLocator, NullLocator
from numpy.typing import ArrayLike
from scipy.optimize import isotonic_regression

from kplib.report.fonts import drawable
from kplib.report.style import Style, dashes, label, styles

NARROW, WIDE = (4.6, 3.2), (9.0, 3.4)  # inches
PRINTED = "#D55E00"  # the colour of a printed value beside ours


def canvas(
    panels: int = 1, size: tuple[float, float] = NARROW, columns: int | None = None, **options: Any
) -> tuple[Figure, list[Axes]]:
    """A figure with so many panels. It is no pyplot figure, so nothing shows or keeps it."""
    figure = Figure(size, layout="constrained")
    columns = min(columns or panels, panels)
    axes = list(figure.subplots(-(-panels // columns), columns, squeeze=False, **options).flat)
    for spare in axes[panels:]:
        spare.remove()
    return figure, axes[:panels]


def pen(style: Style) -> dict[str, Any]:
    """The keywords of `Axes.plot` for a style."""
    edge = 1.2 if style.marker in "x+1234" else 0.6  # a thick edge would blur the shape of a filled marker
    return {"color": style.colour, "marker": style.marker, "markeredgewidth": edge}


def line_pen(style: Style) -> dict[str, Any]:
    """The same for a curve. Its dashes and the rim of its marker tell it apart in grey."""
    rim = {} if style.marker in "x+1234" else {"markeredgecolor": "#333333", "markeredgewidth": 0.4}
    return pen(style) | rim | {"linestyle": dashes(style)}


def legend(
    figure: Figure, names: Iterable[str], extra: Iterable[Line2D] = (), line: Literal["-", "none"] = "-"
) -> None:
    """One legend under all panels, in as few rows as fit."""
    handles = [
        Line2D([], [], label=label(name), **line_pen(style) if line == "-" else pen(style) | {"ls": line})
        for name, style in styles(names).items()
    ]
    handles += extra
    if not handles:
        return
    texts = [drawable(str(handle.get_label())) for handle in handles]
    fitting = max(1, int(figure.get_figwidth() / (0.6 + 0.07 * max(map(len, texts)))))
    rows = -(-len(texts) // fitting)
    figure.legend(
        handles,
        texts,
        loc="outside lower center",
        ncols=-(-len(texts) // rows),
        columnspacing=1.2,
        handlelength=2.8 if line == "-" else 1.6,
    )


def categories(axes: Axes, names: Iterable[str]) -> None:
    """Name the places 0, 1, ... on the x axis, slanted or upright if they would collide."""
    texts = [drawable(str(name)) for name in names]
    inches = axes.get_position().width * axes.figure.bbox.width / axes.figure.dpi / len(texts)
    if 0.075 * max(map(len, texts)) < inches:
        axes.set_xticks(range(len(texts)), texts)
    elif inches > 0.2:
        axes.set_xticks(range(len(texts)), texts, rotation=40, ha="right", rotation_mode="anchor")
    else:
        axes.set_xticks(range(len(texts)), texts, rotation=90, fontsize=min(8.5, 70 * inches))
    axes.set_xlim(-0.6, len(texts) - 0.4)
    axes.grid(False, axis="x")


def lines(axes: Axes, frame: pd.DataFrame) -> None:
    """A line for each column, across the categories of the index."""
    for name, style in styles(frame.columns).items():
        axes.plot(frame[name].to_numpy(), **line_pen(style))
    categories(axes, frame.index)


def boxes(axes: Axes, values: Mapping[str, ArrayLike]) -> None:
    """Quartile boxes with 1.5 IQR whiskers; the algorithm's marker is at the mean."""
    data = [np.asarray(each) for each in values.values()]
    parts = axes.boxplot(
        data,
        positions=range(len(data)),
        widths=0.6,
        patch_artist=True,
        manage_ticks=False,
        showcaps=False,
        medianprops={"color": "#333333"},
        flierprops={"marker": ".", "markersize": 3, "markeredgecolor": "#555555"},
    )
    for place, (box, style) in enumerate(zip(parts["boxes"], styles(values).values(), strict=True)):
        box.set(facecolor=style.colour + "55", edgecolor="#333333", linewidth=0.7)
        axes.plot(place, data[place].mean() if data[place].size else np.nan, **line_pen(style))
    categories(axes, map(label, values))


def curves(axes: Axes, x: ArrayLike, values: Mapping[str, ArrayLike]) -> None:
    """Lines over a common x, with a few markers each, staggered so that coinciding lines stay visible."""
    step = max(1, np.size(x) // 5)
    for place, (name, style) in enumerate(styles(values).items()):
        axes.plot(x, values[name], markevery=(place * step // len(values), step), **line_pen(style))
    axes.xaxis.set_major_locator(MaxNLocator(5, integer=True))


def name_curves(axes: Axes, ends: Mapping[str, float]) -> None:
    """Name each curve at the right edge, near the height at which it ends. Set the axes' limits first."""
    looks, (low, high) = styles(ends), axes.yaxis.get_transform().transform(np.array(axes.get_ylim()))
    names = sorted((name for name in ends if np.isfinite(ends[name])), key=ends.__getitem__)
    heights = (axes.yaxis.get_transform().transform(np.array([ends[n] for n in names])) - low) / (high - low)
    room = min(0.065, 1 / max(len(names), 1)) * np.arange(len(names))
    # The nearest places that keep the names a line apart, and on the axes.
    places = isotonic_regression(heights - room).x.clip(0, 1 - room.max(initial=0)) + room
    for name, height, place in zip(names, heights, places, strict=True):
        outside: dict[str, Any] = {"transform": axes.transAxes, "clip_on": False}
        axes.plot([1, 1.06], [height, place], color="#BBBBBB", linewidth=0.5, **outside)
        axes.plot(1.06, place, **line_pen(looks[name]), **outside)
        axes.text(1.085, place, drawable(label(name)), transform=axes.transAxes, va="center", fontsize=8)


def radar(axes: Any, frame: pd.DataFrame) -> None:
    """On polar axes: a spoke for each algorithm in the index, and a ring for each of up to three columns."""
    angles = np.linspace(0, 2 * np.pi, len(frame) + 1)
    for column, pattern in zip(frame, ("-", "--", ":"), strict=False):
        ring = frame[column].to_numpy()
        axes.plot(angles, np.append(ring, ring[0]), linestyle=pattern, color="#444444", label=column)
        for angle, radius, style in zip(angles, ring, styles(frame.index).values(), strict=False):
            axes.plot(angle, radius, **pen(style))
    axes.set_theta_offset(np.pi / 2)
    axes.set_xticks(angles[:-1], [drawable(label(name)) for name in frame.index])
    axes.tick_params(axis="x", pad=0)
    axes.tick_params(axis="y", labelsize=7, labelcolor="#666666")
    for text, side in zip(axes.get_xticklabels(), np.sin(angles).round(1), strict=False):
        text.set_horizontalalignment("right" if side > 0 else "left" if side < 0 else "center")
    axes.set_rlabel_position(180 / len(frame))
    axes.set_ylim(bottom=0)
    axes.yaxis.set_major_locator(MaxNLocator(4))


def gap_scale(axes: Axes, which: str, low: float, high: float, linear: float = 0.01) -> None:
    """An axis that is logarithmic beyond `linear`, as gaps run from zero to a hundred percent."""
    axis = axes.xaxis if which == "x" else axes.yaxis
    getattr(axes, f"set_{which}scale")("symlog", linthresh=linear, linscale=0.5)
    getattr(axes, f"set_{which}lim")(min(1.6 * low, -linear / 3), max(1.6 * high, 1.6 * linear))
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}".replace("-", "−")))
    axis.set_minor_locator(NullLocator())


def fitted_gap_scale(axes: Axes, which: str, gaps: ArrayLike) -> None:
    """A logarithmic axis that just holds these gaps. It is linear below the least of them, to show 0."""
    gaps = np.asarray(gaps)
    least = 10 ** np.floor(np.log10(max(gaps[gaps > 0].min(initial=1.0), 0.001)))
    low, high = -least / 3 if gaps.min() < least else gaps.min() / 1.6, 1.6 * max(gaps.max(), least)
    steps = (1,) if high > 400 * max(low, least / 10) else (1, 3) if high > 10 * low else (1, 2, 3, 5, 7)
    ticks = [t for t in (0, *(step * least * 10**k for k in range(6) for step in steps)) if low <= t <= high]
    getattr(axes, f"set_{which}scale")("symlog", linthresh=least, linscale=0.9)
    getattr(axes, f"set_{which}ticks")(ticks, [f"{tick:g}" for tick in ticks])
    getattr(axes, f"set_{which}ticks")([], minor=True)
    getattr(axes, f"set_{which}lim")(low, high)


def state_scales(figure: Figure) -> None:
    """Make the label of every axis that is not linear say so."""
    for which, gap in ("x", " "), ("y", "\n"):
        every = [getattr(axes, f"{which}axis") for axes in figure.axes]
        alike = len({axis.get_scale() for axis in every}) == 1 and any(a.get_label_text() for a in every)
        for axis in every:
            text = axis.get_label_text()
            if axis.get_scale() != "linear" and (text or not alike):
                shows_zero = any(min(each.get_view_interval()) <= 0 for each in (every if alike else [axis]))
                note = "(log scale, linear near 0)" if shows_zero else "(log scale)"
                axis.set_label_text(f"{text}{gap}{note}".strip())
