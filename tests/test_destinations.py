"""No run destroys a fuller output, and a reader's Run All gives the published run."""

import pytest

from kplib import InputError, cli, destinations, papers
from kplib.parameters import Parameters
from kplib.replication import replicate


@pytest.fixture
def figures(tmp_path, monkeypatch):
    """A checkout's figures/, seen from the checkout, with one published table."""
    (tmp_path / "figures" / "paper" / "hlms").mkdir(parents=True)
    (tmp_path / "figures" / "paper" / "hlms" / "cells.csv").write_text("published")
    monkeypatch.setattr(destinations, "published", lambda: tmp_path.resolve() / "figures" / "paper")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("KPLIB_STORE", str(tmp_path / "store"))
    return tmp_path.resolve() / "figures"


@pytest.mark.parametrize(
    ("given", "out"),
    [
        ({"out": "figures"}, "."),
        ({"out": "figures", "from_results": True}, "."),
        ({}, "rerun"),
        ({"from_results": True}, "redrawn"),
        ({"out": "figures", "instances": "sento1", "from_results": True}, "redrawn"),
        *(
            ({"out": "figures", **each}, "rerun")
            for each in ({"runs": 3}, {"seed": 1}, {"options": "elites=2"}, {"tables": "all"}, {"figures": 7})
        ),
    ],
)
def test_only_the_whole_protocol_goes_to_the_published_folder_and_only_if_asked(given, out, figures):
    assert Parameters.parse(preset="paper", **given).out == figures / out


def test_stand_ins_never_replace_the_published_figures(figures, no_instances):
    with pytest.raises(InputError, match="Only the whole protocol"):
        replicate(papers.paper("hlms"), Parameters.parse(preset="paper", out="figures"))
    assert (figures / "paper" / "hlms" / "cells.csv").read_text() == "published"


def test_a_narrowed_run_cannot_replace_the_published_notebooks(figures, capsys):
    assert cli.main(["reproduce", "hlms", "--in-place", "--instances", "sento1"]) == 2
    assert "published notebooks" in capsys.readouterr().err


def test_a_narrowed_run_moves_a_full_output_aside_and_says_so(tmp_path, recwarn):
    folder = tmp_path / "hlms"

    def run(narrowing, content):
        destinations.prepare(folder, narrowing)
        (folder / "cells.csv").write_text(content)

    run("", "full")
    with pytest.warns(UserWarning, match="its own runs, so the earlier full output is now in .*hlms-full"):
        run("its own runs", "narrow")
    run("its own seed", "narrow again")
    run("", "full again")
    assert not recwarn.list and not (folder / "partial.txt").exists()
    assert (tmp_path / "hlms-full" / "cells.csv").read_text() == "full"


@pytest.mark.parametrize(
    ("namespace", "preset"),
    [
        ({"__session__": "hlms.ipynb"}, "paper"),
        ({}, "quick"),  # papermill
        ({"__session__": "hlms.ipynb", "preset": "quick"}, "quick"),
        ({"__session__": "hlms.ipynb", "runs": 3}, "quick"),
        ({"__session__": "hlms.ipynb", "In": ["# Parameters\nworkers = 1"]}, "quick"),
    ],
)
def test_a_reader_who_sets_nothing_gets_the_published_run(namespace, preset, figures):
    given = Parameters.from_notebook(namespace)
    assert (given.preset, given.from_results) == (preset, preset == "paper")
    assert not destinations.is_published(given.folder("hlms"))
