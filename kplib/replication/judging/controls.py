"""The controls that the papers lack: plain greedy and random search."""

import pandas as pd

from kplib.replication.protocol import printed
from kplib.replication.running.results import Results
from kplib.replication.running.schedule import CONTROL_RUNS


def gaps(results: Results) -> pd.DataFrame:
    """For each study, instance and algorithm: our gap, the printed one, and those of the two controls."""
    means, rows = printed.means(results.paper), []
    for study in results.plan.studies:
        for instance in () if study.closed else study.instances:
            controls = [results.controls[instance, name].statistic("pdev") for name in CONTROL_RUNS]
            for name, sample in results.of(instance, study.algorithms).items():
                key = None if instance in results.stand_ins else means.get((instance, name))
                theirs = (
                    key and printed.compare(results.paper, key, sample.values, sample.reference).printed_gap
                )
                rows.append((study.name, instance, name, sample.statistic("pdev"), theirs, *controls))
    columns = ["study", "instance", "algorithm", "gap", "printed", *CONTROL_RUNS]
    return pd.DataFrame(rows, columns=columns).astype(dict.fromkeys(columns[3:], float))
