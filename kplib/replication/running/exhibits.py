"""Some of a paper's tables and figures, chosen by their numbers, and the runs that they need."""

from collections.abc import Iterable, Sequence
from itertools import product
from typing import NamedTuple

from kplib.errors import InputError
from kplib.parameters import ALL_NUMBERS, Numbers, Parameters
from kplib.replication.protocol import printed
from kplib.replication.protocol.paper import FigureSpec, Paper
from kplib.report.prose import listing

Need = tuple[str, str, str]  # the role, instance and label of a job


class ExhibitNumbers(NamedTuple):
    """Numbers of tables and of figures. As text it reads "tables 4 and 5, and figure 7"."""

    tables: tuple[int, ...]
    figures: tuple[int, ...]

    def __str__(self) -> str:
        kinds = {"table": self.tables, "figure": self.figures}
        return ", and ".join(
            f"{kind}{'s' * (len(numbers) > 1)} {listing(map(str, numbers), len(numbers))}"
            for kind, numbers in kinds.items()
            if numbers
        )


def chosen(paper: Paper, parameters: Parameters) -> ExhibitNumbers:
    """Those that `tables` and `figures` name, in the paper's order. With neither, all."""
    asked = (parameters.tables, parameters.figures) if parameters.only_exhibits else (ALL_NUMBERS,) * 2
    return ExhibitNumbers(
        _numbers(paper, "table", asked[0], [spec.number for spec in paper.tables]),
        _numbers(paper, "figure", asked[1], [spec.number for spec in paper.figures]),
    )


def _numbers(paper: Paper, kind: str, asked: Numbers, known: Sequence[int]) -> tuple[int, ...]:
    if isinstance(asked, str):
        return tuple(sorted(known))
    if missing := [number for number in asked if number not in known]:
        have = listing(map(str, sorted(known)), len(known)) or "none"
        raise InputError(f"{paper.label} has no {kind} {missing[0]} to reproduce. Its {kind}s: {have}.")
    return tuple(sorted(asked))


def needs(paper: Paper, exhibits: ExhibitNumbers, guests: Iterable[str]) -> set[Need]:
    """The jobs that these exhibits read, if the preset has them. `guests` join every comparison."""
    needed = set[Need]().union(
        *(_of_table(paper, number) for number in exhibits.tables),
        *(_of_figure(paper, spec) for spec in paper.figures if spec.number in exhibits.figures),
    )
    joined = {(role, instance) for role, instance, _ in needed if role in ("main", "figure")}
    return needed | {(*place, guest) for place, guest in product(joined, guests)}


def _of_table(paper: Paper, number: int) -> set[Need]:
    spec = next(spec for spec in paper.tables if spec.number == number)
    cells = printed.cells(paper, *(spec.sources or [number]))
    instances, labels = {key.instance for key in cells}, {key.algorithm for key in cells} - {""}
    # A list of instances has a row for each that was run, and greedy is the cheapest run.
    return set(product(("main", "probe") if labels else ("control",), instances, labels or ["greedy"]))


def _of_figure(paper: Paper, spec: FigureSpec) -> set[Need]:
    """Read from the keywords of a `draw` that is a `partial`. Any other may draw all the main runs."""
    keywords = getattr(spec.draw, "keywords", {})
    if "table" in keywords:
        return _of_table(paper, keywords["table"])
    named = [keywords["instance"]] if "instance" in keywords else keywords.get("instances", paper.instances)
    compared = product(("main", "figure"), named, keywords.get("algorithms", paper.algorithms))
    return {*compared, *product(["control"], named, ["greedy"])}
