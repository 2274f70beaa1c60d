"""The paper's open choices, and how far each one moves the result."""

from collections.abc import Mapping
from math import sqrt
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure

from kplib.analysis import verdicts
from kplib.analysis.samples import Sample
from kplib.metaheuristics import OPTIONS
from kplib.replication.protocol import candidates, notation, printed
from kplib.replication.running.results import Results
from kplib.report import charts
from kplib.report.prose import Paragraph, count, listing
from kplib.report.style import label, styles
from kplib.report.tables import Cell, Row, Table


class Effect(NamedTuple):
    """Gaps are means over the instances, in percent; `error` is the standard error of `shift`."""

    algorithm: str
    change: str  # empty for the unchanged reading
    gap: float
    shift: float
    error: float
    matches: int
    judged: int

    @property
    def is_clear(self) -> bool:
        return abs(self.shift) > max(verdicts.STANDARD_ERRORS * self.error, 1e-9)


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
        ["Option", "Meaning", "Value", "Standing", "Taken by", "Plausible readings"],
        rows,
        notes=[
            "Post hoc: the value joined this list after results on held-out instances had been seen.",
            f"The last column counts among the {count(len(plausible), 'plausible reading')} that are kept.",
        ],
        text_columns=5,
        group_columns=2,
        preview=[index for index, row in enumerate(rows) if row[0] in departing] or None,
    )


def effects(results: Results) -> list[Effect]:
    """For each algorithm: unchanged, then each option changed alone, then the whole of the other reading."""
    found = []
    other = results.parameters.other_reading
    for name in dict.fromkeys(name for name, _ in results.changes):
        base = results.changes[name, None]
        for (algorithm, change), samples in results.changes.items():
            if algorithm == name:
                text = f"{change.option} = {notation.option(change.value)}" if change else ""
                found.append(_effect(results, name, text, samples, base))
        if all((instance, name) in results.by_reading[other] for instance in base):
            samples = {instance: results.by_reading[other][instance, name] for instance in base}
            found.append(_effect(results, name, f"all of {other}", samples, base))
    return found


def _effect(
    results: Results, name: str, change: str, samples: Mapping[str, Sample], base: Mapping[str, Sample]
) -> Effect:
    gap, before = (float(np.mean([s.statistic("pdev") for s in side.values()])) for side in (samples, base))
    # Both sides have the same seeds, so the runs pair up; a change without effect has no error either.
    differences = [
        100 * (samples[i].values[: len(base[i])] - base[i].values) / (base[i].reference or 1) for i in base
    ]
    error = sqrt(sum(each.var(ddof=1) / len(each) for each in differences if len(each) > 1)) / len(base)
    means = printed.means(results.paper)
    outcomes = [
        printed.compare(results.paper, means[instance, name], sample.values, sample.reference).verdict
        for instance, sample in samples.items()
        if (instance, name) in means and instance not in results.stand_ins and results.gives_verdicts
    ]
    return Effect(name, change, gap, gap - before, error, outcomes.count(verdicts.MATCHES), len(outcomes))


def sentence(results: Results, effects: list[Effect]) -> Paragraph:
    single = [effect for effect in effects if " = " in effect.change]
    if not single or not results.gives_verdicts:
        return Paragraph("")
    clear = sorted((effect for effect in single if effect.is_clear), key=lambda effect: -abs(effect.shift))
    text = (
        f"Of {count(len(single), 'single change')}, {len(clear)} moved the mean gap by more than two "
        "standard errors."
    )
    if clear:
        largest = (f"{e.change} ({label(e.algorithm)}, {e.shift:+.2f} points)" for e in clear[:3])
        text += f" The largest: {listing(largest)}."
    unchanged = {effect.algorithm: effect.matches for effect in effects if not effect.change}
    if any(effect.judged for effect in single):
        nearer = [f"{e.change} ({label(e.algorithm)})" for e in single if e.matches > unchanged[e.algorithm]]
        text += f" Changes that match more of these printed means: {listing(nearer, 5) or 'none'}."
    return Paragraph(text, lead="What matters.")


def table(results: Results, effects: list[Effect]) -> Table:
    instances = next(iter(results.changes.values()), {})
    rows: list[Row] = [
        [
            label(effect.algorithm),
            effect.change or f"none ({results.parameters.reading})",
            notation.gap(effect.gap),
            Cell(f"{effect.shift:+.3f}" * bool(effect.change), strong=effect.is_clear),
            f"{effect.error:.3f}" * bool(effect.change),
            f"{effect.matches} of {effect.judged}" * bool(effect.judged),
        ]
        for effect in effects
    ]
    return Table(
        f"{results.paper.label}: one option changed at a time",
        ["Algorithm", "Change", "Mean gap, %", "Shift, points", "Standard error", "Printed means matched"],
        rows,
        notes=[
            f"{count(results.plan.side_runs, 'run')} on each of: {', '.join(map(results.name, instances))}.",
            "Bold: more than two standard errors.",
        ],
        notice=results.notice(instances),
        text_columns=2,
        group_columns=1,
    )


def figure(effects: list[Effect]) -> Figure | None:
    changed = [effect for effect in effects if effect.change]
    if not changed:
        return None
    drawing, (axes,) = charts.canvas(size=(7.5, 1.5 + 0.19 * len(changed)))
    pens = styles(effect.algorithm for effect in changed)
    for place, effect in enumerate(changed):
        error = verdicts.STANDARD_ERRORS * effect.error
        axes.errorbar(effect.shift, place, xerr=error, **charts.pen(pens[effect.algorithm]))
    axes.axvline(0, color="#555555", linewidth=0.8)
    axes.set_yticks(range(len(changed)), [effect.change for effect in changed])
    axes.set_ylim(len(changed) - 0.4, -0.6)
    reach = [
        effect.shift + sign * verdicts.STANDARD_ERRORS * effect.error
        for effect in changed
        for sign in (-1, 1)
    ]
    typical = max(0.1, float(np.median([effect.error for effect in changed])))
    if max(map(abs, reach)) > 30 * typical:  # one large shift would hide the others
        charts.gap_scale(axes, "x", min(*reach, -1), max(reach), linear=1 if typical > 0.1 else 0.1)
    axes.set_xlabel("Shift of the mean gap ± 2 standard errors, in points (right is worse)")
    charts.legend(drawing, pens, line="none")
    return drawing
