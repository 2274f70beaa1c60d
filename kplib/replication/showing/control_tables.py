"""A paper's algorithms beside plain greedy, random search and the bounds, as tables and a plot."""

from typing import Any

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from kplib.analysis import verdicts
from kplib.metaheuristics import configure
from kplib.replication.protocol import notation
from kplib.replication.running.results import Results
from kplib.replication.running.schedule import CONTROL_RUNS, GUEST_STUDY
from kplib.report import charts
from kplib.report.prose import count, share
from kplib.report.style import label, styles
from kplib.report.tables import Row, Table


def _ahead(rows: pd.DataFrame, first: str, second: str) -> str:
    known = rows.dropna(subset=[first, second])
    return f"{(known[first] < known[second] - 1e-9).sum()} of {len(known)}" if len(known) else ""


def sentence(results: Results, rows: pd.DataFrame) -> str:
    """How the main algorithm, ours and printed, stands against the controls."""
    name = label(results.paper.main)
    own = rows[rows["algorithm"] == results.paper.main].drop_duplicates("instance")
    if own.empty or not results.gives_verdicts:
        return f"{name} was not judged against the controls."
    text = f"Plain greedy packing beats our {name} on {_ahead(own, 'greedy', 'gap')} instances."
    if beaten := _ahead(own, "greedy", "printed"):
        text += f" It beats {beaten} printed means of {name}."
    return text + f" Random search beats our {name} on {_ahead(own, 'random', 'gap')}."


def printed_below_greedy(results: Results, rows: pd.DataFrame) -> str:
    """How many printed means, of the algorithms that the paper ran, plain greedy beats."""
    known = rows.drop_duplicates(["instance", "algorithm"]).dropna(subset="printed")
    beaten = int((known["greedy"] < known["printed"] - 1e-9).sum())
    return share(beaten, len(known)) if len(known) and results.gives_verdicts else ""


def table(results: Results, gaps: pd.DataFrame) -> Table:
    runs = min(results.plan.runs, CONTROL_RUNS["random"])
    reading = f"{results.paper.name}/{results.parameters.reading}"
    repair = configure("random", 1, reading=reading).options["constraints"]
    rows: list[Row] = []
    for study, part in gaps.groupby("study", sort=False):
        for name, own in part.groupby("algorithm", sort=False):
            theirs = notation.gap(own["printed"].mean()) if own["printed"].notna().any() else ""
            ahead = [
                _ahead(own, "gap", "random"),
                _ahead(own, "gap", "greedy"),
                _ahead(own, "printed", "greedy"),
            ]
            rows.append([str(study), label(str(name)), notation.gap(own["gap"].mean()), theirs, *ahead])
        rows += [
            [str(study), label(name), notation.gap(part[name].mean()), *[""] * 4] for name in CONTROL_RUNS
        ]
    names = (results.paper.main, *results.plan.guest_algorithms, *CONTROL_RUNS)
    sets = gaps.loc[gaps["algorithm"] == results.paper.main, "study"]
    headline = [(study, label(name)) for study in sets.unique() for name in names]
    return Table(
        f"{results.paper.label}: every algorithm against the controls",
        [
            "Set",
            "Algorithm",
            "Mean gap, %",
            "Printed gap, %",
            "Ahead of random",
            "Ahead of greedy",
            "Printed ahead of greedy",
        ],
        rows,
        notes=[
            "Counts are of instances; a tie is not ahead. Greedy is the repair of an empty knapsack.",
            f"Random search has the paper's budget and {count(runs, 'run')}. Both use the {repair} repair.",
        ],
        notice=results.notice(),
        text_columns=2,
        group_columns=1,
        preview=[index for index, row in enumerate(rows) if tuple(row[:2]) in headline] or None,
    )


def by_instance(results: Results) -> Table:
    """Each instance's reference and bound, with the values of the controls and the main algorithm."""
    rows: list[Row] = []
    samples = results.controls | results.main
    columns = (*CONTROL_RUNS, results.paper.main)
    for instance in dict.fromkeys(instance for instance, _ in results.controls):
        reference, bound = results.references[instance], results.bound(instance)
        means = [
            samples[instance, a].statistic("mean") if (instance, a) in samples else None for a in columns
        ]
        limit = "optimal" if bound == reference else f"{bound:.1f} (+{-verdicts.gap(bound, reference):.2f}%)"
        values = ["" if mean is None else notation.number("mean", mean) for mean in means]
        rows.append([results.name(instance), notation.number("opt", reference), limit, *values])
    return Table(
        f"{results.paper.label}: references, bounds and controls",
        ["Instance", "Best known", "LP bound", *map(label, columns)],
        rows,
        notes=["Where no value is on record, as for a stand-in, the best of these runs is taken."],
        notice=results.notice(),
    )


def guests(results: Results) -> Table | None:
    """The paper's algorithms on instances that the paper does not have."""
    study = results.plan.studies[-1]
    if study.name != GUEST_STUDY:
        return None
    rows: list[Row] = [
        [
            results.name(instance),
            notation.statistic(name),
            *(notation.number(name, results.main[instance, a].statistic(name)) for a in study.algorithms),
        ]
        for instance in study.instances
        for name in ("best", "mean", "worst", "std", "pdev")
    ]
    header = ["Instance", "Statistic", *map(label, study.algorithms)]
    title = f"{results.paper.label}'s protocol on your instances"
    return Table(title, header, rows, notice=results.notice(study.instances), group_columns=1)


def figure(results: Results, gaps: pd.DataFrame) -> Figure | None:
    main = results.paper.main
    own = gaps[gaps["algorithm"] == main].drop_duplicates("instance")
    if own.empty:
        return None
    drawing, (axes,) = charts.canvas(size=(charts.WIDE[0], 3.9))
    hollow: dict[str, Any] = {
        "marker": "o",
        "color": charts.PRINTED,
        "mfc": "none",
        "linestyle": "none",
        "markersize": 6,
    }
    axes.plot(own["printed"].to_numpy(), **hollow)
    for name, style in styles([main, *CONTROL_RUNS]).items():
        axes.plot(own["gap" if name == main else name].to_numpy(), linestyle="none", **charts.pen(style))
    charts.categories(axes, map(results.name, own["instance"]))
    shown = own[["gap", "printed", *CONTROL_RUNS]]
    linear = 0.1 if shown.min().min() > 0.1 else 0.01
    charts.gap_scale(axes, "y", 0, shown.max().max(), linear)
    axes.set_ylabel("Gap of the mean, % (lower is better)")
    charts.legend(
        drawing, [main, *CONTROL_RUNS], [Line2D([], [], label=f"{label(main)}, printed", **hollow)], "none"
    )
    return drawing
