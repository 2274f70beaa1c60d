"""Box plots and convergence curves of any algorithms' runs, with a panel for each instance."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import EngFormatter
from numpy.typing import NDArray
from scipy import stats

from kplib.analysis.samples import Sample
from kplib.analysis.verdicts import LEVEL, gap
from kplib.report import charts
from kplib.report.fonts import drawable
from kplib.report.style import styles

CURVE_POINTS = 100
_COLUMNS = 3
_FIRST = 64  # evaluations at the left end of a logarithmic axis
_GREEDY: dict[str, Any] = {"color": "#666666", "linewidth": 0.9, "linestyle": ":"}
_GAP_SO_FAR = "Mean gap so far, %"

Curves = dict[str, NDArray[np.float64]]


class InstanceRuns(NamedTuple):
    """One panel: its title, the runs of each algorithm, and plain greedy's gap if a line is to mark it.

    With `bands`, a convergence curve has the 95% confidence interval of its mean around it.
    """

    title: str
    samples: Mapping[str, Sample]
    greedy: float | None = None
    bands: bool = False


def boxplots(instances: Sequence[InstanceRuns]) -> Figure:
    """The distribution of the runs' gaps."""
    figure, panels = _canvas(instances)
    for place, (axes, each) in enumerate(zip(panels, instances, strict=True)):
        charts.boxes(axes, {name: sample.gaps for name, sample in each.samples.items()})
        axes.set_ylabel("" if place % _COLUMNS else "Gap of a run, % (lower is better)")
    charts.legend(figure, (), _keys(instances))
    return figure


def convergence(instances: Sequence[InstanceRuns]) -> Figure:
    """The mean over the runs of the least gap so far, against the evaluations."""
    if len(instances) == 1:
        return _one_instance(instances[0])
    figure, panels = _canvas(instances)
    for place, (axes, each) in enumerate(zip(panels, instances, strict=True)):
        _whole_run(axes, each)
        axes.set_ylabel("" if place % _COLUMNS else _GAP_SO_FAR)
        axes.set_xlabel("Evaluations" if place >= len(panels) - _COLUMNS else "")
    charts.legend(
        figure, dict.fromkeys(name for each in instances for name in each.samples), _keys(instances)
    )
    return figure


def _canvas(instances: Sequence[InstanceRuns]) -> tuple[Figure, list[Axes]]:
    rows = -(-len(instances) // _COLUMNS)
    size = charts.NARROW if len(instances) == 1 else (charts.WIDE[0], 1.2 + 2.2 * rows)
    figure, panels = charts.canvas(len(instances), size, columns=_COLUMNS)
    for axes, each in zip(panels, instances, strict=True):
        _prepare(axes, each)
    return figure, panels


def _prepare(axes: Axes, runs: InstanceRuns) -> None:
    axes.set_title(drawable(runs.title))
    if runs.greedy is not None:
        axes.axhline(runs.greedy, **_GREEDY)


def _keys(instances: Sequence[InstanceRuns]) -> list[Line2D]:
    return [Line2D([], [], label="Plain greedy", **_GREEDY)] * any(e.greedy is not None for e in instances)


def _one_instance(runs: InstanceRuns) -> Figure:
    """Each curve is named at its end. If they end close together, a second panel magnifies that part."""
    budget = max(sample.budget for sample in runs.samples.values())
    x = np.linspace(budget / 2, budget, CURVE_POINTS // 2)
    late = _curves(runs.samples, x)
    ends = _finite(_curves(runs.samples, x[-1:]))
    crowded = len(ends) > 3 and 0 < np.ptp(np.quantile(ends, [0.2, 0.8])) < 0.1 * ends.mean()
    figure, panels = charts.canvas(2 if crowded else 1, charts.WIDE if crowded else charts.NARROW)
    _prepare(panels[0], runs)
    _whole_run(panels[0], runs)
    if crowded:
        charts.curves(panels[1], x, late)
        _bands(panels[1], runs, x, late)
        error = np.median(
            [each.gaps.std() / np.sqrt(max(len(each) - 1, 1)) for each in runs.samples.values()]
        )
        title = f"The second half, magnified (standard errors: about {error:.1g})"
        panels[1].set(title=title, xlim=(x[0], budget))
        panels[1].xaxis.set_major_formatter(EngFormatter(sep=""))
    for axes in panels:
        axes.set(xlabel="Evaluations", ylabel=_GAP_SO_FAR)
    charts.name_curves(panels[-1], {name: curve[-1] for name, curve in late.items()})
    charts.legend(figure, (), _keys([runs]))
    return figure


def _curves(samples: Mapping[str, Sample], x: NDArray[np.float64]) -> Curves:
    """A curve starts once all of its runs have met a feasible selection."""
    best = {name: sample.values_after(x) for name, sample in samples.items()}
    return {
        name: np.where((runs > 0).all(axis=0), gap(runs.mean(axis=0), samples[name].reference), np.nan)
        for name, runs in best.items()
    }


def _bands(axes: Axes, runs: InstanceRuns, x: NDArray[np.float64], curves: Curves) -> None:
    for name, style in styles(runs.samples).items():
        sample, mean = runs.samples[name], curves[name]
        if runs.bands and len(sample) > 1:
            error = gap(sample.values_after(x), sample.reference).std(axis=0, ddof=1) / np.sqrt(len(sample))
            half = stats.t.isf(LEVEL / 2, len(sample) - 1) * error
            axes.fill_between(
                x, (mean - half).clip(0), mean + half, color=style.colour, alpha=0.18, linewidth=0
            )


def _finite(curves: Curves) -> NDArray[np.float64]:
    values = np.concatenate(list(curves.values()))
    return values[np.isfinite(values)]


def _whole_run(axes: Axes, runs: InstanceRuns) -> None:
    budget = max(sample.budget for sample in runs.samples.values())
    x = np.linspace(0, budget, CURVE_POINTS + 1)[1:]
    curves = _curves(runs.samples, x)
    # If all settle within a tenth of the budget, only a logarithmic axis shows how they got there.
    settles_early = budget > 10 * _FIRST and all(
        curve[CURVE_POINTS // 10] <= 1.1 * curve[-1] for curve in curves.values()
    )
    if settles_early:
        x = np.geomspace(_FIRST, budget, CURVE_POINTS)
        curves = _curves(runs.samples, x)
    charts.curves(axes, x, curves)
    _bands(axes, runs, x, curves)
    if settles_early:
        axes.set_xscale("log")
        axes.minorticks_off()
    axes.set_xlim(_FIRST * settles_early, budget)
    axes.xaxis.set_major_formatter(EngFormatter(sep=""))
    shown = np.append(_finite(curves), [] if runs.greedy is None else runs.greedy)
    if shown.size and shown.max() > 6 * max(np.quantile(shown, 0.3), 0.01):
        charts.fitted_gap_scale(axes, "y", shown)  # or a steep start would press the ends together
