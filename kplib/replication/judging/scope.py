"""The instances on which a mark or a claim is judged."""

from collections.abc import Collection

from kplib.analysis import verdicts
from kplib.problems import catalogue
from kplib.replication.protocol import printed
from kplib.replication.running.results import Results
from kplib.report.prose import count

LIKE_RANDOM, UNFIT = "random search matches the printed mean", "the printed values fit no recipe"


def is_held_out(results: Results, instance: str) -> bool:
    return instance not in results.plan.conventions.calibration_instances


def sizes(instances: Collection[str]) -> str:
    """Such as "9 instances of 600 to 3,000 items"; empty if there is none."""
    items = sorted({catalogue.entry(name).n for name in instances})
    ends = " to ".join(f"{n:,}" for n in sorted({*items[:1], *items[-1:]}))
    return f"{count(len(instances), 'instance')} of {ends} items" * bool(items)


def set_aside(results: Results) -> dict[str, str]:
    """The instances on which a matching level would say nothing, each with the reason."""
    paper, means, reasons = results.paper, printed.means(results.paper), {}
    for (instance, control), sample in results.controls.items():
        if instance in paper.unfit:
            reasons[instance] = UNFIT
        elif control == "random" and (instance, paper.main) in means and instance not in results.stand_ins:
            random = printed.compare(paper, means[instance, paper.main], sample.values, sample.reference)
            if random.verdict == verdicts.MATCHES:
                reasons[instance] = LIKE_RANDOM
    return reasons
