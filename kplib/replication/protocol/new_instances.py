"""The instances on which a paper's claims are confirmed. Their list was fixed before any run on them."""

from pathlib import Path

from kplib.analysis import published
from kplib.analysis.claims import Claim
from kplib.errors import whole_number
from kplib.replication.protocol.paper import Paper

READINGS = ("closest", "as-printed")


def runs(paper: Paper) -> dict[str, int]:
    """The number of runs on each of the paper's instances in confirmation.csv; empty if it has none."""
    file = paper.data_folder / "confirmation.csv"
    if not file.is_file():
        return {}
    rows = published.read_columns(file, ("paper", "instance", "runs")).query("paper == @paper.name")
    return {
        name: whole_number(f"runs of {name} in {file}", int(text) if text.isdigit() else text)
        for name, text in zip(rows["instance"], rows["runs"], strict=True)
    }


def claims(paper: Paper) -> list[Claim]:
    """The claims that compare algorithms of ours, each moved to the new instances."""
    instances = tuple(runs(paper))
    return [claim.moved_to(instances) for claim in paper.claims if instances and claim.compares_our_runs]


def verdicts_file(paper: Paper) -> Path:
    """The published verdicts, which the shorter presets show."""
    return paper.data_folder / "findings" / f"{paper.name}-confirmation.csv"
