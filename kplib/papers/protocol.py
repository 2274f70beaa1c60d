"""A paper as data: what it ran, what it printed and what it claims."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from kplib.analysis.claims import Claim
from kplib.analysis.published import Key
from kplib.analysis.summaries import Rule

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from kplib.experiments import Batch
    from kplib.papers.results import Results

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

    def selection(self, preset: str) -> Names:
        return {"smoke": self.smoke, "quick": self.quick, "paper": self.instances}[preset]


@dataclass(frozen=True)
class TableSpec:
    """A printed table. Its layout comes from data/published; this says how to fill it from runs."""

    number: int
    title: str
    statistics: Names = ()  # measured on the runs, whether shown or only needed by a rule
    rules: tuple[Rule, ...] = ()
    sources: tuple[int, ...] = ()  # the tables whose rows it summarises, if not its own
    note: str = ""


@dataclass(frozen=True)
class FigureSpec:
    """A figure of the paper. `draw` returns None if the runs at hand have nothing to show in it."""

    number: int
    title: str
    draw: Callable[["Results"], "Figure | None"]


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

    def study_of(self, instance: str) -> Study | None:
        """The first study with this instance."""
        return next((study for study in self.studies if instance in study.instances), None)

    def batches(self, preset: str = "quick", **parameters: Any) -> list["Batch"]:
        """Every run that the notebook needs. The keywords are the notebook's other parameters."""
        from kplib.papers.parameters import Parameters
        from kplib.papers.plan import Plan

        return [job.batch for job in Plan(self, Parameters.parse(preset=preset, **parameters)).jobs]
