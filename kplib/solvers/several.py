"""The solver for several constraints: three methods share the workers and the best solution.

Tabu search finds a good solution at once, beam searches find better ones, and branch and bound proves.
"""

from collections.abc import Callable

import numpy as np

from kplib.cores import available_cores
from kplib.solvers import guides
from kplib.solvers.beams import Beams
from kplib.solvers.bounds import priced_bound
from kplib.solvers.crew import Crew, Job
from kplib.solvers.guides import Guide
from kplib.solvers.limits import Limits
from kplib.solvers.problem import Answer, Flags, Problem
from kplib.solvers.proof import PROVABLE_ITEMS, TREE_WORK, Proof  # noqa: F401
from kplib.solvers.walks import (  # noqa: F401 (version 0.1.0 had these constants here)
    CORE_EXTRA,
    CORE_NOISE,
    MAX_CORE,
    SHARE_FROM_BEST,
    SHARE_FROM_ROOT,
    WALK_STEPS,
    WALK_WORK,
    Walks,
)

MAX_WORKERS = 64  # one thread issues all jobs, and could not keep more busy
# The shares of the time for walks, proofs and beams.
IF_PROVABLE, IF_BEAMS_KEEP_UP, OTHERWISE = (0.1, 0.75, 0.15), (0.08, 0.1, 0.82), (0.5, 0.1, 0.4)
KEEPING_UP = 0.1  # how far the beams may trail the best value, as a share of its gap to the bound
MOST_ARREARS = 0.1  # seconds that a method without a job may catch up later
SHARPEN_AFTER_JOBS = 30  # a small problem that is still unproved then gets a second proof


def solve_by_search(problem: Problem, limits: Limits, seed: int) -> Answer:
    return _Search(problem, limits, np.random.default_rng(seed)).run()


class _Search:
    def __init__(self, problem: Problem, limits: Limits, rng: np.random.Generator) -> None:
        self.problem, self.limits, self.rng = problem, limits, rng
        self.workers = min(limits.workers or available_cores(), MAX_WORKERS)
        self.x, self.best, self.bound = np.zeros(problem.n, dtype=bool), 0, int(problem.profits.sum())
        self.proofs = [Proof(problem, limits)]
        self._follow(guides.root_guide(problem, limits, guides.MIN_ENTRIES))

    @property
    def proved(self) -> bool:
        return self.best >= self.bound or any(proof.complete for proof in self.proofs)

    @property
    def running(self) -> bool:
        return not self.proved and self.limits.remaining > 0

    def run(self) -> Answer:
        problem, limits = self.problem, self.limits
        self._open()
        if self.running and min(guides.entries(problem), guides.most_entries(limits)) > guides.MIN_ENTRIES:
            finer = guides.root_guide(problem, limits, guides.most_entries(limits))
            if finer.value < self.root.value:
                self._follow(finer)
        if self.running:
            self._share_out()
        return Answer(self.x, self.best if self.proved else self.bound)

    def _follow(self, root: Guide) -> None:
        self.root, self.walks = root, Walks(self.problem, root, self.rng, self.limits)
        self.bound = min(self.bound, int(priced_bound(self.problem, root.prices)))
        self._accept(guides.greedy(self.problem, root, self.limits))

    def _accept(self, found: Flags | None) -> bool:
        if found is None or self.problem.value(found) <= self.best:
            return False
        self.x, self.best = found, self.problem.value(found)
        return True

    def _open(self) -> None:
        """One walk and one turn of the proof, which end an easy problem before any thread starts."""
        if self.running:
            self._accept(self.walks.job(self.x, self.best).run())
        if self.running and guides.entries(self.problem) <= guides.MIN_ENTRIES:
            (proof := self.proofs[0]).narrow(self.root, self.best)
            if proof.open_count <= PROVABLE_ITEMS and (job := proof.job(self.best, 1)):
                self._accept(job.run())
                job.finish()

    def _share_out(self) -> None:
        beams = Beams(self.problem, self.root, self.workers, self.rng, self.limits)
        turns = _Turns([lambda: self.walks.job(self.x, self.best), self._proof_job, beams.job])
        self.proofs[0].narrow(self.root, self.best)
        with Crew(self.workers) as crew:
            while self.running:
                while not crew.full:
                    crew.issue(turns.next_job(self._shares(beams)))
                if self._accept(crew.take()):
                    self.proofs[0].narrow(self.root, self.best)
            for found in crew.rest():
                self._accept(found)

    def _shares(self, beams: Beams) -> tuple[float, ...]:
        if self.proofs[0].open_count <= PROVABLE_ITEMS:
            return IF_PROVABLE
        keep_up = self.best - beams.best <= KEEPING_UP * (self.bound - self.best)
        return IF_BEAMS_KEEP_UP if keep_up else OTHERWISE

    def _proof_job(self) -> Job | None:
        plain = self.proofs[0]
        if len(self.proofs) == 1 and plain.jobs >= SHARPEN_AFTER_JOBS and plain.open_count <= PROVABLE_ITEMS:
            self.proofs.append(Proof(self.problem, self.limits, sharpened=True))
            self.proofs[1].narrow(self.root, self.best)
        for proof in sorted(self.proofs, key=lambda proof: proof.jobs):
            if job := proof.job(self.best, self.workers):
                return job
        return None


class _Turns:
    """Gives the next job to the method that is furthest behind its share. The first always has one."""

    def __init__(self, methods: list[Callable[[], Job | None]]) -> None:
        self._methods, self._due = methods, [0.0] * len(methods)

    def next_job(self, shares: tuple[float, ...]) -> Job:
        order = sorted(range(len(shares)), key=self._due.__getitem__)
        method, job = next((method, job) for method in order if (job := self._methods[method]()))
        self._due = [max(each, self._due[method] - MOST_ARREARS) for each in self._due]
        self._due[method] += job.seconds / shares[method]
        return job
