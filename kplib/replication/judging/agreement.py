"""How many of a paper's printed means our runs match, and where the misses lie."""

from collections.abc import Iterator

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from numpy import geomspace

from kplib.analysis import verdicts
from kplib.parameters import READINGS
from kplib.replication.protocol import printed
from kplib.replication.running.results import Results
from kplib.report import charts
from kplib.report.prose import Paragraph, listing, share
from kplib.report.style import label, styles
from kplib.report.tables import Row, Table

REPRODUCED, PARTLY = 0.75, 0.25  # shares of the held-out means that match
FEWEST_MEANS = 5
_COLUMNS = (
    "reading",
    "instance",
    "algorithm",
    "study",
    "proposed",
    "held_out",
    "gap",
    "printed_gap",
    "verdict",
)


def comparisons(results: Results) -> pd.DataFrame:
    """One row for each reading and each printed mean that has runs, however often the paper prints it."""
    paper, means = results.paper, printed.means(results.paper)
    rows = []
    for reading in READINGS:
        for (instance, name), sample in results.evidence(reading).samples.items():
            study = paper.study_of(instance)
            if study and (instance, name) in means and results.plan.is_algorithm_of_paper(name):
                result = printed.compare(paper, means[instance, name], sample.values, sample.reference)
                held_out = instance not in results.plan.conventions.calibration_instances
                place = (reading, instance, name, study.name, name in paper.proposed, held_out)
                rows.append((*place, result.gap, result.printed_gap, result.verdict))
    return pd.DataFrame(rows, columns=_COLUMNS).astype({"proposed": bool, "held_out": bool})


def own_name(results: Results) -> str:
    names = sorted(map(label, results.paper.proposed))
    return listing(names) if len(names) < 4 else f"{names[0]} to {names[-1]}"


def held_out(means: pd.DataFrame, reading: str) -> pd.DataFrame:
    """The means that decide: the paper's own algorithms, on instances that calibration did not see."""
    return means[means["proposed"] & means["held_out"] & (means["reading"] == reading)]


def matched(means: pd.DataFrame) -> str:
    return share(int((means["verdict"] == verdicts.MATCHES).sum()), len(means))


def grade(results: Results, means: pd.DataFrame, reading: str) -> str:
    """A word for the paper's numbers. Easy instances cannot carry it alone: every study must do its part."""
    rows = held_out(means, reading)
    if not results.gives_verdicts or len(rows) < FEWEST_MEANS:
        return "no verdict"
    matches = rows["verdict"] == verdicts.MATCHES
    if matches.groupby(rows["study"]).mean().min() >= REPRODUCED:
        return "reproduced"
    return "partly reproduced" if matches.mean() >= PARTLY else "not reproduced"


def sentence(results: Results, means: pd.DataFrame, reading: str) -> str:
    rows = held_out(means, reading)
    if not results.gives_verdicts or rows.empty:
        return f"No held-out mean of {own_name(results)} was judged."
    better, worse = ((rows["verdict"] == word).sum() for word in (verdicts.BETTER, verdicts.WORSE))
    text = f"Held-out means of {own_name(results)} that match: {matched(rows)}."
    if better or worse:
        text += f" Ours are better on {better} and worse on {worse}."
    studies = [f"{name}, {matched(part)}" for name, part in rows.groupby("study", sort=False)]
    return text + f" By set: {'; '.join(studies)}." * (len(studies) > 1)


def score(results: Results, means: pd.DataFrame, reading: str) -> str:
    """The match rate in a few words, with the weakest set if that falls short."""
    rows = held_out(means, reading)
    if not results.gives_verdicts or rows.empty:
        return ""
    rates = (rows["verdict"] == verdicts.MATCHES).groupby(rows["study"]).mean()
    lags = len(rates) > 1 and rates.min() < REPRODUCED
    return matched(rows) + f"; {int(100 * rates.min() + 1e-9)}% on {rates.idxmin()}" * bool(lags)


def _groups(results: Results, means: pd.DataFrame) -> Iterator[tuple[str, pd.Series]]:
    own, name = means["proposed"], own_name(results)
    yield f"{name}, held out", own & means["held_out"]
    yield f"{name}, calibration", own & ~means["held_out"]
    if means["study"].nunique() > 1:
        for study in means["study"].unique():
            yield f"{name}, held out, {study}", own & means["held_out"] & (means["study"] == study)
    for algorithm in means["algorithm"].unique():
        if results.paper.proposed != (algorithm,):
            rebuilt = " (reconstruction)" * results.plan.is_reconstruction(algorithm)
            yield (
                f"{label(algorithm)}{rebuilt}, held out",
                (means["algorithm"] == algorithm) & means["held_out"],
            )


def table(results: Results, means: pd.DataFrame) -> Table:
    rows: list[Row] = []
    for name, chosen in _groups(results, means) if results.gives_verdicts else ():
        row = [name]
        for reading in READINGS:
            part = means[chosen & (means["reading"] == reading)]
            counts = part["verdict"].value_counts()
            row += [matched(part), *(str(counts.get(word, 0)) for word in (verdicts.BETTER, verdicts.WORSE))]
        if chosen.any():
            rows.append(row)
    plan = results.plan
    return Table(
        f"{results.paper.label}: printed means that our runs match",
        ["Means of", *(name for reading in READINGS for name in (f"Match, {reading}", "Better", "Worse"))],
        rows,
        notes=[
            f"The closest reading was chosen on {listing(plan.conventions.calibration_instances, 20)};",
            f"all other instances are held out. Runs: {plan.runs} under {results.parameters.reading},",
            f"{plan.side_runs} under {results.parameters.other_reading}.",
        ],
        notice=results.notice(),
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
                f"Ours are {word} on {listing(part['instance'].unique(), 8)}, where the median gap is "
                f"{part['gap'].median():.2f}% against a printed {part['printed_gap'].median():.2f}%."
            )
    return Paragraph(" ".join(parts) or "Every held-out mean matches.", lead="The misses.")


def figure(results: Results, means: pd.DataFrame) -> Figure | None:
    """Our gap against the printed gap, under each reading."""
    if means.empty:
        return None
    drawing, panels = charts.canvas(2, (charts.WIDE[0], 4.8), sharex=True, sharey=True)
    top = max(means[["gap", "printed_gap"]].to_numpy().max(), 1.0)
    x = [0, *geomspace(0.005, 2 * top, 100)]
    widths = [max(verdicts.SMALLEST_TOLERANCE, verdicts.SHARE_OF_PRINTED_GAP * gap) for gap in x]
    band = pd.Series(x), pd.Series(widths)
    for axes, reading in zip(panels, READINGS, strict=True):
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
