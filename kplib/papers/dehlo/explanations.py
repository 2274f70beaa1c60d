"""The order of DEHLO's hybrids and their parents: by instance size, and with one option changed at a time."""

from collections.abc import Callable, Mapping
from functools import partial
from statistics import fmean
from typing import Any

from kplib.metaheuristics import conventions
from kplib.papers.dehlo import factors
from kplib.papers.dehlo.protocol import INSTANCES
from kplib.replication.protocol.paper import Probe
from kplib.replication.running.results import Results
from kplib.report.prose import count
from kplib.report.style import label
from kplib.report.tables import Row, Table

_RUNS = 10
_RIVALS = ("dehlo1", "shlo", "mbde")
_FOUR = ("dehlo2", *_RIVALS)
_AHEAD = [f"Ahead of {label(name)}" for name in _RIVALS]
_HELD_OUT = tuple(name for name in INSTANCES if name not in conventions("dehlo").calibration_instances)
_OF_HYBRIDS = ("restart", "parents")  # options that the parents do not have

_CLOSEST = "The closest reading"
_FLAT = {"penalty": 0.5, "restart": "trial"}
_CONDITIONS: dict[str, dict[str, Any]] = {
    _CLOSEST: {},
    "The same, with the big penalty": {"penalty": 10000.0},
    "The same, with a repair and no penalty": {"constraints": "drop-add"},
    "A penalty of 0.5, and memories restart from a trial": _FLAT,
    "The same, breeding from the memories": _FLAT | {"parents": "memory"},
}
_MEMORIES = {_CLOSEST: {}, "The closest, breeding from the memories": {"parents": "memory"}}

PROBES = tuple(
    Probe(
        f"{setting}: {name}",
        name,
        _HELD_OUT,
        {key: value for key, value in options.items() if "dehlo" in name or key not in _OF_HYBRIDS},
        runs=_RUNS,
        reading="closest",
        paper_only=True,
    )
    for setting, options in (_CONDITIONS | _MEMORIES).items()
    for name in _FOUR
)

Means = Mapping[tuple[str, str], float]  # by instance and algorithm


def _ahead(means: Means, instances: list[str]) -> list[str]:
    """For each rival, on how many of the instances DEHLO2 has the higher mean."""
    wins = (sum(means[each, "dehlo2"] > means[each, rival] for each in instances) for rival in _RIVALS)
    return [f"{each} of {len(instances)}" for each in wins]


def by_size(results: Results) -> Table | None:
    rows: list[Row] = []
    for source, means in results.means_by_source().items():
        for items in (100, 250, 500):
            ran = [i for i in INSTANCES if f".{items}-" in i and all((i, name) in means for name in _FOUR)]
            if ran:
                rows.append([source, str(items), *_ahead(means, ran)])
    if not results.gives_verdicts:
        return None
    return Table(
        "DEHLO2 against DEHLO1 and the two parents, by the size of the instance",
        ["Results", "Items", *_AHEAD],
        rows,
        notes=["Calibration instances are included. A mean counts as ahead however small its lead is."],
        notice=results.notice(),
        text_columns=2,
        group_columns=1,
    )


def largest(results: Results) -> Table | None:
    """Whether the order on the held-out instances of 500 items is the same under every kept reading."""
    rows: list[Row] = []
    for reading, samples in results.varied.items():
        ran = [i for i in _HELD_OUT if ".500-" in i and all((i, name) in samples for name in _FOUR)]
        if ran:
            means = {(i, name): samples[i, name].statistic("mean") for i in ran for name in _FOUR}
            rows.append([reading, *_ahead(means, ran)])
    if not rows:
        return None
    return Table(
        "DEHLO2 on the held-out instances of 500 items, under each reading",
        ["Reading", *_AHEAD],
        rows,
        notes=["All but as-printed are plausible. The table of claims has a list of their options."],
    )


def order(results: Results, title: str, settings: Mapping[str, Any]) -> Table | None:
    """The four algorithms' mean gaps under each setting, and how often DEHLO2 is ahead."""
    ran = [i for i in _HELD_OUT if (i, PROBES[0].label) in results.probes and i not in results.stand_ins]
    if not ran:
        return None
    rows: list[Row] = []
    for setting in settings:
        samples = {(i, name): results.probes[i, f"{setting}: {name}"] for i in ran for name in _FOUR}
        gaps = [fmean(samples[i, name].statistic("pdev") for i in ran) for name in _FOUR]
        means = {key: sample.statistic("mean") for key, sample in samples.items()}
        rows.append([setting, *(f"{each:.2f}" for each in gaps), *_ahead(means, ran)])
    return Table(
        title,
        ["Setting", *map(label, _FOUR), *_AHEAD],
        rows,
        notes=[
            f"Mean gaps in percent, from {count(min(_RUNS, results.plan.runs), 'run')} on each held-out "
            "instance. The last three columns count the instances on which DEHLO2 has the higher mean."
        ],
        notice=results.notice(()),
    )


EXPLANATIONS: dict[str, Callable[[Results], Table | None]] = {
    "by-size": by_size,
    "largest": largest,
    "conditions": partial(
        order, title="The hybrids and their parents, one change at a time", settings=_CONDITIONS
    ),
    "exploratory-memories": partial(
        order, title="Exploratory: breeding from memories that restart at random", settings=_MEMORIES
    ),
    "unattained": factors.arithmetic,
    "factors": factors.chances,
}
