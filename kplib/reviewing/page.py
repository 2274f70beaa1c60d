"""A review as one page of questions for the authors."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import kplib
from kplib.report.escaping import to_html
from kplib.report.prose import Paragraph, count, listing
from kplib.report.tables import Cell, Row, Table
from kplib.reviewing import context
from kplib.reviewing.findings import QUESTIONS, Finding
from kplib.reviewing.outcome import Review

_STYLE = """
body { font: 15px/1.5 system-ui, sans-serif; color: #1b1b1b; }
body { max-width: 58rem; margin: 2rem auto; padding: 0 1rem; }
h1 { font-size: 1.5rem; overflow-wrap: anywhere; }
h2 { font-size: 1.2rem; margin-top: 2.2rem; border-bottom: 1px solid #999; }
table { border-collapse: collapse; font-size: 0.92em; font-variant-numeric: tabular-nums; }
th, td { padding: 0.2em 1.2em 0.2em 0; text-align: right; vertical-align: top; }
tr { border-bottom: 1px solid #e2e2e2; }
th { color: #555; font-weight: 600; }
summary { cursor: pointer; color: #555; }
"""


def document(review: Review) -> str:
    return (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>Questions on the results</title><style>{_STYLE}</style></head>\n"
        f"<body>\n{body(review)}\n</body></html>\n"
    )


def body(review: Review) -> str:
    return "\n".join(_parts(review))


def _parts(review: Review) -> Iterator[str]:
    yield f"<h1>Questions on the results in {to_html(review.title)}</h1>"
    yield Paragraph(
        "They come from an automatic check of the printed figures against each other and against the "
        "benchmark instances. A slip in copying the table has the same effect as one in the manuscript, "
        "and nothing here says how a figure came about.",
        lead=review.tally,
    ).html()
    numbers = iter(range(1, 2 * len(QUESTIONS) + 1))
    for title, explanation, findings in (
        ("Figures that cannot be right", "No rounding accounts for these.", review.impossible),
        ("Remarks", "These figures may well be right.", review.remarks),
    ):
        if findings:
            yield f"<h2>{title}</h2>" + Paragraph(explanation).html()
            yield from _questions(review, findings, numbers)
    if review.context:
        yield "<h2>Context</h2>" + _context(review)
    if review.skipped:
        yield "<h2>Skipped checks</h2>" + "".join(Paragraph(text).html() for text in review.skipped)
    yield "<h2>How the table was read</h2>" + Paragraph(review.read_as).html() + _names(review).html()
    yield f"<p><small>Made by kplib {kplib.__version__}.</small></p>"


def _questions(review: Review, findings: Sequence[Finding], numbers: Iterator[int]) -> Iterator[str]:
    spelt = {each.entry.name: name for name, each in review.identities.items() if each.entry}
    for check, question in QUESTIONS.items():
        rows = [
            [
                each.instance if each.instance in review.identities else spelt.get(each.instance, ""),
                each.algorithm,
                each.text,
            ]
            for each in findings
            if each.check == check
        ]
        if rows:
            header = ["Instance", "Algorithm", "Why we ask"]
            used = [column for column in range(3) if any(row[column] for row in rows)]
            shown: list[Row] = [[row[column] for column in used] for row in rows]
            yield Table(
                f"{next(numbers)}. {question}", [header[i] for i in used], shown, text_columns=3
            ).html()


def _context(review: Review) -> str:
    names = next(list(each.means) for each in review.context if not each.is_reported)
    rows: list[Row] = [
        [
            Cell(each.algorithm, strong=each.is_reported),
            "Manuscript" if each.is_reported else "kplib",
            *(f"{each.means[name]:.1f}" if name in each.means else "" for name in names),
            "" if each.gap is None else f"{each.gap:.3f}",
        ]
        for each in review.context
    ]
    method = Paragraph(
        f"kplib ran each method {context.RUNS} times with {review.evaluations:,} evaluations, on "
        f"{count(len(names), 'instance')} of the table. The gap is how far a mean falls short of the "
        "best known value, averaged over those instances. Greedy packs once, in the order of profit per "
        "weight, and Random repairs random selections. CBGA is Chu and Beasley's genetic algorithm. The "
        "other four are kplib's versions of published metaheuristics, with one shared repair. "
        f"{context.SOLVER} is a specialised solver, which had {context.SOLVE_SECONDS} s."
    )
    header = ["Method", "From", *names, "Gap, %"]
    question = "Could you say what the proposed method offers over those above it?"
    return method.html() + Table(question, header, rows, text_columns=2).html()


def _names(review: Review) -> Table:
    groups: dict[str, list[str]] = defaultdict(list)
    for name, identity in review.identities.items():
        if entry := identity.entry:
            groups[identity.reason].append(name if name == entry.name else f"{name} is {entry.name}")
    rows = [[listing(names, len(names)), reason] for reason, names in groups.items()]
    return Table("", ["Instances, with kplib's names", "How we know"], rows, text_columns=2)
