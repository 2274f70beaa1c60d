def statements(r):
    first, effects = r.gaps.loc[list(r.paper.sets["first set"])], r.table("effects").query("counted")
    plausible = [each.options for each in r.explored if each.plausible]
    printed_wins = r.cells(3, "t_test_n_better", "printed").mbde["all"]

    def share(rival):
        return (effects[effects.rival == rival].verdict == "reproduced").mean()

    yield ("The printed numbers come out, but not all of the order", r.grade == "levels only")
    yield ("DEHLO2 does beat DEHLO1 and human learning", r.claim(1).finding == r.claim(2).finding == "holds")
    yield (
        "Whether it beats its other parent depends on details that the text leaves open",
        r.claim(3).finding == "depends",
    )
    yield ("with a big one none of our results for the hybrids comes near the print", r.literal.matched == 0)
    yield (
        "For the paper's own algorithms, the closest reading changes nothing but the penalty",
        set(r.explored[0].options) == {"penalty", "inertia"},
    )
    yield (
        "A flat penalty of one half fits about as well, and so does a repair in place of any penalty",
        {0.5, "drop-add"} <= {value for each in plausible for value in each.values()},
    )
    yield (
        "With the big penalty, on the right, every mean of the two hybrids is worse than printed",
        r.table("agreement").query("Reading == 'as-printed'")["Ours worse"].iloc[0] == r.literal.means,
    )
    yield (f"The hybrids match {r.score.matched} of their {r.score.means} held-out means")
    yield (f"{r.score.strict} pass the strict rule")
    yield (f"their parent SHLO matches {r.score.decoy_matched} of the same means", r.score.decoy == "shlo")
    yield (f"In all, {r.score.reproduced} of the {r.score.effects} effects come out")
    yield (
        "The leads over DEHLO1 and SHLO mostly come out",
        all(share(name) > 0.8 for name in ("dehlo1", "shlo")),
    )
    yield (f"{r.lead('MBDE').Inverted} effects are inverted")
    yield (
        "Four claims hold under every plausible reading",
        r.found("holds") == [1, 2, 4, 6]
        and all(r.claim(k).holds == r.claim(k).readings for k in (1, 2, 4, 6)),
    )
    yield ("The two that depend on the reading both involve MBDE", r.found("depends") == [3, 5])
    yield (
        "Every claim that the paper's tables can test holds on those tables",
        {each.own_tables for each in r.summary.conclusions} == {"holds", ""},
    )
    yield (
        f"DEHLO2 beats MBDE under {r.claim(3).holds} plausible readings, and fails to under "
        f"{r.claim(3).fails}"
    )
    yield (
        "Breeding from memories that restart from random bits sets DEHLO2 back by more than its lead",
        r.shift("parents = memory") > (r.gaps.dehlo1 - r.gaps.dehlo2).mean(),
    )
    yield (
        "calibration found no such reading plausible",
        not any(each.get("parents") and "restart" not in each for each in plausible),
    )
    yield (
        "Under the literal big penalty, claims 1 and 2 fail outright",
        r.readings(1).verdict["as-printed"] == r.readings(2).verdict["as-printed"] == "fails",
    )
    yield (
        f"Our DEHLO2 loses to MBDE on all {r.cells(3, 't_test_n_worse').mbde['all']:.0f} "
        f"instances, where the paper has it winning on {printed_wins:.0f}"
    )
    yield (f"{(first.dehlo2 - first.mbde).mean():.2f} points of gap on average")
    yield (
        f"DEHLO2 wins on {r.cells(6, 't_test_n_better').mbde['all']:.0f} instances and loses on "
        f"{r.cells(6, 't_test_n_worse').mbde['all']:.0f}"
    )
    yield (
        "At half of the budget DEHLO2 is not clearly ahead of SHLO",
        r.table("claims").verdict[12] == "inconclusive" and "against SHLO" in r.table("claims").evidence[12],
    )
    yield (
        "Three printed best values are not on that list",
        (r.table("unattained").Attainable == "no").sum() == 3,
    )
    yield (
        "DEHLO2 is ahead of both controls on every instance",
        (r.gaps.dehlo2 < r.gaps[["greedy", "random"]].min(axis=1)).all(),
    )
    yield (
        f"Its mean gap is {r.gaps.dehlo2.mean():.2f}%, against {r.gaps.greedy.mean():.2f}% for plain greedy"
    )
    yield (f"The big one costs {r.shift('penalty = 10000'):.1f} points of gap")
    yield (f"DEHLO2 leads DEHLO1 by {(r.gaps.dehlo1 - r.gaps.dehlo2).mean():.2f} on average")
