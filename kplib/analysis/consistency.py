"""Whether any runs could have given the values printed for one algorithm on one instance.

The notebooks' errata and `kplib review` both rest on these checks. Each is a proof: it takes every value
at the end of its range that suits the authors best.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

from kplib.analysis.rounding import PrintedValue, plain

VALUES = ("best", "mean", "worst")
MOST_RUNS = 10_000  # assumed where their number is not given
NOUNS = {
    "best": "best value",
    "mean": "mean",
    "worst": "worst value",
    "value": "value",  # one of those three; the table does not say which
    "std": "standard deviation",
    "sr": "success rate",
    "pdev": "percentage deviation",
    "opt": "stated optimum",
}
_NOISE = 1e-7  # of a value: what a deviation gains or loses if it is computed from sums of squares

Span = tuple[Fraction, Fraction]


class Fault(NamedTuple):
    statistic: str
    check: str
    allowed: str  # what the value could be, in a few characters
    proof: str


@dataclass(frozen=True)
class RunStatistics:
    """The values of some runs by statistic, a success rate being a fraction, and what else is known."""

    statistics: Mapping[str, PrintedValue]
    runs: int | None = None
    whole: bool = False  # every profit is a whole number
    bound: float | None = None  # no selection is worth more
    bound_is_attained: bool = False
    target: Span | None = None  # the value that makes a run a success lies in this range

    def span(self, statistic: str) -> Span | None:
        printed = self.statistics.get(statistic)
        return printed.span(self.whole and statistic in ("best", "worst")) if printed else None

    def says(self, statistic: str) -> str:
        return f"{NOUNS[statistic]} {self.statistics[statistic].text}"

    def without(self, statistics: set[str]) -> "RunStatistics":
        return replace(self, statistics={k: v for k, v in self.statistics.items() if k not in statistics})

    @property
    def ceiling(self) -> Fraction | None:
        """No run is worth more."""
        if best := self.span("best"):
            return best[1]
        return None if self.bound is None else Fraction(str(self.bound))

    @property
    def successes(self) -> Span | None:
        """The least and the greatest share of successful runs. The least is greater if there is none."""
        if (rate := self.span("sr")) is None:
            return None
        low, high = max(rate[0], Fraction(0)), min(rate[1], Fraction(1))
        if n := self.runs:
            return Fraction(math.ceil(low * n), n), Fraction(math.floor(high * n), n)
        return low, high


def faults(summary: RunStatistics) -> list[Fault]:
    """At most one for each value. A value with a fault is no evidence against the others."""
    found: dict[str, Fault] = {}
    for check in (_bound, _whole_values, _order, _mean, _success, _deviation, _percent_deviation):
        for fault in check(summary.without(set(found)) if found else summary):
            found.setdefault(fault.statistic, fault)
    return list(found.values())


def _bound(s: RunStatistics) -> Iterator[Fault]:
    if s.bound is None:
        return
    what = "the proved optimum" if s.bound_is_attained else "the bound of the linear relaxation"
    bound = Fraction(str(s.bound))
    for statistic in (*VALUES, "value"):
        if (span := s.span(statistic)) and span[0] > bound:
            limit = plain(s.bound, 6)
            yield Fault(statistic, "bound", f"≤ {limit}", f"The {s.says(statistic)} exceeds {what}, {limit}.")


def _whole_values(s: RunStatistics) -> Iterator[Fault]:
    for statistic in ("best", "worst"):
        if (span := s.span(statistic)) and span[0] > span[1]:
            proof = f"Every profit is a whole number, so no run has the {s.says(statistic)}."
            yield Fault(statistic, "whole-number", "a whole number", proof)


def _order(s: RunStatistics) -> Iterator[Fault]:
    spans = {statistic: span for statistic in VALUES if (span := s.span(statistic))}
    for position, (statistic, span) in enumerate(spans.items()):
        limit = min(list(spans)[:position], key=lambda above: spans[above][1], default=None)
        if limit and span[0] > spans[limit][1]:
            proof = f"The {s.says(statistic)} is above the {s.says(limit)}."
            yield Fault(statistic, "order", f"≤ {plain(s.statistics[limit].value)}", proof)


def _mean(s: RunStatistics) -> Iterator[Fault]:
    mean, best, worst, n = s.span("mean"), s.span("best"), s.span("worst"), s.runs
    if not (mean and n):
        return
    if best and worst and n > 1:
        low, high = (best[0] + (n - 1) * worst[0]) / n, (worst[1] + (n - 1) * best[1]) / n
        if mean[1] < low or mean[0] > high:
            allowed = _between(low, high)
            proof = (
                f"One of the {n} runs has the best value and one the worst, "
                f"so their mean is {_from(allowed)}, not {s.statistics['mean'].text}."
            )
            yield Fault("mean", "mean-range", allowed, proof)
    if s.whole and not is_mean_of_whole_numbers(s.statistics["mean"], n):
        total = math.floor(s.statistics["mean"].value * n)
        nearest = f"{plain(Fraction(total, n), 3)} or {plain(Fraction(total + 1, n), 3)}"
        proof = f"No {n} whole numbers have the {s.says('mean')}; the nearest would be {nearest}."
        yield Fault("mean", "whole-runs", nearest, proof)


def is_mean_of_whole_numbers(mean: PrintedValue, count: int) -> bool:
    return math.ceil(mean.low * count) <= mean.high * count


def _success(s: RunStatistics) -> Iterator[Fault]:
    if (share := s.successes) is None:
        return
    rate = s.says("sr")
    if s.statistics["sr"].low > 1:
        yield Fault("sr", "success-rate", "≤ 1", f"The {rate} is more than all the runs.")
    elif share[0] > share[1]:
        proof = f"No whole number of successes in {s.runs} runs gives the {rate}."
        yield Fault("sr", "whole-runs", f"a multiple of 1/{s.runs}", proof)
    elif s.target:
        yield from _success_against_values(s, share, s.target)


def _success_against_values(s: RunStatistics, share: Span, target: Span) -> Iterator[Fault]:
    best, mean, worst, ceiling = s.span("best"), s.span("mean"), s.span("worst"), s.ceiling
    rate, goal = s.says("sr"), plain(target[0] if s.whole else sum(target) / 2)
    # Only where no run can exceed the target is it the same to reach it and to equal it.
    is_top = ceiling is not None and target[0] == target[1] >= ceiling

    def excluded(allowed: str, reason: str) -> Fault:
        proof = f"{reason}, so the share of runs that reach {goal} is not {s.statistics['sr'].text}."
        return Fault("sr", "success-rate", allowed, proof)

    if best and best[1] < target[0] and share[0] > 0:
        yield excluded("0", f"The {s.says('best')} falls short")
        for statistic in VALUES if share[0] == 1 else ():
            if statistic in s.statistics:
                proof = f"By the {rate} every run reaches {goal}, which excludes the {s.says(statistic)}."
                yield Fault(statistic, "success-rate", goal, proof)
    elif best and is_top and best[0] >= target[1] and share[1] == 0:
        yield excluded("> 0", "The best run is a success")
    elif worst and worst[1] < target[0] and share[0] == 1:
        yield excluded("< 1", f"The {s.says('worst')} falls short")
    elif worst and is_top and worst[0] >= target[1] and share[1] < 1:
        yield excluded("1", "Even the worst run is a success")
    elif mean:
        floor = min(worst[0], target[0]) if worst else 0
        if mean[1] < share[0] * target[0] + (1 - share[0]) * floor:
            most = max(Fraction(0), (mean[1] - floor) / (target[0] - floor or 1))
            yield excluded(f"≤ {plain(most)}", f"The {s.says('mean')} is too low for so many successes")
        elif is_top and s.whole and mean[0] > target[1] - (1 - share[1]):
            least = 1 - (target[1] - mean[0])
            yield excluded(f"≥ {plain(least)}", f"The {s.says('mean')} is too high for so many failures")


def deviation_range(s: RunStatistics) -> tuple[float, float]:
    """The least standard deviation that the other values allow, over n, and the greatest, over n - 1."""
    return math.sqrt(_least_variance(s)), math.sqrt(_greatest_variance(s))


def _least_variance(s: RunStatistics) -> Fraction:
    best, mean, worst, n = s.span("best"), s.span("mean"), s.span("worst"), s.runs or MOST_RUNS
    zero = Fraction(0)
    squares = [max(zero, best[0] - worst[1]) ** 2 / 2] if best and worst else [zero]
    if mean and n > 1:
        above = max(zero, best[0] - mean[1]) if best else zero
        below = max(zero, mean[0] - worst[1]) if worst else zero
        squares.append(max(above, below) ** 2 * n / (n - 1))
        if best and worst and n > 2:  # the other runs are all equal, and make up the mean
            imbalance = max(zero, best[0] + worst[0] - 2 * mean[1], 2 * mean[0] - best[1] - worst[1])
            squares.append(above**2 + below**2 + imbalance**2 / (n - 2))
        if s.target and (share := s.successes) and share[0] < 1:  # the failed runs are all equal
            squares.append(n * max(zero, s.target[0] - mean[1]) ** 2 * share[0] / (1 - share[0]))
    return max(squares) / n


def _greatest_variance(s: RunStatistics) -> Fraction | float:
    mean, worst, top = s.span("mean"), s.span("worst"), s.ceiling
    if top is None:
        return math.inf
    bottom = worst[0] if worst else Fraction(0)
    if s.target and (share := s.successes) and share[0] == 1:
        bottom = max(bottom, s.target[0])
    middle = min(max((top + bottom) / 2, mean[0]), mean[1]) if mean else (top + bottom) / 2
    fewest = max(s.runs or 2, 2)
    # Bhatia and Davis's inequality: the variance is greatest if every run is at one of the two ends.
    variance = max(Fraction(0), (top - middle) * (middle - bottom)) * fewest / (fewest - 1)
    if mean:  # or one run makes the whole shortfall
        variance = min(variance, (s.runs or MOST_RUNS) * (top - mean[0]) ** 2)
    return variance


def _deviation(s: RunStatistics) -> Iterator[Fault]:
    if (std := s.span("std")) is None:
        return
    low, high = deviation_range(s)
    noise = _NOISE * float(s.ceiling or 0)
    if std[1] + noise < low or std[0] - noise > high:
        allowed = _between(low, high) if high < math.inf else f"≥ {plain(low)}"
        runs = f"{s.runs} runs" if s.runs else f"2 to {MOST_RUNS:,} runs"
        limit = f"at least {plain(low)}" if std[1] < low else f"at most {plain(high)}"
        proof = (
            f"For {runs} the other values make the standard deviation {limit}, "
            f"not {s.statistics['std'].text}, whether it divides by n or by n - 1."
        )
        yield Fault("std", "deviation", allowed, proof)


def _percent_deviation(s: RunStatistics) -> Iterator[Fault]:
    pdev, best, worst = s.span("pdev"), s.span("best"), s.span("worst")
    if pdev and best and worst and s.target and s.target[0] > 0:
        low, high = 100 - 100 * best[1] / s.target[0], 100 - 100 * worst[0] / s.target[1]
        if pdev[1] < low or pdev[0] > high:
            allowed = _between(low, high)
            proof = (
                f"The best and worst values put the percentage deviation {_from(allowed, 'at ')}, "
                f"not {s.statistics['pdev'].text}."
            )
            yield Fault("pdev", "percent-deviation", allowed, proof)


def _between(low: Fraction | float, high: Fraction | float) -> str:
    return " to ".join(dict.fromkeys((plain(low), plain(high))))


def _from(allowed: str, single: str = "") -> str:
    return f"between {allowed.replace(' to ', ' and ')}" if " to " in allowed else single + allowed
