"""BMS's claim on moth search by instance size, and the experiments on what lies behind its printed means."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import product

from kplib.analysis.verdicts import MATCHES
from kplib.papers.bms.protocol import INSTANCES, SETS, VARIANTS, of_sizes
from kplib.problems import catalogue
from kplib.replication.judging.effects import clear_lead
from kplib.replication.protocol import printed
from kplib.replication.protocol.paper import Names, Probe
from kplib.replication.running.results import Results
from kplib.report.prose import count
from kplib.report.tables import Cell, Row, Table

_RUNS = 10
_SIZES = {"up to 1,200": range(1201), "1,500 to 3,000": range(1500, 3001)}
SPLIT = (*SETS["uncorrelated"], "wdkp3", "sdkp2")  # printed MS1 and MS4 are over half a point apart there

_exploratory = partial(Probe, runs=_RUNS, paper_only=True)
_literal = partial(_exploratory, instances=INSTANCES, reading="as-printed")
_without_write_back = partial(_exploratory, instances=INSTANCES, reading="closest")

_PRECISIONS = {"sign": "Exact sign", "double": "Double precision", "single": "Single precision"}
# Not under the closest reading, whose write-back also draws a moth towards the greedy solution.
_ROUNDING = tuple(
    Probe(title, "ms", of_sizes(2, 3), {"decoding": decoding}, runs=_RUNS, reading="authors-code")
    for decoding, title in _PRECISIONS.items()
)

# MS4, MS3 and MS9 differ in nothing but the source of the memory moth.
_MEMORY = tuple(
    _exploratory(f"{name.upper()}, {share}", name, of_sizes(2, 4), {"nesting": nesting}, reading="closest")
    for nesting, share in (("redrawn", "little memory"), ("first-match", "much memory"))
    for name in ("ms4", "ms3", "ms9")
)

_PROGRAMS = (
    _literal("MS1, literal", "ms1"),
    _literal("MS1, best ever", "ms1", options={"leader": "ever"}),
    _literal("MS4, literal", "ms4"),
    _literal("MS, best ever", "ms", options={"leader": "ever"}),
    _without_write_back("MS1, better moves", "ms1", options={"write_back": False}),
    _without_write_back("MS4, all moves", "ms4", options={"write_back": False, "acceptance": "always"}),
)

# Single precision packs an item from x = -1.5 / 2^23 up. Moth search does not depend on its unit of length,
# so a box and a step that are shrunk by this factor act as a threshold of -0.1 at the paper's scale.
_SHRINK = 1.5 * 2.0**-23 / 0.1
_COARSE = {"decoding": "single", "bound": 5 * _SHRINK}
_THRESHOLDS = (
    _literal("MS, exact", "ms"),
    _literal("MS, coarse", "ms", options=_COARSE | {"smax": _SHRINK}),
    _literal("MS4, exact", "ms4"),
    _literal("MS4, coarse", "ms4", options=_COARSE),
)

PROBES = (*_ROUNDING, *_MEMORY, *_PROGRAMS, *_THRESHOLDS)


def by_size(results: Results) -> Table | None:
    """How often a variant's mean is above that of plain moth search, on small and on large instances."""
    if not results.gives_verdicts:
        return None
    sources = results.means_by_source()
    ours = {reading: results.evidence(reading).samples for reading in results.readings}
    for reading, samples in results.confirmation.items():
        ours[source := f"{reading}, new instances"] = samples
        sources[source] = {key: each.statistic("mean") for key, each in samples.items()}
    rows: list[Row] = []
    for (source, means), (items, sizes) in product(sources.items(), _SIZES.items()):
        ahead = {
            instance: sum(means[instance, name] > means[instance, "ms"] for name in VARIANTS)
            for instance in catalogue.names()
            if all((instance, name) in means for name in ("ms", *VARIANTS))
            and catalogue.entry(instance).n in sizes
        }
        if not ahead:
            continue
        lost = {instance: instance for instance, wins in ahead.items() if not wins}
        clearly = ["", ""]
        if runs := ours.get(source):
            leads = {at: [clear_lead(runs[at, name], runs[at, "ms"]) for name in VARIANTS] for at in ahead}
            clearly = [str(sum(each.count(sign) for each in leads.values())) for sign in (1, -1)]
            lost = {instance: f"{instance} ({leads[instance].count(-1)} clearly)" for instance in lost}
        where = f"all {len(lost)} instances" if len(lost) == len(ahead) > 1 else ", ".join(lost.values())
        rows.append(
            [source, items, f"{sum(ahead.values())} of {len(ahead) * len(VARIANTS)}", *clearly, where]
        )
    return Table(
        "The nine variants against plain moth search, by the size of the instance",
        ["Results", "Items", "Means ahead of MS", "Clearly ahead", "Clearly behind", "All nine behind MS on"],
        rows,
        notes=[
            "Calibration instances are included. A mean counts as ahead however small its lead is. "
            "In our runs, a difference is clear if it exceeds two standard errors."
        ],
        notice=results.notice(),
        text_columns=2,
        group_columns=1,
    )


def _instances_run(results: Results, probes: Sequence[Probe]) -> list[str]:
    ran = {instance for instance, label in results.probes if label == probes[0].label}
    return [name for name in probes[0].instances if name in ran and name not in results.stand_ins]


def _beside_print(results: Results, instance: str, probe: Probe) -> Cell:
    key = printed.means(results.paper)[instance, probe.algorithm]
    sample = results.probes[instance, probe.label]
    level = printed.compare(results.paper, key, sample.values, sample.reference)
    return Cell(f"{level.gap:.2f}", f"{level.printed_gap:.2f}", level.verdict * results.gives_verdicts)


def gaps(results: Results, title: str, probes: Sequence[Probe], in_view: Names = SPLIT) -> Table | None:
    """A column of gaps for each probe, beside the printed gaps of its algorithm and that of plain greedy."""
    instances = _instances_run(results, probes)
    if not instances:
        return None
    cells = [[_beside_print(results, instance, probe) for probe in probes] for instance in instances]
    greedy = [f"{results.controls[instance, 'greedy'].statistic('pdev'):.2f}" for instance in instances]
    matches = [sum(cell.verdict == MATCHES for cell in column) for column in zip(*cells, strict=True)]
    return Table(
        title,
        ["Instance", *(probe.label for probe in probes), "Plain greedy"],
        [[name, *row, last] for name, row, last in zip(instances, cells, greedy, strict=True)],
        footer=[["Matches", *(f"{each} of {len(instances)}" for each in matches), ""]],
        notes=[
            f"Gaps of the mean in percent, from {count(min(_RUNS, results.plan.runs), 'run')}. "
            "The printed gap is in parentheses."
        ],
        notice=results.notice(()),
        preview=[row for row, name in enumerate(instances) if name in in_view],
    )


EXPLANATIONS: dict[str, Callable[[Results], Table | None]] = {
    "by-size": by_size,
    "collapse": partial(gaps, title="Moth search with three precisions of the sigmoid", probes=_ROUNDING),
    "exploratory-memory": partial(
        gaps, title="Exploratory: three sources of the memory moth, used little and much", probes=_MEMORY
    ),
    "exploratory-programs": partial(
        gaps, title="Exploratory: one program for MS1, and another for MS4", probes=_PROGRAMS
    ),
    "exploratory-threshold": partial(
        gaps,
        title="Exploratory: an exact and a coarse threshold for packing an item",
        probes=_THRESHOLDS,
        in_view=of_sizes(2, 3, 6, 10),
    ),
}
