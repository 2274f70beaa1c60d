"""Figures that several papers print, drawn from `Results`. Each gives None if it has nothing to show."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import EngFormatter
from numpy.typing import NDArray

from kplib.analysis.samples import Sample
from kplib.analysis.summaries import Grid
from kplib.analysis.verdicts import gap
from kplib.replication.running.results import Results
from kplib.report import charts

CURVE_POINTS = 100
_FIRST = 64  # evaluations at the left end of a logarithmic axis
_YARDSTICKS: dict[str, dict[str, Any]] = {
    "Best known": {"color": "#000000", "linewidth": 0.8},
    "Greedy": {"color": "#666666", "linewidth": 0.9, "linestyle": ":"},
}


def beside_printed(
    results: Results,
    table: int,
    extract: Callable[[Grid], pd.DataFrame],
    draw: Callable[[Axes, pd.DataFrame], None],
    y_label: str,
    legend: bool = True,
) -> Figure | None:
    """The same chart from our table and from the printed one, over the instances that were run."""
    ours = extract(results.grid(table))
    if ours.empty:
        return None
    theirs = extract(results.printed_grid(table)).reindex(ours.index)
    figure, panels = charts.canvas(2, charts.WIDE, sharey=True)
    for axes, frame, title in zip(
        panels, (ours.rename(results.name), theirs), ("Ours", "Printed"), strict=True
    ):
        draw(axes, frame)
        axes.set_title(title)
    panels[0].set_ylabel(y_label)
    if legend:
        charts.legend(figure, dict.fromkeys([*theirs.columns, *ours.columns]))
    return figure


def approximation_ratios(results: Results, table: int) -> Figure | None:
    return beside_printed(
        results, table, lambda grid: 1 / grid.relative("best"), charts.lines, "Optimum / best value"
    )


def column_boxes(axes: Axes, frame: pd.DataFrame) -> None:
    charts.boxes(axes, {name: frame[name].dropna() for name in frame})


def _panels(
    results: Results, instances: Sequence[str], algorithms: Iterable[str]
) -> dict[str, dict[str, Sample]]:
    panels = {instance: results.of(instance, algorithms) for instance in instances}
    return {instance: samples for instance, samples in panels.items() if samples}


def _yardsticks(axes: Axes, results: Results, instance: str) -> float:
    """Lines at the optimum, or best known value, and at plain greedy. Returns greedy's gap."""
    greedy = results.controls[instance, "greedy"].statistic("pdev")
    for level, pen in zip((0, greedy), _YARDSTICKS.values(), strict=True):
        axes.axhline(level, **pen)
    return greedy


def _keys() -> list[Line2D]:
    return [Line2D([], [], label=name, **pen) for name, pen in _YARDSTICKS.items()]


def boxplots(results: Results, instances: Sequence[str], algorithms: Sequence[str]) -> Figure | None:
    """The spread of the runs' gaps, with a panel for each instance."""
    panels = _panels(results, instances, algorithms)
    if not panels:
        return None
    figure, all_axes = charts.canvas(len(panels), charts.NARROW if len(panels) == 1 else charts.WIDE)
    for axes, (instance, samples) in zip(all_axes, panels.items(), strict=True):
        charts.boxes(axes, {name: sample.gaps for name, sample in samples.items()})
        _yardsticks(axes, results, instance)
        axes.set_title(results.name(instance) if len(instances) > 1 else "")
    all_axes[0].set_ylabel("Gap of a run, % (lower is better)")
    charts.legend(figure, (), _keys())
    return figure


def convergence(results: Results, instances: Sequence[str], algorithms: Sequence[str]) -> Figure | None:
    """The mean over the runs of the least gap so far, with a panel for each instance."""
    panels = _panels(results, instances, algorithms)
    if not panels:
        return None
    rows = -(-len(panels) // 3)
    size = charts.NARROW if len(panels) == 1 else (charts.WIDE[0], 1.2 + 2.1 * rows)
    figure, all_axes = charts.canvas(len(panels), size, columns=3)
    for place, (axes, (instance, samples)) in enumerate(zip(all_axes, panels.items(), strict=True)):
        _mean_curves(axes, samples, _yardsticks(axes, results, instance))
        axes.set_title(results.name(instance) if len(instances) > 1 else "")
        axes.set_ylabel("" if place % 3 else "Mean gap so far, %")
        axes.set_xlabel("Evaluations" if place >= len(panels) - 3 else "")
    charts.legend(figure, dict.fromkeys(name for samples in panels.values() for name in samples), _keys())
    return figure


def _curves(samples: Mapping[str, Sample], x: NDArray[np.float64]) -> dict[str, NDArray[np.float64]]:
    """A curve starts once all of its runs have met a feasible selection."""
    best = {name: sample.values_after(x) for name, sample in samples.items()}
    return {
        name: np.where((runs > 0).all(axis=0), gap(runs.mean(axis=0), samples[name].reference), np.nan)
        for name, runs in best.items()
    }


def _mean_curves(axes: Axes, samples: Mapping[str, Sample], greedy: float) -> None:
    budget = max(sample.budget for sample in samples.values())
    x = np.linspace(0, budget, CURVE_POINTS + 1)[1:]
    curves = _curves(samples, x)
    shown = [curve[-1] for curve in curves.values() if np.isfinite(curve[-1])] or [greedy]
    typical, linear = float(np.quantile(shown, 0.3)), 10 ** np.floor(np.log10(max(min(shown), 0.01)))
    # If all settle within a tenth of the budget, only a logarithmic axis shows how they got there.
    settles_early = budget > 10 * _FIRST and all(
        c[CURVE_POINTS // 10] <= 1.1 * c[-1] for c in curves.values()
    )
    if settles_early:
        x = np.geomspace(_FIRST, budget, CURVE_POINTS)
        curves = _curves(samples, x)
        shown += [curve[0] for curve in curves.values() if np.isfinite(curve[0])]
    charts.curves(axes, x, curves)
    if settles_early:
        axes.set_xscale("log")
    axes.set_xlim(_FIRST * settles_early, budget)
    axes.xaxis.set_major_formatter(EngFormatter(sep=""))
    top = max(*shown, greedy, 0.01)
    if top > 6 * max(typical, linear):  # far rivals would press the near ones together
        charts.gap_scale(axes, "y", 0, top, linear=linear)
    else:  # and so would a steep start
        axes.set_ylim(-0.05 * top, 1.3 * top)
