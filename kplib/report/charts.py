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

from kplib.report.style import Style, label, styles

NARROW, WIDE = (4.6, 3.2), (9.0, 3.4)  # inches
PRINTED = "#D55E00"  # the colour of a paper's own figure beside ours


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


def legend(
    figure: Figure, names: Iterable[str], extra: Iterable[Line2D] = (), line: Literal["-", "none"] = "-"
) -> None:
    """One legend under all panels, in as few rows as fit."""
    handles = [Line2D([], [], label=label(n), linestyle=line, **pen(s)) for n, s in styles(names).items()]
    handles += extra
    texts = [str(handle.get_label()) for handle in handles]
    fitting = max(1, int(figure.get_figwidth() / (0.5 + 0.07 * max(map(len, texts)))))
    rows = -(-len(texts) // fitting)
    figure.legend(
        handles,
        texts,
        loc="outside lower center",
        ncols=-(-len(texts) // rows),
        columnspacing=1.2,
        handlelength=1.6,
    )


def categories(axes: Axes, names: Iterable[str]) -> None:
    """Name the places 0, 1, ... on the x axis, slanted or upright if they would collide."""
    texts = list(names)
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
        axes.plot(frame[name].to_numpy(), **pen(style))
    categories(axes, frame.index)


def boxes(axes: Axes, values: Mapping[str, ArrayLike]) -> None:
    """Quartile boxes with 1.5 IQR whiskers; the algorithm's marker is at the mean."""
    for place, (name, style) in enumerate(styles(values).items()):
        axes.boxplot(
            np.asarray(values[name]),
            positions=[place],
            widths=0.6,
            patch_artist=True,
            manage_ticks=False,
            showmeans=True,
            boxprops={"facecolor": style.colour + "55", "edgecolor": style.colour},
            medianprops={"color": style.colour},
            meanprops={
                "marker": style.marker,
                "markerfacecolor": style.colour,
                "markeredgecolor": style.colour,
            },
            flierprops={"marker": ".", "markersize": 3, "markeredgecolor": "#555555"},
        )
    categories(axes, map(label, values))


def curves(axes: Axes, x: ArrayLike, values: Mapping[str, ArrayLike]) -> None:
    """Lines over a common x, with a few markers each, staggered so that coinciding lines stay visible."""
    step = max(1, np.size(x) // 5)
    for place, (name, style) in enumerate(styles(values).items()):
        axes.plot(x, values[name], markevery=(place * step // len(values), step), **pen(style))
    axes.xaxis.set_major_locator(MaxNLocator(5, integer=True))


def radar(axes: Any, frame: pd.DataFrame) -> None:
    """On polar axes: a spoke for each algorithm in the index, and a ring for each of up to three columns."""
    angles = np.linspace(0, 2 * np.pi, len(frame) + 1)
    for column, dashes in zip(frame, ("-", "--", ":"), strict=False):
        ring = frame[column].to_numpy()
        axes.plot(angles, np.append(ring, ring[0]), linestyle=dashes, color="#444444", label=column)
        for angle, radius, style in zip(angles, ring, styles(frame.index).values(), strict=False):
            axes.plot(angle, radius, **pen(style))
    axes.set_theta_offset(np.pi / 2)
    axes.set_xticks(angles[:-1], list(map(label, frame.index)))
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
