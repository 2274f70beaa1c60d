"""Figures that several papers print, drawn from `Results`. Each gives None if it has nothing to show."""

from collections.abc import Callable, Iterable, Mapping, Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import EngFormatter

from kplib.analysis.samples import Sample
from kplib.analysis.summaries import Grid
from kplib.replication.running.results import Results
from kplib.report import charts

CURVE_POINTS = 100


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
    panels = {results.name(instance): results.of(instance, algorithms) for instance in instances}
    return {name: samples for name, samples in panels.items() if samples}


def boxplots(results: Results, instances: Sequence[str], algorithms: Sequence[str]) -> Figure | None:
    """The spread of the runs' results, with a panel for each instance."""
    panels = _panels(results, instances, algorithms)
    if not panels:
        return None
    figure, all_axes = charts.canvas(len(panels), charts.NARROW if len(panels) == 1 else charts.WIDE)
    for axes, (name, samples) in zip(all_axes, panels.items(), strict=True):
        charts.boxes(axes, {algorithm: sample.values for algorithm, sample in samples.items()})
        axes.set_title(name if len(instances) > 1 else "")
    all_axes[0].set_ylabel("Value of a run")
    return figure


def convergence(results: Results, instances: Sequence[str], algorithms: Sequence[str]) -> Figure | None:
    """The mean over the runs of the best value so far, with a panel for each instance."""
    panels = _panels(results, instances, algorithms)
    if not panels:
        return None
    rows = -(-len(panels) // 3)
    size = charts.NARROW if len(panels) == 1 else (charts.WIDE[0], 1.2 + 2.1 * rows)
    figure, all_axes = charts.canvas(len(panels), size, columns=3)
    for place, (axes, (name, samples)) in enumerate(zip(all_axes, panels.items(), strict=True)):
        _mean_curves(axes, samples)
        axes.set_title(name if len(instances) > 1 else "")
        axes.set_ylabel("" if place % 3 else "Mean best value")
        axes.set_xlabel("Evaluations" if place >= len(panels) - 3 else "")
    charts.legend(figure, dict.fromkeys(name for samples in panels.values() for name in samples))
    return figure


def _mean_curves(axes: Axes, samples: Mapping[str, Sample]) -> None:
    budget = max(sample.budget for sample in samples.values())
    x = np.linspace(0, budget, CURVE_POINTS + 1)[1:]
    curves = {}
    for name, sample in samples.items():
        best = sample.values_after(x)
        curves[name] = np.where((best > 0).all(axis=0), best.mean(axis=0), np.nan)  # once all are feasible
    charts.curves(axes, x, curves)
    axes.set_xlim(0, budget)
    axes.xaxis.set_major_formatter(EngFormatter(sep=""))
    ends = [curve[-1] for curve in curves.values() if np.isfinite(curve[-1])]
    if ends:  # a steep start would flatten the differences at the end
        top = max(ends)
        floor = top - max(2.5 * (top - min(ends)), 0.004 * top)
        if floor > axes.get_ylim()[0]:
            axes.set_ylim(floor, top + 0.05 * (top - floor))
