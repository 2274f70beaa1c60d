"""Figures that several papers print, drawn from `Results`. Each gives None if it has nothing to show."""

from collections.abc import Callable, Sequence

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from kplib.analysis.summaries import Grid
from kplib.replication.running.results import Results
from kplib.report import charts, run_plots
from kplib.report.run_plots import InstanceRuns

CURVE_POINTS = run_plots.CURVE_POINTS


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


def approximation_ratios(results: Results, table: int, statistic: str = "best") -> Figure | None:
    return beside_printed(
        results,
        table,
        lambda grid: 1 / grid.relative(statistic),
        charts.lines,
        f"Optimum / {statistic} value",
    )


def column_boxes(axes: Axes, frame: pd.DataFrame) -> None:
    charts.boxes(axes, {name: frame[name].dropna() for name in frame})


def boxplots(results: Results, instances: Sequence[str], algorithms: Sequence[str]) -> Figure | None:
    """The distribution of the runs' gaps, with a panel for each instance."""
    runs = _runs(results, instances, algorithms)
    return run_plots.boxplots(runs) if runs else None


def convergence(results: Results, instances: Sequence[str], algorithms: Sequence[str]) -> Figure | None:
    """The mean over the runs of the least gap so far, with a panel for each instance."""
    runs = _runs(results, instances, algorithms)
    return run_plots.convergence(runs) if runs else None


def _runs(results: Results, instances: Sequence[str], algorithms: Sequence[str]) -> list[InstanceRuns]:
    return [
        InstanceRuns(
            results.name(instance) * (len(instances) > 1),
            samples,
            results.controls[instance, "greedy"].statistic("pdev"),
        )
        for instance in instances
        if (samples := results.of(instance, algorithms))
    ]
