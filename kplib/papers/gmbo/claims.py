"""GMBO's headline claims."""

from dataclasses import dataclass

import numpy as np
from scipy import stats

from kplib.analysis import claims, published
from kplib.analysis.claims import Beats, Claim, Evidence, Leads, Names, PartVerdict, Reaches, against
from kplib.analysis.published import Key
from kplib.analysis.significance import holm, rank_sum
from kplib.analysis.verdicts import LEVEL
from kplib.papers.gmbo.protocol import DESIGN, LARGE, LEVELS, RUNS, SMALL, TUNING_INSTANCE


@dataclass(frozen=True)
class MattersMost(Claim):
    """A factor of the orthogonal design moves the result more than the others do."""

    factor: str

    scale = ("The factor's share of the variance, negative if inverted", 0.0)

    @property
    def algorithms(self) -> Names:
        return tuple(DESIGN)

    @property
    def rule(self) -> str:
        return (
            "The paper's test: the factor whose four level means spread most. Ours: an F test of each "
            "factor, Holm-corrected, with its share of the variance. Holds if the leading factor is "
            "significant, is this one, and its level means rise and fall with the printed ones. Fails if "
            "it is significant and another or inverted, or if no factor changes any run."
        )

    def findings(self, evidence: Evidence, instances: Names) -> list[PartVerdict]:
        samples = [evidence.samples[instances[0], label].values for label in DESIGN]
        runs = np.array([values[: min(map(len, samples))] for values in samples])
        if (runs == runs[0]).all() and runs.var():  # the sixteen share their seeds
            return [
                PartVerdict(
                    "No factor has any effect", "all sixteen settings give the same runs", "", claims.FAILS
                )
            ]
        means = {}
        for factor in LEVELS:
            levels = np.array([row[factor] for row in DESIGN.values()])
            means[factor] = np.array([runs[levels == level].mean() for level in range(1, 5)])
        spreads = {factor: float(each.var()) for factor, each in means.items()}
        noise, freedom = runs.var(axis=1).mean(), runs.size - len(runs)
        p_values = [
            stats.f.sf(spread / 3 / (noise / freedom), 3, freedom) if noise else float(spread == 0)
            for spread in spreads.values()
        ]
        leader = max(spreads, key=lambda factor: spreads[factor])
        p = holm(p_values)[list(spreads).index(leader)]
        table = published.printed("gmbo")
        theirs = [float(table[Key("3", instances[0], self.factor, f"mean_level{k}")]) for k in range(1, 5)]
        inverted = np.cov(means[self.factor], theirs)[0, 1] < 0
        verdict = claims.HOLDS if leader == self.factor and not inverted else claims.FAILS
        strength = (-1 if inverted else 1) * spreads[self.factor] / (runs.var() or 1)
        subject = f"{leader} leads" + ", in the opposite direction" * bool(inverted and leader == self.factor)
        own = "spreads " + ", ".join(f"{factor} {spread**0.5:.1f}" for factor, spread in spreads.items())
        corrected = f"{spreads[leader] / (runs.var() or 1):.0%} of the variance, Holm {claims.p_text(p)}"
        return [PartVerdict(subject, own, corrected, verdict if p < LEVEL else claims.INCONCLUSIVE, strength)]


_RANK_SUM = claims.significant_on_most("a rank-sum test won", rank_sum, RUNS)
_CLASSICAL = ("abc", "cs", "de", "ga")

CLAIMS = (
    Beats("GMBO beats ABC, CS, DE and GA", "4.3.2", LARGE, against("gmbo", *_CLASSICAL), _RANK_SUM),
    Beats("The global operator helps: GMBO beats MBO", "4.3.2", LARGE, against("gmbo", "mbo"), _RANK_SUM),
    Beats("GMBO beats MFO and MS", "4.4", LARGE, against("gmbo", "mfo", "ms"), _RANK_SUM),
    Beats(
        "GMBO converges faster than MBO, ABC, CS, DE and GA",
        "4.3.2",
        LARGE,
        against("gmbo", "mbo", *_CLASSICAL),
        _RANK_SUM,
        after=0.5,
    ),
    Leads("GMBO is more stable than MFO and MS", "4.4", LARGE, "std", "gmbo", ("mfo", "ms")),
    Leads(
        "GMBO is more stable than MBO, ABC, CS, DE and GA", "5", LARGE, "std", "gmbo", ("mbo", *_CLASSICAL)
    ),
    Reaches("GMBO finds the optimum of all 35 small instances", "4.3.1", SMALL, ("gmbo",)),
    MattersMost("Of four parameters, the migration ratio p matters most", "4.2", (TUNING_INSTANCE,), "p"),
)
