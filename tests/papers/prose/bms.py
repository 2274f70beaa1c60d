from kplib.analysis.significance import signed_rank
from kplib.metaheuristics import conventions
from kplib.papers.bms.explanations import SPLIT
from kplib.problems import catalogue
from prose import Cause, Reason, headlines

VARIANTS = [f"ms{number}" for number in range(1, 10)]


def statements(r):
    exploratory = threshold, memory, programs
    for part in (
        finding,
        exhibits,
        comparison,
        confirmation,
        explanations,
        *exploratory,
        discussion,
        appendices,
    ):
        yield from part(r)


def spread(gaps):
    """The most by which two variants differ on an instance, rounded up."""
    return (gaps[VARIANTS].max(axis=1) - gaps[VARIANTS].min(axis=1)).max() + 0.05


def wins(r, reading):
    """The variants' wins over MS and the comparisons made, on the small and then on the large instances."""
    counts = r.table("by-size").query("Results == @reading")["Means ahead of MS"]
    return [tuple(map(int, each.split(" of "))) for each in counts]


def finding(r):
    closest, literal = r.marks("closest"), r.marks("as-printed")
    against = conventions("bms").against_text
    ahead = r.gaps[VARIANTS].lt(r.gaps.ms, axis=0).loc[list(r.paper.instances)]
    small = [name for name in ahead.index if catalogue.entry(name).n <= 1200]
    yield (
        "Under the as-printed reading, the nine variants fall short of the paper's results, and mostly "
        "lose to plain moth search",
        r.table("agreement").query("Reading == 'as-printed'")["Ours worse"].iloc[0]
        > 0.75 * literal.means_counted
        and all(won < made / 2 for won, made in wins(r, "as-printed")),
    )
    yield (
        "departs from it in five ways, one of them against the text",
        sorted(value in against.get(name, ()) for name, value in r.explored[0].options.items())
        == [False] * 4 + [True],
    )
    yield (
        "the nine have better means than plain moth search on every instance of up to 1,200 items",
        ahead.loc[small].all(axis=None) and r.claim(3).finding == "holds",
    )
    yield (
        "On the two largest uncorrelated instances all have worse means, though on one of them mostly within "
        "the noise",
        headlines.bms_wins_on_small_and_loses_on_largest(r),
    )
    yield (
        f"Only {closest.effects_found} of {closest.effects_counted} printed differences between MS1 and the "
        f"others come out, and {literal.effects_found} of {literal.effects_counted} under the as-printed"
    )
    yield ("on six *calibration* instances", len(conventions("bms").calibration_instances) == 6)


def exhibits(r):
    largest, alone = ["udkp10", "wdkp10", "sdkp10"], r.gaps.dropna(subset="ms-ii")
    behind = r.printed_gaps[VARIANTS].min(axis=1) > r.gaps.greedy
    yield (
        "The Lévy flight alone is the worst of the three on all six instances, as in the paper",
        {*r.cells(1, "mean").idxmin(axis=1), *r.cells(1, "mean", "printed").idxmin(axis=1)} == {"ms-i"},
    )
    yield ("The straight flight alone is within about two points", (alone["ms-ii"] - alone.ms).max() < 2.2)
    yield f"Our nine means never lie more than {spread(r.gaps):.1f} points of gap apart on an instance"
    yield f"The printed ones lie up to {spread(r.printed_gaps):.1f} points apart"
    yield (
        "On wdkp3 and sdkp2, every printed variant is worse than plain greedy, which happens on no other "
        "instance and never under the closest reading",
        set(behind[behind].index) == {"wdkp3", "sdkp2"}
        and not (r.gaps[VARIANTS].min(axis=1) > r.gaps.greedy).any(),
    )
    yield (
        f"MS1 has a mean rank of {r.cells(5, 'mean_rank').ms1['all']:.1f} in our runs, against a "
        f"printed {r.cells(5, 'mean_rank', 'printed').ms1['all']:.1f}"
    )
    yield ("Plain moth search comes last", r.cells(5, "mean_rank").loc["all"].idxmax() == "ms")
    yield f"the nine means lie within {spread(r.gaps.loc[largest]):.1f} points of one another"
    yield (
        "they all end within a tenth of a point of plain greedy",
        r.gaps.loc[largest[1:], VARIANTS].rsub(r.gaps.greedy[largest[1:]], axis=0).abs().max(axis=None) < 0.1,
    )


def comparison(r):
    closest, literal = r.marks("closest"), r.marks("as-printed")
    effects = r.table("effects").query("counted")
    among = effects.query("rival != 'ms'").verdict
    strong = r.level("MS1 to MS9, held out, strongly correlated").Match.split()
    udkp = r.gaps[r.gaps.index.str.startswith("udkp")]
    (small, small_made), (large, large_made) = wins(r, "closest")
    yield f"our nine variants match {closest.means_matched} of their {closest.means_counted} held-out means"
    yield Reason(
        f"Plain moth search matches {closest.decoy_matched} of the same means, so the levels are not telling",
        closest.decoy == "ms" and not closest.telling,
    )
    yield f"Only {closest.means_strict} means pass the strict rule"
    yield Reason(
        'On the strongly correlated instances fewer than three quarters match, so the mark is "partly match"',
        int(strong[0]) < 0.75 * int(strong[2]) and closest.levels == "partly match",
    )
    yield (
        f"As printed, the variants match {literal.means_matched} of the means. Plain greedy does better, "
        f"with {literal.decoy_matched}",
        literal.decoy == "greedy",
    )
    yield f"Of the {len(effects)} effects, {(effects.verdict == 'absent').sum()} are absent from our runs"
    yield (
        "Against the other eight variants, about as many are inverted as come out",
        abs((among == "reproduced").sum() - (among == "inverted").sum()) <= 3,
    )
    yield f"{(effects.printed.abs() < 0.05).sum()} are under 0.05 points"
    yield (
        "Every finding rests on held-out instances of at most 1,200 items",
        max(catalogue.entry(name).n for name in r.paper.studies[0].varied) == 1200,
    )
    yield ("Three claims hold there", r.found("holds") == [2, 3, 6])
    yield ("plain greedy earns the last of them too", r.claim(6).also_earned_by == "greedy")
    yield (
        f"is best holds under no reading, and fails under {r.claim(4).fails} of the {r.claim(4).readings}",
        r.claim(4).holds == 0,
    )
    yield (
        "That MS1 ranks first is inconclusive even on the paper's own tables",
        r.claim(5).own_tables == "inconclusive",
    )
    yield (f"ahead in all {small_made} comparisons up to 1,200 items", small == small_made)
    yield f"On larger instances they are ahead in {large} of {large_made}"
    clearly = r.table("by-size").query("Results == 'closest'")[["Clearly ahead", "Clearly behind"]]
    yield "In all but one, the lead is *clear*", clearly.iloc[0, 0] == small_made - 1
    yield "clearly ahead in {:.0f} comparisons, and clearly behind in {:.0f}".format(*clearly.iloc[1])
    yield (
        "All nine are clearly behind on udkp9. All are behind on udkp10 too, but only one of them clearly",
        headlines.clear_losses(r, "closest") == {"udkp9": 9, "udkp10": 1},
    )
    yield (
        "As printed, they are behind in most comparisons at both sizes",
        all(won < made / 2 for won, made in wins(r, "as-printed")),
    )
    yield (
        "The search adds most on the uncorrelated instances",
        (r.gaps.greedy - r.gaps.ms1).groupby(r.gaps.index.str[:4]).mean().idxmax() == "udkp",
    )
    yield f"greedy leaves a mean gap of {udkp.greedy.mean():.0f}%, and MS1 one of {udkp.ms1.mean():.0f}%"


def confirmation(r):
    verdicts = [(each.confirmation, each.confirmation_as_printed) for each in r.summary.conclusions]
    lost = headlines.clear_losses(r, "closest, new instances")
    most = max(int(each.split()[0]) for each in (r.claim(5).judged_on, r.claim(5).confirmed_on))
    yield (
        f"On {r.claim(3).confirmed_on}, the variants again beat plain moth search overall under the closest "
        "reading, and the claim again fails as printed",
        verdicts[2] == ("holds", "fails"),
    )
    yield ("All nine are clearly behind it on the largest uncorrelated instance", lost["new-udkp10"] == 9)
    yield ("Both claims about the two flights hold under both", verdicts[:2] == [("holds", "holds")] * 2)
    evidence = r.table("confirmation").set_index("claim").evidence[r.claim(4).claim]
    yield (
        "is best fails under both, though it is not significantly worse either",
        verdicts[3] == ("fails", "fails")
        and (evidence.str.extract(r"Holm p = ([\d.]+)")[0].astype(float) > 0.05).all(),
    )
    yield (
        "even a loss on every one is not significant after Holm's correction for nine rivals",
        set(verdicts[4]) == {"inconclusive"} and 9 * signed_rank(range(1, most + 1), [0] * most).p > 0.05,
    )
    yield (
        "do not have all nine ahead everywhere either",
        all(won < made for won, made in wins(r, "printed")),
    )


def experiment(r, stem):
    """An experiment's gaps and verdicts, by instance."""
    rows = r.table(stem).set_index("Instance").drop("Matches")
    return rows.astype({name: float for name in rows if not name.endswith("verdict")})


def explanations(r):
    collapse = experiment(r, "collapse").query("~Instance.str.startswith('udkp')")
    greedy = collapse["Plain greedy"]
    near = (collapse["Single precision"] - greedy).abs().max() < 0.1
    above = all((collapse[name] > 1.25 * greedy).sum() == 3 for name in ("Exact sign", "Double precision"))
    yield ("on instances of 600 and 900 items", {catalogue.entry(i).n for i in collapse.index} == {600, 900})
    for phrase in (
        "With single precision, all four correlated instances end within a tenth of a point of plain greedy",
        "With an exact sign or double precision, three of them stay well above it",
        "Rounding can thus bring moth search to the greedy selection",
    ):
        yield Cause(phrase, near and above, "collapse")


def matched(rows, column):
    return set(rows.index[rows[f"{column} verdict"] == "matches"])


def threshold(r):
    stem = "exploratory-threshold"
    rows = experiment(r, stem)
    ms, ms4 = (
        [len(matched(rows, f"{name}, {kind}")) for kind in ("exact", "coarse")] for name in ("MS", "MS4")
    )
    correlated = rows.query("~Instance.str.startswith('udkp')")
    away = correlated[["MS, coarse", "Plain greedy"]].sub(correlated["MS, coarse printed"], axis=0)
    too_good = rows["MS4, coarse printed"] - rows["MS4, coarse"]
    yield (
        "a little better than greedy on the correlated instances",
        (correlated["MS, coarse printed"] < correlated["Plain greedy"]).all(),
    )
    yield "whose coordinate is above -0.1, not above zero"  # test_explanations.py holds this
    yield "slightly negative, such as -0.01"
    yield Cause(
        f"With that one change, plain moth search matches all {ms[1]} of its printed means, up from {ms[0]}",
        ms[1] == len(rows),
        stem,
    )
    yield "typically within {:.2f} points of the print, where plain greedy is {:.2f} away".format(
        *away.abs().median()
    )
    yield (
        f"MS4 goes from {ms4[0]} matches to {ms4[1]}, but is far better than printed on udkp3, "
        "wdkp3 and sdkp2",
        (too_good[["udkp3", "wdkp3", "sdkp2"]] > 2).all(),
    )


def memory(r):
    stem = "exploratory-memory"
    rows = experiment(r, stem)
    little, much = (rows[[f"MS{k}, {share} memory" for k in (4, 3, 9)]] for share in ("little", "much"))
    apart = (much.iloc[:, 2] - much.iloc[:, 0])[["udkp2", "udkp4"]]
    hmcr = par = 0.9  # Conditions 14 and 15 draw again, and overwrite a tenth of what condition 13 leaves.
    yield f"{hmcr * (1 - par) * par:.0%} of the coordinates come from the memory moth"
    yield f"raises that share to {hmcr:.0%}"
    yield Cause(
        "With little memory, the three variants lie within 0.2 points of one another",
        (little.max(axis=1) - little.min(axis=1)).max() < 0.2,
        stem,
    )
    yield Cause(
        "With much memory they part by more than 4 points on the two uncorrelated instances. "
        "But there MS4 is "
        "then far ahead of MS9",
        (apart > 4).all(),
        stem,
    )
    yield (
        "the paper has MS9 ahead of MS4 on nearly every instance",
        (r.printed_gaps.ms9 < r.printed_gaps.ms4).sum() >= 27,
    )


def programs(r):
    stem, three = "exploratory-programs", ["udkp3", "udkp5", "udkp6"]
    rows = experiment(r, stem)
    best, worst = (r.cells(2, name, "printed") for name in ("best", "worst"))
    uncorrelated = {name for name in matched(rows, "MS1, best ever") if name.startswith("udkp")}
    pairs = ("MS1, best ever", "MS4, literal"), ("MS1, better moves", "MS4, all moves")
    apart = (r.printed_gaps.ms1 - r.printed_gaps.ms4).abs()
    yield (
        "On udkp3, udkp5 and udkp6, the printed best run of MS3 is worse than the printed worst run of MS1",
        list(best.index[best.ms3 < worst.ms1]) == three,
    )
    yield (
        "On udkp7 to udkp10 their means hardly differ",
        (r.printed_gaps.ms1 - r.printed_gaps.ms3)[[f"udkp{k}" for k in range(7, 11)]].abs().max() < 0.4,
    )
    yield ("more than half a point apart", set(apart.index[apart > 0.5]) == set(SPLIT))
    yield Cause(
        f"With the best moth of the whole run as its leader, MS1 gains on all {len(rows)} "
        "instances, and matches "
        f"{len(uncorrelated)} of the 10 printed uncorrelated means",
        (rows["MS1, best ever"] < rows["MS1, literal"]).all(),
        stem,
    )
    yield Cause(
        "With the best moth of the whole run as the leader of both, MS1 is ahead of plain moth search on all "
        f"{len(rows)} instances. The paper's main claim can thus come out for MS1 with no step against its "
        "text, though most of the levels then miss",
        (rows["MS1, best ever"] < rows["MS, best ever"]).all()
        and "ever" in conventions("bms").in_text["leader"]
        and len(matched(rows, "MS1, best ever")) < len(rows) / 2,
        stem,
    )
    yield (
        "Both pairs of programs match MS1 and MS4 together on udkp3, udkp5 and udkp6. Neither pair does so "
        "anywhere else",
        all(matched(rows, first) & matched(rows, second) == set(three) for first, second in pairs),
    )
    yield (
        "On most other instances the MS4 of these programs is much worse than printed",
        all((rows[f"{second} verdict"] == "worse").sum() > 20 for _, second in pairs),
    )


def discussion(r):
    yield (
        "On instances of up to 600 items, the straight flight alone beats the Lévy flight alone, under both "
        "the closest and the as-printed reading",
        set(r.readings(2).verdict[["closest", "as-printed"]]) == {"holds"},
    )
    yield (
        "the nine variants beat plain moth search on instances of up to 1,200 items",
        r.readings(3).verdict["closest"] == "holds",
    )
    yield (
        "The order of the nine comes out under neither reading",
        not {*r.readings(4).verdict, *r.readings(5).verdict} & {"holds"},
    )
    yield f"Calibration tried {len(r.explored)} readings"


def appendices(r):
    yield f"The closest reading departs from the print in {len(r.explored[0].options)} options"
    yield (
        "Every plausible reading has that step, and also writes the repaired selection back into the moth",
        all(
            each.options.get("acceptance") == "better" and each.options.get("write_back")
            for each in r.explored
            if each.plausible
        ),
    )
    yield (
        "The strength of claim 4 stays within a few hundredths of one half, which means no difference",
        (r.readings(4).strength - 0.5).abs().max() < 0.05,
    )
    yield (
        "Claim 3 fails under the as-printed reading, and claim 2 under authors-code. Neither of those two "
        "readings is plausible",
        r.readings(3).verdict["as-printed"] == r.readings(2).verdict["authors-code"] == "fails"
        and not r.readings(2).plausible[["as-printed", "authors-code"]].any(),
    )
    moves, order = r.shift("acceptance = always"), r.shift("nesting = first-match")
    yield Cause(f"move to a worse place costs MS1 {moves:.1f} points of gap", True, "sensitivity")
    yield Cause(f"the first of the five conditions that holds costs it {order:.1f}", True, "sensitivity")
    yield ("larger than any difference between our nine variants", min(moves, order) > spread(r.gaps))
