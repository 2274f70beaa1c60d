"""HLMS's figures 2 to 13."""

from functools import partial

import pandas as pd
from matplotlib.figure import Figure

from kplib.papers.hlms.protocol import CONVERGENCE, PAIR, SET_III
from kplib.replication.protocol.paper import FigureSpec, Names
from kplib.replication.running.results import Results
from kplib.replication.showing import drawings
from kplib.report import charts
from kplib.report.style import styles

_QUOTED = "Rivals' figures are quoted in both panels"


def spread(results: Results, table: int, statistic: str, y_label: str) -> Figure | None:
    return drawings.beside_printed(
        results, table, lambda grid: grid.frame(statistic), drawings.column_boxes, y_label, legend=False
    )


def average_errors(results: Results, table: int) -> Figure | None:
    """Both panels come from the tables' rows, over the instances that were run."""
    instances = results.grid(table).frame("best").index
    if instances.empty:
        return None
    figure, panels = charts.canvas(2, (charts.WIDE[0], 4.2), sharey=True, subplot_kw={"polar": True})
    grids = {"Ours": results.grid(table), "From the printed rows": results.printed_grid(table)}
    top = 0.0
    for axes, (title, grid) in zip(panels, grids.items(), strict=True):
        errors = {f"AE of {of}, %": grid.gaps(of).loc[instances].mean() for of in ("best", "mean", "worst")}
        frame = pd.DataFrame(errors)
        charts.radar(axes, frame)
        axes.set_title(title, pad=14)
        top = max(top, frame.max(axis=None))
    panels[0].set_ylim(0, 1.08 * top or 1)
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=3)
    return figure


def _statistic(results: Results, instances: Names, name: str) -> pd.DataFrame:
    rows = {
        results.name(i): {a: s.statistic(name) for a, s in results.of(i, PAIR).items()} for i in instances
    }
    return pd.DataFrame.from_dict({instance: row for instance, row in rows.items() if row}, orient="index")


def error_bars(results: Results, instances: Names) -> Figure | None:
    """As gaps, since the values of these instances differ by far more than the bars are long."""
    gaps, stds = _statistic(results, instances, "pdev"), _statistic(results, instances, "std")
    if gaps.empty:
        return None
    references = {results.name(name): value for name, value in results.references.items()}
    stds = stds.div([references[name] / 100 for name in stds.index], axis="index")
    figure, (axes,) = charts.canvas(size=(4.6, 3.6))
    for place, (name, style) in enumerate(styles(gaps.columns).items()):
        x = [index + 0.2 * (place - (gaps.shape[1] - 1) / 2) for index in range(len(gaps))]
        axes.errorbar(x, gaps[name], stds[name], linestyle="none", capsize=2, **charts.pen(style))
    charts.categories(axes, gaps.index)
    axes.set_ylabel("Gap of the mean ± std, %")
    charts.legend(figure, gaps.columns)
    return figure


def deviations(results: Results, instances: Names) -> Figure | None:
    stds = _statistic(results, instances, "std")
    if stds.empty:
        return None
    figure, (axes,) = charts.canvas(size=(4.6, 3.6))
    charts.lines(axes, stds)
    axes.set(ylabel="Std of the runs' values", ylim=(0, None))
    charts.legend(figure, stds.columns)
    return figure


_FIVE, _TEN = SET_III[:15], SET_III[15:]
_convergence = partial(drawings.convergence, algorithms=("ms", "hlms-b", "hlms-h", "hlms"))

FIGURES = (
    FigureSpec(
        2,
        f"Success rates over set I. {_QUOTED}",
        partial(spread, table=2, statistic="sr", y_label="Success rate"),
    ),
    FigureSpec(
        3, f"PDev over set II. {_QUOTED}", partial(spread, table=3, statistic="pdev", y_label="PDev, %")
    ),
    FigureSpec(
        4, f"Average errors on set III, five constraints. {_QUOTED}", partial(average_errors, table=4)
    ),
    FigureSpec(5, "Error bars on set III, five constraints", partial(error_bars, instances=_FIVE)),
    FigureSpec(6, "Deviations on set III, five constraints", partial(deviations, instances=_FIVE)),
    FigureSpec(7, f"Average errors on set III, ten constraints. {_QUOTED}", partial(average_errors, table=5)),
    FigureSpec(8, "Error bars on set III, ten constraints", partial(error_bars, instances=_TEN)),
    FigureSpec(9, "Deviations on set III, ten constraints", partial(deviations, instances=_TEN)),
    FigureSpec(10, f"Average errors on set IV. {_QUOTED}", partial(average_errors, table=6)),
    FigureSpec(
        11,
        "Success rates of five learning strengths over set I",
        partial(spread, table=7, statistic="sr", y_label="Success rate"),
    ),
    FigureSpec(12, "Convergence on sento1 and sento2", partial(_convergence, instances=CONVERGENCE[:2])),
    FigureSpec(13, "Convergence on weing7 and weing8", partial(_convergence, instances=CONVERGENCE[2:])),
)
