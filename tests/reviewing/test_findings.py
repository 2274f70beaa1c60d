from functools import partial

import pandas as pd
import pytest

import kplib
from kplib import papers
from kplib.analysis import attainment, published
from kplib.folders import bundled
from kplib.reviewing import context
from kplib.reviewing.checks import contradictions


def found(review):
    return [(each.check, each.level) for each in review.findings if each.check not in ("skipped", "name")]


@pytest.mark.parametrize(
    ("text", "runs", "expected"),
    [
        ("instance,best\npb1,3091", None, [("bound", "impossible")]),
        ("instance,A,B\ngk07,19233,19232", None, [("bound", "impossible"), ("record", "remark")]),
        ("instance,best,mean\nmine,500,501.5", None, [("order", "impossible")]),
        ("instance,mean\npb1,3080.25", 30, [("whole-runs", "impossible")]),
        ("instance,mean,runs\npb1,3080.25,20", 30, []),
        ("instance,best,worst,std\npb1,3090,3081,12.5", None, [("deviation", "impossible")]),
        ("instance,best,SR (%)\npb1,3076,40", 30, [("success-rate", "impossible")]),
        ("instance,worst,SR\npb1,3076,1.00", 30, [("success-rate", "impossible")]),
        ("instance,worst,SR\npb1,3076,1\npb2,3100,0.93", 30, [("success-rate", "impossible")]),
        # What the table leaves open is never held against it.
        ("instance,best\n5.250.03,59501", None, [("bound", "remark")]),
        ("instance,best\n5.250.03,62131", None, [("bound", "impossible")]),
        ("instance,best\ncb-5.100-00,24400", None, [("bound", "remark")]),
        ("instance,best,mean\ncb-5.100-00,24400,24350.5", None, [("bound", "remark")]),
        ("instance,best\ncb-5.100-00,24400\ncb-5.100-01,24274", None, [("bound", "impossible")]),
        ("instance,mean\nudkp10,779400.12", 30, [("whole-runs", "remark")]),  # 779400.133 in 32 bits
        ("instance,mean\nudkp10,779461.5", 100, [("bound", "remark")]),
        ("instance,mean\nudkp10,779470.5", 100, [("bound", "impossible")]),
        ("instance,best,mean,worst,deviation\npb1,3090,3080.5,3001,0.31", 30, [("deviation", "remark")]),
        ("instance,best,mean,worst,deviation\npb1,3090,3080.5,3001,0.61", 30, [("deviation", "impossible")]),
        ("instance,best,worst,deviation,SD\npb1,3090,3001,0.61,20.5", 30, []),
        ("instance,best,worst,mean deviation\npb1,3090,3001,9.5", 30, []),
        ("instance,avg. of best,worst\npb1,3080.5,3001", 30, []),
        ("instance,DE-best,DE-rand\npb1,3080.5,3070.5", 30, []),
        ("instance,best,hits\npb1,3076,12", 30, [("success-rate", "remark")]),  # of its own best value
        ("instance,best,SR\npb1,3076,0.4\npb2,3148,0.1", 30, [("success-rate", "remark")] * 2),
        ("instance,best,mean,worst\ngk07,120.5,150.2,201.3", 30, []),  # seconds
        ("instance,best\nKP1,50001", None, []),
        ("instance,best\nkp1,50001", None, [("bound", "remark")]),
        ("instance,A\npb1,3089.5 ± 91.3", 30, [("deviation", "remark")]),
        ("instance,best,SR\npb1,3090,17\npb2,3186,29", 30, []),  # numbers of successes
        ("instance,best,mean,worst\npb1,0.1,0.5,0.9\nmine,0,2,3", 30, []),  # gaps
        ("instance,Budget\npb1,100000", None, []),
        ("instance,stat,Reference,A\npb1,best,3144.3,3090\n,mean,,3080", None, []),
        ("instance,mean\npb1,3080.25\npb2,3080.25\nhp1,3080.25", 30, [("whole-runs", "remark")] * 3),
        (
            "instance,pop,stat,A\npb1,10,best,3001\npb1,50,best,3090\npb1,50,mean,3050",
            30,
            [("restated", "remark")],
        ),
        (
            "instance,opt,best\ncb-5.500-00,120130,120140",
            None,
            [("stale-optimum", "remark"), ("above-stated", "remark")],
        ),
        (
            "instance,opt,best\ngk07,19220,19221",
            None,
            [("stale-optimum", "remark"), ("above-stated", "remark")],
        ),
        ("instance,opt,best\npb1,3099,3090", None, [("wrong-optimum", "remark")]),
        ("instance,A,B\npb1,3001,3001\npb2,3002,3002\nhp1,3003,3003", None, [("repeated", "remark")]),
        ("instance,A,B\npb1,3090,3090\npb2,3186,3186\nhp1,3418,3418", None, []),
        ("instance,alg,mean,std\npb1,A,3051.5,20\npb1,B,3045.5,20", 30, [("noise", "remark")]),
        ("instance,alg,mean,std\npb1,A,3061.5,20\npb1,B,3045.5,20", 30, []),
    ],
)
def test_findings(reviewed, text, runs, expected):
    assert found(reviewed(text, runs=runs)) == expected


@pytest.mark.parametrize(
    ("text", "assumption"),
    [
        ("instance,mean\nudkp10,779460.9", "not computed in single precision"),
        ("instance,best,hits\npb1,3076,12", "not the algorithm's own best value"),
        ("instance,mean,worst,deviation\npb1,3080.5,3001,0.31", "not the distance from the optimum"),
    ],
)
def test_a_remark_states_its_assumption(reviewed, text, assumption):
    assert assumption in reviewed(text, runs=30).remarks[0].text


def test_checks_that_need_a_missing_file_are_named(reviewed):
    skipped = reviewed("instance,best\nsento1,7770", runs=30, evaluations=100).skipped
    assert "unattained" in skipped[0] and "sento1, because the file mknap2.txt is missing" in skipped[0]
    assert "No other methods were run" in skipped[1]


def test_means_are_set_against_greedy_and_a_random_population(reviewed):
    greedy, initial = context.baselines(kplib.load("kp1"))
    assert initial < greedy < 40872
    text = f"instance,opt,A mean,B mean,C mean\nkp1,40872,{greedy + 1},{greedy},{int(initial)}"
    checks = [(each.algorithm, each.check) for each in reviewed(text).remarks]
    assert checks == [("C", "random"), ("B", "greedy"), ("C", "greedy")]


def test_a_solution_is_checked(reviewed):
    solution = kplib.solve("kp1")
    items = solution.x.nonzero()[0]

    def verdict(selection):
        review = reviewed("instance,best\nkp1,40872", solutions={"kp1": selection})
        return [each.text for each in review.remarks]

    for selection in (solution.x, items, items + 1, "".join(map(str, solution.x * 1))):
        assert verdict(selection) == ["The solution supplied is feasible and worth 40872, as reported."]
    assert "and not 40872" in verdict(items[1:])[0]
    assert "infeasible" in verdict("1" * 800)[0]
    assert "neither 800 zeros and ones" in verdict("see the appendix")[0]
    table = pd.DataFrame({"instance": ["kp1"], "best": [40872], "solution": [str(items.tolist())]})
    assert "as reported" in kplib.review(table).remarks[0].text


def test_context_ranks_the_reported_results_among_known_methods(reviewed):
    review = reviewed("instance,opt,Mine,Theirs\nkp1,40872,40871,20001", evaluations=200)
    ranked = [each.algorithm for each in review.context]
    assert {"Greedy", "Random", "CBGA", "GMBO", "HLMS", "DEHLO2", "MS1"} < set(ranked)
    assert (ranked[0], ranked[-1]) == ("kplib.solve", "Theirs")
    assert review.context[ranked.index("Mine")].gap == pytest.approx(100 / 40872)
    assert "at 200 evaluations" in str(review) and "<h2>Context</h2>" in review.html()


IN_A_ROW = ["above_opt", "cross_table", "duplicate", "order", "pdev", "stale_opt", "std_range", "wrong_opt"]


@pytest.mark.parametrize("name", papers.NAMES)
def test_the_papers_tables_give_their_errata_and_nothing_else_impossible(name, no_instances):
    review = kplib.review(bundled("data") / "published" / f"{name}.csv", runs=papers.paper(name).runs)
    errata = published.errata(name)
    listed = {tuple(row) for row in errata[errata["kind"].isin(IN_A_ROW)].iloc[:, 1:4].to_numpy()}
    assert {each[:3] for each in review.impossible} <= listed <= {each[:3] for each in review.findings}


def test_best_values_that_no_selection_attains(real_instances, monkeypatch):
    table = pd.DataFrame(
        {"instance": ["5.100.0"] * 3, "algorithm": list("ABC"), "best": [24373, 24357, 24332]}
    )
    assert [each[:4] for each in kplib.review(table).impossible] == [
        ("cb-5.100-00", algorithm, "best", "unattained") for algorithm in "BC"
    ]
    monkeypatch.setattr(contradictions, "attainment", partial(attainment.attainment, work=1))
    unfinished = kplib.review(table)
    assert unfinished.impossible == [] and "of 3 best values" in unfinished.skipped[0]
