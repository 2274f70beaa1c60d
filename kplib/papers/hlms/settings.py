"""HLMS's table 1: its printed parameters beside those that our runs are given."""

from kplib.metaheuristics import configure
from kplib.replication.protocol import notation
from kplib.replication.running.results import Results
from kplib.report.tables import Row, Table

_PRINTED = (  # symbol, meaning, printed value, and the options that hold ours
    ("Smax", "Largest step of a Lévy flight", "1.0", "smax"),
    ("phi", "Acceleration factor of a straight flight", "0.618", "phi"),
    ("lambda", "Scale factor of a straight flight", "uniform on [0, 1]", ""),
    ("beta", "Index of the Lévy distribution", "1.5", ""),
    ("c", "Baldwinian strength: centre and scale", "Cauchy", "strength_location strength_scale"),
    ("PARmax", "Pitch adjusting rate at the end", "0.99", "par_max"),
    ("PARmin", "Pitch adjusting rate at the start", "0.01", "par_min"),
    ("HMCR", "Harmony memory considering rate", "0.9", "hmcr"),
    ("NP", "Number of moths", "50", "population"),
    ("NFE", "Evaluations in a run", "100,000", "evaluations"),
)


def parameters(results: Results) -> Table:
    given = results.parameters
    setup = configure("hlms", 100, reading=f"hlms/{given.reading}")
    values = {"evaluations": setup.budget.evaluations, **setup.options, **given.options}
    rows: list[Row] = []
    for symbol, meaning, printed, options in _PRINTED:
        ours = ", ".join(notation.option(values[name]) for name in options.split())
        rows.append([symbol, meaning, printed, ours or "as printed", ", ".join(options.split())])
    return Table(
        "",
        ["Symbol", "Meaning", "Printed", "Ours", "Option"],
        rows,
        notes=[
            "The centre and scale of c are those that the paper adopts in its section 4.6.",
            "The last column names the options that set our values.",
        ],
        notice=results.notice(()),
        text_columns=5,
    )
