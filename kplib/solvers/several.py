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
from kplib.solvers.proof import Proof
from kplib.solvers.walks import Walks

MAX_WORKERS = 64  # one thread issues all jobs, and could not keep more busy
PROVABLE_ITEMS = 110  # with no more open items than this, the proof gets most of the time
# The shares of the time for walks, the proof and beam searches. The last method to find something gets more.
SHARES_IF_PROVABLE, SHARES_OTHERWISE, FINDERS_BONUS = (0.1, 0.75, 0.15), (0.12, 0.05, 0.83), 2


def solve_by_search(problem: Problem, limits: Limits, seed: int) -> Answer:
    return _Search(problem, limits, np.random.default_rng(seed)).run()


class _Search:
    def __init__(self, problem: Problem, limits: Limits, rng: np.random.Generator) -> None:
        self.problem, self.limits, self.rng = problem, limits, rng
        self.workers = min(limits.workers or available_cores(), MAX_WORKERS)
        self.x, self.best, self.bound = np.zeros(problem.n, dtype=bool), 0, int(problem.profits.sum())
        self.proof = Proof(problem, limits)
        self._follow(guides.root_guide(problem, limits, guides.MIN_ENTRIES))

    @property
    def running(self) -> bool:
        return self.best < self.bound and not self.proof.complete and self.limits.remaining > 0

    def run(self) -> Answer:
        problem, limits = self.problem, self.limits
        self._open()
        if self.running and min(guides.entries(problem), guides.most_entries(limits)) > guides.MIN_ENTRIES:
            finer = guides.root_guide(problem, limits, guides.most_entries(limits))
            if finer.value < self.root.value:
                self._follow(finer)
        if self.running:
            self._share_out()
        return Answer(self.x, self.best if self.proof.complete else self.bound)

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
            self.proof.narrow(self.root, self.best)
            if self.proof.open_count <= PROVABLE_ITEMS and (job := self.proof.job(self.x, self.best, 1)):
                self._accept(job.run())
                job.finish()

    def _share_out(self) -> None:
        beams = Beams(self.problem, self.root, self.workers, self.rng, self.limits)
        methods: list[Callable[[Flags, int], Job | None]] = [
            self.walks.job,
            lambda x, best: self.proof.job(x, best, self.workers),
            beams.job,
        ]
        self.proof.narrow(self.root, self.best)
        due, finder, issuers = [0.0, 0.0, 0.0], 0, []
        with Crew(self.workers) as crew:
            while (running := self.running) or crew.busy:
                if running and not crew.full:
                    provable = self.proof.open_count <= PROVABLE_ITEMS
                    shares = SHARES_IF_PROVABLE if provable else SHARES_OTHERWISE
                    for method in sorted(range(len(methods)), key=due.__getitem__):
                        if job := methods[method](self.x, self.best):
                            break
                    assert job is not None  # there is always a walk
                    due = [max(each, due[method] - 0.1) for each in due]
                    due[method] += job.seconds / shares[method] / (FINDERS_BONUS if method == finder else 1)
                    crew.issue(job)
                    issuers.append(method)
                    continue
                if not running:
                    crew.cancel_waiting()
                if crew.busy:
                    method = issuers.pop(0)
                    if self._accept(crew.take()[1]):
                        finder = method
                        self.proof.narrow(self.root, self.best)
