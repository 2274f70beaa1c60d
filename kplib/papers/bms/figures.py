"""BMS's figures 4 to 15."""

from functools import partial

import pandas as pd
from matplotlib.axes import Axes

from kplib.papers.bms.protocol import CLASSES, OPERATORS, VARIANTS, of_sizes
from kplib.replication.protocol.paper import FigureSpec
from kplib.replication.showing import drawings
from kplib.report import charts
from kplib.report.style import label, styles


def _mean_ranks(axes: Axes, ranks: pd.DataFrame) -> None:
    colours = [style.colour for style in styles(ranks.columns).values()]
    axes.bar_label(axes.bar(range(ranks.shape[1]), ranks.mean(), color=colours), fmt="%.2f", fontsize=7.5)
    charts.categories(axes, map(label, ranks.columns))


_TEN = ("ms", *VARIANTS)

FIGURES = (
    *(
        FigureSpec(
            3 + size,
            f"Each operator alone, on {300 * size} items",
            partial(drawings.boxplots, instances=of_sizes(size), algorithms=OPERATORS),
        )
        for size in (1, 2)
    ),
    FigureSpec(
        6,
        "Mean rank by the best value",
        partial(
            drawings.beside_printed,
            table=5,
            extract=lambda grid: grid.frame("rank"),
            draw=_mean_ranks,
            y_label="Mean rank (1 is best)",
            legend=False,
        ),
    ),
    *(
        FigureSpec(
            7 + k,
            f"Approximation ratios on {kind} instances",
            partial(drawings.approximation_ratios, table=2 + k),
        )
        for k, kind in enumerate(CLASSES.values())
    ),
    *(
        FigureSpec(first + k, f"{what} on {name}", partial(draw, instances=[name], algorithms=_TEN))
        for first, what, draw in (
            (10, "Spread", drawings.boxplots),
            (13, "Convergence", drawings.convergence),
        )
        for k, name in enumerate(of_sizes(10))
    ),
)
