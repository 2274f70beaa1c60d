"""Why HLMS's printed means on test set I are worse than ours: the initial moths, and other repairs."""

from dataclasses import replace

import pandas as pd

from kplib.metaheuristics.custom import adopt
from kplib.papers.hlms.protocol import SET_I
from kplib.papers.hlms.variants import other_repair
from kplib.replication.protocol import printed
from kplib.replication.protocol.paper import Probe
from kplib.replication.running.results import Results
from kplib.report.prose import count
from kplib.report.tables import Cell, Row, Table

_RUNS = 5
# The first three are printed as worse than our initial moths; the others show what a poor order does.
_SHOWN = ("weing3", "weing4", "weing7", "weing8", "sento1")
_OTHER = replace(adopt(other_repair, None), modules=(other_repair.__module__,))
_UNREPAIRED = {"constraints": "penalty"}  # `other_repair` brings its own
_REPAIRS = tuple(
    Probe(label, algorithm, SET_I, options, runs=_RUNS, reading="as-printed", paper_only=True)
    for label, algorithm, options in (
        ("By falling ratio, as in the paper", "hlms", {}),
        ("By rising ratio", _OTHER, _UNREPAIRED | {"order": "ascending"}),
        ("By ratio, with the renumbering applied twice", _OTHER, _UNREPAIRED | {"order": "twice"}),
        ("By profit over the plain sum of weights", _OTHER, _UNREPAIRED | {"order": "unscaled"}),
        ("By profit over weights at the LP's dual prices", "hlms", {"ranking": "dual"}),
        ("By profit alone", "hlms", {"ranking": "profit"}),
        ("As in the instance's file", _OTHER, _UNREPAIRED | {"order": "file"}),
        ("By falling ratio, but no items are added", _OTHER, _UNREPAIRED | {"fill": False}),
    )
)
PROBES = (Probe("start", "ms", SET_I, evaluations=50), *_REPAIRS)


def _instances(results: Results, label: str) -> list[str]:
    return [name for name in SET_I if (name, label) in results.probes and name not in results.stand_ins]


def _printed_gap(results: Results, instance: str, algorithm: str) -> float:
    return printed.level(results.paper, instance, algorithm, results.references[instance]).gap


def first_generation(results: Results) -> Table:
    rows: list[Row] = []
    for instance in _instances(results, "start"):
        gaps = results.probes[instance, "start"].gaps
        theirs = [_printed_gap(results, instance, name) for name in ("ms", "hlms")]
        cells = [Cell(f"{gap:.2f}", strong=bool(gap > gaps.mean())) for gap in theirs]
        rows.append([instance, f"{gaps.mean():.2f}", f"{gaps.max():.2f}", *cells])
    return Table(
        "Test set I: the best initial moth beside the printed means, as gaps in percent",
        ["Instance", "Initial moths, mean", "Initial moths, worst", "Printed MS", "Printed HLMS"],
        rows,
        notes=[
            f"Ours have {count(results.plan.runs, 'run')} of 50 evaluations; the paper's had 100,000.",
            "Bold: the printed mean is worse than the initial moths' mean.",
        ],
        notice=results.notice(()),
    )


def repair_orders(results: Results) -> Table | None:
    if not (instances := _instances(results, _REPAIRS[0].label)):
        return None
    # No verdicts on levels: a poor order scatters so widely that two standard errors would match anything.
    shown = [name for name in _SHOWN if name in instances]
    theirs = pd.Series({name: _printed_gap(results, name, "hlms") for name in instances})
    rows: list[Row] = []
    for probe in _REPAIRS:
        gaps = pd.Series({name: results.probes[name, probe.label].gaps.mean() for name in instances})
        rows.append([probe.label, *(f"{gap:.2f}" for gap in ((gaps - theirs).abs().mean(), *gaps[shown]))])
    return Table(
        "Exploratory: HLMS on test set I with other orders in its repair",
        ["Order of the items", "Mean miss, points", *(f"{name}, %" for name in shown)],
        rows,
        [["Printed", "", *(f"{theirs[name]:.2f}" for name in shown)]],
        notes=[
            f"Ours have {count(min(_RUNS, results.plan.runs), 'run')} of the as-printed reading on each of "
            f"{count(len(instances), 'instance')}. A miss is our gap's distance from the printed one.",
            "The other columns are gaps of the mean.",
        ],
        notice=results.notice(()),
    )


EXPLANATIONS = {"first-generation": first_generation, "exploratory-repair-order": repair_orders}
