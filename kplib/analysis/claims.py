"""A paper's claims as decision rules. A rule is the same for every preset, reading and seed."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from math import sqrt
from typing import ClassVar, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray
from scipy.stats import norm

from kplib.analysis.samples import LOWER_IS_BETTER, Sample
from kplib.analysis.significance import Test, holm, signed_rank, stratified_rank_sum
from kplib.analysis.summaries import Place
from kplib.analysis.verdicts import LEVEL, STANDARD_ERRORS, gap

HOLDS, FAILS, INCONCLUSIVE = "holds", "fails", "inconclusive"
FEWEST_RUNS = 6
FEWEST_INSTANCES = 5
SMALL_EFFECT = 0.56  # Vargha and Delaney's threshold for A12

Names = tuple[str, ...]
Side = str | Names  # an algorithm, or several whose runs are pooled
Strata = Sequence[tuple[NDArray[np.float64], NDArray[np.float64]]]


@dataclass(frozen=True)
class Evidence:
    """Our runs under one reading, by (instance, algorithm), and the values that the paper only quotes."""

    samples: Mapping[tuple[str, str], Sample]
    full_runs: int
    quoted: Mapping[Place, float] = field(default_factory=dict)

    def statistic(self, instance: str, algorithm: str, name: str) -> float:
        if (instance, algorithm, name) in self.quoted:
            return self.quoted[instance, algorithm, name]
        return self.samples[instance, algorithm].statistic(name)


class PartVerdict(NamedTuple):
    """One comparison within a claim."""

    subject: str
    own_test: str
    corrected_test: str
    verdict: str
    strength: float = 0.0  # on the claim's `scale`; it orders the findings of one claim


class Outcome(NamedTuple):
    verdict: str
    evidence: str
    findings: Sequence[PartVerdict] = ()


@dataclass(frozen=True)
class Claim(ABC):
    """A paper's claim as a decision rule. It holds if all its comparisons do, and fails if any does.

    A new kind of claim is a subclass with `algorithms`, `rule` and `findings`.

    Parameters
    ----------
    text : str
        The claim in one line.
    section : str
        Where the paper makes it.
    instances : tuple of str
        The instances that it is about.

    Examples
    --------
    >>> Reaches("It finds the optimum", "4", ("f1", "f2"), ("gmbo",)).on(["f2", "f3"]).instances
    ('f2',)
    """

    text: str
    section: str
    instances: Names

    scale: ClassVar[tuple[str, float]] = ("Strength", 0.0)  # what a strength is, and its neutral value

    @property
    def thorough(self) -> Names:
        """The instances on which it takes all of the paper's runs to refute it."""
        return ()

    def on(self, instances: Iterable[str]) -> Self:
        """The same claim, about those of its instances alone."""
        kept = set(instances)
        return replace(self, instances=tuple(name for name in self.instances if name in kept))

    def moved_to(self, instances: Names) -> Self:
        """The same claim and rule, about other instances."""
        return replace(self, instances=instances)

    @property
    def compares_our_runs(self) -> bool:
        """Whether it compares algorithms by our runs alone, so that it can be judged on any instances."""
        return False

    def is_printed(self, printed: Mapping[Place, float], instance: str) -> bool:
        """Whether a paper's values for this instance, beyond its means, are enough to apply the rule."""
        return True

    def led_by(self, algorithm: str) -> Self | None:
        """The same claim made for another algorithm; None if it compares algorithms that we run."""
        return None

    @property
    @abstractmethod
    def algorithms(self) -> Names:
        """Those that must be run to test it."""

    @property
    @abstractmethod
    def rule(self) -> str:
        """The decision rule in words."""

    @abstractmethod
    def findings(self, evidence: Evidence, instances: Names) -> list[PartVerdict]: ...

    def judge(self, evidence: Evidence) -> Outcome:
        samples = evidence.samples
        instances = tuple(i for i in self.instances if all((i, a) in samples for a in self.algorithms))
        if not instances:
            return Outcome(INCONCLUSIVE, "Its algorithms were not all run on any of its real instances.")
        runs = min(len(samples[i, a]) for i in instances for a in self.algorithms)
        basis = f"{len(instances)} of {len(self.instances)} instances, {runs} runs"
        findings = self.findings(evidence, instances)
        if runs < FEWEST_RUNS or len(instances) < min(FEWEST_INSTANCES, len(self.instances)):
            return Outcome(INCONCLUSIVE, f"Too few runs or instances ({basis}).")
        weakest = min(
            findings, key=lambda each: ((FAILS, INCONCLUSIVE, HOLDS).index(each.verdict), each.strength)
        )
        text = f"{weakest.subject}: {'; '.join(filter(None, [weakest.own_test, weakest.corrected_test]))}"
        if len(findings) > 1:
            holding = sum(each.verdict == HOLDS for each in findings)
            text = f"Holds in {holding} of {len(findings)} comparisons. The weakest is {text}"
        return Outcome(weakest.verdict, f"{text} ({basis}).", findings)


class OwnTest(NamedTuple):
    """How a paper itself compares two algorithms. `apply` says whether that favours the first, and why."""

    description: str
    apply: Callable[[Strata], tuple[bool, str]]


def on_most_instances(description: str, outcome: Callable[..., float]) -> OwnTest:
    """A paper's own test that asks for a win on more than half of the instances.

    Parameters
    ----------
    description : str
        What counts as a win.
    outcome : callable
        Takes two algorithms' values on one instance, and is positive if the first wins there.

    Returns
    -------
    OwnTest

    Examples
    --------
    >>> on_most_instances("the higher mean", lambda x, y: x.mean() - y.mean()).description
    'the higher mean on more than half of the instances'
    """

    def apply(strata: Strata) -> tuple[bool, str]:
        signs = np.sign([outcome(first, second) for first, second in strata])
        won, lost = int((signs > 0).sum()), int((signs < 0).sum())
        return 2 * won > len(signs), f"{won} won, {len(signs) - won - lost} tied, {lost} lost"

    return OwnTest(f"{description} on more than half of the instances", apply)


def significant_on_most(description: str, test: Callable[..., Test], runs: int) -> OwnTest:
    """A test on each instance, as the paper makes it with `runs` runs.

    Fewer runs would win fewer tests whatever the truth, so their statistic is scaled up to the paper's.
    """

    def outcome(first: NDArray[np.float64], second: NDArray[np.float64]) -> float:
        result, scale = test(first, second), sqrt(max(runs / min(len(first), len(second)), 1))
        return result.effect * (norm.isf(result.p / 2) * scale > norm.isf(LEVEL / 2))

    return on_most_instances(description, outcome)


def _signed_rank_of_means(strata: Strata) -> tuple[bool, str]:
    test = signed_rank([first.mean() for first, _ in strata], [second.mean() for _, second in strata])
    return test.outcome > 0, f"means {'ahead' if test.effect > 0 else 'not ahead'}, {p_text(test.p)}"


MEANS_BY_SIGNED_RANK = OwnTest("means ahead by a signed-rank test over the instances", _signed_rank_of_means)


def p_text(p: float) -> str:
    return "p < 0.001" if p < 0.001 else f"p = {p:.3f}"


def against(champion: Side, *rivals: Side) -> tuple[tuple[Side, Side], ...]:
    """The pairs of `Beats` that set one side against each of several.

    Parameters
    ----------
    champion, *rivals : str or tuple of str
        Each is an algorithm, or several whose runs are pooled.

    Returns
    -------
    tuple of pairs

    Examples
    --------
    >>> against("gmbo", "mbo", "ms")
    (('gmbo', 'mbo'), ('gmbo', 'ms'))
    """
    return tuple((champion, rival) for rival in rivals)


def _members(side: Side) -> Names:
    return (side,) if isinstance(side, str) else side


def _subject(pair: tuple[Side, Side]) -> str:
    return " against ".join("/".join(_members(side)).upper() for side in pair)


@dataclass(frozen=True)
class Beats(Claim):
    """In each pair of algorithms, the first finds better solutions than the second.

    It takes both the paper's own test and van Elteren's stratified rank-sum test, with an effect size A12
    (Vargha and Delaney, 2000) of at least 0.56.

    Parameters
    ----------
    text, section, instances
        As for `Claim`.
    pairs : tuple of pairs
        Usually from `against`. A side is an algorithm, or several whose runs are pooled.
    own_test : OwnTest
        The paper's test: `MEANS_BY_SIGNED_RANK`, or from `on_most_instances` or `significant_on_most`.
    after : float, optional
        Compare the best values after this share of the budget, for a claim of faster convergence.

    Examples
    --------
    >>> pairs = against("gmbo", "mbo", "ms")
    >>> Beats("GMBO wins", "4", ("kp1", "kp2"), pairs, MEANS_BY_SIGNED_RANK).algorithms
    ('gmbo', 'mbo', 'ms')
    """

    pairs: tuple[tuple[Side, Side], ...]
    own_test: OwnTest
    after: float | None = None

    scale = ("Chance of winning a run (A12), weakest pair", 0.5)

    @property
    def compares_our_runs(self) -> bool:
        return True

    def is_printed(self, printed: Mapping[Place, float], instance: str) -> bool:
        return self.after is None

    @property
    def algorithms(self) -> Names:
        return tuple(dict.fromkeys(name for pair in self.pairs for side in pair for name in _members(side)))

    @property
    def rule(self) -> str:
        values = f"Best values after {self.after:.0%} of the budget. " if self.after else ""
        return (
            f"{values}The paper's test: {self.own_test.description}. Ours: a rank-sum test stratified by "
            f"instance, Holm-corrected, with A12 of at least {SMALL_EFFECT}. Holds if both pass for every "
            "pair; fails if, for some pair, the paper's test does not pass and A12 is significantly below "
            f"{SMALL_EFFECT}."
        )

    def _values(self, evidence: Evidence, instance: str, side: Side) -> NDArray[np.float64]:
        samples = [evidence.samples[instance, name] for name in _members(side)]
        if self.after is None:
            return np.concatenate([sample.values for sample in samples])
        return np.concatenate([each.values_after([self.after * each.budget])[:, 0] for each in samples])

    def findings(self, evidence: Evidence, instances: Names) -> list[PartVerdict]:
        strata = [
            [(self._values(evidence, i, first), self._values(evidence, i, second)) for i in instances]
            for first, second in self.pairs
        ]
        tests = list(map(stratified_rank_sum, strata))
        margin = norm.isf(LEVEL / 2 / len(tests))
        findings = []
        for pair, runs, test, p in zip(self.pairs, strata, tests, holm([t.p for t in tests]), strict=True):
            supported, own = self.own_test.apply(runs)
            verdict = INCONCLUSIVE
            if supported and p < LEVEL and test.chance >= SMALL_EFFECT:
                verdict = HOLDS
            elif not supported and test.chance + margin * test.standard_error < SMALL_EFFECT:
                verdict = FAILS
            corrected = f"A12 = {test.chance:.2f}, Holm {p_text(p)}"
            findings.append(PartVerdict(_subject(pair), own, corrected, verdict, test.chance))
        return findings


@dataclass(frozen=True)
class Leads(Claim):
    """One algorithm has a better statistic than each rival, by a signed-rank test over the instances.

    Parameters
    ----------
    text, section, instances
        As for `Claim`.
    statistic : str
        One of those of `TableSpec`, such as "std".
    champion : str
    rivals : tuple of str
    quoted : bool, optional
        If true, the rivals' values are the printed ones, and only the champion is run.

    Examples
    --------
    >>> Leads("It is more stable", "4", ("kp1", "kp2"), "std", "gmbo", ("ms",), quoted=True).algorithms
    ('gmbo',)
    """

    statistic: str
    champion: str
    rivals: Names
    quoted: bool = False

    scale = ("Rank correlation (r) against the strongest rival", 0.0)

    @property
    def compares_our_runs(self) -> bool:
        return not self.quoted

    @property
    def thorough(self) -> Names:
        """A best value grows with the runs, so beside a quoted one it needs as many as the paper made."""
        return self.instances if self.quoted and self.statistic == "best" else ()

    def is_printed(self, printed: Mapping[Place, float], instance: str) -> bool:
        return all((instance, name, self.statistic) in printed for name in (self.champion, *self.rivals))

    def led_by(self, algorithm: str) -> Self | None:
        return replace(self, champion=algorithm) if self.quoted else None

    @property
    def algorithms(self) -> Names:
        return (self.champion,) if self.quoted else (self.champion, *self.rivals)

    @property
    def rule(self) -> str:
        source = ", the rivals' values being the quoted ones" if self.quoted else ""
        return (
            f"Compares each instance's {self.statistic}{source}. As in the paper, wins are counted. The "
            "verdict is a signed-rank test over the instances, Holm-corrected, with the rank-biserial r: "
            "holds if significantly ahead of every rival, fails if significantly behind one."
        )

    def findings(self, evidence: Evidence, instances: Names) -> list[PartVerdict]:
        sign = -1 if self.statistic in LOWER_IS_BETTER else 1
        scores = {
            name: sign * np.array([evidence.statistic(i, name, self.statistic) for i in instances])
            for name in (self.champion, *self.rivals)
        }
        tests = [signed_rank(scores[self.champion], scores[rival]) for rival in self.rivals]
        findings = []
        for rival, test, p in zip(self.rivals, tests, holm([t.p for t in tests]), strict=True):
            signs = list(np.sign(scores[self.champion] - scores[rival]))
            own = f"{signs.count(1)} won, {signs.count(0)} tied, {signs.count(-1)} lost, {p_text(test.p)}"
            verdict = INCONCLUSIVE if p >= LEVEL else HOLDS if test.effect > 0 else FAILS
            corrected = f"r = {test.effect:+.2f}, Holm {p_text(p)}"
            findings.append(
                PartVerdict(_subject((self.champion, rival)), own, corrected, verdict, test.effect)
            )
        return findings


@dataclass(frozen=True)
class LeastError(Leads):
    """The champion's best values have a smaller gap, averaged over the instances, than each rival's.

    Parameters
    ----------
    text, section, instances, statistic, champion, rivals, quoted
        As for `Leads`, with the statistic "best".

    Examples
    --------
    >>> LeastError("It errs least", "4", ("gk01", "gk02"), "best", "hlms", ("ms",)).algorithms
    ('hlms', 'ms')
    """

    scale = ("Advantage in mean gap of the best run, points", 0.0)
    _RESAMPLES: ClassVar[int] = 200

    @property
    def rule(self) -> str:
        return (
            "As in the paper, the gap of the best run is averaged over the instances. The standard error of "
            "the champion's average comes from resampling its runs. Holds if it leads every rival by two "
            "standard errors; fails if it trails one by as much, with as many runs as the paper made."
        )

    def findings(self, evidence: Evidence, instances: Names) -> list[PartVerdict]:
        samples, rng = [evidence.samples[i, self.champion] for i in instances], np.random.default_rng(0)
        resampled = [rng.choice(s.gaps, (self._RESAMPLES, len(s))).min(axis=1) for s in samples]
        error = float(np.mean(resampled, axis=0).std())
        complete = min(map(len, samples)) >= evidence.full_runs

        def average(name: str) -> float:
            pairs = zip(instances, samples, strict=True)
            return float(np.mean([gap(evidence.statistic(i, name, "best"), s.reference) for i, s in pairs]))

        findings, ours, noise = [], average(self.champion), STANDARD_ERRORS * error
        for rival in self.rivals:
            effect = average(rival) - ours
            verdict = HOLDS if effect > noise else FAILS if effect < -noise and complete else INCONCLUSIVE
            own = f"{ours:.3f}% against {ours + effect:.3f}%"
            findings.append(
                PartVerdict(
                    _subject((self.champion, rival)), own, f"standard error {error:.3f}", verdict, effect
                )
            )
        return findings


@dataclass(frozen=True)
class Reaches(Claim):
    """The best run of each algorithm reaches the optimum, or comes near it, on a share of the instances.

    Parameters
    ----------
    text, section, instances
        As for `Claim`.
    champions : tuple of str
    ratio : float, optional
        The largest optimum / value that counts as reaching it.
    share : float, optional
        The share of the instances on which each must reach it.
    refutable_on : tuple of str, optional
        Enough cheap instances for misses there to refute it. Only they get all runs under every reading.

    Examples
    --------
    >>> Reaches("It comes within 1%", "4", ("kp1", "kp2"), ("gmbo",), ratio=1.01).thorough
    ('kp1', 'kp2')
    """

    champions: Names
    ratio: float = 1.0
    share: float = 1.0
    refutable_on: Names | None = None

    scale = ("Share of instances reached, by the weakest", 0.0)

    @property
    def thorough(self) -> Names:
        return self.instances if self.refutable_on is None else self.refutable_on

    def led_by(self, algorithm: str) -> Self | None:
        return replace(self, champions=(algorithm,))

    @property
    def algorithms(self) -> Names:
        return self.champions

    @property
    def rule(self) -> str:
        target = "is optimal" if self.ratio == 1 else f"has optimum / value of at most {self.ratio}"
        return (
            f"A count, as in the paper. Holds if the best run {target} on {self.share:.0%} of the instances "
            "run; fails if too many are missed with as many runs as the paper made."
        )

    def findings(self, evidence: Evidence, instances: Names) -> list[PartVerdict]:
        findings = []
        for name in self.champions:
            samples = [evidence.samples[instance, name] for instance in instances]
            misses = [each for each in samples if each.values.max() * (self.ratio + 1e-12) < each.reference]
            missed, allowed = len(misses), 1 - self.share + 1e-9
            refuted = sum(len(each) >= evidence.full_runs for each in misses) > allowed * len(self.instances)
            verdict = HOLDS if missed <= allowed * len(samples) else FAILS if refuted else INCONCLUSIVE
            own = f"reached on {len(samples) - missed} of {len(samples)}"
            findings.append(PartVerdict(name.upper(), own, "", verdict, 1 - missed / len(samples)))
        return findings


Finding = PartVerdict  # the released name
