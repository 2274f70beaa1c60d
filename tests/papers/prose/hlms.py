from prose import Published


def statements(r):
    start, pdev = (
        r.table("first-generation").set_index("Instance"),
        r.cells(3, "mean_pdev", "printed").loc["all"],
    )
    short = r.table("cells").query("table == 6 and algorithm == 'hlms' and verdict == 'worse'").instance
    rebuilt = r.table("reconstructions").iloc[-1].drop(["Instance", "Statistic"]).dropna().astype(float)
    is_large = r.gaps.index.str.startswith(("cb", "gk"))
    large, small = r.gaps[is_large], r.gaps[~is_large]

    yield ("The paper is partly reproduced", r.grade == "partly reproduced")
    yield (
        "HLMS beats moth search under every way in which we read the paper",
        set(r.readings(1).verdict) == {"holds"},
    )
    yield (
        "we never find that the two learning steps together beat the better one alone",
        r.claim(3).holds == 0,
    )
    yield (f"The closest reading departs from the print in {len(r.explored[0].options)} options")
    yield (
        "Calibration chose the same two for [the BMS paper](bms.ipynb)",
        r.explored[0].options.items() <= Published("bms").explored[0].options.items(),
    )
    yield (f"HLMS matches {r.score.matched} of its {r.score.means} held-out means")
    yield (f"the best decoy only {r.score.decoy_matched}")
    yield (f"On set III we match {r.level('HLMS, held out, test set III').Match.split(' (')[0]}")
    yield (f"On set I we match only {r.level('HLMS, held out, test set I').Match.split(' (')[0]}")
    yield (f"Of the {r.score.effects} effects, {r.score.reproduced} come out")
    yield (
        "Most of them are leads over plain moth search",
        (r.table("effects").query("counted").rival == "ms").mean() > 0.8,
    )
    yield ("Eight of the eleven claims hold", (len(r.found("holds")), len(r.summary.claims)) == (8, 11))
    yield (
        "random search with the same repair also beats the quoted results on set III",
        "random" in r.claim(9).also_earned_by,
    )
    yield (
        "That both steps beat either alone is inconclusive on the paper's own tables too",
        r.claim(3).own_tables == r.claim(3).finding == "inconclusive",
    )
    yield (
        "That a Cauchy strength beats a Gaussian one fails on those tables",
        r.claim(4).own_tables == "fails",
    )
    yield (
        "Two claims depend on an option, and each holds under a single reading",
        r.found("depends") == [4, 10] and r.claim(4).holds == r.claim(10).holds == 1,
    )
    yield (
        "The Cauchy strength wins only if it is drawn for each coordinate",
        r.claim(4).depends_on == "strength_draws",
    )
    yield (
        "HLMS leads on set IV only if tiny coordinates are rounded in single precision",
        r.claim(10).depends_on == "decoding",
    )
    yield (
        f"Our HLMS reaches the optimum in {r.cells(2, 'msr').hlms['all']:.0%} of its runs, and "
        f"our MS in {r.cells(2, 'msr').ms['all']:.0%}"
    )
    yield (
        "As in the paper, HLMS has the smallest mean gap of the seven, and MS the largest",
        all(
            (side.idxmin(), side.idxmax()) == ("hlms", "ms")
            for side in (pdev, r.cells(3, "mean_pdev").loc["all"].combine_first(pdev))
        ),
    )
    yield (
        f"our average error of the mean is {r.cells(4, 'ae_mean').hlms['all']:.2f}%, against a "
        f"printed {r.cells(4, 'ae_mean', 'printed').hlms['all']:.2f}%"
    )
    yield (
        "HLMS scatters less than MS on every instance of the set",
        "30 won" in r.table("claims").evidence[10],
    )
    yield (
        "Our HLMS ranks third by its best runs, where the paper has it first",
        (r.cells(6, "rank_ae_best").hlms["all"], r.cells(6, "rank_ae_best", "printed").hlms["all"]) == (3, 1),
    )
    yield ("It falls short on the three largest instances", set(short) >= {"gk07", "gk08", "gk09"})
    yield (
        "Three of our four Cauchy versions beat the Gaussian one",
        list(r.cells(7, "p_value_mean").loc["all"].loc[lambda p: p < 0.05].index)
        == ["hlms-c1", "hlms-c3", "hlms-c4"],
    )
    yield (
        "In the print, none of the four differs significantly from the Gaussian",
        r.cells(7, "p_value_mean", "printed").min(axis=None) > 0.05,
    )
    yield (
        f"With it alone {r.cells(8, 'msr')['hlms-h']['all']:.0%} of the runs succeed, and with "
        f"both steps {r.cells(8, 'msr').hlms['all']:.0%}"
    )
    yield (
        "By the paper's own test that difference is not significant, in our runs or in the print",
        min(r.cells(8, "p_value", side)["hlms-h"]["all"] for side in ("ours", "printed")) > 0.05,
    )
    yield ("On equal terms three of the ten are ahead of HLMS", (rebuilt < rebuilt["HLMS"]).sum() == 3)
    yield (
        "On three instances the printed mean of HLMS is worse than its own starting point would be",
        list(start.index[start["Printed HLMS"] > start["Initial moths, mean"]])
        == ["weing3", "weing4", "weing7"],
    )
    yield (
        f"the initial moths leave a gap of {start['Initial moths, mean']['weing7']:.2f}%, and the "
        f"paper prints {start['Printed HLMS']['weing7']:.2f}%"
    )
    yield (
        "On the large instances of sets III and IV, HLMS is always ahead of random search",
        (large.hlms < large.random).all(),
    )
    yield (
        "Plain moth search is never ahead of it on the small ones",
        (small.ms >= small.random - 1e-4).all(),
    )
    yield (
        f"Writing the repaired selection back into the moth gains {-r.shift('write_back = True'):.2f} points"
    )
