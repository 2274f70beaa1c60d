"""A review as one page of questions for the authors."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import compress

from kplib.report.escaping import to_html
from kplib.report.prose import Paragraph, count, listing
from kplib.report.tables import Cell, Row, Table
from kplib.reviewing import context
from kplib.reviewing.findings import IMPOSSIBLE, QUESTIONS, REMARK, Finding
from kplib.reviewing.reading.identities import Identity

_SECTIONS = {
    IMPOSSIBLE: "<h2>Values that cannot be right</h2><p>No rounding accounts for these.</p>",
    REMARK: "<h2>Remarks</h2><p>These values may well be right.</p>",
}


def opening(title: str, tally: str) -> str:
    caution = (
        "They come from an automatic check of the printed values against each other and against the "
        "benchmark instances. A slip in copying the table has the same effect as one in the manuscript, "
        "and nothing here says how a value came about."
    )
    return f"<h1>Questions on the results in {to_html(title)}</h1>" + Paragraph(caution, lead=tally).html()


def numbered(findings: Sequence[Finding]) -> dict[Finding, int]:
    """The number of the question that each finding belongs to."""
    numbers: dict[tuple[str, str], int] = {}
    asked = [each for each in findings if each.check in QUESTIONS]
    return {each: numbers.setdefault((each.level, each.check), len(numbers) + 1) for each in asked}


def questions(numbers: Mapping[Finding, int], identities: Mapping[str, Identity]) -> Iterator[str]:
    """A table for each question: first on the impossible values, and then the remarks."""
    spelt = {each.entry.name: name for name, each in identities.items() if each.entry}
    spelt |= {name: name for name in identities}
    groups: dict[tuple[int, str, str], list[list[str]]] = defaultdict(list)
    for each, number in numbers.items():
        groups[number, each.level, each.check].append(
            [spelt.get(each.instance, ""), each.algorithm, each.text]
        )
    sections = dict(_SECTIONS)
    for (number, level, check), rows in groups.items():
        used = [any(column) for column in zip(*rows, strict=True)]
        header, *shown = (
            list(compress(row, used)) for row in [["Instance", "Algorithm", "Why we ask"], *rows]
        )
        table = Table(f"{number}. {QUESTIONS[check]}", header, shown, text_columns=3)
        yield f'{sections.pop(level, "")}<div id="question-{number}">{table.html()}</div>'


def standings(ranked: Sequence[context.Standing], evaluations: int | None) -> str:
    names = next(list(each.means) for each in ranked if not each.is_reported)
    rows: list[Row] = [
        [
            Cell(each.algorithm, strong=each.is_reported),
            "Manuscript" if each.is_reported else "kplib",
            *(f"{each.means[name]:.1f}" if name in each.means else "" for name in names),
            "" if each.gap is None else f"{each.gap:.3f}",
        ]
        for each in ranked
    ]
    method = Paragraph(
        f"kplib ran each method {context.RUNS} times with {evaluations:,} evaluations, on "
        f"{count(len(names), 'instance')} of the table. The gap is how far a mean falls short of the "
        "best known value, averaged over those instances. Greedy packs once, in the order of profit per "
        "weight, and Random repairs random selections. CBGA is Chu and Beasley's genetic algorithm. The "
        "other four are kplib's versions of published metaheuristics, with one shared repair. "
        f"{context.SOLVER} is a specialised solver, which had {context.SOLVE_SECONDS} s."
    )
    header = ["Method", "From", *names, "Gap, %"]
    question = "Could you say what the proposed method offers over those above it?"
    return "<h2>Context</h2>" + method.html() + Table(question, header, rows, text_columns=2).html()


def instance_names(identities: Mapping[str, Identity]) -> str:
    groups: dict[str, list[str]] = defaultdict(list)
    for name, identity in identities.items():
        if entry := identity.entry:
            groups[identity.reason].append(name if name == entry.name else f"{name} is {entry.name}")
    rows = [[listing(names, len(names)), reason] for reason, names in groups.items()]
    return (
        "<h2>The instances</h2>" * bool(rows)
        + Table("", ["Instances, with kplib's names", "How we know"], rows, text_columns=2).html()
    )
