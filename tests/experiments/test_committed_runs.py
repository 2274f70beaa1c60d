"""If this fails, the code no longer gives data/results: undo the change, or run and export them again."""

import pytest

from kplib.experiments import archive, audit, records

pytestmark = pytest.mark.skipif(not archive.committed().is_dir(), reason="there is no data/results")


@pytest.mark.parametrize("file", sorted(archive.committed().glob("*.parquet")), ids=lambda file: file.stem)
def test_todays_code_gives_the_committed_runs(file):
    """For each algorithm and reading, its cheapest run that was still improving late."""
    table, library = records.read(file).drop_columns("stored"), audit.Library()
    runs = table.drop_columns(["solution", "trace_values", "software", "machine"]).to_pandas()
    # A run that finds the optimum at once would come out the same under almost any change.
    runs["idle"] = [
        not len(t) or t[-1] < e / 4 for t, e in zip(runs.trace_evaluations, runs.evaluations, strict=True)
    ]
    runs["work"] = runs.evaluations * runs.n
    at_hand = runs[runs.max_seconds.isna()].drop_duplicates(["algorithm", "reading", "instance", "idle"])

    repeated, faults = 0, []
    for _, candidates in at_hand.sort_values(["idle", "work"], kind="stable").groupby(
        ["algorithm", "reading"]
    ):
        rows = (table.slice(position, 1).to_pylist()[0] for position in candidates.index)
        if row := next((row for row in rows if not library.obstacle(row, any_code=True)), None):
            repeated += 1
            if fault := audit.check(row, library.instance(row)) or library.repeat(row):
                faults.append(f"{audit.describe(row)}: {fault}")
    assert not faults
    if not repeated:
        assert not any(map(library.instance, at_hand.to_dict("records")))
        pytest.skip("all of these runs need the benchmark files")
