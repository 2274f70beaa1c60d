"""Check a selection that the authors supply against the value that they report."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kplib.analysis.published import Key
from kplib.analysis.rounding import PrintedValue, plain
from kplib.errors import unknown
from kplib.problems.instance import Instance
from kplib.reviewing.checks.case import Case
from kplib.reviewing.findings import Finding, skipped
from kplib.reviewing.reading.headings import PROFITS


def checked(case: Case, given: Mapping[str, Any]) -> Iterator[Finding]:
    """A selection that is `given` for an instance is set against the highest value reported on it."""
    profits = [key for key in case.literal if key.statistic in PROFITS]
    claims = [
        ([key for key in profits if key[:3] == sample], text)
        for sample, text in case.manuscript.solutions.items()
    ]
    spelt = {identity.entry.name: name for name, identity in case.identities.items() if identity.entry}
    for name, selection in given.items():
        if name not in case.identities and name not in spelt:
            raise unknown("name in the table", name, case.identities)
        keys = [key for key in profits if key.instance in (name, spelt.get(name))]
        is_text = isinstance(selection, str)
        claims.append((keys, selection if is_text else " ".join(map(str, np.ravel(selection) * 1))))
    for keys, text in claims:
        key: Key | None = max(keys, key=lambda each: case.literal[each].value, default=None)
        if key and key.instance in case.instances:
            yield case.finding(
                key, "solution", _verdict(case.instances[key.instance], text, case.literal[key])
            )
        elif key:
            yield skipped(
                f"The solution for {key.instance} could not be checked without the instance's data."
            )


def _verdict(instance: Instance, text: str, claimed: PrintedValue) -> str:
    readings = list(_selections(text, instance.n))
    if not readings:
        return f"The solution supplied is neither {instance.n} zeros and ones nor different item numbers."
    x = max(readings, key=lambda each: (claimed.allows(instance.value(each)), instance.is_feasible(each)))
    value = instance.value(x)
    if not instance.is_feasible(x):
        return f"The solution supplied is worth {plain(value, 6)}, but it is infeasible."
    if not claimed.allows(value):
        return f"The solution supplied is feasible, but worth {plain(value, 6)} and not {claimed.text}."
    is_higher = instance.best_known is not None and value > instance.best_known
    higher = f" That is above the best value that kplib knows, {instance.best_known}." * is_higher
    return f"The solution supplied is feasible and worth {plain(value, 6)}, as reported.{higher}"


def _selections(text: str, n: int) -> Iterator[NDArray[np.bool_]]:
    """A digit for each item, or the packed items' numbers from zero or from one."""
    tokens = [token.removesuffix(".0") for token in re.findall(r"[^\s,;\[\](){}']+", text)]
    if re.fullmatch(f"[01]{{{n}}}", "".join(tokens)):
        yield np.array(list("".join(tokens))) == "1"
    elif tokens and all(re.fullmatch("[0-9]{1,9}", token) for token in tokens):
        numbers = list(map(int, tokens))
        for first in (0, 1):
            x = np.isin(np.arange(first, n + first), numbers)
            if x.sum() == len(numbers):
                yield x
