"""Small tables in the forms that referees have, each with the cells to read and the findings to give."""

from pathlib import Path

import pytest

import kplib

OTTER_AND_HERON = {"Otter", "Heron"}
ABOVE = ("weish06", "Otter", "bound", "impossible")
CASES = {  # the number of cells read, the algorithms, and the findings
    "algorithm-dropped.csv": (
        6,
        {"Otter", "DE/rand/1", "CI"},
        [("weish06", "DE/rand/1", "bound", "impossible"), ("weish22", "CI", "bound", "impossible")],
    ),
    "bracket-sd-dropped.csv": (8, OTTER_AND_HERON, [("weish06", "Otter", "deviation", "remark")]),
    "class-averages.csv": (4, set(), [("cb-5.100-00 to 09", "", "bound", "impossible")]),
    "false-cause.md": (4, {"Otter"}, []),
    "footnote-digit.tsv": (6, set(), []),
    "foreign-sd.csv": (8, set(), [(name, "", "deviation", "remark") for name in ("weish06", "weish22")]),
    "gaps.csv": (6, set(), [("weish22", "", "bound", "remark")]),
    "latex.tex": (8, OTTER_AND_HERON, [ABOVE]),
    "markdown-split.md": (8, OTTER_AND_HERON, []),
    "names.csv": (6, {"Otter"}, [ABOVE]),
    "not-an-algorithm.csv": (6, OTTER_AND_HERON, []),
    "not-profits.csv": (0, set(), []),
    "numbering-lost.csv": (12, set(), [("cb-5.100-05", "", "bound", "impossible")]),
    "optima-only.csv": (3, set(), [("weish10", "", "wrong-optimum", "remark")]),
    "optimum-heading.csv": (6, set(), [("weish06", "", "wrong-optimum", "remark")]),
    "other-language.csv": (8, set(), []),
    "pdf-paste.txt": (8, OTTER_AND_HERON, []),
    "per-run.csv": (12, {"Heron"}, []),
    "side-by-side.csv": (8, set(), []),
    "variant-column.csv": (16, {"Pop=100", "Pop=20"}, []),
}


@pytest.mark.parametrize("file", CASES)
def test_tables(file, no_instances):
    review = kplib.review(Path(__file__).with_name("tables") / file, runs=30)
    read = review.cells().query("read")
    findings = [(*each[:2], each.check, each.level) for each in review.impossible + review.remarks]
    assert (len(read), set(read["algorithm"]) - {""}, findings) == CASES[file]
    assert all(identity.entry for identity in review.identities.values())


def test_single_runs_are_summarised_before_algorithms_are_compared(no_instances):
    runs = {"A": [3090, 3076, 3060], "B": [3090, 3076, 3056]}
    rows = [f"pb1,{name},{run},{value}" for name in runs for run, value in enumerate(runs[name])]
    review = kplib.review("\n".join(["instance,algorithm,run,profit", *rows]))
    assert "3 runs" in review.read_as
    assert [each.text.partition(" is within")[0] for each in review.remarks] == [
        "The advantage of 1.3333 over B"
    ]
