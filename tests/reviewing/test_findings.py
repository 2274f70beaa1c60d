from functools import partial

import numpy as np
import pandas as pd
import pytest

import kplib
from kplib import papers
from kplib.analysis import attainment, published
from kplib.folders import bundled
from kplib.problems import catalogue
from kplib.reviewing import context
from kplib.reviewing.checks import contradictions


def found(review):
    return [(each.check, each.level) for each in review.findings if each.check not in ("skipped", "name")]


@pytest.mark.parametrize(
    ("text", "runs", "expected"),
    [
        ("instance,best\npb1,3091", None, [("bound", "impossible")]),
        ("instance,best\ngk07,19233", None, [("bound", "impossible")]),
        ("instance,best\ngk07,19232", None, [("record", "remark")]),
        ("instance,best,mean\nP1,500,501.5\nP2,600,590.5", None, [("order", "impossible")]),
        ("instance,mean\npb1,3080.25", 30, [("whole-runs", "impossible")]),
        ("instance,mean,runs\npb1,3080.25,20", 30, []),
        ("instance,best,worst,std\npb1,3090,3081,12.5", None, [("deviation", "impossible")]),
        ("instance,SR\npb1,0.25\npb2,0.90", 30, [("whole-runs", "impossible")]),
        ("instance,worst,SR\npb1,3076,1\npb2,3100,0.93", 30, [("success-rate", "remark")]),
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
        ("instance,best,mean,worst,deviation\npb1,3090,3080.5,3001,0.61", 30, [("deviation", "remark")]),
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
        ("instance,pop,stat,A\npb1,10,best,3001\npb1,50,best,3090\npb1,50,mean,3050", 30, []),
        ("instance,best\npb1,3001\npb1,3090", None, [("restated", "remark")]),
        ("instance,seed,profit\npb1,1,3091\npb1,2,3076", None, [("bound", "impossible")]),
        ("instance,Run 1,Run 2,Best\npb1,3090,3076,3076", None, [("restated", "remark")]),
        ("instance,f*,hit\npb1,3099,25/30", None, [("wrong-optimum", "remark")]),
        ("file,index,best\nmknapcb1,0,24381\n,1,24374", None, [("bound", "impossible")]),
        ("m,n,α,Average best\n5,100,0.25,24197.2\n,,0.50,43352.9", None, [("bound", "impossible")]),
        (
            "instance,optimum\nf1_l-d_kp_10_269,431\npb1,2090",
            None,
            [("stale-optimum", "remark"), ("wrong-optimum", "remark")],
        ),
        ("instance,best gap,mean gap\npb1,0.45,0.31", None, [("order", "remark")]),
        ("instance,best gap\npb1,-0.45\npb2,-1.19\nhp1,0", None, []),  # the value minus the optimum
        ("instance,best,gap\npb1,3076,0.45\npb2,3148,1.19\nhp1,3404,0.14", None, [("gap", "remark")]),
        ("instance,best,gap\npb1,3076,2.17\npb2,3148,3.47\nhp1,3404,1.97", None, []),  # to the LP bound
        (
            "Table 5: Gaps in percent\ninstance,best,mean\npb1,-0.45,0.5\npb2,0,1.2",
            None,
            [("bound", "remark")],
        ),
        ("instance,Relaxed,A\npb1,3144,3090\npb2,3261,3186", None, []),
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
        ("instance,best,worst,std\nweish06,5557,5557,2.83", "not computed in single precision"),
        ("instance,best,SR (%)\npb1,3076,40", "reaches the optimum exactly"),
        ("instance,worst,SR\npb1,3076,1.00", "reaches the optimum exactly"),
        ("instance,mean,SR\npb1,3080.037,0.90", "cover all the runs"),  # of the 27 that succeeded
        ("instance,best,mean,worst,SR\npb2,3186,3186.00,3001,0.90", "cover all the runs"),
        ("Table 1. Means of the feasible runs\ninstance,mean\npb1,3080.25", "covers all the runs"),
        ("Table 1. Means of 20 runs\ninstance,mean\npb1,3080.25", "there were 30 runs"),
        ("Table 1. Evaluations\ninstance,min,max\npb1,2000,4000", "are profits"),
        ("instance,mean,worst,deviation\npb1,3080.5,3001,0.31", "not the distance from the optimum"),
        ("instance,A\npb1,3090.00 (9.02)", "in brackets is the standard deviation"),
        ("instance,stat,A\npb1,best,3090\n,worst,3001\n,time,4\n,SD,0.2", "not of the quantity before it"),
        ("instance,best\npb1,3091*", "the mark *"),
        ("instance,best\npb1,(3091)", "the mark ( )"),
        ("instance,seed,best,mean\npb1,1,3090,3080.25", "not of the population"),
        ("instance,best,mean²\npb1,3090,3080.25", "the mark ²"),
        ("instance mean\npb1 3080.531\npb2 3150.50", "gaining or losing a digit"),
        ("instance,A mean,B mean\npb1,3080.53,3080.25", "this algorithm too had 30 runs"),
        ("class,mean,max\nOR5x100-0.25,24197.2,25591", "not the value on one instance"),
        ("instance,best\npb1,30901\npb2,3186", "gaining or losing a digit"),
        ("instance,best,feasible\npb1,3091,no", "meant to be feasible"),
        ("instance,best,mean,worst\npb1,3091,3080\npb2,3186,3100,3000", "lacks are its last ones"),
        ("instance,U2\npb1,3090\npb2,3200", "under U2 are profits"),
        ("instance,best,mean\npb1,3001,3080\npb2,3100,3150", "nearly all of them fail"),
        ("instance,best,mean\npb1,3090,3080\npb2,3186,3150\nScore,3000,3100", "Score is an instance"),
        ("instance,best\nOR5x100-0.25,24381", "averages over cb-5.100-00 to 09"),
        ("Nimi;Paras;Keskus;Huonoin\npb1;3091;3080,5;3001\npb2;3186;3150,5;3100", "mean best, mean and"),
        ("instance,A,B\npb1,3091,3090", "under A are profits"),
    ],
)
def test_a_fault_that_rests_on_a_guess_is_a_remark_that_states_it(reviewed, text, assumption):
    review = reviewed(text, runs=30)
    assert review.impossible == [] and assumption in review.remarks[0].text


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("instance,A,B\npb1,3091,3090", {"A": "profit"}),
        ("instance,best,SR (%)\npb1,3076,40", {"SR (%)": "success rate"}),
        ("instance,best,worst,time,SD\npb1,3090,3001,4,0.2", {5: "std"}),
        ("instance,A\npb1,3090.00 (9.02)", {"A": "A mean (sd)"}),
    ],
)
def test_what_the_user_says_is_no_guess(reviewed, text, columns):
    assert len(reviewed(text, runs=30, columns=columns).impossible) == 1


def test_a_value_above_the_published_one_is_told_from_one_above_ours(reviewed):
    entry = next(each for each in catalogue.matching(["gk"]) if (each.ours or 0) > each.published)
    for value, says in ((entry.ours, "does not exceed"), (entry.ours + 1, "is also above")):
        (remark,) = reviewed(f"instance,best\n{entry.name},{value}").remarks
        assert f"{entry.published}, the best published" in remark.text
        assert f"{says} kplib's own best value, {entry.ours}" in remark.text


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
    review = reviewed("instance,opt,Mine,Theirs\nkp1,40872,40871,21001", evaluations=200)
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


def test_the_value_of_a_feasible_selection_is_never_called_unattained(real_instances):
    rng, rows = np.random.default_rng(0), []
    for name in ("f5", "ks_12a", "petersen2", "weish03", "pb5", "udkp1"):
        instance = kplib.load(name)
        x = np.zeros(instance.n, bool)
        for item in rng.permutation(instance.n):
            x[item] = True
            x[item] = instance.is_feasible(x)
        rows.append((name, f"{instance.value(x):.2f}"))
    review = kplib.review(pd.DataFrame(rows, columns=["instance", "best"]), names={"f5": "f5"})
    assert review.impossible == [] and review.cells()["read"].all()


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
