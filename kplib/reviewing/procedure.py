"""Read the table, make every check, and gather the findings."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from kplib.errors import whole_number
from kplib.reviewing import as_read, context
from kplib.reviewing.checks import contradictions, gaps, remarks
from kplib.reviewing.checks import solutions as selections
from kplib.reviewing.checks.case import Case
from kplib.reviewing.findings import IMPOSSIBLE, QUESTIONS, SKIPPED, skipped
from kplib.reviewing.reading import grids, manuscript
from kplib.reviewing.result import Review

_CHECKS = (  # the contradictions come first, as the others pass over the values that they find
    contradictions.faults,
    gaps.faults,
    remarks.names,
    remarks.optima,
    remarks.records,
    remarks.repeats,
    remarks.baselines,
    remarks.noise,
    remarks.omissions,
)
_NO_CONTEXT = (
    "No other methods were run for context: that needs a usable result on an identified instance, its file, "
    "and a budget that fits into about a minute. `kplib compare` runs any budget."
)


def review(
    table: Any,
    *,
    runs: int | None = None,
    evaluations: int | None = None,
    names: Mapping[str, str] | None = None,
    numbered_from: int | None = None,
    solutions: Mapping[str, Any] | None = None,
    format: str | None = None,
    columns: Mapping[Any, str] | Sequence[str] | None = None,
) -> Review:
    """Check a manuscript's knapsack results against each other and against the benchmark instances.

    Parameters
    ----------
    table : path, str or DataFrame
        A CSV, xlsx, LaTeX, Markdown or plain text file, or the text of such a table.
    runs : int, optional
        The number of runs behind each value.
    evaluations : int, optional
        The budget of one run. If it is given, known methods are run at that budget for comparison.
    names : dict, optional
        The catalogue instance that each of these names in the table stands for.
    numbered_from : {0, 1}, optional
        The number of a benchmark file's first instance.
    solutions : dict, optional
        For an instance, a selection to check: zeros and ones, or item numbers.
    format : {"decimal-point", "decimal-comma"}, optional
        Needed only if the table leaves open what 1,234 means.
    columns : dict or list, optional
        What headings or column numbers mean, as in ``{"Mejor": "best", 6: "skip"}``. A list has a heading
        for every column, and replaces the header.

    Returns
    -------
    Review
        The findings, and the page of questions for the authors.

    Examples
    --------
    >>> import kplib
    >>> table = {"Instance": ["OR5x100-0.25_1"], "Best": [24391], "Mean": [24350.25]}
    >>> [finding.check for finding in kplib.review(table, runs=30).impossible]
    ['bound', 'whole-runs']
    """
    runs = None if runs is None else whole_number("runs", runs)
    evaluations = None if evaluations is None else whole_number("evaluations", evaluations)
    read = manuscript.read(table, manuscript.ReadingOptions(runs, names, numbered_from, format, columns))
    case = Case(read)
    findings = [
        *selections.checked(case, solutions or {}),
        *(each for check in _CHECKS for each in check(case)),
    ]
    findings += map(skipped, as_read.omissions(read.tables))
    standings = context.standings(case, evaluations) if evaluations else []
    if evaluations and not standings:
        findings.append(skipped(_NO_CONTEXT))
    order = [*QUESTIONS, SKIPPED]
    findings.sort(key=lambda each: (each.level != IMPOSSIBLE, order.index(each.check)))
    title = Path(table).name if grids.is_path(table) and str(table) != "-" else "the table"
    read_as = as_read.summary(read.tables, (read.runs[sample] for sample in read.summarised))
    return Review(title, findings, case.identities, read_as, standings, evaluations, read.tables)
