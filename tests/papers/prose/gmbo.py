def statements(r):
    names = [f"kp{number}" for number in range(1, 16)]
    large, theirs = r.gaps.loc[names], r.printed_gaps.loc[names, ["abc", "cs", "de", "ga", "mbo", "gmbo"]]
    effects, times, cells = r.table("effects"), r.table("exact-times"), r.table("cells")
    aside = effects[effects.held_out & ~effects.counted & effects.rival.isin(["mbo", "ms"])]
    near = large[theirs.columns].sub(large.greedy, axis=0).loc[["kp4", "kp5", "kp9", "kp10"]] < 0.1
    missed_rates = len(cells.query("statistic == 'sr' and verdict in ['better', 'worse']"))
    starts = r.table("random-starts").query("~Instance.str.contains('no recipe')").iloc[:, 1:]
    starts = starts.map(lambda text: float(text.split()[0])).to_numpy()
    resemblance = abs(starts[:, ::2] - starts[:, 1::2]).max() + 0.05  # rounded up

    yield ("The paper is partly reproduced", r.grade == "partly reproduced")
    yield ("GMBO does beat MBO", r.claim(2).finding == "holds")
    yield (
        "That needs one step that the paper does not list",
        all(each.options.get("global_update") == "if-better" for each in r.explored if each.plausible)
        and r.readings(2).verdict["as-printed"] == "fails",
    )
    yield (
        "Its lead over the classical methods appears under only one of the ways in which we read the paper",
        r.claim(1).holds == 1,
    )
    yield (f"beats our GMBO on {(large.greedy < large.gmbo).sum()} of the {len(large)} large knapsacks")
    yield (f"The closest reading departs from the print in {len(r.explored[0].options)} options")
    yield (
        "The points far below it are our GA and DE",
        all(r.level(f"{name} (reconstruction), held out")["Ours better"] >= 6 for name in ("GA", "DE")),
    )
    yield (f"Only {r.score.means} held-out means can test GMBO, and {r.score.matched} of them match")
    yield (f"Plain greedy matches {r.score.decoy_matched}", r.score.decoy == "greedy")
    yield (f"{r.score.reproduced} of the {r.score.effects} counted effects come out")
    yield (f"only {(aside.verdict == 'reproduced').sum()} of their {len(aside)} effects come out")
    yield (
        "Against our DE and GA every effect is inverted",
        set(effects[effects.rival.isin(["de", "ga"]) & effects.held_out].verdict) == {"inverted"},
    )
    yield ("Two claims hold", r.found("holds") == [2, 7])
    yield ("random search does that too", "random" in r.claim(7).also_earned_by)
    yield (
        "Both claims about stability are inconclusive even on the paper's own tables",
        r.claim(5).own_tables == r.claim(6).own_tables == "inconclusive",
    )
    yield (
        "the repaired selection is also written back into the butterfly",
        '"write_back": true' in r.readings(1).query("verdict == 'holds'").options.item(),
    )
    yield (
        "Whether the ratio $p$ matters most, in the printed direction, holds under "
        f"{r.claim(8).holds} readings and fails under {r.claim(8).fails}"
    )
    yield (f"from {theirs.gmbo['kp1']:.2f}% on kp1 to {theirs.gmbo['kp2']:.2f}% on kp2")
    yield ("Ours grows steadily with the size", large.gmbo[:5].is_monotonic_increasing)
    yield (
        "The GA moves from last place in the print to first place in our runs",
        theirs.mean().idxmax() == large[theirs.columns].mean().idxmin() == "ga",
    )
    yield (
        "Our GMBO wins all its tests against ABC, CS and MBO, and loses all against DE and GA",
        r.cells(11, "rank_sum").mean().to_dict() == {"abc": 1, "cs": 1, "mbo": 1, "de": -1, "ga": -1},
    )
    yield ("It ranks third of six", r.cells(13, "mean_rank").gmbo["all"] == 3)
    yield (
        "On the four instances of the first two classes, only the GA comes within a tenth of a "
        "point of plain greedy",
        list(near.columns[near.any()]) == ["ga"],
    )
    yield (
        "GMBO is well ahead of MBO by half of the budget, and behind the GA",
        "Holds in 3 of 5" in r.readings(4).evidence["closest"]
        and "against GA" in r.readings(4).evidence["closest"],
    )
    yield (
        f"Our GMBO has the best mean on {r.cells(15, 'n_mean').gmbo['all']:.0f} instances, and "
        f"MFO on {r.cells(15, 'n_mean').mfo['all']:.0f}"
    )
    yield (
        "The paper has these two counts the other way round",
        r.cells(15, "n_mean", "printed").gmbo["all"] == r.cells(15, "n_mean").mfo["all"],
    )
    yield (f"The success rates agree on all but {missed_rates} instances")
    yield (
        "The ratio $p$ matters most in our runs too, but in the opposite direction",
        "p leads, in the opposite direction" in r.readings(8).evidence["closest"],
    )
    yield (f"Both means agree within {resemblance:.1f} points on every instance but kp8 and kp10")
    yield (
        "The printed rows of kp8 resemble the first class of instances, not its own",
        abs(theirs.ga["kp8"] - theirs.ga[:5].mean()) < 0.5 < abs(theirs.ga["kp8"] - theirs.ga["kp7"]),
    )
    yield (f"Our DP finds every optimum within {times['Our DP, ms'].max()} milliseconds")
    yield (f"a run of our GMBO takes up to {times['Our GMBO, ms'].max()}")
    yield ("In the paper too, DP needs less time than GMBO is given", times["Printed DP, ms"].max() < 8000)
    yield (
        f"plain greedy leaves a mean gap of {large.greedy.mean():.2f}%, and our GMBO one of "
        f"{large.gmbo.mean():.2f}%"
    )
    yield (f"Greedy also beats {(theirs.gmbo > large.greedy).sum()} of GMBO's {len(large)} printed means")
    yield ("GMBO is ahead of random search on all of them", (large.gmbo < large.random).all())
    yield (f"The kind of random step alone moves the gap by {-r.shift('walk = cauchy'):.2f} points")
