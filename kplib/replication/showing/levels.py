"""Our means beside the printed ones, as sentences, a table and a plot."""

from collections.abc import Iterator

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from numpy import geomspace

from kplib.analysis import verdicts
from kplib.replication.judging import effects, scope
from kplib.replication.judging.agreement import REPRODUCED, best_decoy, held_out, matches, tally
from kplib.replication.running.results import Results
from kplib.report import charts
from kplib.report.prose import Paragraph, count, listing, share
from kplib.report.style import label, styles
from kplib.report.tables import Row, Table


def own_name(results: Results) -> str:
    names = sorted(map(label, results.paper.proposed))
    return listing(names) if len(names) < 4 else f"{names[0]} to {names[-1]}"


def matched(means: pd.DataFrame) -> str:
    return share(int(matches(means).sum()), len(means))


def sentence(results: Results, means: pd.DataFrame, reading: str, found: pd.DataFrame | None = None) -> str:
    rows = held_out(means, reading)
    if not results.gives_verdicts or rows.empty:
        return f"No held-out mean of {own_name(results)} was judged."
    counts = tally(results, means, effects.comparisons(results) if found is None else found, reading)
    sets = [f"{name}, {matched(part)}" for name, part in rows.groupby("study", sort=False)]
    text = (
        f"Our runs match {matched(rows)} held-out means of {own_name(results)}, and {counts.strict} "
        f"pass the strict rule. The best decoy, {label(counts.decoy)}, matches {counts.decoy_matched}."
    )
    text += f" By set: {'; '.join(sets)}." * (len(sets) > 1)
    if not counts.effects:
        return text + " No printed difference between algorithms was judged."
    return text + (
        f" Of the printed differences between algorithms, {share(counts.reproduced, counts.effects)} come "
        f"out. Ours point the other way in {counts.inverted}."
    )


def score(results: Results, means: pd.DataFrame, reading: str) -> str:
    """The match rate in a few words, with the weakest set if that falls short."""
    rows = held_out(means, reading)
    if not results.gives_verdicts or rows.empty:
        return ""
    rates = matches(rows).groupby(rows["study"]).mean()
    lags = len(rates) > 1 and rates.min() < REPRODUCED
    return matched(rows) + f"; {int(100 * rates.min() + 1e-9)}% on {rates.idxmin()}" * bool(lags)


def _groups(results: Results, means: pd.DataFrame) -> Iterator[tuple[str, pd.Series]]:
    own, name, counted = means["proposed"], own_name(results), means["held_out"] & ~means["set_aside"]
    yield f"{name}, held out", own & counted
    if means["study"].nunique() > 1:
        for study in means["study"].unique():
            yield f"{name}, held out, {study}", own & counted & (means["study"] == study)
    yield f"{name}, set aside", own & means["held_out"] & means["set_aside"]
    yield f"{name}, calibration", own & ~means["held_out"]
    for algorithm in means["algorithm"].unique():
        if results.paper.proposed != (algorithm,):
            rebuilt = " (reconstruction)" * results.plan.is_reconstruction(algorithm)
            yield f"{label(algorithm)}{rebuilt}, held out", (means["algorithm"] == algorithm) & counted


def table(results: Results, means: pd.DataFrame) -> Table:
    rows: list[Row] = []
    for reading in results.readings if results.gives_verdicts else ():
        for name, chosen in _groups(results, means):
            if len(part := means[chosen & (means["reading"] == reading)]):
                missed = [str((part["verdict"] == word).sum()) for word in (verdicts.BETTER, verdicts.WORSE)]
                decoy, score = best_decoy(results, part)
                decoy = f"{score} ({label(decoy)})" if score else "0"
                strict = str(part["strict"].sum())
                rows.append(
                    [reading, name, matched(part), strict, decoy * part["proposed"].all().item(), *missed]
                )
    plan, aside = results.plan, scope.set_aside(results)
    reasons = {
        reason: [name for name in aside if aside[name] == reason and scope.is_held_out(results, name)]
        for reason in (scope.UNFIT, scope.LIKE_RANDOM)
    }
    own = [
        index for index, row in enumerate(rows) if str(row[1]).startswith(f"{own_name(results)}, held out")
    ]
    return Table(
        f"{results.paper.label}: printed means that our runs match",
        ["Reading", "Means of", "Match", "Strict", "Best decoy", "Ours better", "Ours worse"],
        rows,
        notes=[
            f"The closest reading was chosen on {listing(plan.conventions.calibration_instances, 20)}.",
            *(f"Set aside, since {why}: {listing(names, 8)}." for why, names in reasons.items() if names),
            f"Each mean has {count(plan.runs, 'run')} under {results.parameters.reading}",
            f"and at least {plan.side_runs} under {results.parameters.other_reading}.",
        ],
        notice=results.notice(),
        text_columns=2,
        group_columns=1,
        preview=own,
    )


def misses(results: Results, means: pd.DataFrame) -> Paragraph:
    """Where the paper's own algorithms miss under the main reading, and by how much."""
    rows = held_out(means, results.parameters.reading)
    if not results.gives_verdicts or rows.empty:
        return Paragraph("")
    parts = []
    for word in (verdicts.BETTER, verdicts.WORSE):
        part = rows[rows["verdict"] == word]
        if len(part):
            parts.append(
                f"Ours are {word} on {listing(part['instance'].unique(), 8)}. The median gap there is "
                f"{part['gap'].median():.2f}%, against a printed {part['printed_gap'].median():.2f}%."
            )
    return Paragraph(" ".join(parts) or "Every held-out mean matches.", lead="Where the means miss.")


def figure(results: Results, means: pd.DataFrame) -> Figure | None:
    """Our gap against the printed gap, under each reading."""
    if means.empty:
        return None
    drawing, panels = charts.canvas(2, (charts.WIDE[0], 4.8), sharex=True, sharey=True)
    top = max(means[["gap", "printed_gap"]].to_numpy().max(), 1.0)
    x = [0, *geomspace(0.005, 2 * top, 100)]
    widths = [max(verdicts.SMALLEST_TOLERANCE, verdicts.SHARE_OF_PRINTED_GAP * gap) for gap in x]
    band = pd.Series(x), pd.Series(widths)
    for axes, reading in zip(panels, results.readings, strict=True):
        axes.fill_between(
            x, (band[0] - band[1]).clip(lower=0), band[0] + band[1], color="#E3E3E3", linewidth=0
        )
        axes.plot(x, x, color="#999999", linewidth=0.7)
        for name, style in reversed(styles(means["algorithm"].unique()).items()):
            for is_held_out, face in ((True, style.colour), (False, "none")):
                chosen = (means["reading"] == reading) & (means["algorithm"] == name)
                rows = means[chosen & (means["held_out"] == is_held_out)]
                axes.plot(
                    rows["printed_gap"],
                    rows["gap"],
                    linestyle="none",
                    mfc=face,
                    alpha=0.8,
                    **charts.pen(style),
                )
        axes.set(title=f"{reading} reading", xlabel="Printed gap, %")
        charts.gap_scale(axes, "x", 0, means["printed_gap"].max(), linear=0.1)
        charts.gap_scale(axes, "y", 0, top, linear=0.1)
    panels[0].set_ylabel("Our gap, %")
    hollow = Line2D([], [], label="calibration", linestyle="none", marker="o", color="#555555", mfc="none")
    charts.legend(drawing, means["algorithm"].unique(), [hollow], line="none")
    return drawing
