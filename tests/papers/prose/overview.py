import json

import pandas as pd

from kplib.analysis.significance import signed_rank
from kplib.metaheuristics import conventions
from kplib.replication.judging.multiverse import finding
from prose import ROOT, Published, Reason, headlines
from prose.bms import experiment

READINGS = ("closest", "as-printed")


def statements(r):
    four = list(map(Published, ("gmbo", "hlms", "dehlo", "bms")))
    for part in abstract, papers, confirmation, later_choices, limits:
        yield from part(*four)
    leaders = Published("arena").table("leaders")["Best algorithm"]
    yield (
        "None of the four proposed methods wins on any problem",
        not leaders.str.match("GMBO|HLMS|DEHLO|MS[1-9]").any(),
    )
    yield "The genetic algorithm of Chu and Beasley wins on two", (leaders == "CBGA").sum() == 2


def marks(paper, reading="closest"):
    return paper.summary.marks_of(reading)


def abstract(*four):
    gmbo, hlms, dehlo, bms = four

    def beats_parents(paper, *claims):
        return all(paper.readings(claim).verdict["as-printed"] == "holds" for claim in claims)

    def contradicts(paper):
        rules = conventions(paper.name)
        return any(rules.standing(*departure) == "against the text" for departure in rules.closest.items())

    beating = [
        beats_parents(gmbo, 2),
        beats_parents(hlms, 1),
        beats_parents(dehlo, 2, 3),
        beats_parents(bms, 3),
    ]
    only_hlms = [False, True, False, False]
    yield (
        "only one method, hybrid learning moth search, beats every method that it builds on",
        beating == only_hlms,
    )
    yield "in all four cases that program contradicts the text somewhere", all(map(contradicts, four))
    yield (
        "Each method then beats a method that it builds on",
        all(p.readings(k).verdict["closest"] == "holds" for p, k in zip(four, (2, 1, 2, 3), strict=True)),
    )
    yield (
        "alone has three quarters of its printed differences between algorithms reproduced",
        [marks(each).effects == "reproduced" for each in four] == only_hlms,
    )
    yield (
        "For the other three, a wrong algorithm matches nearly as many printed means as ours does",
        all(marks(each).decoy_matched >= 0.75 * marks(each).means_matched for each in (gmbo, dehlo, bms)),
    )
    claims, holding, retested, again, literally = headlines.claim_counts(four)
    yield f"Of the papers' {claims} claims, {holding} hold across the programs that fit their numbers"
    yield f"We tested {retested} of those again"
    yield f"Under the closest programs {again} of them hold again, and under the literal ones {literally}"
    yield (
        "Only HLMS has telling levels, and only its effects are reproduced. Both are "
        "true under either reading",
        all(
            [marks(p, each).telling for p in four]
            == [marks(p, each).effects == "reproduced" for p in four]
            == only_hlms
            for each in READINGS
        ),
    )
    shares = [marks(each).means_matched / marks(each).means_counted for each in four]
    yield (
        "DEHLO and BMS match the most means under their closest readings, but a decoy matches nearly as many",
        min(shares[2:]) > max(shares[:2])
        and all(marks(each).decoy_matched > 0.9 * marks(each).means_matched for each in (dehlo, bms)),
    )
    yield (
        "As printed, the levels of both differ",
        {marks(p, "as-printed").levels for p in (dehlo, bms)} == {"differ"},
    )


def papers(gmbo, hlms, dehlo, bms):
    yield (
        "GMBO loses to MBO on all 10 held-out large instances that we judge, which have "
        f"{headlines.items(gmbo, 2)}",
        headlines.gmbo_loses_as_printed(gmbo),
    )
    gaps = headlines.mbo_gaps(gmbo)
    yield headlines.gmbo_departures(
        gmbo,
        "it wins on all of them. That reading changes three things, and two of them weaken MBO: its mean gap "
        f"grows from {gaps.iloc[0]:.2f}% to {gaps.iloc[-1]:.2f}%",
    )
    yield (
        f"beats our GMBO on {headlines.greedy_beats_gmbo(gmbo)} of the {len(headlines.LARGE)} large instances"
    )
    ours, theirs = (each.loc[headlines.LARGE, ["ga", "de"]].mean() for each in (gmbo.gaps, gmbo.printed_gaps))
    yield "do far better than the printed ones", (5 * ours < theirs).all()

    yield (
        f"under every reading that we kept, on instances of {headlines.items(hlms, 1)}",
        set(hlms.readings(1).verdict) == {"holds"},
    )
    third = hlms.table("agreement").set_index("Means of").loc["HLMS, held out, test set III"]
    closest, literal = (text.split(" (")[0] for text in third.Match)
    yield f"the closest reading matches {closest} held-out means"
    yield f"The as-printed reading matches {literal.split()[0]} of them"
    yield (
        "no reading shows that its two learning steps together beat each step alone",
        "holds" not in set(hlms.readings(3).verdict),
    )
    yield (
        "On the larger new instances they do under the closest reading, but not as printed",
        (hlms.claim(3).confirmation, hlms.claim(3).confirmation_as_printed) == ("holds", "fails"),
    )

    yield headlines.dehlo_penalty(
        dehlo,
        "With that penalty, both versions are worse than printed on every held-out "
        "instance, and DEHLO2 loses to "
        "DEHLO1 and SHLO. With a small penalty of our own, we match "
        f"{marks(dehlo).means_matched} of {marks(dehlo).means_counted} means",
    )
    yield (
        "beats those two on most instances of 100 and 250 items",
        all(headlines.dehlo2_is_ahead_up_to_250_items(dehlo, rival) for rival in ("DEHLO1", "SHLO")),
    )
    yield "it is behind MBDE on most instances", headlines.dehlo2_is_behind_mbde(dehlo)
    largest = headlines.counts(dehlo.table("largest")["Ahead of DEHLO1"])
    yield "At 500 items, the order differs between", {2 * won > of for won, of in largest} == {True, False}
    yield "Its advantage over DEHLO1 was not confirmed", dehlo.claim(1).confirmation != "holds"

    yield (
        "the nine variants are far from the printed means, and mostly lose to moth search",
        marks(bms, "as-printed").levels == "differ" and headlines.bms_loses_as_printed(bms),
    )
    yield "departs from that in five ways", len(conventions("bms").closest) == 5
    yield (
        "on every instance of up to 1,200 items. All nine have worse means on the two largest instances "
        "whose profits are unrelated to their weights, though on one of them mostly within the noise",
        headlines.bms_wins_on_small_and_loses_on_largest(bms),
    )
    yield f"only {marks(bms).effects_found} of the {marks(bms).effects_counted} printed effects"


def confirmation(*four):
    rows = pd.concat({paper.name: paper.table("findings").rename(lambda k: k + 1) for paper in four})
    rows = rows.dropna(subset="confirmation")
    _, _, retested, again, literally = headlines.claim_counts(four)

    def where(condition):
        return set(rows.query(condition).index)

    yield f"{len(rows)} compare runs of ours"
    yield f"Of the {retested} whose finding is that they hold, {again} hold again"
    yield (
        'The exception is "DEHLO2 beats DEHLO1", which is inconclusive: DEHLO2 wins on 6 of the 12 instances',
        where("finding == 'holds' and confirmation == 'inconclusive'") == {("dehlo", 1)}
        and again == retested - 1
        and "6 won, 3 tied, 3 lost" in four[2].table("confirmation").evidence[0],
    )
    yield (
        f"only {literally} of those {retested} hold. Four fail: that GMBO beats MBO, that "
        "DEHLO2 beats DEHLO1 and "
        "SHLO, and that the variants of BMS beat moth search",
        where("finding == 'holds' and confirmation_as_printed == 'fails'")
        == {("gmbo", 2), ("dehlo", 1), ("dehlo", 2), ("bms", 3)},
    )
    refuted = "finding == 'not reproduced'"
    yield (
        "GMBO's claim 6, fails again",
        where(refuted) == where(f"{refuted} and confirmation == 'fails'") == {("gmbo", 6)},
    )
    unclear = "finding in ('depends', 'inconclusive')"
    yield f"The other {len(where(unclear))} have no clear finding"
    yield (
        "HLMS's claim 3 and BMS's claim 1 hold on the new instances",
        where(f"{unclear} and confirmation == 'holds'") == {("hlms", 3), ("bms", 1)},
    )
    yield (
        "Five fail there: GMBO's claims 1 and 4, HLMS's claim 4, DEHLO's claim 5 and BMS's claim 4",
        where(f"{unclear} and confirmation == 'fails'")
        == {("gmbo", 1), ("gmbo", 4), ("hlms", 4), ("dehlo", 5), ("bms", 4)},
    )
    yield (
        "The confirmation has 8 or 10 runs",
        {runs for p in four for runs in p.table("confirmation").runs} == {8, 10},
    )


def later_choices(*four):
    gmbo, hlms, dehlo, bms = four
    first = pd.read_csv(ROOT / "data" / "findings" / "first-calibration.csv")
    moved, added, changed = {}, [], []
    for paper in four:
        rows = first[first.paper == paper.name].set_index("claim")
        changed.append(json.loads(rows.options.iloc[0]) != conventions(paper.name).closest)
        now = zip(paper.summary.claims, paper.summary.verdicts["closest"], strict=True)
        for number, (claim, verdict) in enumerate(now, start=1):
            if claim not in rows.index:
                added.append(paper.claim(number).finding)
            elif rows.verdict[claim] != verdict:
                moved[paper.name, number] = rows.verdict[claim], verdict
    yield (
        'every paper but BMS, and four verdicts under it. "DEHLO2 beats DEHLO1" went '
        "from failing to holding, and "
        "DEHLO2's faster convergence from failing to inconclusive. Two claims about "
        "parameters, GMBO's claim 8 "
        "and HLMS's claim 4, went from holding to failing",
        changed == [True, True, True, False]
        and moved
        == {("dehlo", 1): ("fails", "holds"), ("dehlo", 7): ("fails", "inconclusive")}
        | dict.fromkeys([("gmbo", 8), ("hlms", 4)], ("holds", "fails")),
    )
    yield "Five claims were added", len(added) == 5
    yield "Three of the five hold", added.count("holds") == 3
    yield (
        "The rule decides that claim under the as-printed reading",
        gmbo.readings(8).evidence["as-printed"].startswith("No factor has any effect"),
    )

    def without_post_hoc(paper, number):
        rows, rules = paper.readings(number).query("plausible"), conventions(paper.name)
        later = [any(rules.is_later(*each) for each in json.loads(text).items()) for text in rows.options]
        return [verdict for verdict, is_later in zip(rows.verdict, later, strict=True) if not is_later]

    values = sum(len(each) for paper in four for each in conventions(paper.name).later.values())
    yield f"{values} values joined the lists"
    yield "Every plausible reading of GMBO has such a value", without_post_hoc(gmbo, 1) == []
    otherwise = {
        (paper.name, number): finding(without_post_hoc(paper, number))
        for paper in four[1:]
        for number, each in enumerate(paper.summary.conclusions, start=1)
        if finding(without_post_hoc(paper, number)) != each.finding
    }
    yield (
        "HLMS's claims 3 and 10 and DEHLO's claim 5 would be not reproduced, and DEHLO's "
        "claim 3 inconclusive",
        otherwise
        == dict.fromkeys([("hlms", 3), ("hlms", 10), ("dehlo", 5)], "not reproduced")
        | {("dehlo", 3): "inconclusive"},
    )

    pairs = [
        (verdict, each.finding)
        for paper in four
        for verdict, each in zip(paper.summary.verdicts["closest"], paper.summary.conclusions, strict=True)
    ]
    milder = sum(verdict == "fails" and found != "not reproduced" for verdict, found in pairs)
    yield f"{milder} claims that fail under the closest reading on all instances have a milder finding"
    yield f"{sum(verdict == 'holds' != found for verdict, found in pairs)} that hold there are not counted"

    repair = min(each.distance for each in dehlo.explored if each.plausible and "constraints" in each.options)
    yield "a repair of overfull knapsacks fits about as well", abs(repair - dehlo.explored[0].distance) < 0.02

    def with_none_aside(paper):
        matched = int(paper.level(f"{paper.name.upper()}, set aside").Match.split()[0])
        m = marks(paper)
        return f"{m.means_matched + matched} of {m.means_counted + m.means_set_aside}"

    yield Reason(f"With none set aside, GMBO would match {with_none_aside(gmbo)} means", True)
    yield f"HLMS would match {with_none_aside(hlms)}"
    random, theirs = gmbo.gaps.random[headlines.LARGE], gmbo.printed_gaps.gmbo[headlines.LARGE]
    like_random = random.index[(random - theirs).abs() <= (theirs / 4).clip(lower=0.1)]
    effects = gmbo.table("effects").query("counted")
    found = effects.verdict[~effects.instance.isin([*like_random, *gmbo.paper.unfit])] == "reproduced"
    yield f"GMBO would have {found.sum()} of {len(found)}, which counts as reproduced", found.mean() >= 0.75


def limits(gmbo, hlms, dehlo, bms):
    sizes = [each.judged_on for each in bms.summary.conclusions]
    yield (
        "Those of BMS stop at 1,200 items, and one of them rests on a single instance",
        max(int(each.split()[-2].replace(",", "")) for each in sizes) == 1200
        and sum(each.startswith("1 instance") for each in sizes) == 1,
    )
    two = experiment(bms, "exploratory-programs")
    yield (
        "In an exploratory run of another, BMS's first variant is ahead of moth search on every instance",
        len(two) == 30 and (two["MS1, best ever"] < two["MS, best ever"]).all(),
    )
    yield f"Only {marks(gmbo).means_counted} of its held-out instances count for levels"

    most = bms.table("confirmation").instances.max()
    yield (
        "corrects for nine rivals, and can reach no verdict on as few instances",
        len(bms.paper.claims[4].rivals) == 9 and 9 * signed_rank(range(1, most + 1), [0] * most).p > 0.05,
    )

    def without_table(paper):
        return [each.number for each in paper.paper.figures if "table" not in each.draw.keywords]

    yield "GMBO's figures 7 to 24", without_table(gmbo) == list(range(7, 25))
    yield "DEHLO's figure 3", without_table(dehlo) == [3]
    yield "figures 5, 6, 8, 9, 12 and 13", without_table(hlms) == [5, 6, 8, 9, 12, 13]
    yield "figures 4, 5 and 10 to 15", without_table(bms) == [4, 5, *range(10, 16)]
