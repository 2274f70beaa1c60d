"""The results section against SciPy and pandas, in LaTeX, and as the example notebook makes it."""

import shutil
import subprocess
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import papermill
import pytest
from matplotlib.text import Text
from scipy import stats

import kplib
from kplib.arena import compare, plots, section
from kplib.cli import main
from kplib.problems import generators

INSTANCES = [generators.chu_beasley(80, 3, tightness, 0) for tightness in (0.25, 0.5)]
BRIEF = {"runs": 8, "evaluations": 200, "solve": False, "progress": False, "workers": 1}


def 随机搜索(problem, rng, α=0.2, size=10):
    while True:
        problem.evaluate(rng.random((size, problem.n)) < α)


@pytest.fixture(scope="module")
def comparison():
    return compare({"Mine": 随机搜索, "A": "hlms", "B": "cbga"}, INSTANCES, **BRIEF)


@pytest.fixture(scope="module")
def study():
    return compare([随机搜索, "ms"], INSTANCES, vary={"α": [0.1, 0.6], "size": [5, 50]}, **BRIEF)


def frame(table):
    rows = [[getattr(cell, "text", cell) for cell in row] for row in (*table.rows, *table.footer)]
    return pd.DataFrame(rows, columns=table.header).set_index("Instance")


def test_the_table_agrees_with_scipy(comparison):
    table, signs, ranks = frame(comparison.results()), [], []
    for instance, runs in comparison.runs.groupby("instance", sort=False):
        shown, values = table.loc[instance], runs.groupby("algorithm", sort=False)["value"]
        successes = (runs["value"] == runs["value"].max()).groupby(runs["algorithm"]).mean()
        expected = values.agg(["max", "mean", "min", "std"]).assign(success=100 * successes)
        printed = shown[["Best", "Mean", "Worst", "SD", "Success, %"]].astype(float)
        assert (abs(printed.to_numpy() - expected.to_numpy()) <= [0, 0.051, 0, 0.051, 0.5]).all()
        first, *rivals = (each for _, each in values)
        tests = [
            stats.mannwhitneyu(first, each, use_continuity=False, method="asymptotic") for each in rivals
        ]
        raw = sorted(test.pvalue for test in tests)
        holm = [min(1, max((4 - k) * p for k, p in enumerate(raw) if p <= test.pvalue)) for test in tests]
        assert shown["Holm p"].iloc[1:].str.lstrip("<").astype(float).tolist() == pytest.approx(
            holm, abs=1e-3
        )
        signs.append(
            ["=" if p >= 0.05 else "+" if t.statistic > 32 else "−" for p, t in zip(holm, tests, strict=True)]
        )
        assert shown["Test"].tolist() == ["", *signs[-1]]
        ranks.append(stats.rankdata(-expected["mean"]))
    assert set(np.ravel(signs)) == set("+=−")
    totals = ["/".join(str(rival.count(sign)) for sign in "+=−") for rival in zip(*signs, strict=True)]
    assert table.loc["All", "Test"].tolist() == ["", *totals]
    assert table.loc["All", "Rank"].astype(float).tolist() == np.mean(ranks, axis=0).tolist()


def test_the_best_of_an_instance_is_bold(comparison):
    for column in 3, 4, 5:
        cells = [row[column] for row in comparison.results().rows[:5]]
        assert [cell.strong for cell in cells] == [
            float(c.text) == max(float(c.text) for c in cells) for c in cells
        ]


def test_a_band_is_students_interval(comparison):
    (figure,) = section.convergence(comparison._overall)
    outline = figure.draw().axes[0].collections[0].get_paths()[0].vertices
    runs = comparison.runs[comparison.runs["instance"] == INSTANCES[0].name]
    gaps = 100 * (1 - runs.query("algorithm == 'Mine'")["value"] / runs["value"].max())
    low, high = stats.ttest_1samp(gaps, 0).confidence_interval()
    assert sorted(set(outline[outline[:, 0] == 200, 1])) == pytest.approx([max(low, 0), high])


def test_the_parameter_study_draws_the_mean_at_each_value(study):
    runs = study.runs.assign(
        gap=100 - 100 * study.runs["value"] / study.runs.groupby("instance")["value"].transform("max")
    )
    assert runs.groupby("algorithm").size().to_dict() == {
        "随机搜索": 64,
        "ms": 16,
        "greedy": 16,
        "random": 16,
    }
    (figure,) = section.parameter_study(study._overall)
    for axes, option in zip(figure.draw().axes, ["α", "size"], strict=True):
        assert list(axes.lines[0].get_ydata()) == pytest.approx(runs.groupby(option)["gap"].mean().tolist())


def test_figures_spell_a_name_that_the_font_lacks(study):
    drawn = [each.draw() for each in section.figures(study._overall)]
    for figure in *drawn, plots.leaderboard([study._overall]), plots.critical_difference(study._overall):
        texts = " ".join(text.get_text() for text in figure.findobj(Text))
        assert "SuiJiSouSuo" in texts and "随" not in texts and "α" in texts


def test_a_control_may_be_the_first_but_its_name_is_no_label():
    assert frame(compare(["random", "ms"], INSTANCES[0], **BRIEF).results())["Algorithm"].iloc[0] == "Random"
    with pytest.raises(kplib.InputError, match="another label"):
        compare({"random": "ms"}, INSTANCES[0], **BRIEF)


def test_the_command_writes_the_section(tmp_path, unpainted):
    (tmp_path / "boxplots-2.png").touch()
    words = "compare -a ms -i kp[1] --runs 2 --evaluations 100 --no-solve --vary write_back=true,false"
    assert main([*words.split(), "--out", str(tmp_path), "--store", str(tmp_path / "store")]) == 0
    runs = pd.read_csv(tmp_path / "runs.csv").query("algorithm == 'ms'")
    assert runs["handling"].tolist() == ["two-stage, write_back=True"] * 2 + ["two-stage"] * 2
    assert set(pd.read_csv(tmp_path / "results.csv")["Test"].iloc[1:4]) <= set("+=−")
    captions = [line for line in (tmp_path / "section.tex").read_text().splitlines() if "caption" in line]
    assert ["2 runs of 100 evaluations" in line and "two-stage" in line for line in captions] == [True] * 4
    assert {path.stem for path in tmp_path.glob("*.png")} > {"boxplots", "convergence", "parameter-study"}
    assert not (tmp_path / "boxplots-2.png").exists()


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_a_long_table_fits_a_two_column_article(study, tmp_path):
    table = study.results()
    replace(table, rows=list(table.rows) * 8).save(tmp_path / "results")
    (tmp_path / "paper.tex").write_text(
        r"\documentclass[twocolumn]{article}\usepackage{booktabs,graphicx}"
        r"\begin{document}Text.\input{results}\end{document}"
    )
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "paper.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, errors="replace")
    assert done.returncode == 0, done.stdout[-2000:]
    assert "Overfull" not in done.stdout and "too large" not in done.stdout
    assert (tmp_path / "results.tex").read_text().count(r"SuiJiSouSuo ($\alpha$=0.6, size=5)") == 17


def test_the_example_notebook_runs_without_a_warning(tmp_path):
    source = Path(__file__).parents[2] / "examples" / "results_section.ipynb"
    tiny = {"runs": 2, "evaluations": 100, "out": None}
    done = papermill.execute_notebook(source, None, tiny, cwd=tmp_path, progress_bar=False)
    outputs = [output for cell in done.cells for output in cell.get("outputs", ())]
    assert [output.output_type for output in outputs] == ["execute_result"] * 5
    assert all("2 runs of 100 evaluations" in output.data["text/html"] for output in outputs)
