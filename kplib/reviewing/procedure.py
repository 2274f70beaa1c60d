"""Read the table, make every check, and gather the findings."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from kplib.analysis.consistency import NOUNS
from kplib.errors import whole_number
from kplib.report.prose import count, listing
from kplib.reviewing import context
from kplib.reviewing.checks import contradictions, remarks
from kplib.reviewing.checks.case import Case
from kplib.reviewing.checks.solutions import checked
from kplib.reviewing.findings import IMPOSSIBLE, QUESTIONS, SKIPPED, skipped
from kplib.reviewing.reading import manuscript
from kplib.reviewing.result import Review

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
) -> Review:
    """Check a manuscript's knapsack results against each other and against the benchmark instances.

    Parameters
    ----------
    table : path or DataFrame
        The results.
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
    case = Case(manuscript.read(table, runs, format), names or {}, numbered_from)
    findings = [
        *checked(case, solutions or {}),
        *contradictions.inconsistencies(case),
        *contradictions.unattained(case),
    ]
    for check in (
        remarks.names,
        remarks.optima,
        remarks.records,
        remarks.repeats,
        remarks.baselines,
        remarks.leads,
        remarks.omissions,
    ):
        findings += check(case)
    standings = context.standings(case, evaluations) if evaluations else []
    if evaluations and not standings:
        findings.append(skipped(_NO_CONTEXT))
    order = [*QUESTIONS, SKIPPED]
    findings.sort(key=lambda each: (each.level != IMPOSSIBLE, order.index(each.check)))
    title = Path(table).name if isinstance(table, str | os.PathLike) else "the table"
    return Review(title, findings, case.identities, _read_as(case), standings, evaluations)


def _read_as(case: Case) -> str:
    keys = case.manuscript.cells
    statistics = [noun for name, noun in NOUNS.items() if any(key.statistic == name for key in keys)]
    algorithms = list(dict.fromkeys(key.algorithm for key in keys if key.algorithm))
    left_out = list(dict.fromkeys(filter(None, case.manuscript.left_out)))
    return (
        f"Read {count(len(keys), 'value')}: {listing(statistics)}."
        + f" They are of {listing(algorithms)}." * bool(algorithms)
        + f" Left out: {listing(left_out)}." * bool(left_out)
    )
