"""A claim's rule, applied to the paper's own values: it shows whether the rule asks more than they give."""

from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.stats import norm

from kplib.analysis.claims import Claim, Evidence, Outcome
from kplib.analysis.samples import Sample
from kplib.problems import catalogue
from kplib.replication.protocol import printed
from kplib.replication.protocol.paper import Paper

NOT_ENOUGH = Outcome("", "The printed values are not enough for this rule.")


_made: dict[tuple[str, Path | None], Evidence] = {}


def as_evidence(paper: Paper) -> Evidence:
    if (key := (paper.name, paper.folder)) not in _made:
        _made[key] = Evidence(_samples(paper), paper.runs, printed.values(paper))
    return _made[key]


def judge(claim: Claim, evidence: Evidence) -> Outcome:
    usable = claim.on(instance for instance in claim.instances if _is_printed(claim, evidence, instance))
    return usable.judge(evidence) if usable.instances else NOT_ENOUGH


def _is_printed(claim: Claim, evidence: Evidence, instance: str) -> bool:
    has_means = all((instance, name) in evidence.samples for name in claim.algorithms)
    return has_means and claim.is_printed(evidence.quoted, instance)


def _samples(paper: Paper) -> dict[tuple[str, str], Sample]:
    """For each printed mean, runs such as the paper may have had.

    With no spread of its own, a mean gets the average of those printed on its instance.
    """
    known, samples = printed.values(paper), {}
    for instance in paper.instances:
        ours = catalogue.entry(instance).best_known
        names = [name for name in paper.algorithms if ours and (instance, name) in printed.means(paper)]
        levels = {name: printed.level(paper, instance, name, ours or 0) for name in names}
        spreads = [level.spread for level in levels.values() if level.spread is not None]
        for name, level in levels.items() if spreads else ():
            reference = printed.their_reference(paper, instance, ours or 0)
            spread = float(np.mean(spreads)) if level.spread is None else level.spread
            best, rate = known.get((instance, name, "best")), known.get((instance, name, "sr"))
            if best is None and rate:
                best = reference
            ceiling = best or reference - (rate == 0)
            worst = known.get((instance, name, "worst"), 0)
            mean, std = reference * (1 - level.gap / 100), reference * spread / 100
            values = runs_like(mean, std, paper.runs, worst, ceiling, reached=best is not None)
            samples[instance, name] = Sample(pd.DataFrame({"value": values}), reference)
    return samples


def runs_like(
    mean: float, std: float, runs: int, low: float, high: float, reached: bool
) -> NDArray[np.float64]:
    """Evenly spaced quantiles of a normal distribution, cut at `low` and `high` and moved to this mean."""
    if not std:
        return np.full(runs, mean)
    shape = std * norm.ppf((np.arange(runs) + 0.5) / runs)
    left, right = low - shape[-1], high - shape[0]
    for _ in range(40):  # by bisection, since the cuts move the mean
        values = np.clip((left + right) / 2 + shape, low, high)
        values[-1] = high if reached else values[-1]
        left, right = ((left + right) / 2, right) if values.mean() < mean else (left, (left + right) / 2)
    return values
