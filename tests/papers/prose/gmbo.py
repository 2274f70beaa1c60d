from kplib.metaheuristics import conventions
from kplib.papers.gmbo.departures import JUDGED
from kplib.problems import catalogue
from kplib.replication.protocol import candidates
from prose import Cause, Reason

LARGE = [f"kp{number}" for number in range(1, 16)]
SIX = ["abc", "cs", "de", "ga", "mbo", "gmbo"]
READINGS = ("closest", "as-printed")


def statements(r):
    for part in departures, exhibits, marks, claims, controls, exploratory:
        yield from part(r)


def against_mbo(r, stem):
    """A table's rows without the printed one, and the printed one."""
    table = r.table(stem)
    table.columns = [*table.columns[:-4], "gmbo", "mbo", "ahead", "behind"]
    return table[:-1], table.iloc[-1]


def departures(r):
    rows, theirs = against_mbo(r, "departures")
    # K: the update is kept if better. M: Mantegna's step. A: the best is copied above p.
    rows.index = [
        "".join(key for key, taken in zip("KMA", row[:3], strict=True) if taken == "yes")
        for row in rows.to_numpy()
    ]
    gmbo, mbo, winners = rows.gmbo, rows.mbo, set(rows.index[rows.ahead == len(JUDGED)])
    sizes = [catalogue.entry(name).n for name in JUDGED]
    assert list(r.explored[0].options) == ["global_update", "walk", "best_copied"]

    def cause(phrase, is_true=True):
        return Cause(phrase, is_true, "departures")

    yield (
        "**As written, GMBO loses to MBO** on all ten large held-out instances that we judge, which have "
        f"{min(sizes)} to {max(sizes):,} items",
        rows.behind[""] == len(JUDGED) == 10,
    )
    yield "Under the closest reading it wins on all ten", "KMA" in winners
    yield cause(
        f"two of them weaken MBO, whose mean gap grows from {mbo['']:.2f}% to {mbo['KMA']:.2f}%",
        mbo["KMA"] == mbo["MA"] > mbo["M"] > mbo[""],
    )
    yield Reason("The global update is kept only if it is better", True)
    yield cause(
        f"Keeping the update only if it is better cuts GMBO's gap from {gmbo['']:.2f}% to {gmbo['K']:.2f}%"
    )
    yield cause(
        f"That alone puts it ahead of MBO on no instance, and leaves it behind on {rows.behind['K']:.0f}",
        rows.ahead["K"] == 0,
    )
    yield cause(f"Mantegna's step raises its gap from {mbo['']:.2f}% to {mbo['M']:.2f}%")
    yield cause(
        "changes little by itself, but together with that step it doubles the gap again",
        abs(mbo["A"] - mbo[""]) < 0.03 and 1.8 < mbo["MA"] / mbo["M"] < 2.2,
    )
    yield cause(
        "GMBO wins on all ten instances only with Mantegna's step and at least one of the other two choices",
        winners == {"KM", "MA", "KMA"},
    )
    yield "In no row is its mean gap as small as that of MBO as written", gmbo.min() > mbo[""]
    yield "is about as weak as our weakened one", abs(theirs.mbo - mbo["KMA"]) < theirs.mbo / 4
    yield cause(
        "GMBO's win on all ten instances needs a much weaker MBO than the as-printed one",
        min(mbo[each] for each in winners) > 5 * mbo[""],
    )
    yield "Taken literally, the paper describes a GMBO that is worse than MBO", gmbo[""] > mbo[""]

    winning = r.readings(2).query("plausible and verdict == 'holds'").options
    yield (
        "Some plausible readings have GMBO ahead with the Cauchy walk",
        (~winning.str.contains("mantegna")).sum() > 1,
    )

    budgets, _ = against_mbo(r, "budgets")
    yield Cause(
        f"With {budgets.iloc[-1, 0]}% of our budget, MBO as written also has about the printed gap",
        abs(budgets.mbo.iloc[-1] - theirs.mbo) < 0.1,
        "budgets",
    )
    yield "ahead of it on no instance, at any of the four budgets", list(budgets.ahead) == [0] * 4


def exhibits(r):
    large, theirs, cells = r.gaps.loc[LARGE], r.printed_gaps.loc[LARGE, SIX], r.table("cells")
    levels = {side: r.cells(2, "mean", side).iloc[0] for side in ("ours", "printed")}
    by_p = {
        side: [means[[f"gmbo-r{k + row}" for row in range(4)]].mean() for k in (1, 5, 9, 13)]
        for side, means in levels.items()
    }
    yield (
        f"On kp2, with {catalogue.entry('kp2').n:,} items, the ratio *p* matters most in our runs too, "
        "but in the opposite direction",
        "p leads, in the opposite direction" in r.readings(8).evidence["closest"],
    )
    yield (
        "The level that is worst in the paper is our best",
        by_p["printed"].index(min(by_p["printed"])) == by_p["ours"].index(max(by_p["ours"])),
    )
    yield "all sixteen settings give the same runs", "the same runs" in r.readings(8).evidence["as-printed"]

    facts = [r.table(stem) for stem in ("table-04", "table-06")]
    differing = {text for table in facts for text in table.filter(like="printed").stack().dropna()}
    yield "every legible printed selection is one that our runs found", differing == {"illegible"}
    missed = len(cells.query("statistic == 'sr' and verdict in ['better', 'worse']"))
    yield f"The success rates agree on all but {missed} instances"
    yield (
        "random search with the same repair also reaches every optimum",
        "random" in r.claim(7).also_earned_by,
    )

    yield (
        f"from {theirs.gmbo['kp1']:.2f}% on kp1 to {theirs.gmbo['kp2']:.2f}% on kp2 and back down on kp3",
        theirs.gmbo["kp3"] < theirs.gmbo["kp2"] / 2,
    )
    yield "Ours grows steadily with the size", large.gmbo[:5].is_monotonic_increasing
    yield (
        "Our GMBO wins all its tests against ABC, CS and MBO, and loses all against DE and GA",
        r.cells(11, "rank_sum").mean().to_dict() == {"abc": 1, "cs": 1, "mbo": 1, "de": -1, "ga": -1},
    )
    yield "It ranks third of six", r.cells(13, "mean_rank").gmbo["all"] == 3
    yield (
        "The GA moves from last place in the print to first place in our runs",
        theirs.mean().idxmax() == large[SIX].mean().idxmin() == "ga",
    )
    near = large[SIX].sub(large.greedy, axis=0).loc[["kp4", "kp5", "kp9", "kp10"]] < 0.1
    yield (
        "only the GA comes within a tenth of a point of plain greedy",
        list(near.columns[near.any()]) == ["ga"],
    )
    wins, printed_wins = (r.cells(15, "n_mean", side).loc["all"] for side in ("ours", "printed"))
    yield f"Our GMBO has the best mean on {wins.gmbo:.0f} instances, and MFO on {wins.mfo:.0f}"
    yield (
        "The paper has these two counts the other way round",
        (printed_wins.gmbo, printed_wins.mfo) == (wins.mfo, wins.gmbo),
    )


def marks(r):
    closest, literal = map(r.summary.marks_of, READINGS)
    effects = r.table("effects").query("held_out")
    levels = r.table("agreement").set_index(["Means of", "Reading"])
    matches, better = levels.Match, levels["Ours better"]

    def matched(name):
        counts = [matches[f"{name}, held out", reading].split() for reading in READINGS]
        return [int(words[0]) / int(words[2]) for words in counts]

    yield f"Only {closest.means_counted} held-out means can test GMBO"
    yield f"matches {closest.means_matched} of them, and the as-printed reading {literal.means_matched}"
    yield (
        f"Plain greedy matches {closest.decoy_matched}, and neither mark is telling",
        closest.decoy == "greedy" and not (closest.telling or literal.telling),
    )
    yield (
        "The points far below the band are our GA and DE, and in the right panel also MBO",
        better["MBO, held out", "as-printed"] > 3 > better["MBO, held out", "closest"]
        and all(r.level(f"{name} (reconstruction), held out")["Ours better"] >= 6 for name in ("GA", "DE")),
    )
    yield f"{closest.effects_found} of the {closest.effects_counted} effects come out under the closest"
    yield f"As written, {literal.effects_found} do"
    yield (
        "Against our DE and GA every effect is inverted",
        set(effects[effects.rival.isin(["de", "ga"])].verdict) == {"inverted"},
    )
    yield (
        "the levels of MS come out under both readings, and those of MBO mostly under the closest",
        matched("MS") == [1, 1] and matched("MBO")[0] >= 0.75 > matched("MBO")[1],
    )
    yield "Neither reading gives GMBO's own levels on more than half", max(matched("GMBO")) <= 0.5
    yield (
        "Neither puts it ahead of our DE and GA",
        all(r.readings(1).evidence[reading].startswith("Holds in 2 of 4") for reading in READINGS)
        and (r.table("leads").query("Rival.str.match('DE|GA')")["Our effect"] < 0).all(),
    )


def claims(r):
    plausible = [each for each in candidates.kept(r.paper) if each.plausible]
    rules = conventions("gmbo")

    def takes(reading, values):
        return any(value in values.get(option, ()) for option, value in reading.options.items())

    yield "Two claims hold", r.found("holds") == [2, 7]
    yield f"GMBO beats MBO, on {r.claim(2).judged_on.partition(' ')[2]}"
    yield (
        "It fails under the as-printed reading, which is not among the plausible ones",
        r.readings(2).verdict["as-printed"] == "fails" and not r.readings(2).plausible["as-printed"],
    )
    yield (
        "Every plausible reading goes against the text somewhere, and takes a value that we added after",
        all(takes(each, rules.against_text) and takes(each, rules.later) for each in plausible),
    )
    yield "GMBO beats all four classical methods under only one plausible reading", r.claim(1).holds == 1
    yield (
        "Both claims about stability are inconclusive even on the paper's own tables",
        r.claim(5).own_tables == r.claim(6).own_tables == "inconclusive",
    )

    confirmed = r.table("confirmation").set_index(["reading", "claim"])
    new, literal = (confirmed.loc[reading].reset_index() for reading in READINGS)
    yield (
        f"On these {r.claim(2).confirmed_on.replace(' of ', ', of ')}, GMBO beats MBO on every one under the "
        "closest reading",
        ", 0 tied, 0 lost" in new.evidence[1],
    )
    yield f"As written it loses on {literal.evidence[1].partition(' lost')[0].split()[-1]}"
    yield "No other claim holds under the closest reading", list(new.index[new.verdict == "holds"]) == [1]
    yield "As written, GMBO is more stable than MFO and MS", literal.verdict[4] == "holds"


def controls(r):
    large, theirs, times = r.gaps.loc[LARGE], r.printed_gaps.loc[LARGE], r.table("exact-times")
    yield f"beats even that GMBO on {(large.greedy < large.gmbo).sum()} of the {len(large)} large instances"
    yield (
        f"plain greedy leaves a mean gap of {large.greedy.mean():.2f}%, and our GMBO one of "
        f"{large.gmbo.mean():.2f}%"
    )
    yield f"Greedy also beats {(theirs.gmbo > large.greedy).sum()} of GMBO's {len(large)} printed means"
    yield "Our GMBO is ahead of random search on all of them", (large.gmbo < large.random).all()
    yield "Our DP finds every optimum within a fifth of a second", times["Our DP, ms"].max() <= 200
    yield "In the paper, DP always takes less time than one run of GMBO", times["Printed DP, ms"].max() < 8000
    sizes = [catalogue.entry(name).n for name in r.table("exact-times").Instance]
    is_faster = (times["Our DP, ms"] < times["Our GMBO, ms"]).groupby(sizes)
    yield (
        "Ours does so on the instances of up to 1,000 items, and not on those of 2,000",
        is_faster.all().loc[:1000].all() and not is_faster.any()[2000],
    )

    starts = r.table("random-starts").query("~Instance.str.contains('no recipe')").iloc[:, 1:]
    means, spreads = (starts.map(lambda text, k=k: float(text.split()[k])).to_numpy() for k in (0, 2))
    ratios = spreads[:, ::2] / spreads[:, 1::2]
    yield "the mean and the spread of one random selection", ((ratios >= 0.5) & (ratios <= 1.5)).all()
    distance = abs(means[:, ::2] - means[:, 1::2]).max() + 0.05  # rounded up
    yield f"Both means agree within {distance:.1f} points on every instance but kp8 and kp10"
    gain, gap = -r.shift("walk = cauchy"), r.table("sensitivity")["Mean gap, %"][0]
    yield Cause(
        f"lowers GMBO's gap by {gain:.2f} points, which is most of the gap", gain > gap / 2, "sensitivity"
    )


def exploratory(r):
    yield Reason("which comes near to keeping the update only if it is better", True)
    rows, _ = against_mbo(r, "exploratory-keep-best")
    yield Cause(
        f"lowers GMBO's gap from {rows.gmbo[0]:.2f}% to {rows.gmbo.min():.2f}% at best",
        rows.gmbo.idxmax() == 0,
        "exploratory-keep-best",
    )
    yield "Under none of the five meanings is GMBO ahead of MBO on any instance", list(rows.ahead) == [0] * 5

    table = r.table("exploratory-late-start")
    late, theirs = table[:-2], table.iloc[-2]
    yield (
        f"On kp4 and kp9, which have {catalogue.entry('kp4').n:,} items, every version ends far from",
        all((late[name] > 2 * theirs[name]).all() for name in ("kp4", "kp9")),
    )
    yield f"The smallest gap on kp4 is {late.kp4.min():.2f}%, against a printed {theirs.kp4:.2f}%"
    always = late[late.Update.str.contains("always")]
    yield Cause(
        "the update as written matches whenever it starts",
        {*always["kp2 verdict"], *always["kp5 verdict"]} == {"matches"},
        "exploratory-late-start",
    )
