"""The verdicts on a paper's claims under the two readings of the tables, and on new instances."""

from kplib.replication.judging.claims import PUBLISHED, Outcomes, titled
from kplib.replication.judging.multiverse import Multiverse
from kplib.replication.running.results import Results
from kplib.report.prose import Fold, Page
from kplib.report.tables import Cell, Row, Table

_TERMS = (
    "A12 is the chance that a run of the first algorithm beats one of the second (0.5 is no effect);",
    "r runs from -1 (always behind) to 1 (always ahead).",
)


def page(results: Results, outcomes: Outcomes) -> Page:
    claims = list(enumerate(results.paper.claims))
    verdicts = Table(
        f"{results.paper.label}'s claims on this run's tables, calibration instances included",
        ["Claim", "Reading", "Verdict", "Evidence"],
        [
            [
                f"{titled(results, claim)} ({claim.section})",
                reading,
                Cell(each.verdict, verdict=each.verdict),
                each.evidence,
            ]
            for index, claim in claims
            for reading in results.readings
            for each in [outcomes[reading][index]]
        ],
        notes=[
            "In parentheses: the paper's section. Evidence gives the paper's test, then ours.",
            *_TERMS,
        ],
        notice=results.notice(),
        text_columns=4,
        group_columns=1,
    )
    rules = Table(
        "Decision rules", ["Claim", "Rule"], [[claim.text, claim.rule] for _, claim in claims], text_columns=2
    )
    comparisons = Table(
        "Every comparison",
        ["Claim", "Reading", "Comparison", "The paper's test", "Corrected test", "Verdict"],
        [
            [
                claim.text,
                reading,
                each.subject,
                each.own_test,
                each.corrected_test,
                Cell(each.verdict, verdict=each.verdict),
            ]
            for index, claim in claims
            for reading in results.readings
            for each in outcomes[reading][index].findings
        ],
        text_columns=6,
        group_columns=2,
    )
    return Page(
        Fold("The verdicts on all instances, under the two readings of the tables", verdicts),
        Fold("The decision rules", rules),
        Fold("Every comparison behind these verdicts", comparisons) if comparisons.rows else None,
    )


def confirmation(multiverse: Multiverse) -> Table:
    found = multiverse.confirmation
    rows: list[Row] = [
        [
            f"{number}. {each.claim}, on {each.confirmed_on}",
            Cell(each.finding, verdict=each.finding),
            row["reading"],
            row["runs"],
            Cell(row["verdict"], verdict=row["verdict"]),
            row["evidence"],
        ]
        for number, each in enumerate(multiverse.conclusions, start=1)
        for row in found[found["claim"] == each.claim].to_dict("records")
    ]
    return Table(
        f"{multiverse.results.paper.label}'s claims on new instances",
        [
            "Claim",
            "Finding on the paper's instances",
            "Reading",
            "Runs",
            "Verdict on the new ones",
            "Evidence",
        ],
        rows,
        notes=[
            "Each claim was judged once, by its unchanged rule. Evidence gives the paper's test, then ours.",
            *_TERMS,
        ],
        notice="These verdicts are those of the published full protocol, not of this run."
        * (PUBLISHED in set(found["source"])),
        text_columns=6,
        group_columns=2,
    )
