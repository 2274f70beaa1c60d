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
    "gap": "How were these gaps computed?",
    "name": "Which instances are these?",
    "stale-optimum": "Could you compare with today's best known values?",
    "wrong-optimum": "Where do these optima come from?",
    "above-stated": "Could you check these values, or the optima stated beside them?",
    "record": "Could you supply the selections behind these values, which are above the published ones?",
    "solution": "Could you look at what a check of the supplied selections gave?",
    "restated": "Why do these values differ between two places?",
    "repeated": "Are these values meant to be the same for two algorithms?",
    "random": "Why do these means not improve on a random initial population?",
    "greedy": "Could you add a greedy baseline, which these means do not beat?",
    "noise": "Is an advantage claimed on these instances, where it is within noise?",
}


class Finding(NamedTuple):
    """One result of a review.

    Attributes
    ----------
    instance : str
        The catalogue's name if that is certain, and otherwise the manuscript's.
    algorithm, statistic : str
        Whose value it is, and which. Either may be empty.
    check : str
        The check that gave it, such as "bound". It is "skipped" for a check that could not be made.
    level : {"impossible", "remark"}
        "impossible" needs a contradiction under every reading that the table leaves open.
    text : str
        The reason, with any assumption that it rests on.

    Examples
    --------
    >>> import kplib
    >>> kplib.review({"Instance": ["pb1"], "Best": [3091]}).impossible[0].text
    'The best value 3091 exceeds the proved optimum, 3090.'
    """

    instance: str
    algorithm: str
    statistic: str
    check: str
    level: str
    text: str


def skipped(text: str, instance: str = "") -> Finding:
    return Finding(instance, "", "", SKIPPED, REMARK, text)
