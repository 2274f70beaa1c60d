"""What it takes for GMBO to beat MBO: each departure from the text, the budget, and two exploratory ideas."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import combinations
from math import hypot, sqrt
from typing import Any

import numpy as np

from kplib.analysis import verdicts
from kplib.metaheuristics import conventions, info
from kplib.metaheuristics.custom import adopt
from kplib.papers.gmbo import variants
from kplib.papers.gmbo.protocol import LARGE, UNFIT
from kplib.replication.protocol import printed
from kplib.replication.protocol.paper import Probe
from kplib.replication.running.results import Results
from kplib.report.option_names import describe
from kplib.report.prose import count, listing
from kplib.report.tables import Cell, Row, Table

_RUNS, _LATE_RUNS = 10, 5
_CONVENTIONS = conventions("gmbo")
JUDGED = tuple(name for name in LARGE if name not in (*_CONVENTIONS.calibration_instances, *UNFIT))
# The paper describes a jump on the first two (figures 19 and 21), and prints no lead on the others.
_LATE_INSTANCES = ("kp4", "kp9", "kp2", "kp5")
_KEEPING, _DELAYED = (
    replace(adopt(function, None), modules=(variants.__name__,))
    for function in (variants.keep_best, variants.late_start)
)


def _probe(algorithm: Any, options: Mapping[str, Any]) -> Probe:
    """The as-printed reading with these options moved."""
    label = f"{info(algorithm).name} {dict(options)}"
    return Probe(label, algorithm, JUDGED, options, runs=_RUNS, reading="as-printed", paper_only=True)


def _pair(options: Mapping[str, Any]) -> tuple[Probe, Probe]:
    """GMBO and MBO under the same options. MBO has no global update."""
    return _probe("gmbo", options), _probe("mbo", {k: v for k, v in options.items() if k != "global_update"})


_DEPARTURES = tuple(_CONVENTIONS.closest.items())
_FACTORIAL = {
    tuple("yes" if each in chosen else "no" for each in _DEPARTURES): _pair(dict(chosen))
    for size in range(len(_DEPARTURES) + 1)
    for chosen in combinations(_DEPARTURES, size)
}
_RATES = [float(rate) for rate in _CONVENTIONS.choices["item_rate"]]
_BUDGETS = {(f"{100 * rate / max(_RATES):.0f}",): _pair({"item_rate": rate}) for rate in _RATES}
_KEEP_BEST = {
    (meaning,): (_probe(algorithm, options), _probe("mbo", {}))
    for meaning, algorithm, options in (
        ("The best butterfly survives (as-printed)", "gmbo", {}),
        ("The best 2 survive, as in the inventor's MBO", "gmbo", {"elites": 2}),
        ("The best 10 survive", "gmbo", {"elites": 10}),
        ("Each butterfly keeps the better of its two positions", _KEEPING, {}),
        ("The best 50 of the old and new positions survive", _KEEPING, {"pooled": True}),
    )
}
_LATE = {
    (describe("global_update", update).capitalize(), f"{delay:.0%}"): Probe(
        f"{update} from {delay}",
        _DELAYED,
        _LATE_INSTANCES,
        {"delay": delay, "overwrite": update == "overwrite"},
        runs=_LATE_RUNS,
        reading="closest",
        paper_only=True,
    )
    for update in ("overwrite", "if-better")
    for delay in (0.3, 0.6, 0.9)
}
_PAIRS = (*_FACTORIAL.values(), *_BUDGETS.values(), *_KEEP_BEST.values())
PROBES = (*{probe.label: probe for pair in _PAIRS for probe in pair}.values(), *_LATE.values())


def _instances(results: Results, probe: Probe) -> list[str]:
    return [instance for instance in probe.instances if (instance, probe.label) in results.probes]


def _against_mbo(
    results: Results, title: str, header: list[str], pairs: Mapping[Any, tuple[Probe, Probe]]
) -> Table | None:
    """For each setting, both algorithms' mean gaps and the instances on which they differ beyond noise."""
    if not (instances := _instances(results, _probe("mbo", {}))):
        return None
    rows: list[Row] = []
    for setting, probes in pairs.items():
        gmbo, mbo = (np.array([results.probes[i, probe.label].gaps for i in instances]) for probe in probes)
        errors = [
            hypot(*(verdicts.spread(runs, 100) for runs in both)) / sqrt(gmbo.shape[1])
            for both in zip(gmbo, mbo, strict=True)
        ]
        effects, noise = (mbo - gmbo).mean(axis=1), verdicts.STANDARD_ERRORS * np.array(errors)
        counts = (effects > noise).sum(), (effects < -noise).sum()
        rows.append([*setting, f"{gmbo.mean():.2f}", f"{mbo.mean():.2f}", *map(str, counts)])
    theirs = [np.mean([_printed_gap(results, i, name) for i in instances]) for name in ("gmbo", "mbo")]
    return Table(
        title,
        [*header, "Gap of GMBO, %", "Gap of MBO, %", "GMBO ahead on", "GMBO behind on"],
        rows,
        [["Printed", *[""] * (len(header) - 1), *(f"{gap:.2f}" for gap in theirs), "", ""]],
        notes=[
            f"Mean gaps of {count(gmbo.shape[1], 'run')} on each of {listing(instances)}.",
            "An instance counts if the two means differ by more than two standard errors.",
        ],
        notice=results.notice(()),
        text_columns=len(header),
    )


def _printed_gap(results: Results, instance: str, algorithm: str) -> float:
    return printed.level(results.paper, instance, algorithm, results.references[instance]).gap


def factorial(results: Results) -> Table | None:
    words = [describe(*departure) for departure in _DEPARTURES]
    title = "GMBO against MBO, under every combination of the closest reading's departures"
    return _against_mbo(results, title, [text[0].upper() + text[1:] for text in words], _FACTORIAL)


def budgets(results: Results) -> Table | None:
    title = "GMBO against MBO under the as-printed reading, with smaller budgets"
    return _against_mbo(results, title, ["Budget, % of ours"], _BUDGETS)


def keep_best(results: Results) -> Table | None:
    title = "Exploratory: GMBO against the as-printed MBO, under five meanings of Keep best solutions"
    return _against_mbo(results, title, ["Meaning in GMBO"], _KEEP_BEST)


def late_start(results: Results) -> Table | None:
    if not (instances := _instances(results, next(iter(_LATE.values())))):
        return None

    def cell(instance: str, probe: Probe) -> Cell:
        sample, key = results.probes[instance, probe.label], printed.means(results.paper)[instance, "gmbo"]
        level = printed.compare(results.paper, key, sample.values, sample.reference)
        return Cell(f"{sample.statistic('pdev'):.2f}", verdict=level.verdict)

    return Table(
        "Exploratory: a global update that starts late, as gaps of the mean in percent",
        ["Update", "Budget spent before it", *instances],
        [[*setting, *(cell(i, probe) for i in instances)] for setting, probe in _LATE.items()],
        [
            [f"Printed {name.upper()}", "", *(f"{_printed_gap(results, i, name):.2f}" for i in instances)]
            for name in ("gmbo", "mbo")
        ],
        notes=[
            f"Ours have {count(min(_LATE_RUNS, results.plan.runs), 'run')}, and begin as the closest MBO.",
            "Against the printed GMBO: ≈ matches, ⊕ ours better, ⊖ ours worse.",
        ],
        notice=results.notice(()),
        text_columns=2,
        group_columns=1,
    )


EXPLANATIONS = {
    "departures": factorial,
    "budgets": budgets,
    "exploratory-keep-best": keep_best,
    "exploratory-late-start": late_start,
}
