"""GMBO's figures 3 to 24."""

from functools import partial

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from kplib.analysis.verdicts import gap
from kplib.papers.gmbo.protocol import LARGEST, LEVELS, SIX, TUNING_INSTANCE
from kplib.papers.gmbo.settings import MEANINGS, level_text
from kplib.replication.protocol.paper import FigureSpec, Names
from kplib.replication.running.results import Results
from kplib.replication.showing import drawings
from kplib.report import charts
from kplib.report.style import styles


def factor_levels(results: Results, table: int = 3) -> Figure | None:
    """The gap at each level of each parameter, ours beside the printed one."""
    grids = {"Ours": results.grid(table), "Printed": results.printed_grid(table)}
    if (TUNING_INSTANCE, "p", "mean_level1") not in grids["Ours"].cells:
        return None
    figure, panels = charts.canvas(len(LEVELS), charts.WIDE, sharey=True)
    pens = (
        charts.pen(styles(["gmbo"])["gmbo"]),
        {"color": "#777777", "marker": "o", "mfc": "white", "ls": "--"},
    )
    for axes, (factor, levels) in zip(panels, LEVELS.items(), strict=True):
        for (source, grid), pen in zip(grids.items(), pens, strict=True):
            optimum = grid.cells[TUNING_INSTANCE, "", "opt"]
            means = [grid.cells[TUNING_INSTANCE, factor, f"mean_level{level}"] for level in range(1, 5)]
            axes.plot([gap(mean, optimum) for mean in means], label=source, **pen)
        charts.categories(axes, map(level_text, levels))
        axes.set_xlabel(MEANINGS[factor])
    panels[0].set_ylabel("Gap of the level's mean, %")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=2)
    best = [[grid.cells[TUNING_INSTANCE, name, "best_level"] for name in LEVELS] for grid in grids.values()]
    if results.gives_verdicts:
        same = sum(ours == theirs for ours, theirs in zip(*best, strict=True))
        figure.set_label(
            f"It shows table {table}: our best level is the printed one for {same} of 4 parameters."
        )
    return figure


def run_by_run(results: Results, instance: str, algorithms: Names = SIX) -> Figure | None:
    """The final value of each run, with a line for each algorithm."""
    samples = results.of(instance, algorithms)
    if not samples:
        return None
    figure, (axes,) = charts.canvas()
    for name, style in styles(samples).items():
        values = samples[name].values
        axes.plot(range(1, len(values) + 1), values, markersize=3.5, linewidth=0.7, **charts.line_pen(style))
    axes.set(xlabel="Run", ylabel="Value of the run")
    axes.xaxis.set_major_locator(MaxNLocator(6, integer=True))
    charts.legend(figure, samples)
    return figure


FIGURES = (
    FigureSpec(3, "Mean result at each level of the four parameters", partial(factor_levels, table=3)),
    *(
        FigureSpec(
            4 + k, f"Approximation ratios on {which}", partial(drawings.approximation_ratios, table=8 + k)
        )
        for k, which in enumerate(("kp1 to kp5", "kp6 to kp10", "kp11 to kp15"))
    ),
    *(
        FigureSpec(7 + k, f"Each run on {name}", partial(run_by_run, instance=name, algorithms=SIX))
        for k, name in enumerate(LARGEST)
    ),
    *(
        FigureSpec(first + k, f"{what} on {name}", partial(draw, instances=[name], algorithms=SIX))
        for first, what, draw in (
            (13, "Spread", drawings.boxplots),
            (19, "Convergence", drawings.convergence),
        )
        for k, name in enumerate(LARGEST)
    ),
)
