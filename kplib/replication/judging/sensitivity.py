"""How far each of a paper's open choices moves the result, when it is changed alone."""

from collections.abc import Mapping
from math import sqrt
from typing import NamedTuple

import numpy as np

from kplib.analysis import verdicts
from kplib.analysis.samples import Sample
from kplib.replication.protocol import notation, printed
from kplib.replication.running.results import Results


class Shift(NamedTuple):
    """Gaps are means over the instances, in percent; `error` is the standard error of `shift`."""

    algorithm: str
    change: str  # empty for the unchanged reading
    gap: float
    shift: float
    error: float
    matches: int
    judged: int

    @property
    def is_clear(self) -> bool:
        return abs(self.shift) > max(verdicts.STANDARD_ERRORS * self.error, 1e-9)


def shifts(results: Results) -> list[Shift]:
    """For each algorithm: unchanged, then each option changed alone, then the whole of the other reading."""
    found = []
    other = results.parameters.other_reading
    for name in dict.fromkeys(name for name, _ in results.changes):
        base = results.changes[name, None]
        for (algorithm, change), samples in results.changes.items():
            if algorithm == name:
                text = f"{change.option} = {notation.option(change.value)}" if change else ""
                found.append(_shift(results, name, text, samples, base))
        if all((instance, name) in results.by_reading[other] for instance in base):
            samples = {instance: results.by_reading[other][instance, name] for instance in base}
            found.append(_shift(results, name, f"all of {other}", samples, base))
    return found


def _shift(
    results: Results, name: str, change: str, samples: Mapping[str, Sample], base: Mapping[str, Sample]
) -> Shift:
    gap, before = (float(np.mean([s.statistic("pdev") for s in side.values()])) for side in (samples, base))
    # Both sides have the same seeds, so the runs pair up; a change without effect has no error either.
    differences = [samples[i].gaps[: len(base[i])] - base[i].gaps for i in base]
    error = sqrt(sum(each.var(ddof=1) / len(each) for each in differences if len(each) > 1)) / len(base)
    means = printed.means(results.paper)
    outcomes = [
        printed.compare(results.paper, means[instance, name], sample.values, sample.reference).verdict
        for instance, sample in samples.items()
        if (instance, name) in means and instance not in results.stand_ins and results.gives_verdicts
    ]
    return Shift(name, change, gap, gap - before, error, outcomes.count(verdicts.MATCHES), len(outcomes))
