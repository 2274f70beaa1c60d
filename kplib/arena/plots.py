"""The arena's figures. Of many algorithms a few are drawn in their styles, and the others in grey."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter

from kplib.arena.contest import SOLVED
from kplib.arena.selection import PROPOSED
from kplib.arena.standings import Standings
from kplib.arena.wording import digits, marked
from kplib.metaheuristics import CONTROLS
from kplib.metaheuristics.builtin import BUILT_IN
from kplib.report import charts
from kplib.report.fonts import drawable
from kplib.report.style import dashes, styles

_MOST_FEATURED = 10
_ROW = 0.135  # inches for a name
_CROWD: dict[str, Any] = {"color": "#D5D5D5", "linewidth": 0.6, "zorder": 1.5}
_SOLVER: dict[str, Any] = {"color": "black", "marker": "s", "markerfacecolor": "white", "linewidth": 1.6}
_GAP = "Mean gap, %"


def _drawn(name: str) -> str:
    return drawable(marked(name))


def _pens(divisions: Sequence[Standings]) -> dict[str, dict[str, Any]]:
    """For the leaders, the papers' own, the controls and the user's. Dashes part those of one colour."""
    names = divisions[0].algorithms
    if len(names) > _MOST_FEATURED:
        featured = {*(each.leader for each in divisions), *PROPOSED, "cbga", *CONTROLS}
        names = [name for name in names if name in featured or name not in BUILT_IN]
    pens: dict[str, dict[str, Any]] = {}
    for name, style in styles(names).items():
        alike = sum(pen["color"] == style.colour for pen in pens.values())
        pens[name] = {**charts.line_pen(style), "linestyle": dashes(style, alike)}
    return pens


def _panels(divisions: Sequence[Standings], height: float, **options: Any) -> tuple[Figure, list[Axes]]:
    figure, panels = charts.canvas(len(divisions), (6.4 if len(divisions) == 1 else 9.6, height), **options)
    for axes, each in zip(panels, divisions, strict=True):
        axes.set_title(each.title)
    return figure, panels


def _legend(figure: Figure, divisions: Sequence[Standings], solver: bool, **changes: Any) -> None:
    pens = _pens(divisions)
    handles = [Line2D([], [], label=marked(name), **pen | changes) for name, pen in pens.items()]
    if len(pens) < len(divisions[0].algorithms):
        crowd: dict[str, Any] = _CROWD | changes | ({"marker": "o"} if changes else {})
        handles.append(Line2D([], [], label="The others", **crowd))
    if solver and divisions[0].contest.solve_seconds:
        handles.append(Line2D([], [], label="kplib.solve", **_SOLVER))
    charts.legend(figure, (), handles)


def _log_x(axes: Axes, name: str) -> None:
    axes.set_xscale("log")
    axes.set_xlabel(name)
    axes.xaxis.set_major_formatter(FuncFormatter(lambda x, _: f"{x:,.0f}" if x >= 1 else digits(x)))
    axes.minorticks_off()


def leaderboard(divisions: Sequence[Standings]) -> Figure:
    """Each algorithm's mean gap with its interval, best first, and a line through greedy's."""
    names = divisions[0].algorithms
    figure, panels = _panels(divisions, 1.3 + max(_ROW * len(names), 1.2))
    looks = styles(names)
    for axes, each in zip(panels, divisions, strict=True):
        board, places = each.board, np.arange(len(names))
        low, high = (board["gap"] - board["margin"]).clip(lower=0), board["gap"] + board["margin"]
        axes.axvline(board.loc["greedy", "gap"], color="#777777", linestyle=":")
        axes.hlines(places, low, high, color="#333333", linewidth=1, zorder=3)
        for place, (name, gap) in enumerate(board["gap"].items()):
            axes.plot(gap, place, **charts.pen(looks[name]))
        axes.set_yticks(places, list(map(_drawn, board.index)), fontsize=7.5)
        for text, behind in zip(axes.get_yticklabels(), board["behind"], strict=True):
            text.set_fontweight("normal" if behind else "bold")
        axes.set(ylim=(len(names) - 0.4, -0.8), xlabel=_GAP)
        charts.fitted_gap_scale(axes, "x", [*board["gap"], *low.dropna(), *high.dropna().clip(upper=100)])
    return figure


def critical_difference(standings: Standings) -> Figure:
    """Demsar's diagram: names hang from their mean ranks, and a bar joins those that may not differ."""
    ranking, test = standings.ranking, standings.friedman
    size, cliques = len(ranking), test.cliques()
    left, first_name = -(-size // 2), 1.2 + 0.4 * len(cliques)
    figure, (axes,) = charts.canvas(1, (7.6, 1.2 + 1.15 * _ROW * (first_name + left)))
    looks, overhang = styles(ranking.index), 0.03 * size
    for place, (name, row) in enumerate(ranking.to_dict("index").items()):
        on_left = place < left
        depth, edge = first_name + min(place, size - 1 - place), 1 - overhang if on_left else size + overhang
        axes.plot(
            [row["rank"], row["rank"], edge], [0, depth, depth], color=looks[name].colour, linewidth=0.7
        )
        axes.plot(edge, depth, clip_on=False, **charts.pen(looks[name]))
        axes.annotate(
            f"{_drawn(name)}  {row['rank']:.1f}" if on_left else f"{row['rank']:.1f}  {_drawn(name)}",
            (edge, depth),
            (-6 if on_left else 6, 0),
            textcoords="offset points",
            ha="right" if on_left else "left",
            va="center",
            fontsize=7.5,
            fontweight="normal" if row["behind"] else "bold",
            annotation_clip=False,
        )
    for level, span in enumerate(cliques):
        axes.plot(span, [0.5 + 0.4 * level] * 2, color="black", linewidth=2, solid_capstyle="round", zorder=3)
    axes.set(xlim=(1 - overhang, size + overhang), ylim=(first_name + left - 0.4, 0), yticks=[])
    axes.xaxis.set(ticks_position="top", label_position="top")
    axes.set_xticks(range(1, size + 1) if size <= 15 else [1, *range(5, size + 1, 5)])
    blocks = f"{len(test.gaps)} {'runs' if standings.ranks_runs else 'instances'}"
    axes.set_xlabel(f"Mean rank over {blocks}; the critical difference is {test.critical_difference:.1f}")
    key = "A bar joins those that Nemenyi's test cannot part. Bold: Holm's cannot part it from the first."
    figure.supxlabel(key, fontsize=7.5)
    axes.spines[["left", "bottom"]].set_visible(False)
    axes.spines["top"].set_visible(True)
    axes.grid(False)
    return figure


def anytime(divisions: Sequence[Standings], by: str) -> Figure:
    """The empirical distribution of the "evaluations" or "seconds" until a run meets a target."""
    figure, panels = _panels(divisions, 3.7, sharey=True)
    pens, unit = _pens(divisions), 1000 if by == "seconds" else 1
    for axes, each in zip(panels, divisions, strict=True):
        efforts = {name: unit * each.reached(name, by) for name in each.algorithms}
        runs = [sample.runs[by].max() for name in each.algorithms for sample in each.samples(name)]
        solved = None
        if by == "seconds" and each.contest.solve_seconds:
            # It has no trace: a target counts from the end of the first time limit that meets it.
            solved = [unit * each.reached(f"{limit:g}", by, SOLVED) for limit in each.contest.solve_seconds]
            runs += [found[np.isfinite(found)].max(initial=0) / unit for found in solved]
        start, end = (0.01, 1.3 * unit * max(*runs, 1e-4)) if by == "seconds" else (1, max(*runs, 10))
        x = np.geomspace(start, end, 200)
        for name, found in efforts.items():
            place = list(pens).index(name) if name in pens else 0
            pen = pens[name] | {"markevery": (place * 40 // len(pens), 40)} if name in pens else _CROWD
            axes.plot(x, _share_by(x, found), **pen)
        if solved:
            axes.plot(x, np.max([_share_by(x, found) for found in solved], axis=0), markevery=25, **_SOLVER)
        _log_x(axes, "Milliseconds" if by == "seconds" else "Evaluations")
    panels[0].set(ylabel="Targets met, %", ylim=(-2, 102))
    _legend(figure, divisions, solver=by == "seconds")
    return figure


def _share_by(x: Any, efforts: Any) -> Any:
    return 100 * np.searchsorted(efforts, x * (1 + 1e-9), side="right") / len(efforts)


def quality_against_time(divisions: Sequence[Standings]) -> Figure:
    figure, panels = _panels(divisions, 3.7)
    pens = _pens(divisions)
    for axes, each in zip(panels, divisions, strict=True):
        for name, row in each.board.to_dict("index").items():
            pen = pens[name] | {"markersize": 6} if name in pens else _CROWD | {"marker": "o"}
            axes.plot(1000 * row["seconds"], row["gap"], **pen | {"linestyle": ""})
        gaps = list(each.board["gap"])
        if len(each.solver):
            axes.plot(1000 * each.solver["seconds"], each.solver["gap"], **_SOLVER)
            gaps += list(each.solver["gap"])
        charts.fitted_gap_scale(axes, "y", gaps)
        _log_x(axes, "Milliseconds a run")
    panels[0].set_ylabel(_GAP)
    _legend(figure, divisions, solver=True, linestyle="")
    return figure


def repair(divisions: Sequence[Standings]) -> Figure | None:
    """Each algorithm of the side experiment under the penalty and with the repair; None if there was none."""
    divisions = [each for each in divisions if len(each.without_repair)]
    if not divisions:
        return None
    figure, panels = _panels(divisions, 1.6 + 0.22 * len(divisions[0].without_repair), sharey=True)
    for axes, each in zip(panels, divisions, strict=True):
        side, greedy = each.without_repair, each.gaps("greedy", instances=each.penalty_instances).mean()
        axes.axvline(greedy, color="#777777", linestyle=":")
        for place, (name, style) in enumerate(styles(side.index).items()):
            penalty, repaired = side.loc[name, "penalty"], side.loc[name, "repair"]
            axes.plot([penalty, repaired], [place, place], color=style.colour)
            axes.plot(penalty, place, "o", color=style.colour, markerfacecolor="white", markersize=6)
            axes.plot(repaired, place, "o", color=style.colour, markersize=6)
        axes.set_yticks(range(len(side)), list(map(_drawn, side.index)))
        axes.set(ylim=(len(side) - 0.5, -0.5), xlabel=_GAP)
        charts.fitted_gap_scale(axes, "x", [greedy, *side["penalty"], *side["repair"]])
    dot: dict[str, Any] = {"color": "#333333", "marker": "o", "linestyle": ""}
    keys = [
        Line2D([], [], label="With the repair", **dot),
        Line2D([], [], label="Under the penalty", markerfacecolor="white", **dot),
        Line2D([], [], label="Greedy", color="#777777", linestyle=":"),
    ]
    charts.legend(figure, (), keys)
    return figure
