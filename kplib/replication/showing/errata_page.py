"""A paper's errata, as tables."""

from kplib.analysis.published import Key
from kplib.analysis.summaries import ALL
from kplib.replication.judging.errata import findings
from kplib.replication.protocol import notation
from kplib.replication.protocol.paper import Paper
from kplib.report.prose import Fold, Page, Paragraph, count
from kplib.report.style import label
from kplib.report.tables import Row, Table

_NOT_COMPUTED = "* Not computed here: it needs the authors' runs, or an instance file that is missing."


def errata(paper: Paper) -> Page:
    """The errata of data/published, each with what `findings` makes of it today."""
    found = findings(paper)
    in_tables: list[Row] = []
    elsewhere: list[Row] = []
    for erratum in paper.errata.to_dict("records"):
        key = Key(*(erratum[field] for field in Key._fields))
        if key in paper.flagged:
            cell = [
                key.instance * (key.instance != ALL),
                label(key.algorithm),
                notation.statistic(key.statistic),
            ]
            instead = found.get(key) or f"{erratum['recomputed']}*"
            in_tables.append(
                [key.table, ", ".join(filter(None, cell)), erratum["printed"], instead, erratum["why"]]
            )
        else:
            elsewhere.append([key.table, erratum["printed"], erratum["recomputed"], erratum["why"]])
    checked = len(paper.flagged.intersection(found))
    return Page(
        Paragraph(
            f"We list {count(len(elsewhere), 'point')} in the text, equations and listings, and "
            f"{count(len(paper.flagged), 'table cell')}, of which the library has just "
            f"recomputed {checked} from the printed values and the instance data."
        ),
        Table(
            "In the text, equations and listings",
            ["Where", "Printed", "Should be", "Why"],
            elsewhere,
            text_columns=4,
        ),
        Fold(
            f"In the tables ({count(len(in_tables), 'row')})",
            Table(
                "In the tables",
                ["Table", "Cell", "Printed", "Recomputed", "Why"],
                in_tables,
                notes=[_NOT_COMPUTED] * (checked < len(in_tables)),
                text_columns=5,
            ),
        ),
    )
