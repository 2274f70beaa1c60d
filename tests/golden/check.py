"""Repeat the golden runs. If all are equal, record that today's code may reuse the runs stored so far.

Run it after any edit to code that a run uses, and commit the JSON files that it changes.
"""

import argparse
import json
import sys
from pathlib import Path

import golden_runs

from kplib.metaheuristics import filing

GOLDEN = Path(__file__).with_name("golden.json")


def read_golden():
    """For each algorithm, the option `values` that its golden runs try, and their `outcomes`."""
    return json.loads(GOLDEN.read_bytes())


def differences(golden, names):
    """For each of these algorithms whose golden runs are not all equal, the settings of those that differ."""
    tried = {name: golden[name]["values"] for name in names}
    found = {}
    for name, outcomes in golden_runs.outcomes(tried).items():
        runs = zip(
            golden_runs.cases(name, tried[name]), outcomes, golden[name]["outcomes"].split(), strict=True
        )
        if differing := [case for case, ours, theirs in runs if ours != theirs]:
            found[name] = differing
    return found


def write(path, records):
    """One line for each algorithm, so that a diff names those that changed."""
    lines = [f"{json.dumps(name)}: {json.dumps(record)}" for name, record in sorted(records.items())]
    path.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8", newline="\n")


def main(arguments=None):
    known, golden, digests = golden_runs.NAMES, read_golden(), filing.recorded()
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help="check only these algorithms")
    parser.add_argument(
        "--changed",
        nargs="+",
        default=[],
        metavar="NAME",
        help="these give other results on purpose: make their golden runs anew, and retire their stored runs",
    )
    arguments = parser.parse_args(arguments)
    if unknown := {*arguments.names, *arguments.changed} - {*known}:
        parser.error(f"{min(unknown)!r} is none of: {', '.join(known)}")
    names = {*(arguments.names or known), *arguments.changed}
    kept = sorted((names & golden.keys() & digests.keys()) - {*arguments.changed})

    if differing := differences(golden, kept):
        for name, cases in differing.items():
            print(f"{name}: {len(cases)} of {golden_runs.RUNS} golden runs differ, such as {cases[0]}")
        sys.exit("Nothing was recorded. If this is meant, name all that the edit can affect after --changed.")

    tried = {name: golden_runs.option_values(name) for name in names if name not in kept}
    for name in kept:
        values = golden[name]["values"]
        if missing := golden_runs.missing_values(name, values):
            tried[name] = values | {option: values.get(option, []) + new for option, new in missing.items()}
    for name, outcomes in golden_runs.outcomes(tried).items():
        golden[name] = {"values": tried[name], "outcomes": " ".join(outcomes)}
    for name in filter(names.__contains__, known):  # the digest of "dp" rests on the record before it
        today = golden_runs.algorithm(name).digest
        digests[name] = {"checked": today, "filed_as": digests[name]["filed_as"] if name in kept else today}
    for path, records in (GOLDEN, golden), (filing.EQUAL_DIGESTS, digests):
        write(path, {name: record for name, record in records.items() if name in known})
    print(f"All {len(kept) * golden_runs.RUNS:,} golden runs are equal, so the stored runs stay valid.")
    if tried:
        print(f"New golden runs were recorded for {', '.join(sorted(tried))}.")


if __name__ == "__main__":
    main()
