"""GMBO's tables 1, 4 and 6, which describe its parameters and its small instances."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from kplib.experiments.records import unpack
from kplib.problems import catalogue
from kplib.replication.protocol import notation, printed
from kplib.replication.running.results import Results
from kplib.report.tables import Cell, Row, Table

MEANINGS = {
    "p": "Migration ratio p",
    "peri": "Migration period peri",
    "bar": "Butterfly adjusting rate BAR",
    "smax": "Largest step Smax",
}


def level_text(level: float) -> str:
    """As in the paper, which gives its two rates in twelfths."""
    return (
        f"{level:g}" if Fraction(level).limit_denominator().denominator in (1, 5) else f"{12 * level:.0f}/12"
    )


def parameter_levels(results: Results, levels: Mapping[str, Sequence[float]]) -> Table:
    header = ["Parameter", "Option", *(f"Level {level}" for level in range(1, 5))]
    rows = [[MEANINGS[name], name, *map(level_text, values)] for name, values in levels.items()]
    return Table("", header, rows, notes=["Our runs use these values, as printed."], text_columns=2)


def small_instances(results: Results, table: int) -> Table:
    """Each instance's size and optimum, with the selection of our best run if that is optimal."""
    theirs = {
        (key.instance, key.statistic): text for key, text in printed.cells(results.paper, table).items()
    }
    rows: list[Row] = []
    equal: list[bool] = []
    for instance in dict.fromkeys(instance for instance, _ in theirs):
        if (sample := results.main.get((instance, "gmbo"))) and instance not in results.stand_ins:
            n, solution = catalogue.entry(instance).n, theirs.get((instance, "solution"), "")
            optimal = ["".join(map(str, 1 * unpack(x, n))) for x in sample.runs["solution"][sample.solved]]
            ours = {
                "n": str(n),
                "opt": notation.number("opt", sample.reference),
                "solution": solution if solution in optimal else min(optimal, default="not found"),
            }
            cells = [(text, theirs.get((instance, name), "illegible")) for name, text in ours.items()]
            equal += [text == other for text, other in cells if other != "illegible"]
            rows.append([instance, *(Cell(text, other * (other != text)) for text, other in cells)])
    notes = [
        "A selection has a 1 for each packed item. Ours is that of a run of GMBO which reached the optimum.",
        "In parentheses: a printed entry that differs, or that is illegible in our copy of the paper.",
        f"Ours equal {sum(equal)} of the {len(equal)} legible printed entries.",
    ]
    header = ["Instance", "Items", "Optimum", "Optimal selection"]
    return Table("", header, rows, notes=notes, notice=results.notice(name for name, _ in theirs))
