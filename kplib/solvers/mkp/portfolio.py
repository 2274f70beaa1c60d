"""A portfolio for several constraints: three methods share the workers and the incumbent.

Tabu search finds a good selection at once, beam searches find better ones, and branch and bound proves.
The incumbent is the value of the best selection so far.
"""

from collections.abc import Callable

import numpy as np

from kplib.cores import available_cores
from kplib.solvers.bounds import lagrangian_bound
from kplib.solvers.knapsack import Answer, Flags, Knapsack
from kplib.solvers.limits import Limits
from kplib.solvers.mkp import root_lp
from kplib.solvers.mkp.beam_search.jobs import BeamSearches
from kplib.solvers.mkp.branch_and_bound.jobs import PROVABLE_ITEMS, BranchAndBound
from kplib.solvers.mkp.job_pool import JobPool, PoolJob
from kplib.solvers.mkp.tabu_search.jobs import TabuSearches

MAX_WORKERS = 64  # one thread issues all jobs, and could not keep more busy
# The shares of the time for tabu search, branch and bound, and beam search.
IF_PROVABLE, IF_BEAMS_KEEP_UP, OTHERWISE = (0.1, 0.75, 0.15), (0.08, 0.1, 0.82), (0.5, 0.1, 0.4)
KEEPING_UP = 0.1  # how far the beams may trail the incumbent, as a share of its gap to the bound
MOST_ARREARS = 0.1  # seconds that a method without a job may catch up later
CUTS_AFTER_JOBS = 30  # a small problem that is still unproved then gets a second tree, with cuts


def solve_mkp(problem: Knapsack, limits: Limits, seed: int) -> Answer:
    return Portfolio(problem, limits, np.random.default_rng(seed)).run()


class Portfolio:
    def __init__(self, problem: Knapsack, limits: Limits, rng: np.random.Generator) -> None:
        self.problem, self.limits, self.rng = problem, limits, rng
        self.workers = min(limits.workers or available_cores(), MAX_WORKERS)
        self.x, self.incumbent, self.bound = np.zeros(problem.n, dtype=bool), 0, int(problem.profits.sum())
        self.proofs = [BranchAndBound(problem, limits)]
        self._follow(root_lp.root_relaxation(problem, limits, root_lp.MIN_ENTRIES))

    @property
    def proved(self) -> bool:
        return self.incumbent >= self.bound or any(proof.complete for proof in self.proofs)

    @property
    def running(self) -> bool:
        return not self.proved and self.limits.remaining > 0

    def run(self) -> Answer:
        problem, limits = self.problem, self.limits
        self._open()
        size = root_lp.most_entries(limits)
        if self.running and min(root_lp.entries(problem), size) > root_lp.MIN_ENTRIES:
            finer = root_lp.root_relaxation(problem, limits, size)
            if finer.value < self.root.value:
                self._follow(finer)
        if self.running:
            self._share_out()
        return Answer(self.x, self.incumbent if self.proved else self.bound)

    def _follow(self, root: root_lp.PricedItems) -> None:
        self.root, self.tabu = root, TabuSearches(self.problem, root, self.rng, self.limits)
        self.bound = min(self.bound, int(lagrangian_bound(self.problem, root.prices)))
        self._accept(root_lp.greedy(self.problem, root, self.limits))

    def _accept(self, found: Flags | None) -> bool:
        if found is None or self.problem.value(found) <= self.incumbent:
            return False
        self.x, self.incumbent = found, self.problem.value(found)
        return True

    def _open(self) -> None:
        """One walk and one turn of the proof, which end an easy problem before any thread starts."""
        if self.running:
            self.limits.note("tabu search")
            self._accept(self.tabu.job(self.x, self.incumbent).run())
        if self.running and root_lp.entries(self.problem) <= root_lp.MIN_ENTRIES:
            (proof := self.proofs[0]).narrow(self.root, self.incumbent)
            if proof.free_count <= PROVABLE_ITEMS and (job := proof.job(self.incumbent, 1)):
                self._accept(job.run())
                job.finish()

    def _share_out(self) -> None:
        beams = BeamSearches(self.problem, self.root, self.workers, self.rng, self.limits)
        turns = _Turns([lambda: self.tabu.job(self.x, self.incumbent), self._proof_job, beams.job])
        self.proofs[0].narrow(self.root, self.incumbent)
        with JobPool(self.workers) as pool:
            while self.running:
                while not pool.full:
                    pool.issue(turns.next_job(self._shares(beams)))
                if self._accept(pool.take()):
                    self.proofs[0].narrow(self.root, self.incumbent)
            for found in pool.rest():
                self._accept(found)

    def _shares(self, beams: BeamSearches) -> tuple[float, ...]:
        if self.proofs[0].free_count <= PROVABLE_ITEMS:
            return IF_PROVABLE
        keep_up = self.incumbent - beams.best <= KEEPING_UP * (self.bound - self.incumbent)
        return IF_BEAMS_KEEP_UP if keep_up else OTHERWISE

    def _proof_job(self) -> PoolJob | None:
        plain = self.proofs[0]
        if len(self.proofs) == 1 and plain.jobs >= CUTS_AFTER_JOBS and plain.free_count <= PROVABLE_ITEMS:
            self.proofs.append(BranchAndBound(self.problem, self.limits, with_cuts=True))
            self.proofs[1].narrow(self.root, self.incumbent)
        for proof in sorted(self.proofs, key=lambda proof: proof.jobs):
            if job := proof.job(self.incumbent, self.workers):
                return job
        return None


class _Turns:
    """Gives the next job to the method that is furthest behind its share. The first always has one."""

    def __init__(self, methods: list[Callable[[], PoolJob | None]]) -> None:
        self._methods, self._due = methods, [0.0] * len(methods)

    def next_job(self, shares: tuple[float, ...]) -> PoolJob:
        order = sorted(range(len(shares)), key=self._due.__getitem__)
        method, job = next((method, job) for method in order if (job := self._methods[method]()))
        self._due = [max(each, self._due[method] - MOST_ARREARS) for each in self._due]
        self._due[method] += job.seconds / shares[method]
        return job
