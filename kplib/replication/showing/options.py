"""A paper's open choices, and how far each moves the result, as tables and a plot."""

from collections.abc import Mapping

import numpy as np
from matplotlib.figure import Figure

from kplib.analysis import verdicts
from kplib.metaheuristics import OPTIONS
from kplib.replication.judging.sensitivity import Shift
from kplib.replication.protocol import candidates, notation
from kplib.replication.running.results import Results
from kplib.report import charts
from kplib.report.option_names import describe
from kplib.report.prose import Paragraph, count, listing
from kplib.report.style import label, styles
from kplib.report.tables import Cell, Row, Table


def readings(results: Results) -> Table:
    """A row for each value of each choice: how it stands to the text, and which readings take it."""
    rules, kept = results.plan.conventions, candidates.kept(results.paper)
    plausible = [rules.settled(each.options) for each in kept if each.plausible]
    named = {name: rules.settled(values) for name, values in rules.readings.items()}
    rows: list[Row] = [
        [
            option,
            OPTIONS[option].meaning,
            notation.option(value),
            describe(option, value),
            rules.standing(option, value) + ", post hoc" * rules.is_later(option, value),
            ", ".join(name for name, settled in named.items() if settled.get(option) == value),
            str(sum(settled.get(option) == value for settled in plausible)),
        ]
        for option, values in rules.choices.items()
        for value in values
    ]
    departing = rules.departures(rules.readings["closest"])
    return Table(
        f"The ways to read {results.paper.label}",
        ["Option", "Meaning", "Value", "In words", "Standing", "Taken by", "Plausible readings"],
        rows,
        notes=[
            "Post hoc: the value joined this list after results on held-out instances had been seen.",
            f"The last column counts among the {count(len(plausible), 'plausible reading')} that are kept.",
        ],
        text_columns=6,
        group_columns=2,
        preview=[index for index, row in enumerate(rows) if row[0] in departing] or None,
    )


def in_words(results: Results) -> dict[str, str]:
    """A phrase for the `change` of each `Shift`."""
    other = results.parameters.other_reading
    return {
        f"{change.option} = {notation.option(change.value)}": describe(change.option, change.value)
        for _, change in results.changes
        if change
    } | {f"all of {other}": f"the whole {other} reading", "": ""}


def sentence(results: Results, shifts: list[Shift]) -> Paragraph:
    single = [each for each in shifts if " = " in each.change]
    if not single or not results.gives_verdicts:
        return Paragraph("")
    words = in_words(results)
    clear = sorted((each for each in single if each.is_clear), key=lambda each: -abs(each.shift))
    text = (
        f"Of {count(len(single), 'single change')}, {len(clear)} moved the mean gap by more than two "
        "standard errors."
    )
    if clear:
        largest = (f"“{words[e.change]}” ({label(e.algorithm)}, {e.shift:+.2f} points)" for e in clear[:3])
        text += f" The largest: {listing(largest)}."
    unchanged = {each.algorithm: each.matches for each in shifts if not each.change}
    if any(each.judged for each in single):
        nearer = [
            f"“{words[e.change]}” ({label(e.algorithm)})"
            for e in single
            if e.matches > unchanged[e.algorithm]
        ]
        text += f" Changes that match more of these printed means: {listing(nearer, 5) or 'none'}."
    return Paragraph(text, lead="What matters.")


def table(results: Results, shifts: list[Shift]) -> Table:
    instances, words = next(iter(results.changes.values()), {}), in_words(results)
    rows: list[Row] = [
        [
            label(each.algorithm),
            each.change or f"none ({results.parameters.reading})",
            words[each.change],
            notation.gap(each.gap),
            Cell(f"{each.shift:+.3f}" * bool(each.change), strong=each.is_clear),
            f"{each.error:.3f}" * bool(each.change),
            f"{each.matches} of {each.judged}" * bool(each.judged),
        ]
        for each in shifts
    ]
    return Table(
        f"{results.paper.label}: one option changed at a time",
        [
            "Algorithm",
            "Change",
            "In words",
            "Mean gap, %",
            "Shift, points",
            "Standard error",
            "Printed means matched",
        ],
        rows,
        notes=[
            f"{count(results.plan.side_runs, 'run')} on each of: {', '.join(map(results.name, instances))}.",
            "Bold: more than two standard errors.",
        ],
        notice=results.notice(instances),
        text_columns=3,
        group_columns=1,
    )


def figure(shifts: list[Shift], words: Mapping[str, str] | None = None) -> Figure | None:
    changed = [each for each in shifts if each.change]
    if not changed:
        return None
    drawing, (axes,) = charts.canvas(size=(8.5, 1.5 + 0.19 * len(changed)))
    pens = styles(each.algorithm for each in changed)
    for place, each in enumerate(changed):
        error = verdicts.STANDARD_ERRORS * each.error
        axes.errorbar(each.shift, place, xerr=error, **charts.pen(pens[each.algorithm]))
    axes.axvline(0, color="#555555", linewidth=0.8)
    axes.set_yticks(range(len(changed)), [(words or {}).get(e.change, e.change) for e in changed])
    axes.set_ylim(len(changed) - 0.4, -0.6)
    reach = [
        each.shift + sign * verdicts.STANDARD_ERRORS * each.error for each in changed for sign in (-1, 1)
    ]
    typical = max(0.1, float(np.median([each.error for each in changed])))
    if max(map(abs, reach)) > 30 * typical:  # one large shift would hide the others
        charts.gap_scale(axes, "x", min(*reach, -1), max(reach), linear=1 if typical > 0.1 else 0.1)
    axes.set_xlabel("Shift of the mean gap ± 2 standard errors, in points; right is worse")
    charts.legend(drawing, pens, line="none")
    return drawing
