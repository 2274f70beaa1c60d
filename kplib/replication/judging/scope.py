"""Which instances may carry a paper's grade."""

from kplib.analysis import verdicts
from kplib.replication.protocol import printed
from kplib.replication.running.results import Results

LIKE_RANDOM, UNFIT = "random search matches the printed mean", "the printed figures fit no recipe"


def is_held_out(results: Results, instance: str) -> bool:
    return instance not in results.plan.conventions.calibration_instances


def set_aside(results: Results) -> dict[str, str]:
    """The instances on which a match would say nothing, each with the reason."""
    paper, means, reasons = results.paper, printed.means(results.paper), {}
    for (instance, control), sample in results.controls.items():
        if instance in paper.unfit:
            reasons[instance] = UNFIT
        elif control == "random" and (instance, paper.main) in means and instance not in results.stand_ins:
            random = printed.compare(paper, means[instance, paper.main], sample.values, sample.reference)
            if random.verdict == verdicts.MATCHES:
                reasons[instance] = LIKE_RANDOM
    return reasons
