"""Each claim that compares algorithms of ours, judged once more on instances that nothing else has used."""

import pandas as pd

from kplib.analysis import published
from kplib.analysis.claims import Evidence
from kplib.replication.judging import scope
from kplib.replication.judging.claims import PUBLISHED, THIS_RUN, titled
from kplib.replication.protocol import new_instances
from kplib.replication.running.results import Results

COLUMNS = ("claim", "reading", "instances", "runs", "verdict", "evidence", "judged_on")


def verdicts(results: Results) -> pd.DataFrame:
    """The rows of confirmation.csv, as text. They are the published ones if none was run."""
    file = new_instances.verdicts_file(results.paper)
    if not results.confirmation and file.is_file():
        return published.read_columns(file, COLUMNS)[list(COLUMNS)].assign(source=PUBLISHED)
    return judge(results).assign(source=THIS_RUN)


def judge(results: Results) -> pd.DataFrame:
    rows = []
    for claim in new_instances.claims(results.paper):
        for reading, samples in results.confirmation.items():
            outcome = claim.judge(Evidence(samples, results.paper.runs))
            counts = map(str, (len(claim.instances), min(map(len, samples.values()))))
            found = outcome.verdict, outcome.evidence, scope.sizes(claim.instances)
            rows.append((titled(results, claim), reading, *counts, *found))
    return pd.DataFrame(rows, columns=COLUMNS)
