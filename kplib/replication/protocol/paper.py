"""A paper as data: what it ran, what it printed and what it claims."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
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
    """One experiment of a paper: every one of some algorithms on every one of some instances.

    Parameters
    ----------
    name : str
        What the paper calls it, such as "test set I".
    algorithms : tuple of str
        Names from `kplib.algorithms()`, or labels from `variants`.
    instances : tuple of str
        Names from the catalogue.
    quick, smoke : tuple of str
        The instances that those presets keep.
    costly : tuple of str, optional
        Instances that `quick` runs under the main reading only.
    variants : mapping, optional
        For a label that is not an algorithm's name, the algorithm and its options.
    closed : bool, optional
        If true, neither a user's algorithm nor a control joins it.
    varied : tuple of str, optional
        The instances that are run under every kept reading. By default, all that are held out.
    varied_runs : int, optional
        The number of runs under each kept reading.
    figures_only : tuple of str, optional
        Instances on which `quick` makes two runs, which enter figures and no table or verdict.

    Examples
    --------
    >>> study = Study("all", ("gmbo", "mbo"), ("kp1", "kp2"), quick=("kp1",), smoke=("kp1",))
    >>> study.selection("quick")
    ('kp1',)
    """

    name: str
    algorithms: Names
    instances: Names
    quick: Names
    smoke: Names
    costly: Names = ()
    variants: Mapping[str, tuple[str, Mapping[str, Any]]] = field(default_factory=dict)
    closed: bool = False
    varied: Names | None = None
    varied_runs: int = 10
    figures_only: Names = ()

    def selection(self, preset: str) -> Names:
        return {"smoke": self.smoke, "quick": self.quick, "paper": self.instances}[preset]


@dataclass(frozen=True)
class Probe:
    """Runs that the paper did not make, and that help to explain a printed number.

    Parameters
    ----------
    label : str
        Its name in `Results.probes`.
    algorithm : str or callable
        Anything that `kplib.run` takes.
    instances : tuple of str
        It runs on those of them that the preset selects.
    options : mapping, optional
        Options moved away from the reading.
    evaluations, runs, reading : optional
        By default, those of the paper's tables. It never has more runs than they do.
    paper_only : bool, optional
        If true, the smaller presets leave it out.

    Examples
    --------
    >>> Probe("no elites", "mbo", ("kp1",), {"elites": 0}).options
    {'elites': 0}
    """

    label: str
    algorithm: Any
    instances: Names
    options: Mapping[str, Any] = field(default_factory=dict)
    evaluations: int | None = None
    runs: int | None = None
    reading: str | None = None
    paper_only: bool = False


@dataclass(frozen=True)
class TableSpec:
    """How to fill one of a paper's tables from runs. Its layout comes from the printed cells.

    Parameters
    ----------
    number : int
        Its number in the paper.
    title : str
        Its caption.
    statistics : tuple of str, optional
        What is measured on the runs, whether it is shown or only read by a rule: "best", "mean", "worst",
        "std", "sr" (success rate), "pdev" (gap of the mean), "time", "min_iter", "max_iter" or "mean_iter".
    rules : tuple, optional
        Rules from `kplib.analysis.summaries` that derive further cells, such as ranks and tests.
    sources : tuple of int, optional
        The tables whose rows it summarises, if not its own.
    note : str, optional
        A sentence to stand below it.
    build : callable, optional
        Makes the `Table` from the `Results`, if its cells are text. It then needs no printed cells.

    Examples
    --------
    >>> from kplib.analysis.summaries import ranks
    >>> TableSpec(5, "Ranks by the best value", ("best",), (ranks("best"),), sources=(2, 3)).number
    5
    """

    number: int
    title: str
    statistics: Names = ()
    rules: tuple[Rule, ...] = ()
    sources: tuple[int, ...] = ()
    note: str = ""
    build: Callable[[Any], Table] | None = None


@dataclass(frozen=True)
class FigureSpec:
    """How to draw one of a paper's figures from runs.

    Parameters
    ----------
    number : int
        Its number in the paper.
    title : str
        Its caption.
    draw : callable
        Takes the `Results`, and returns a Matplotlib figure, or None if they have nothing to show.

    Examples
    --------
    >>> from functools import partial
    >>> from kplib.replication.showing.drawings import boxplots
    >>> FigureSpec(1, "Spread", partial(boxplots, instances=["kp1"], algorithms=["gmbo"])).title
    'Spread'
    """

    number: int
    title: str
    draw: Callable[[Any], Figure | None]


@dataclass(frozen=True)
class Paper:
    """A paper as data, which `replicate` runs and judges.

    Parameters
    ----------
    name : str
        A short name in lower case. Its printed cells are in NAME.csv, and its conventions bear this name.
    problem, citation : str
        The problem that it treats, and its reference.
    proposed : tuple of str
        Its own algorithms, the main one first.
    runs : int
        The number of runs behind each printed mean.
    studies : tuple of Study
        What it ran. The first is the main comparison.
    tables : tuple of TableSpec
    figures : tuple of FigureSpec
    claims : tuple of Claim
        What it concludes, as decision rules from `kplib.analysis.claims`.
    regenerated : tuple of str, optional
        Instances that were never published and are drawn again by their recipe. Only their gaps compare.
    quoted : tuple of str, optional
        Columns that it took from other papers. They are shown as printed, and are not run.
    rerun : Study, optional
        Reconstructions of the quoted algorithms, to be run under this paper's rules.
    checks : tuple of callable, optional
        Checks for errata that only this paper needs. Each yields printed cells and what they should be.
    folder : Path, optional
        Has NAME.csv, and perhaps errata.csv and confirmation.csv. By default, kplib's own data.
    parents : tuple of str, optional
        The algorithms that its own are built on. They serve as decoys.
    sets : mapping, optional
        Its own sets of instances by name, if these are not its studies.
    unfit : tuple of str, optional
        Regenerated instances whose printed values do not fit their recipe.
    probes : tuple of Probe, optional
    explanations : mapping, optional
        By file stem, functions from the `Results` to a `Table`, or to None if they have nothing to show.

    Examples
    --------
    >>> from kplib import papers
    >>> paper = papers.paper("dehlo")
    >>> paper.main, paper.decoys
    ('dehlo2', ('greedy', 'random', 'shlo', 'mbde'))
    """

    name: str
    problem: str
    citation: str
    proposed: Names
    runs: int
    studies: tuple[Study, ...]
    tables: tuple[TableSpec, ...]
    figures: tuple[FigureSpec, ...]
    claims: tuple[Claim, ...]
    regenerated: Names = ()
    quoted: Names = ()
    rerun: Study | None = None
    checks: tuple[Callable[["Paper"], Iterable[tuple[Key, str]]], ...] = ()
    folder: Path | None = None
    parents: Names = ()
    sets: Mapping[str, Names] = field(default_factory=dict)
    unfit: Names = ()
    probes: tuple[Probe, ...] = ()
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

    @cached_property
    def instances(self) -> Names:
        return tuple(dict.fromkeys(name for study in self.studies for name in study.instances))

    @cached_property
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
