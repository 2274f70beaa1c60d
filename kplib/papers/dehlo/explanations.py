"""DEHLO's printed best values beside all the values that feasible selections attain near the optimum."""

import pandas as pd

from kplib.folders import bundled
from kplib.replication.protocol import printed
from kplib.replication.running.results import Results
from kplib.report.style import label
from kplib.report.tables import Cell, Row, Table


def recorded_values() -> dict[str, list[int]]:
    """What `attained_values` lists down to 0.997 of the optimum, kept so that no instance file is needed."""
    rows = pd.read_csv(bundled("data") / "findings" / "dehlo-attained.csv")
    return {str(instance): part.tolist() for instance, part in rows.groupby("instance")["value"]}


def unattained(results: Results) -> Table | None:
    rows: list[Row] = []
    for instance, values in recorded_values().items():
        for key, text in printed.cells(results.paper, 5).items():
            if (key.instance, key.statistic) == (instance, "best") and min(values) <= int(text) < max(values):
                best, exists = int(text), int(text) in values
                around = f"{max(v for v in values if v < best)} and {min(v for v in values if v > best)}"
                ratio = round(best / max(values), 3)
                attained = Cell("yes" if exists else "no", strong=not exists)
                rows.append(
                    [
                        instance,
                        label(key.algorithm),
                        text,
                        attained,
                        around,
                        f"{ratio} × {max(values)} = {ratio * max(values):.1f}",
                    ]
                )
    return Table(
        "Printed best values just below the optimum, beside a complete list of the attainable values",
        [
            "Instance",
            "Algorithm",
            "Printed best",
            "Attainable",
            "Attainable neighbours",
            "Rounded ratio × optimum",
        ],
        rows,
        text_columns=2,
    )


EXPLANATIONS = {"unattained": unattained}
