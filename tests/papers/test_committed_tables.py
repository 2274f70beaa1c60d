"""If this fails, undo the change or run `kplib reproduce --preset paper --from-results --in-place`."""

from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest

from kplib import papers
from kplib.arena import open_instances, tournament
from kplib.papers.hlms.rerun import reconstructions
from kplib.parameters import Parameters
from kplib.replication.protocol import candidates
from kplib.replication.showing.conclusions import Summary
from kplib.replication.showing.notebook import replicate

COMMITTED = Path(__file__).parents[2] / "figures" / "paper"
SECTIONS = (
    "readings",
    "agreement",
    "effects",
    "findings",
    "confirmation",
    "explanations",
    "controls",
    "sensitivity",
)


def tables(folder):
    files = [path for path in folder.iterdir() if path.suffix in (".csv", ".md", ".tex")]
    return {path.name: path.read_text(encoding="utf-8") for path in files}


def assert_same_tables(fresh, committed):
    made, kept = tables(fresh), tables(committed)
    assert made.keys() == kept.keys()
    assert [name for name in made if made[name] != kept[name]] == []


@pytest.fixture
def from_results(tmp_path, no_instances, unpainted):
    return Parameters.parse(preset="paper", from_results=True, out=tmp_path)


@pytest.mark.parametrize("name", papers.NAMES)
def test_a_papers_committed_tables_follow_from_the_committed_runs(name, from_results):
    replication = replicate(papers.paper(name), from_results)
    replication.tables(*(table.number for table in replication.paper.tables))
    for section in SECTIONS:
        getattr(replication, section)()
    if replication.paper.rerun:
        reconstructions(replication)
    assert_same_tables(replication.folder, COMMITTED / name)
    shown_by_quick = pd.read_csv(
        candidates.findings_file(replication.paper), dtype=str, keep_default_na=False
    )
    assert shown_by_quick.to_dict("list") == replication.multiverse.verdicts.to_dict("list")
    assert replication._summary == replace(
        Summary.load(COMMITTED / name), outputs=replication._summary.outputs
    )


def test_the_arenas_committed_tables_follow_from_the_committed_runs(from_results):
    arena = tournament(from_results)
    for section in "leaders", "answers", "instances", "leaderboard", "friedman", "repair":
        getattr(arena, section)()
    open_instances.table(arena.folder)
    assert_same_tables(arena.folder, COMMITTED / "arena")
