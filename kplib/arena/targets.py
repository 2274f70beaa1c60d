"""How often and how soon the algorithms of a contest reached its target."""

import pandas as pd

from kplib.report.tables import Row, Table


def table(runs: pd.DataFrame) -> Table:
    """For each instance, the algorithms by the evaluations that one success costs."""
    rows: list[Row] = []
    for instance, on_it in runs.groupby("instance", sort=False):
        each = on_it.groupby("algorithm", sort=False)
        successes, counts = each["reached"].sum(), each.size()
        medians = on_it[on_it["reached"].astype(bool)].groupby("algorithm")["evaluations"].median()
        for name, cost in (each["evaluations"].sum() / successes).sort_values(kind="stable").items():
            efforts = [f"{effort:,.0f}" for effort in (medians[name], cost)] if successes[name] else ["", ""]
            target = f"{on_it['target'].iloc[0]:.15g}"
            rows.append([str(instance), str(name), target, f"{successes[name]} of {counts[name]}", *efforts])
    return Table(
        "Evaluations to the target",
        ["Instance", "Algorithm", "Target", "Runs that reached it", "Their median", "Expected"],
        rows,
        notes=[
            "Expected: the evaluations of all runs, divided by the number of runs that reached the target."
        ],
        text_columns=2,
    )
