"""From a paper and the notebook's parameters to the runs to make."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from itertools import chain, product
from pathlib import Path
from typing import Any, NamedTuple

from kplib.errors import unknown
from kplib.experiments import Batch
from kplib.metaheuristics import OPTIONS, algorithms, configure, conventions, info
from kplib.parameters import Parameters
from kplib.problems import catalogue, formats
from kplib.problems.instance import Instance
from kplib.replication.protocol import candidates, new_instances, validation
from kplib.replication.protocol.paper import Names, Paper, Study
from kplib.replication.running import exhibits

PRESET_RUNS = {"smoke": 2, "quick": 6}
FIGURE_RUNS = 2  # on a study's `figures_only`
SIDE_RUNS = 10  # the other reading, the sensitivity section and reconstructions of quoted algorithms
CONTROL_RUNS = {"greedy": 1, "random": 10}
SENSITIVITY_INSTANCES = {"smoke": 1, "quick": 1, "paper": None}
SMOKE_EVALUATIONS = 1000
GUEST_STUDY = "your instances"


class Change(NamedTuple):
    """One option moved away from the main reading."""

    option: str
    value: Any


class Job(NamedTuple):
    # main, figure, other (the other reading), control, rerun, sensitivity, probe, varied, confirmation
    role: str
    instance: str  # the paper's name for it, also where a stand-in is run
    label: str
    batch: Batch
    change: Change | None = None
    reading: str = ""  # of a varied or confirmation job


class Plan:
    """Selects instances and algorithms, finds the instances, and lists the `jobs`."""

    def __init__(self, paper: Paper, parameters: Parameters) -> None:
        validation.check(paper)
        self.paper = paper
        self.parameters = parameters
        self.conventions = conventions(paper.name)
        configure("greedy", 1, reading=f"{paper.name}/{parameters.reading}")  # refuses one that it lacks
        self.exhibits = exhibits.chosen(paper, parameters)
        self.runs = parameters.runs or PRESET_RUNS.get(parameters.preset, paper.runs)
        self.side_runs = min(self.runs, SIDE_RUNS)
        self._sources: dict[str, str | Instance] = {}
        self._chosen, self.guest_algorithms = self._split_algorithms()
        self.guest_instances = self._read_guest_instances()
        self.studies = [self._narrow(study) for study in paper.studies]
        if self.guest_instances:
            first = self.studies[0].algorithms
            labels = tuple(label for label in first if label not in paper.studies[0].variants)
            self.studies.append(Study(GUEST_STUDY, labels, self.guest_instances, (), ()))
        self._check_options()

    @cached_property
    def jobs(self) -> list[Job]:
        if self.parameters.only_exhibits:
            needed = exhibits.needs(self.paper, self.exhibits, self.guest_algorithms)
            jobs = chain(self._tables(), self._controls(), self._figures_only(), self._probes())
            return [job for job in jobs if (job.role, job.instance, job.label) in needed]
        shown = self._tables(), self._other_reading(), self._controls(), self._rerun(), self._changes()
        return [*chain(*shown, self._figures_only(), self._probes(), self._varied(), self._confirmation())]

    @cached_property
    def held_out(self) -> set[str]:
        """The instances on which the full protocol judges the claims under every kept reading."""
        varied = {i for s in self.paper.studies for i in (s.instances if s.varied is None else s.varied)}
        return varied - {*self.conventions.calibration_instances, *self.paper.unfit}

    @property
    def _own_studies(self) -> list[Study]:
        return self.studies[: len(self.paper.studies)]

    def _check_options(self) -> None:
        labels = {label for study in self.studies for label in study.algorithms}
        named = [
            self.guest_algorithms.get(label, label)
            for label in labels
            if label in algorithms() or label in self.guest_algorithms
        ]
        taken = {option for name in named for option in candidates.taken(self.paper, name, OPTIONS)}
        for option in self.parameters.options.keys() - taken:
            raise unknown(f"option of {self.paper.label}'s algorithms", option, sorted(taken))

    def source(self, name: str) -> str | Instance:
        """What is run for an instance: itself, or its stand-in if the file cannot be had."""
        if name not in self._sources:
            recorded = self.parameters.from_results
            self._sources[name] = name if recorded else catalogue.load_or_stand_in(name).name
        return self._sources[name]

    def is_catalogued(self, name: str) -> bool:
        source = self.source(name)
        return isinstance(source, str) and source == name

    def is_stand_in(self, name: str) -> bool:
        return isinstance(self.source(name), str) and not self.is_catalogued(name)

    def is_reconstruction(self, label: str) -> bool:
        """Whether a column that we ran rests on details that its sources do not give."""
        return label not in self.paper.quoted and label in algorithms() and info(label).reconstruction

    def is_algorithm_of_paper(self, label: str) -> bool:
        """False for a guest, and for a column that repeats another algorithm or only sets its parameters."""
        return label in self.paper.algorithms and not any(label in s.variants for s in self.paper.studies)

    def _split_algorithms(self) -> tuple[set[str], dict[str, Any]]:
        """The paper's algorithms that were asked for (none means all), and the guests by name."""
        own = {*self.paper.algorithms, *(self.paper.rerun.algorithms if self.paper.rerun else ())}
        asked = {info(algorithm).name: algorithm for algorithm in self.parameters.algorithms}
        return own & set(asked), {name: guest for name, guest in asked.items() if name not in own}

    def _read_guest_instances(self) -> Names:
        names: list[str] = []
        for asked in self.parameters.instances:
            if asked not in catalogue.names():
                for instance in formats.read(Path(asked)):
                    taken = instance.name in catalogue.names() or instance.name in names
                    names.append(f"{instance.name} ({len(names) + 1})" if taken else instance.name)
                    self._sources[names[-1]] = instance
            elif asked not in self.paper.instances:
                names.append(asked)
        return tuple(names)

    def _narrow(self, study: Study) -> Study:
        asked = self.parameters.instances or study.selection(self.parameters.preset)
        instances = tuple(name for name in study.instances if name in asked)
        labels = [
            label
            for label in study.algorithms
            if not self._chosen or self._chosen & {label, study.variants.get(label, (label,))[0]}
        ]
        guests = () if study.closed else self.guest_algorithms
        return replace(study, instances=instances, algorithms=(*labels, *guests))

    def _batch(self, study: Study, instance: str, label: str, runs: int, reading: str, **more: Any) -> Batch:
        algorithm, options = study.variants.get(label, (self.guest_algorithms.get(label, label), {}))
        if reading == self.parameters.reading and label not in CONTROL_RUNS:
            options = candidates.taken(self.paper, algorithm, self.parameters.options) | dict(options)
        return Batch(
            algorithm,
            self.source(instance),
            runs,
            f"{self.paper.name}/{reading}",
            {**options, **more},
            evaluations=SMOKE_EVALUATIONS if self.parameters.preset == "smoke" else None,
            label=label,
        )

    def _grid(self, role: str, study: Study, labels: Names, runs: int, reading: str) -> Iterator[Job]:
        for instance in study.instances:
            for label in labels:
                enough = self._enough(instance, label, runs) if role in ("other", "control") else runs
                yield Job(role, instance, label, self._batch(study, instance, label, enough, reading))

    def _enough(self, instance: str, label: str, runs: int) -> int:
        """All runs of the tables where fewer could never refute a claim, or never earn it for a decoy."""
        claims = [claim for claim in self.paper.claims if instance in claim.thorough]
        needed = any(label in (*claim.algorithms, "random") for claim in claims)
        return self.runs if needed else min(runs, self.runs)

    def _tables(self) -> Iterator[Job]:
        for study in self.studies:
            yield from self._grid("main", study, study.algorithms, self.runs, self.parameters.reading)

    def _figures_only(self) -> Iterator[Job]:
        if self.parameters.preset == "quick" and not self.parameters.instances:
            for study in self._own_studies:
                study, runs = replace(study, instances=study.figures_only), min(self.runs, FIGURE_RUNS)
                yield from self._grid("figure", study, study.algorithms, runs, self.parameters.reading)
                yield from self._grid("control", study, ("greedy",), 1, self.parameters.reading)

    def _other_reading(self) -> Iterator[Job]:
        needed = {*self.paper.proposed, *(name for claim in self.paper.claims for name in claim.algorithms)}
        for study in self._own_studies:
            labels = tuple(label for label in study.algorithms if label in needed)
            if self.parameters.preset == "quick" and not self.parameters.instances:
                study = replace(study, instances=tuple(i for i in study.instances if i not in study.costly))
                # Reconstructed rivals enter no mark.
                labels = tuple(a for a in labels if a in self.paper.decoys or not self.is_reconstruction(a))
            yield from self._grid("other", study, labels, self.side_runs, self.parameters.other_reading)

    def _controls(self) -> Iterator[Job]:
        for study in self.studies:
            for control, runs in () if study.closed else CONTROL_RUNS.items():
                yield from self._grid(
                    "control", study, (control,), min(runs, self.runs), self.parameters.reading
                )

    def _rerun(self) -> Iterator[Job]:
        if self.paper.rerun:
            study = self._narrow(self.paper.rerun)
            labels = tuple(label for label in study.algorithms if label in algorithms())
            yield from self._grid("rerun", study, labels, self.side_runs, self.parameters.reading)

    def _probes(self) -> Iterator[Job]:
        selected = {instance for study in self._own_studies for instance in study.instances}
        smoke = SMOKE_EVALUATIONS if self.parameters.preset == "smoke" else None
        for probe in self.paper.probes:
            if probe.paper_only and self.parameters.preset != "paper":
                continue
            reading = f"{self.paper.name}/{probe.reading or self.parameters.reading}"
            runs = min(probe.runs or self.runs, self.runs)
            for instance in filter(selected.__contains__, probe.instances):
                source, evaluations = self.source(instance), probe.evaluations or smoke
                batch = Batch(
                    probe.algorithm, source, runs, reading, probe.options, evaluations, label=probe.label
                )
                yield Job("probe", instance, probe.label, batch)

    def _varied(self) -> Iterator[Job]:
        """What the claims compare, under each kept reading. `quick` leaves that to the published findings."""
        preset = self.parameters.preset
        if preset == "smoke" or (preset == "quick" and candidates.findings_file(self.paper).is_file()):
            return
        readings = candidates.kept(self.paper)
        for study in self._own_studies:
            for instance in [i for i in study.instances if i in self.held_out and self.is_catalogued(i)]:
                needed = {
                    a for claim in self.paper.claims if instance in claim.instances for a in claim.algorithms
                }
                for label in filter(needed.__contains__, study.algorithms):
                    algorithm, fixed = study.variants.get(label, (label, {}))
                    runs = self._enough(instance, label, study.varied_runs)
                    for kept in readings:
                        named = kept.name in self.conventions.readings
                        reading = f"{self.paper.name}/{kept.name if named else 'as-printed'}"
                        moved = {} if named else candidates.taken(self.paper, algorithm, kept.options)
                        batch = Batch(algorithm, instance, runs, reading, moved | dict(fixed), label=label)
                        yield Job("varied", instance, label, batch, reading=kept.name)

    def _confirmation(self) -> Iterator[Job]:
        """What the claims compare, on the new instances. Only the whole, unchanged protocol runs it."""
        runs, given = new_instances.runs(self.paper), self.parameters
        if given.preset != "paper" or given.narrowing or not all(map(self.is_catalogued, runs)):
            return
        variants = {label: each for study in self.paper.studies for label, each in study.variants.items()}
        labels = dict.fromkeys(a for claim in new_instances.claims(self.paper) for a in claim.algorithms)
        for reading, instance, label in product(new_instances.READINGS, runs, labels):
            algorithm, options = variants.get(label, (label, {}))
            batch = Batch(
                algorithm, instance, runs[instance], f"{self.paper.name}/{reading}", options, label=label
            )
            yield Job("confirmation", instance, label, batch, reading=reading)

    def _changes(self) -> Iterator[Job]:
        """One option at a time, each on the first algorithm that has it, beside that algorithm unchanged."""
        current = self.conventions.readings[self.parameters.reading] | dict(self.parameters.options)
        labels = [name for name in self.paper.algorithms if name in algorithms()]
        changes: dict[str, list[Change | None]] = {}
        for option in self.conventions.settled(current):
            values = self.conventions.choices[option]
            label = next((name for name in labels if option in info(name).options), self.paper.main)
            if not self._chosen or label in self._chosen:
                moved = [Change(option, value) for value in values if value != current.get(option)]
                changes.setdefault(label, [None]).extend(moved)
        for instance in self._sensitivity_instances():
            study = self.paper.study_of(instance) or self.paper.studies[0]
            for label, variations in changes.items():
                for change in variations:
                    options = {change.option: change.value} if change else {}
                    batch = self._batch(
                        study, instance, label, self.side_runs, self.parameters.reading, **options
                    )
                    yield Job("sensitivity", instance, label, batch, change)

    def _sensitivity_instances(self) -> list[str]:
        """The calibration instances; in a smaller selection, those in it, or else its first instances."""
        selected = list(dict.fromkeys(name for study in self.studies for name in study.instances))
        calibration = [name for name in selected if name in self.conventions.calibration_instances]
        chosen = calibration or selected[:2]
        kept = min(len(chosen), SENSITIVITY_INSTANCES[self.parameters.preset] or len(chosen))
        return [chosen[(2 * k + 1) * len(chosen) // (2 * kept)] for k in range(kept)]  # evenly spread


def batches(paper: Paper, preset: str = "quick", **parameters: Any) -> list[Batch]:
    """Every run that the paper's notebook needs. The keywords are the notebook's other parameters."""
    return [job.batch for job in Plan(paper, Parameters.parse(preset=preset, **parameters)).jobs]
