"""The runs of one paper under one set of parameters, sorted into samples."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property

import pandas as pd

from kplib.analysis.claims import Evidence
from kplib.analysis.samples import Sample
from kplib.analysis.summaries import ALL, Grid, Place
from kplib.experiments import run_batches
from kplib.problems import catalogue
from kplib.problems.instance import Instance
from kplib.replication.protocol import printed
from kplib.replication.protocol.paper import TableSpec
from kplib.replication.running.schedule import Change, Plan
from kplib.solvers.bounds import lp_bound

Samples = dict[tuple[str, str], Sample]  # by instance and algorithm


def run(plan: Plan) -> pd.DataFrame:
    """Compute the plan's runs, or look them up."""
    return run_batches([job.batch for job in plan.jobs], title=plan.paper.label, **plan.parameters.running)


class Results:
    """`runs` is the frame that `run` returns for `plan`."""

    def __init__(self, plan: Plan, runs: pd.DataFrame) -> None:
        self.plan, self.paper, self.parameters, self.runs = plan, plan.paper, plan.parameters, runs
        groups = [(plan.jobs[batch], rows) for batch, rows in runs.groupby("batch", sort=True)]
        self.references: dict[str, float] = {}
        for job, rows in groups:  # with no known value, the best that any run found
            known = self._best_known(job.instance)
            self.references[job.instance] = known or max(
                self.references.get(job.instance, 0), rows["value"].max()
            )
        roles: dict[str, Samples] = defaultdict(dict)
        self.varied: dict[str, Samples] = {}  # by kept reading
        self.confirmation: dict[str, Samples] = {}  # on the new instances, by reading
        self.changes: dict[tuple[str, Change | None], dict[str, Sample]] = {}  # then by instance
        for job, rows in groups:
            sample = Sample(rows, self.references[job.instance])
            if job.role == "sensitivity":
                self.changes.setdefault((job.label, job.change), {})[job.instance] = sample
            elif job.role == "confirmation":
                self.confirmation.setdefault(job.reading, {})[job.instance, job.label] = sample
            else:
                samples = self.varied.setdefault(job.reading, {}) if job.role == "varied" else roles[job.role]
                if len(sample) > len(
                    samples.get((job.instance, job.label), ())
                ):  # two studies may ask for it
                    samples[job.instance, job.label] = sample
        self.probes, self.readings = roles["probe"], self.parameters.readings
        self.main, self.controls, self.rerun = roles["main"], roles["control"], roles["rerun"]
        self._drawn = roles["figure"] | self.main
        self.by_reading = {self.parameters.reading: self.main, self.parameters.other_reading: roles["other"]}
        self.stand_ins = [name for name in self.references if plan.is_stand_in(name)]
        self.gives_verdicts = self.parameters.preset != "smoke"
        self._grids: dict[int, Grid] = {}

    def _best_known(self, name: str) -> float | None:
        source = self.plan.source(name)
        if isinstance(source, Instance):
            return source.best_known
        return catalogue.entry(name).best_known if source == name else None

    def name(self, instance: str) -> str:
        """The name of what was run."""
        return instance + catalogue.STAND_IN_SUFFIX * (instance in self.stand_ins)

    def bound(self, instance: str) -> float:
        """The optimum if it is known, else the LP bound."""
        if self.plan.is_catalogued(instance):
            return catalogue.entry(instance).bound
        source = self.plan.source(instance)
        return lp_bound(source if isinstance(source, Instance) else catalogue.load(source))

    def notice(self, instances: Iterable[str] | None = None) -> str:
        """What a table or figure of these instances must say about itself."""
        replaced = set(self.stand_ins).intersection(self.stand_ins if instances is None else instances)
        moved = ", ".join(f"{option}={value}" for option, value in self.parameters.options.items())
        parts = [
            f"The {self.parameters.reading} reading was run with {moved}." if moved else "",
            "Stand-ins: generated instances replace missing benchmark files." if replaced else "",
            "" if self.gives_verdicts else "Smoke preset: tiny budgets, no verdicts.",
        ]
        return " ".join(filter(None, parts))

    def of(self, instance: str, algorithms: Iterable[str]) -> dict[str, Sample]:
        """The runs of `algorithms` and the guests on an instance, also those that only fill a figure."""
        names = (*algorithms, *self.plan.guest_algorithms)
        return {name: self._drawn[instance, name] for name in names if (instance, name) in self._drawn}

    @cached_property
    def quoted(self) -> dict[Place, float]:
        """The paper's values for the algorithms that it did not run."""
        cells = self.paper.printed.items()
        return {
            k[1:]: float(text) for k, text in cells if k.algorithm in self.paper.quoted and k.instance != ALL
        }

    def evidence(self, reading: str) -> Evidence:
        samples = {
            key: each for key, each in self.by_reading[reading].items() if key[0] not in self.stand_ins
        }
        return Evidence(samples, self.paper.runs, self.quoted)

    def means_by_source(self) -> dict[str, dict[tuple[str, str], float]]:
        """The means by instance and algorithm: the "printed" ones, then ours under each reading."""
        theirs = printed.values(self.paper)
        sources = {"printed": {key[:2]: value for key, value in theirs.items() if key[2] == "mean"}}
        for reading in self.readings:
            samples = self.evidence(reading).samples
            sources[reading] = {key: sample.statistic("mean") for key, sample in samples.items()}
        return sources

    def spec(self, table: int) -> TableSpec:
        return next(spec for spec in self.paper.tables if spec.number == table)

    def grid(self, table: int) -> Grid:
        """Our version of a table: measured and quoted values, and what its rules derive from them."""
        if table not in self._grids:
            spec = self.spec(table)
            self._grids[table] = self._measured(spec)
            self._grids[table].derive(spec.rules)
        return self._grids[table]

    def printed_grid(self, table: int) -> Grid:
        return printed.grid(self.paper, self.spec(table))

    def _measured(self, spec: TableSpec) -> Grid:
        keys = [
            key for key in printed.cells(self.paper, *(spec.sources or [spec.number])) if key.instance != ALL
        ]
        algorithms = list(dict.fromkeys(key.algorithm for key in keys if key.algorithm))
        closed = any(study.closed and set(algorithms) & set(study.algorithms) for study in self.paper.studies)
        columns = algorithms if closed or not algorithms else [*algorithms, *self.plan.guest_algorithms]
        cells: dict[Place, float] = {}
        samples: Samples = {}
        for instance in dict.fromkeys(key.instance for key in keys):
            ran = {name: self.main[instance, name] for name in columns if (instance, name) in self.main}
            if not (ran or (not algorithms and instance in self.references)):
                continue
            entry = catalogue.entry(instance)
            facts = {"n": entry.n, "m": entry.m, "opt": self.references[instance]}
            cells |= {(instance, "", name): value for name, value in facts.items()}
            for name in columns:
                if (instance, name) in self.probes:  # an exact method, of which only the time is printed
                    cells[instance, name, "time"] = float(
                        self.probes[instance, name].runs["seconds"].median()
                    )
                for statistic in spec.statistics:
                    if name in ran:
                        cells[instance, name, statistic] = ran[name].statistic(statistic)
                    elif instance not in self.stand_ins and (instance, name, statistic) in self.quoted:
                        cells[instance, name, statistic] = self.quoted[instance, name, statistic]
            samples |= {(instance, name): sample for name, sample in ran.items()}
        return Grid(cells, samples)
