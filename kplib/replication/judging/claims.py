"""A paper's claims, judged under the two readings of the tables."""

from kplib.analysis.claims import INCONCLUSIVE, Claim, Outcome
from kplib.replication.running.results import Results
from kplib.report.tables import csv_text

THIS_RUN, PUBLISHED = "this run", "published"  # where a verdict comes from
Outcomes = dict[str, list[Outcome]]  # by reading, in the order of the paper's claims


def judge(results: Results) -> Outcomes:
    claims = [claim.on(set(claim.instances) - set(results.paper.unfit)) for claim in results.paper.claims]
    if not results.gives_verdicts:
        return {
            reading: [Outcome(INCONCLUSIVE, "The smoke preset gives no verdicts.")] * len(claims)
            for reading in results.readings
        }
    return {
        reading: [claim.judge(results.evidence(reading)) for claim in claims] for reading in results.readings
    }


def titled(results: Results, claim: Claim) -> str:
    """A verdict against a reconstruction says less, so the claim's title tells the reader."""
    rebuilt = any(map(results.plan.is_reconstruction, claim.algorithms))
    return claim.text + " [against reconstructions]" * rebuilt


def as_csv(results: Results, outcomes: Outcomes) -> str:
    """claims.csv has each claim twice; its `test` begins with the reading."""
    rows = [
        (
            titled(results, claim),
            f"{reading}: {claim.rule}",
            outcomes[reading][index].evidence,
            outcomes[reading][index].verdict,
        )
        for index, claim in enumerate(results.paper.claims)
        for reading in results.readings
    ]
    return csv_text([("claim", "test", "evidence", "verdict"), *rows])
