"""The results section of an article: a table and figures for each instance, and a parameter study."""

from collections.abc import Callable, Sequence
from functools import partial
from math import isnan
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from matplotlib.figure import Figure

from kplib.analysis.claims import FEWEST_RUNS
from kplib.analysis.samples import Sample
from kplib.analysis.significance import Test, holm, rank_sum
from kplib.analysis.verdicts import LEVEL
from kplib.arena.answers import terms
from kplib.arena.standings import Standings
from kplib.arena.statistics import Floats, Friedman, margin
from kplib.arena.wording import marked, p_value
from kplib.report import charts, run_plots
from kplib.report.escaping import ARTICLE_SIGNS, to_latex
from kplib.report.fonts import drawable
from kplib.report.prose import count
from kplib.report.run_plots import InstanceRuns
from kplib.report.style import styles
from kplib.report.tables import LONGEST_PREVIEW, Cell, Row, Table

_PANELS = 12  # instances in one picture, which then fills a page
_LONGEST_SLANTED = 16  # characters of a name under a box; longer ones would squeeze the panels
_SIGNS = {1: "+", 0: "=", -1: "−"}
_GAP = "A gap is the percentage below the best value known or found."
_FLOAT = r"""\begin{figure*}[tp]
\centering
\includegraphics[width=\linewidth,height=%s\textheight,keepaspectratio]{%s.pdf}
\caption{%s}
\end{figure*}"""


class CaptionedFigure(NamedTuple):
    stem: str
    title: str
    draw: Callable[[], Figure]
    caption: str
    height: float = 0.35  # the most that it takes of a page

    def latex(self) -> str:
        return _FLOAT % (self.height, self.stem, to_latex(self.caption, ARTICLE_SIGNS))


def results(standings: Standings) -> Table:
    """A row for each instance and algorithm, and for each algorithm a row of totals."""
    names, contest = list(map(marked, standings.algorithms)), standings.contest
    by_instance = list(zip(*map(standings.samples, standings.algorithms), strict=True))
    means = np.array([[sample.gaps.mean() for sample in samples] for samples in by_instance])
    tests = [_against_the_first(samples) for samples in by_instance]
    rows: list[Row] = []
    for instance, samples, gaps, tested in zip(standings.instances, by_instance, means, tests, strict=True):
        ranks = Friedman(gaps[None]).mean_ranks
        marks = [("", ""), *((p_value(test.p), _SIGNS[test.outcome]) for test in tested)]
        for name, cells, rank, mark in zip(names, _statistics(samples), ranks, marks, strict=True):
            rows.append([instance, f"{samples[0].reference:.15g}", name, *cells, f"{rank:g}", *mark])

    outcomes = np.array([[test.outcome for test in tested] for tested in tests])
    totals = ["", *("/".join(str((rival == sign).sum()) for sign in _SIGNS) for rival in outcomes.T)]
    mean_ranks = Friedman(means).mean_ranks
    footer: list[Row] = [
        ["All", "", name, *[""] * 5, Cell(f"{rank:.2f}", strong=rank == mean_ranks.min()), "", total]
        for name, rank, total in zip(names, mean_ranks, totals, strict=True)
    ]
    notes = [
        "Reference: the best value known or found. Success: the runs that reach it.",
        "SD: the sample standard deviation. Rank: by the mean. Bold: the best on the instance.",
        f"Test: {names[0]} is significantly better (+) or worse (−) than the row's algorithm,",
        "or neither (=),",
        f"by the two-sided Wilcoxon rank-sum test at {LEVEL:.0%}, with Holm's correction for the",
        f"{count(len(names) - 1, 'test')} on each instance. All: the mean rank, and the totals of +/=/−.",
        *[f"With fewer than {FEWEST_RUNS} runs the test is unreliable."] * (contest.runs < FEWEST_RUNS),
        *_remarks(standings),
    ]
    return Table(
        f"Profits in {terms(contest)}",
        [
            "Instance",
            "Reference",
            "Algorithm",
            "Best",
            "Mean",
            "Worst",
            "SD",
            "Success, %",
            "Rank",
            "Holm p",
            "Test",
        ],
        rows,
        footer,
        [" ".join(notes)],
        text_columns=3,
        group_columns=2,
        preview=range(min(len(rows), LONGEST_PREVIEW // len(names) * len(names) or LONGEST_PREVIEW)),
        floating=True,
    )


def _against_the_first(samples: Sequence[Sample]) -> list[Test]:
    tests = [rank_sum(samples[0].values, rival.values) for rival in samples[1:]]
    return [Test(p, test.effect) for test, p in zip(tests, holm([test.p for test in tests]), strict=True)]


def _statistics(samples: Sequence[Sample]) -> list[list[Cell]]:
    """Best, mean, worst, deviation and success rate. No deviation is bold, or greedy's 0 would be."""
    whole = all((sample.values % 1 == 0).all() for sample in samples)
    decimals = 1 if whole else int(np.clip(5 - np.log10(samples[0].reference), 2, 12))

    def column(statistic: str, places: int, scale: int = 1) -> list[Cell]:
        values = [round(scale * sample.statistic(statistic), 12) for sample in samples]
        return [Cell(f"{value:.{places}f}", strong=value == max(values) > 0) for value in values]

    deviations = [sample.runs["value"].std() for sample in samples]
    columns = [
        column("best", 0 if whole else decimals),
        column("mean", decimals),
        column("worst", 0 if whole else decimals),
        [Cell("" if isnan(deviation) else f"{deviation:.{decimals}f}") for deviation in deviations],
        column("sr", 0 if len(samples[0]) <= 100 else 1, scale=100),
    ]
    return [list(cells) for cells in zip(*columns, strict=True)]


def _remarks(standings: Standings) -> list[str]:
    notes = {
        "start": "All but greedy and random search were given the same starting solutions.",
        "target": "A run stopped once it reached the target.",
    }
    remarks = [notes[keyword] for keyword in standings.contest.start_and_target]
    return remarks + ["‡ marks a reconstruction."] * any("‡" in marked(name) for name in standings.algorithms)


def figures(standings: Standings) -> list[CaptionedFigure]:
    return [*boxplots(standings), *convergence(standings), *parameter_study(standings)]


def boxplots(standings: Standings) -> list[CaptionedFigure]:
    key = "A box spans the quartiles, with a line at the median and a marker at the mean. "
    key += "Whiskers reach up to 1.5 interquartile ranges. The rank-sum tests are in the table."
    return _sheets(standings, "boxplots", "Final gaps", key, _boxplots)


def convergence(standings: Standings) -> list[CaptionedFigure]:
    key = "A curve is the mean over the runs of the least gap so far. "
    key += "Its band is the 95% confidence interval at each point, by Student's t, and is no test."
    return _sheets(standings, "convergence", "Convergence", key, _convergence)


def further_sheets(folder: Path | None) -> list[str]:
    """The stems of the pictures that an earlier comparison of many instances left in this folder."""
    patterns = ("boxplots-[0-9]*.png", "convergence-[0-9]*.png")
    return [path.stem for pattern in patterns for path in folder.glob(pattern)] if folder else []


def _sheets(
    standings: Standings, stem: str, subject: str, key: str, draw: Callable[[list[InstanceRuns]], Figure]
) -> list[CaptionedFigure]:
    shown = {_in_figures(name): standings.samples(name) for name in standings.algorithms if name != "greedy"}
    panels = [
        InstanceRuns(instance, {name: samples[k] for name, samples in shown.items()}, greedy, bands=True)
        for k, (instance, greedy) in enumerate(
            zip(standings.instances, standings.gaps("greedy").mean(axis=1), strict=True)
        )
    ]
    title, caption = _words(standings, subject, key)
    return [
        CaptionedFigure(
            f"{stem}-{start // _PANELS + 1}" if start else stem,
            title,
            partial(draw, panels[start : start + _PANELS]),
            caption,
            height=0.8 if len(panels[start:]) > 3 else 0.35,
        )
        for start in range(0, len(panels), _PANELS)
    ]


def _in_figures(name: str) -> str:
    """A name keeps its style, unless it must bear the mark of a reconstruction."""
    return marked(name) if "‡" in marked(name) else name


def _words(standings: Standings, subject: str, key: str) -> tuple[str, str]:
    title = f"{subject} in {terms(standings.contest)}"
    return title, " ".join([f"{title}.", _GAP, key, *_remarks(standings)])


def _boxplots(panels: list[InstanceRuns]) -> Figure:
    figure = run_plots.boxplots(panels)
    rows, longest = -(-len(panels) // 3), max(map(len, panels[0].samples))
    figure.set_figheight(figure.get_figheight() + 0.05 * rows * longest)
    for axes, each in zip(figure.axes, panels, strict=True):
        for name in axes.get_xticklabels() if longest > _LONGEST_SLANTED else ():
            name.set(rotation=90, ha="center", rotation_mode="default")
        gaps = [sample.gaps for sample in each.samples.values()]
        medians = np.median(gaps, axis=1)
        if medians.max() > 6 * max(medians.min(), 0.01):  # or the worst would flatten the others
            charts.fitted_gap_scale(axes, "y", np.append(gaps, each.greedy or 0))
    return figure


def _convergence(panels: list[InstanceRuns]) -> Figure:
    figure, names = run_plots.convergence(panels), panels[0].samples
    if len(panels) == 1:  # the names stand beside the curves
        figure.set_figwidth(figure.get_figwidth() + 0.06 * max(map(len, names)))
    else:  # under them
        figure.set_figheight(figure.get_figheight() + 0.002 * sum(map(len, names)))
    return figure


def parameter_study(standings: Standings) -> list[CaptionedFigure]:
    if not standings.contest.grid:
        return []
    key = f"A point is the mean over {count(len(standings.instances), 'instance')}"
    key += " and the values of the other options" * (len(standings.contest.grid) > 1)
    key += ". Its bar is the 95% confidence interval for these instances, and is no test."
    title, caption = _words(standings, "The effect of each option", key)
    return [CaptionedFigure("parameter-study", title, partial(_main_effects, standings), caption)]


def gaps_by_value(standings: Standings, option: str) -> dict[str, list[Floats]]:
    """For each algorithm that takes the option, and each of its values: the gaps [instance, run].

    They are averaged over the other options first, since the runs of one number share their seed.
    """
    contest, found = standings.contest, dict[str, dict[Any, list[Floats]]]()
    for name, variant in contest.variants.items():
        if option in variant.point:
            found.setdefault(variant.of, {}).setdefault(variant.point[option], []).append(
                standings.gaps(name)
            )
    return {
        name: [np.mean(at[value], axis=0) for value in contest.grid[option]] for name, at in found.items()
    }


def _main_effects(standings: Standings) -> Figure:
    grid = standings.contest.grid
    size = charts.NARROW if len(grid) == 1 else (charts.WIDE[0], 1.0 + 2.2 * -(-len(grid) // 3))
    figure, panels = charts.canvas(len(grid), size, columns=3, sharey=True)
    looks = styles(_in_figures(each.of) for each in standings.contest.variants.values() if each.point)
    for axes, (option, values) in zip(panels, grid.items(), strict=True):
        for name, gaps in gaps_by_value(standings, option).items():
            means, pen = [each.mean() for each in gaps], charts.line_pen(looks[_in_figures(name)])
            axes.errorbar(range(len(values)), means, list(map(margin, gaps)), capsize=2, **pen)
        charts.categories(axes, map(str, values))
        axes.set_xlabel(drawable(option))
    for axes in panels[::3]:
        axes.set_ylabel("Mean gap, % (lower is better)")
    charts.legend(figure, looks)
    return figure
