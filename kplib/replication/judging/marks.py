"""A paper's two marks under one reading: one for its levels, and one for its effects."""

from typing import NamedTuple

import pandas as pd

from kplib.analysis.significance import mcnemar
from kplib.replication.judging import agreement
from kplib.replication.judging.agreement import FEWEST_MEANS, PARTLY, REPRODUCED
from kplib.replication.running.results import Results

NO_VERDICT = "no verdict"
LEVEL_MARKS = ("match", "partly match", "differ")
EFFECT_MARKS = ("reproduced", "partly reproduced", "not reproduced")


class Marks(NamedTuple):
    """The marks, with the counts on held-out instances that decide them. It is `marks` in summary.json."""

    levels: str
    telling: bool  # we match significantly more means than the best decoy
    effects: str
    effects_found: int
    effects_counted: int
    effects_inverted: int
    effects_reconstructed: int  # against reconstructed rivals, and so not counted
    means_matched: int
    means_counted: int
    means_strict: int
    means_set_aside: int  # on the instances of `scope.set_aside`, and so not counted
    decoy: str
    decoy_matched: int
    p_value: float  # of McNemar's test against that decoy


def award(results: Results, means: pd.DataFrame, found: pd.DataFrame, reading: str) -> Marks:
    """`means` and `found` are the `comparisons` of `agreement` and of `effects`."""
    score, counted = agreement.tally(results, means, found, reading), agreement.held_out(means, reading)
    ours = agreement.matches(counted)
    test = mcnemar(ours, [score.decoy in row for row in counted["decoys"]])
    levels = effect_mark = NO_VERDICT
    if results.gives_verdicts and score.means >= FEWEST_MEANS:
        levels = _mark(LEVEL_MARKS, ours.groupby(counted["study"]).mean().min(), ours.mean())
    if results.gives_verdicts and score.effects >= FEWEST_MEANS:
        share = score.reproduced / score.effects
        effect_mark = _mark(EFFECT_MARKS, share, share)
    return Marks(
        levels=levels,
        telling=levels != NO_VERDICT and test.outcome > 0,
        effects=effect_mark,
        effects_found=score.reproduced,
        effects_counted=score.effects,
        effects_inverted=score.inverted,
        effects_reconstructed=len(found.query("held_out and reconstructed and reading == @reading")),
        means_matched=score.matched,
        means_counted=score.means,
        means_strict=score.strict,
        means_set_aside=len(means.query("proposed and held_out and set_aside and reading == @reading")),
        decoy=score.decoy,
        decoy_matched=score.decoy_matched,
        p_value=float(f"{test.p:.4g}"),
    )


def _mark(words: tuple[str, str, str], weakest_share: float, share: float) -> str:
    return words[0] if weakest_share >= REPRODUCED else words[1] if share >= PARTLY else words[2]
