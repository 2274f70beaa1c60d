"""A paper as data: what it ran, what it printed and what it claims."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from kplib.analysis import published
from kplib.analysis.claims import Claim
from kplib.analysis.published import Key
from kplib.analysis.summaries import Rule
from kplib.folders import bundled
from kplib.report.tables import Table

Names = tuple[str, ...]


@dataclass(frozen=True)
class Study:
    """Some algorithms on some instances, with the instances that the smaller presets keep."""

    name: str
    algorithms: Names
    instances: Names
    quick: Names
    smoke: Names
    costly: Names = ()  # `quick` runs these under the main reading only
    variants: Mapping[str, tuple[str, Mapping[str, Any]]] = field(default_factory=dict)  # algorithm, options
    closed: bool = False  # takes no guest algorithm, and no control
    varied: Names | None = None  # the instances that are run under every kept reading, if not all held out
    varied_runs: int = 10
    figures_only: Names = ()  # `quick` makes two runs of these, which enter figures and no table or verdict

    def selection(self, preset: str) -> Names:
        return {"smoke": self.smoke, "quick": self.quick, "paper": self.instances}[preset]


@dataclass(frozen=True)
class Probe:
    """Runs that the paper did not make, and that help to explain a printed number."""

    label: str
    algorithm: Any
    instances: Names
    options: Mapping[str, Any] = field(default_factory=dict)
    evaluations: int | None = None
    runs: int | None = None  # if fewer than the tables have
    reading: str | None = None  # if not that of the tables
    paper_only: bool = False  # the smaller presets leave it out


@dataclass(frozen=True)
class TableSpec:
    """A printed table. Its layout comes from the printed cells; this says how to fill it from runs."""

    number: int
    title: str
    statistics: Names = ()  # measured on the runs, whether shown or only needed by a rule
    rules: tuple[Rule, ...] = ()
    sources: tuple[int, ...] = ()  # the tables whose rows it summarises, if not its own
    note: str = ""
    # Lays the table out from the `Results`, if its cells are text. It then needs no printed cells.
    build: Callable[[Any], Table] | None = None


@dataclass(frozen=True)
class FigureSpec:
    """A figure of the paper. `draw` is given the `Results`, and returns None if they have nothing to show."""

    number: int
    title: str
    draw: Callable[[Any], Figure | None]


@dataclass(frozen=True)
class Paper:
    name: str
    problem: str
    citation: str
    proposed: Names  # the paper's own algorithms, the main one first
    runs: int
    studies: tuple[Study, ...]  # the first is the main comparison
    tables: tuple[TableSpec, ...]
    figures: tuple[FigureSpec, ...]
    claims: tuple[Claim, ...]
    regenerated: Names = ()  # instances that were never published, and are drawn again by their recipe
    quoted: Names = ()  # columns that the paper took from other papers
    rerun: Study | None = None  # reconstructions of the quoted algorithms, run under this paper's rules
    checks: tuple[
        Callable[["Paper"], Iterable[tuple[Key, str]]], ...
    ] = ()  # errata that only this paper needs
    folder: Path | None = None  # has NAME.csv and perhaps errata.csv; None means kplib's data/published
    parents: Names = ()  # the algorithms that its own are built on; they serve as decoys
    sets: Mapping[str, Names] = field(default_factory=dict)  # its own instance sets, if not its studies
    unfit: Names = ()  # regenerated instances whose printed values do not fit their recipe
    probes: tuple[Probe, ...] = ()
    # Tables by file stem. Each is made from the `Results`, and is None if they have nothing to show.
    explanations: Mapping[str, Callable[[Any], Table | None]] = field(default_factory=dict)

    @property
    def printed(self) -> dict[Key, str]:
        """Every cell of the result tables, as text."""
        return published.printed(self.name, self.folder)

    @property
    def errata(self) -> pd.DataFrame:
        return published.errata(self.name, self.folder)

    @property
    def flagged(self) -> frozenset[Key]:
        """The printed cells that have an erratum."""
        return published.flagged(self.name, self.folder)

    @property
    def data_folder(self) -> Path:
        """Where its calibration, published findings and list of new instances are kept."""
        return Path(self.folder or bundled("data"))

    @property
    def label(self) -> str:
        return self.name.upper()

    @property
    def main(self) -> str:
        return self.proposed[0]

    @property
    def instances(self) -> Names:
        return tuple(dict.fromkeys(name for study in self.studies for name in study.instances))

    @property
    def algorithms(self) -> Names:
        """Every algorithm that the paper ran itself, its own first."""
        ran = (name for study in self.studies for name in study.algorithms)
        return tuple(dict.fromkeys((*self.proposed, *ran)))

    @property
    def decoys(self) -> Names:
        """Wrong algorithms, scored against the paper's own to show how little a match may mean."""
        return ("greedy", "random", *self.parents)

    def study_of(self, instance: str) -> Study | None:
        """The first study with this instance."""
        return next((study for study in self.studies if instance in study.instances), None)

    def set_of(self, instance: str) -> str | None:
        """The first of the paper's own instance sets with this instance."""
        sets = self.sets or {study.name: study.instances for study in self.studies}
        return next((name for name, members in sets.items() if instance in members), None)
