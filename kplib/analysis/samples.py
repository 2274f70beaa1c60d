"""The runs of one algorithm on one instance, and the statistics that papers print about them."""

from collections.abc import Callable
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from kplib.analysis.verdicts import gap


class Sample:
    """Rows of an experiment's frame, with the optimum or best known value that they are measured against."""

    def __init__(self, runs: pd.DataFrame, reference: float) -> None:
        self.runs = runs
        self.reference = reference
        self.values: NDArray[np.float64] = runs["value"].to_numpy(dtype=float)

    def __len__(self) -> int:
        return len(self.values)

    def statistic(self, name: str) -> float:
        """One of `STATISTICS`; NaN where it is undefined, as the time to an optimum never reached."""
        return float(STATISTICS[name](self))

    @property
    def gaps(self) -> NDArray[np.float64]:
        return gap(self.values, self.reference)

    @property
    def solved(self) -> NDArray[np.bool_]:
        return self.values >= self.reference * (1 - 1e-12)

    @property
    def budget(self) -> int:
        return int(self.runs["evaluations"].max())

    def values_after(self, evaluations: ArrayLike) -> NDArray[np.float64]:
        """Each run's best value after so many evaluations (runs x points); 0 until one is feasible."""
        traces = zip(self.runs["trace_evaluations"], self.runs["trace_values"], strict=True)
        return np.array(
            [np.append(0.0, best)[np.searchsorted(at, evaluations, side="right")] for at, best in traces]
        )

    @cached_property
    def _effort(self) -> pd.DataFrame:
        """Generations and seconds until the optimum, as the share of the run's evaluations spent by then."""
        runs = self.runs[self.solved]
        found = np.array([at[-1] if len(at) else 0 for at in runs["trace_evaluations"]])
        share = found / runs["evaluations"]
        generations = np.ceil(share * runs["generations"]).clip(lower=1)
        return pd.DataFrame({"generations": generations, "seconds": share * runs["seconds"]}, dtype=float)


STATISTICS: dict[str, Callable[[Sample], float]] = {
    "best": lambda sample: sample.values.max(),
    "mean": lambda sample: sample.values.mean(),
    "worst": lambda sample: sample.values.min(),
    "std": lambda sample: sample.values.std(),  # the population form, as in the papers that define it
    "sr": lambda sample: sample.solved.mean(),
    "pdev": lambda sample: gap(sample.values.mean(), sample.reference),
    "time": lambda sample: sample._effort["seconds"].mean(),
    "min_iter": lambda sample: sample._effort["generations"].min(),
    "max_iter": lambda sample: sample._effort["generations"].max(),
    "mean_iter": lambda sample: sample._effort["generations"].mean(),
}
LOWER_IS_BETTER = frozenset({"std", "pdev"})
