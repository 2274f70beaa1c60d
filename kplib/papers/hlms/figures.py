"""HLMS's figures 2 to 13."""

from collections.abc import Callable
from functools import partial

import pandas as pd
from matplotlib.figure import Figure

from kplib.analysis.samples import Sample
from kplib.papers.hlms.protocol import CONVERGENCE, PAIR, QUOTED, SET_III
from kplib.replication.protocol.paper import FigureSpec, Names
from kplib.replication.running.results import Results
from kplib.replication.showing import drawings
from kplib.report import charts
from kplib.report.style import styles

_OURS = "Our MS and HLMS; the others as quoted"


def spread(results: Results, table: int, statistic: str, y_label: str) -> Figure | None:
    """Box plots of a table's statistic over its instances, ours beside the printed ones."""
    figure = drawings.beside_printed(
        results, table, lambda grid: grid.frame(statistic), drawings.column_boxes, y_label, legend=False
    )
    if figure and set(results.grid(table).frame(statistic)) & set(QUOTED):
        figure.axes[0].set_title(_OURS)
    return figure


def average_errors(results: Results, table: int) -> Figure | None:
    """Radar charts of the average errors, computed from our rows of a table and from the printed rows."""
    instances = results.grid(table).frame("best").index
    if instances.empty:
        return None
    figure, panels = charts.canvas(2, (charts.WIDE[0], 4.2), sharey=True, subplot_kw={"polar": True})
    grids = {_OURS: results.grid(table), "From the printed rows": results.printed_grid(table)}
    top = 0.0
    for axes, (title, grid) in zip(panels, grids.items(), strict=True):
        errors = {f"AE of {of}, %": grid.gaps(of).loc[instances].mean() for of in ("best", "mean", "worst")}
        frame = pd.DataFrame(errors)
        charts.radar(axes, frame)
        axes.set_title(title, y=1.09)
        top = max(top, frame.max(axis=None))
    panels[0].set_ylim(0, 1.08 * top or 1)
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=3)
    return figure


def _frame(
    results: Results, instances: Names, algorithms: Names, of: Callable[[Sample], float]
) -> pd.DataFrame:
    """A statistic of the runs, with instances down and algorithms across."""
    rows = {results.name(i): {a: of(s) for a, s in results.of(i, algorithms).items()} for i in instances}
    return pd.DataFrame.from_dict({instance: row for instance, row in rows.items() if row}, orient="index")


def error_bars(results: Results, instances: Names, algorithms: Names = PAIR) -> Figure | None:
    """Means with standard deviations, as gaps: the instances' values differ by far more than a bar."""
    gaps = _frame(results, instances, algorithms, lambda sample: sample.gaps.mean())
    stds = _frame(results, instances, algorithms, lambda sample: sample.gaps.std())
    if gaps.empty:
        return None
    figure, (axes,) = charts.canvas(size=(4.6, 3.6))
    for place, (name, style) in enumerate(styles(gaps.columns).items()):
        x = [index + 0.2 * (place - (gaps.shape[1] - 1) / 2) for index in range(len(gaps))]
        axes.errorbar(x, gaps[name], stds[name], linestyle="none", capsize=2, **charts.pen(style))
    charts.categories(axes, gaps.index)
    axes.set_ylabel("Gap of the mean ± std, %")
    charts.legend(figure, gaps.columns, line="none")
    return figure


def deviations(
    results: Results, instances: Names, algorithms: Names = PAIR, statistic: str = "std"
) -> Figure | None:
    """The standard deviation of the runs' values on each instance."""
    stds = _frame(results, instances, algorithms, lambda sample: sample.statistic(statistic))
    if stds.empty:
        return None
    figure, (axes,) = charts.canvas(size=(4.6, 3.6))
    charts.lines(axes, stds)
    axes.set(ylabel="Std of the runs' values", ylim=(0, None))
    charts.legend(figure, stds.columns)
    return figure


def _set_iii(first: int, table: int, instances: Names, which: str) -> tuple[FigureSpec, ...]:
    """The three figures that the paper draws for each half of test set III."""
    return (
        FigureSpec(first, f"Average errors on set III, {which}", partial(average_errors, table=table)),
        FigureSpec(
            first + 1,
            f"Error bars on set III, {which}",
            partial(error_bars, instances=instances, algorithms=PAIR),
        ),
        FigureSpec(
            first + 2,
            f"Deviations on set III, {which}",
            partial(deviations, instances=instances, algorithms=PAIR),
        ),
    )


_rates = partial(spread, statistic="sr", y_label="Success rate")
_convergence = partial(drawings.convergence, algorithms=("ms", "hlms-b", "hlms-h", "hlms"))

FIGURES = (
    FigureSpec(2, "Success rates over set I", partial(_rates, table=2)),
    FigureSpec(3, "Mean gaps over set II", partial(spread, table=3, statistic="pdev", y_label="PDev, %")),
    *_set_iii(4, 4, SET_III[:15], "five constraints"),
    *_set_iii(7, 5, SET_III[15:], "ten constraints"),
    FigureSpec(10, "Average errors on set IV", partial(average_errors, table=6)),
    FigureSpec(11, "Success rates of five learning strengths over set I", partial(_rates, table=7)),
    FigureSpec(12, "Convergence on sento1 and sento2", partial(_convergence, instances=CONVERGENCE[:2])),
    FigureSpec(13, "Convergence on weing7 and weing8", partial(_convergence, instances=CONVERGENCE[2:])),
)
