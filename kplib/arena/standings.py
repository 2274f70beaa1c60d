"""A contest's runs as gaps, and what follows from them for each kind of problem."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
import pandas as pd

from kplib.analysis.samples import Sample
from kplib.analysis.significance import holm, stratified_rank_sum
from kplib.analysis.verdicts import LEVEL, gap
from kplib.arena.contest import MAIN, PENALTY, SOLVED, Contest
from kplib.arena.statistics import Floats, Friedman, margin, welch_p
from kplib.problems.instance import KINDS

ALL = "all"
TITLES = {"kp": "0-1", "mkp": "Multidimensional", "dkp": "Discounted", ALL: "All problems"}
TARGETS = np.array([10, 3, 1, 0.3, 0.1, 0.03, 0.01, 0.003, 0.001, 0])  # gaps, in percent
FEWEST_BLOCKS = 10  # with fewer instances Friedman's test ranks single runs
_ROUNDING = 1e-10

Samples = dict[tuple[str, str, str], Sample]  # by role, algorithm and instance


def divisions(contest: Contest, runs: pd.DataFrame) -> dict[str, "Standings"]:
    """The standings of each kind of problem that was run, and of all together if there are several."""
    groups = [(contest.jobs[batch], rows) for batch, rows in runs.groupby("batch")]
    references = {name: instance.best_known or 0 for name, instance in contest.instances.items()}
    for job, rows in groups:
        references[job.instance] = max(references[job.instance], rows["value"].max())
    samples = {job[:3]: Sample(rows, references[job.instance]) for job, rows in groups}
    members = {
        kind: [name for name, each in contest.instances.items() if each.kind == kind] for kind in KINDS
    }
    members = {kind: names for kind, names in members.items() if names}
    if len(members) > 1:
        members[ALL] = list(contest.instances)
    return {kind: Standings(kind, contest, names, samples) for kind, names in members.items()}


class Standings:
    """Gaps are in percent of the best value that is known or that any run found."""

    def __init__(self, kind: str, contest: Contest, instances: list[str], samples: Samples) -> None:
        self.kind, self.title, self.contest = kind, TITLES[kind], contest
        self.instances, self.algorithms, self._samples = instances, list(contest.algorithms), samples

    def samples(self, algorithm: str, role: str = MAIN, instances: Sequence[str] = ()) -> list[Sample]:
        return [self._samples[role, algorithm, name] for name in instances or self.instances]

    def gaps(self, algorithm: str, role: str = MAIN, instances: Sequence[str] = ()) -> Floats:
        """[instance, run]"""
        return np.array([each.gaps for each in self.samples(algorithm, role, instances)])

    def _measures(self, algorithm: str, role: str) -> dict[str, float]:
        gaps, samples = self.gaps(algorithm, role), self.samples(algorithm, role)
        return {
            "gap": gaps.mean(),
            "margin": margin(gaps),
            "hits": (gaps <= _ROUNDING).mean(),
            "seconds": np.mean([np.median(each.runs["seconds"].to_numpy()) for each in samples]),
            "evaluations": np.mean([each.runs["evaluations"].to_numpy() for each in samples]),
        }

    @cached_property
    def board(self) -> pd.DataFrame:
        """A row for each algorithm, by rising mean gap. `chance` is that of beating a run of the leader."""
        rows = {name: self._measures(name, MAIN) for name in self.algorithms}
        board = pd.DataFrame.from_dict(rows, orient="index")
        board["gap"] = board["gap"].round(10)
        board = board.sort_values("gap", kind="stable")
        gaps = [self.gaps(name) for name in board.index]
        board["place"] = board["gap"].rank(method="min").astype(int)
        board["chance"] = [stratified_rank_sum(zip(gaps[0], own, strict=True)).chance for own in gaps]
        board["p"] = [1.0, *holm([welch_p(gaps[0], own) for own in gaps[1:]])]
        board["behind"] = board["p"] < LEVEL
        return board

    @property
    def leader(self) -> str:
        return self.board.index[0]

    @cached_property
    def solver(self) -> pd.DataFrame:
        """The measures of `kplib.solve`, by its time limit."""
        rows = {limit: self._measures(f"{limit:g}", SOLVED) for limit in self.contest.solve_seconds}
        return pd.DataFrame.from_dict(rows, orient="index")

    @property
    def ranks_runs(self) -> bool:
        return len(self.instances) < FEWEST_BLOCKS

    @cached_property
    def friedman(self) -> Friedman:
        gaps = np.stack([self.gaps(name) for name in self.algorithms], axis=-1)
        return Friedman(gaps.reshape(-1, len(self.algorithms)) if self.ranks_runs else gaps.mean(axis=1))

    @cached_property
    def ranking(self) -> pd.DataFrame:
        """A row for each algorithm, by rising mean rank. None is `behind` unless Friedman's test rejects."""
        test = self.friedman
        behind = (test.holm_p < LEVEL) & (test.p < LEVEL)
        frame = pd.DataFrame({"rank": test.mean_ranks, "p": test.holm_p, "behind": behind}, self.algorithms)
        return frame.sort_values("rank", kind="stable")

    @cached_property
    def penalty_instances(self) -> list[str]:
        return [name for name in self.instances if name in self.contest.penalty_instances]

    @cached_property
    def without_repair(self) -> pd.DataFrame:
        """The side experiment: mean gaps under each handling, and the share of empty-handed runs."""
        rows = {}
        for name in self.contest.penalty_algorithms if self.penalty_instances else ():
            penalised, repaired = (self.gaps(name, role, self.penalty_instances) for role in (PENALTY, MAIN))
            rows[name] = penalised.mean(), repaired.mean(), (penalised >= 100).mean()
        return pd.DataFrame.from_dict(rows, orient="index", columns=["penalty", "repair", "empty"])

    def reached(self, algorithm: str, by: str, role: str = MAIN) -> Floats:
        """For each run and target, the "evaluations" or "seconds" until it was met; infinite if never.

        Seconds are the run's own, in proportion to the evaluations.
        """
        efforts = []
        for sample in self.samples(algorithm, role):
            runs = sample.runs
            pace = runs["seconds"] / runs["evaluations"] if by == "seconds" else np.ones(len(runs))
            for at, values, each in zip(runs["trace_evaluations"], runs["trace_values"], pace, strict=True):
                first = np.searchsorted(-gap(values, sample.reference), -TARGETS - _ROUNDING)
                efforts.append(np.append(at * each, np.inf)[first])
        return np.sort(np.concatenate(efforts))
