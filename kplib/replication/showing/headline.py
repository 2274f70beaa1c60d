"""The picture that opens a notebook: each algorithm's gap, as printed and in our runs."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from kplib.replication.protocol import printed
from kplib.replication.running.results import Results
from kplib.report import charts
from kplib.report.prose import count
from kplib.report.style import label

TITLE = "at a glance: the gaps on the held-out instances, in the paper and under our {} reading"
_NOTE = (
    "The gap is a mean's distance below the best known value, so left is better. A bar is the median's "
    "95% interval from the scatter of the runs.\nIt may be narrower than its marker, and is missing where "
    "the paper gives no scatter."
)
_TICKS = (0, 0.1, 0.3, 1, 3, 10, 30, 100)
_DRAWS = 1000
_SIDES: dict[str, dict[str, Any]] = {
    "Printed": {"color": charts.PRINTED, "marker": "o", "mfc": "white"},
    "Our runs": {"color": "#332288", "marker": "s", "markersize": 4.5},
}
_GREEDY: dict[str, Any] = {"color": "#666666", "linestyle": ":"}


def figure(results: Results, means: pd.DataFrame) -> Figure | None:
    """A row for each algorithm, and a panel for each instance set.

    The marker is the median over the instances, so that no few of them decide where it stands.
    """
    rows = means[means["held_out"] & (means["reading"] == results.parameters.reading)]
    rows = rows[rows["algorithm"].isin([results.paper.main, *printed.rivals(results.paper)])]
    sets = {str(name): _complete(part) for name, part in rows.groupby("study", sort=False)}
    sets = {name: part for name, part in sets.items() if part["algorithm"].nunique() > 1}
    if not sets:
        return None
    order = [name for name in results.paper.algorithms if name in set(rows["algorithm"])]
    drawing, panels = charts.canvas(len(sets), (charts.WIDE[0], 1.9 + 0.3 * len(order)), sharey=True)
    for axes, (name, part) in zip(panels, sets.items(), strict=True):
        instances = part["instance"].unique()
        greedy = float(np.median([results.controls[i, "greedy"].statistic("pdev") for i in instances]))
        _panel(axes, _both_sides(results, part), order, greedy)
        axes.set(title=f"{name[0].upper()}{name[1:]}: {count(len(instances), 'instance')}", ylabel="")
    names = [label(name) + "‡" * results.plan.is_reconstruction(name) for name in order]
    panels[0].set_yticks(range(len(order)), names)
    keys = [Line2D([], [], label=f"{side}, median", **pen) for side, pen in _SIDES.items()]
    keys.append(Line2D([], [], label="One instance", color="#777777", marker="|", linestyle="none"))
    keys.append(Line2D([], [], label="Plain greedy, median", **_GREEDY))
    note = _NOTE + " ‡ marks our reconstruction of a rival." * any("‡" in name for name in names)
    drawing.legend(handles=keys, loc="outside lower center", ncols=4, title=note, title_fontsize=7.5)
    return drawing


def _complete(rows: pd.DataFrame) -> pd.DataFrame:
    """Those of the instances on which every algorithm has a mean."""
    return rows[rows.groupby("instance")["algorithm"].transform("size") == rows["algorithm"].nunique()]


def _both_sides(results: Results, rows: pd.DataFrame) -> pd.DataFrame:
    """A row for each mean of each side, with its standard error."""
    found = []
    for row in rows.to_dict("records"):
        instance, name = row["instance"], row["algorithm"]
        sample = results.main[instance, name]
        spread = printed.level(results.paper, instance, name, sample.reference).spread or 0
        found.append(("Printed", name, row["printed_gap"], spread / np.sqrt(results.paper.runs)))
        found.append(("Our runs", name, row["gap"], sample.gaps.std() / np.sqrt(max(len(sample) - 1, 1))))
    return pd.DataFrame(found, columns=["side", "algorithm", "gap", "error"])


def median_interval(means: Any, errors: Any) -> tuple[float, float]:
    """The 95% interval of the median of these means, by a parametric bootstrap of each."""
    draws = np.random.default_rng(0).normal(means, errors, (_DRAWS, len(means)))
    low, high = np.quantile(np.median(draws, axis=1), [0.025, 0.975])
    return max(float(low), 0), float(high)


def _panel(axes: Axes, gaps: pd.DataFrame, order: list[str], greedy: float) -> None:
    import seaborn  # slow to import, and most outputs do without it

    seaborn.stripplot(
        gaps,
        x="gap",
        y="algorithm",
        hue="side",
        order=order,
        palette={side: pen["color"] for side, pen in _SIDES.items()},
        dodge=True,
        jitter=False,
        marker="|",
        size=6,
        linewidth=0.7,
        alpha=0.45,
        legend=False,
        ax=axes,
    )
    for (side, name), own in gaps.groupby(["side", "algorithm"]):
        place, pen = order.index(str(name)) + (-0.2 if side == "Printed" else 0.2), _SIDES[str(side)]
        axes.plot(median_interval(own["gap"], own["error"]), [place] * 2, color=pen["color"], lw=2, zorder=4)
        axes.plot(own["gap"].median(), place, zorder=5, **pen)
    axes.axvline(greedy, **_GREEDY)
    axes.set(xlabel="Gap, %", ylim=(len(order) - 0.5, -0.5))
    axes.grid(False, axis="y")
    axes.set_yticks(np.arange(len(order) - 1) + 0.5, minor=True)
    axes.grid(True, axis="y", which="minor")
    axes.tick_params(axis="y", which="both", length=0)
    top = max(gaps["gap"].max(), greedy)
    if top > 8 * gaps.loc[gaps["algorithm"] == order[0], "gap"].median():  # or the near ones would merge
        charts.gap_scale(axes, "x", 0, top, linear=0.1)
        axes.set_xticks([tick for tick in _TICKS if tick < 1.6 * top])
    else:
        axes.set_xlim(-0.03 * top, 1.06 * top or 1)
