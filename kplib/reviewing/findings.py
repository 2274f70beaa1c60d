"""What a review finds, and the question that each kind of finding puts to the authors."""

from typing import NamedTuple

IMPOSSIBLE, REMARK = "impossible", "remark"
SKIPPED = "skipped"

QUESTIONS = {
    "bound": "Could you check these values, which no feasible selection can reach?",
    "whole-number": "How did these values come to have decimals?",
    "unattained": "Which selections have these best values?",
    "order": "Could you check these rows, in which best, mean and worst are out of order?",
    "mean-range": "Do these means come from the same runs as the best and worst values?",
    "whole-runs": "How many runs are behind these values?",
    "success-rate": "What counts as a success, and do these rates come from the same runs as the values?",
    "deviation": "How were these standard deviations computed?",
    "percent-deviation": "How were these percentage deviations computed?",
    "name": "Which instances are these?",
    "stale-optimum": "Could you compare with today's best known values?",
    "wrong-optimum": "Where do these optima come from?",
    "above-stated": "Could you check these values, or the optima stated beside them?",
    "record": "Could you supply the selections behind these values, which would be new records?",
    "solution": "Could you look at what a check of the supplied selections gave?",
    "restated": "Why do these values differ between two places?",
    "repeated": "Are these values meant to be the same for two algorithms?",
    "random": "Why do these means not improve on a random initial population?",
    "greedy": "Could you add a greedy baseline, which these means do not beat?",
    "noise": "Is an advantage claimed on these instances, where the lead is within noise?",
}


class Finding(NamedTuple):
    instance: str  # the catalogue's name if that is certain, else the manuscript's
    algorithm: str
    statistic: str
    check: str
    level: str
    text: str


def skipped(text: str, instance: str = "") -> Finding:
    return Finding(instance, "", "", SKIPPED, REMARK, text)
