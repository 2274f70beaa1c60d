import json
import re

import pandas as pd

from kplib.metaheuristics import conventions
from kplib.papers.dehlo.factors import FACTORS
from kplib.problems import catalogue
from prose import ROOT, Cause, Reason


def statements(r):
    for part in finding, exhibits, comparison, confirmation, explanations, errata, discussion, appendices:
        yield from part(r)


def ahead(r, rival, *items):
    """DEHLO2's wins under the closest reading on the instances of these sizes, and how many those are."""
    gaps = r.gaps.loc[[name for name in r.paper.instances if catalogue.entry(name).n in items]]
    return (gaps.dehlo2 < gaps[rival]).sum(), len(gaps)


def is_mostly_ahead(r, rival, *items):
    wins, instances = ahead(r, rival, *items)
    return wins > instances / 2


def readings_ahead_at_500(r, rival):
    """The plausible readings under which DEHLO2 is ahead on most held-out instances of 500 items."""
    counts = r.table("largest").query("Reading != 'as-printed'")[f"Ahead of {rival}"].str.split(" of ")
    return sum(int(wins) > int(instances) / 2 for wins, instances in counts)


def only_the_penalty_differs(r):
    """Between the two readings, for the hybrids and their parents: the inertia is IBPSO's."""
    return set(r.explored[0].options) == {"penalty", "inertia"}


def big_penalty_fails(r):
    worse = r.table("agreement").query("Reading == 'as-printed'")["Ours worse"].iloc[0]
    lost = r.readings(1).verdict["as-printed"] == r.readings(2).verdict["as-printed"] == "fails"
    return only_the_penalty_differs(r) and worse == r.marks("as-printed").means_counted and lost


def small_penalty_matches(r):
    return only_the_penalty_differs(r) and r.marks("closest").levels == "match"


def finding(r):
    yield Cause(
        "with a big penalty for an overfull knapsack, both hybrids fall far short of the "
        "paper's results**, and "
        "DEHLO2 loses to DEHLO1 and SHLO",
        big_penalty_fails(r),
        "agreement",
    )
    yield Cause(
        "With a small penalty of our own, the closest reading, the printed means come out",
        small_penalty_matches(r),
        "agreement",
    )
    yield (
        "DEHLO2 then beats DEHLO1 and SHLO on most instances of 100 and 250 items",
        all(is_mostly_ahead(r, rival, items) for rival in ("dehlo1", "shlo") for items in (100, 250)),
    )
    yield Cause(
        "at 500 items the order depends on the reading",
        all(0 < readings_ahead_at_500(r, rival) < 10 for rival in ("DEHLO1", "SHLO")),
        "largest",
    )
    yield (
        "It is slightly behind MBDE on most instances",
        not is_mostly_ahead(r, "mbde", 100, 250, 500) and (r.gaps.dehlo2 - r.gaps.mbde).max() < 0.11,
    )
    yield ("on eight *calibration* instances", len(conventions("dehlo").calibration_instances) == 8)


def exhibits(r):
    first, parameters = r.gaps.loc[list(r.paper.sets["first set"])], r.table("table-01")
    wins, printed_wins = (r.cells(3, "t_test_n_better", side).loc["all"] for side in ("ours", "printed"))
    yield ("We use the printed values throughout", list(parameters.Printed) == list(parameters.Ours))
    yield (
        "The largest disagreement is in the column of MBDE",
        (wins - printed_wins).abs().idxmax() == "mbde",
    )
    yield (
        f"Our DEHLO2 loses to MBDE on all {r.cells(3, 't_test_n_worse').mbde['all']:.0f} "
        f"instances, where the paper has it winning on {printed_wins.mbde:.0f}"
    )
    yield f"{(first.dehlo2 - first.mbde).mean():.2f} points of gap on average"
    yield (
        f"DEHLO2 wins on {r.cells(6, 't_test_n_better').mbde['all']:.0f} instances and loses on "
        f"{r.cells(6, 't_test_n_worse').mbde['all']:.0f}"
    )


def comparison(r):
    closest, literal, effects = r.marks("closest"), r.marks("as-printed"), r.table("effects").query("counted")
    first = list(r.paper.sets["first set"])
    held_out = set(r.paper.instances) - set(conventions("dehlo").calibration_instances)
    literal_effects = r.table("leads").query("Reading == 'as-printed'").set_index("Rival")["Come out"]
    yield (
        f"the hybrids match {closest.means_matched} of their {closest.means_counted} held-out means, and "
        f"{closest.means_strict} pass the strict rule"
    )
    yield Reason(
        f"SHLO matches {closest.decoy_matched} of the same means, so the levels are not telling",
        closest.decoy == "shlo" and not closest.telling,
    )
    yield ("As printed, every mean of the two hybrids is worse than in the paper", big_penalty_fails(r))
    yield f"{closest.effects_found} of the {closest.effects_counted} effects come out"
    yield (
        "Those against DEHLO1 and SHLO mostly do",
        all(
            (effects[effects.rival == name].verdict == "reproduced").mean() > 0.8
            for name in ("dehlo1", "shlo")
        ),
    )
    yield f"against MBDE, where {r.lead('MBDE').Inverted} effects are inverted"
    yield (
        "Our MBDE is better than the printed one on every instance of the first set",
        (r.gaps.mbde[first] < r.printed_gaps.mbde[first]).all(),
    )
    yield (
        f"As printed, {literal.effects_found} effects come out, and all of them are against MBDE",
        literal_effects["MBDE"].startswith(f"{literal.effects_found} of"),
    )
    yield (
        "Four claims hold under every plausible reading, though all but claim 6 fail as printed",
        r.found("holds") == [1, 2, 4, 6]
        and all(r.claim(k).holds == r.claim(k).readings for k in (1, 2, 4, 6))
        and [r.readings(k).verdict["as-printed"] for k in (1, 2, 4, 6)] == ["fails"] * 3 + ["holds"],
    )
    yield ('The two whose finding is "depends" both involve MBDE', r.found("depends") == [3, 5])
    yield (
        "At half of the budget DEHLO2 is not clearly ahead of SHLO",
        r.claim(7).finding == "inconclusive" and "against SHLO" in r.readings(7).evidence["closest"],
    )
    yield (
        "Every claim that the paper's tables can test holds on those tables",
        {each.own_tables for each in r.summary.conclusions} == {"holds", ""},
    )
    yield (
        f"{sum(catalogue.entry(name).n == 250 for name in held_out)} of the {len(held_out)} held-out "
        "instances have 250 items"
    )
    yield (
        "the order turns round at 500 items. There DEHLO2 is ahead of MBDE on all five instances, and ahead "
        "of DEHLO1 and SHLO on one",
        [ahead(r, rival, 500) for rival in ("mbde", "dehlo1", "shlo")] == [(5, 5), (1, 5), (1, 5)],
    )
    yield (
        f"ahead of SHLO under {readings_ahead_at_500(r, 'SHLO')} of the {r.claim(2).readings} plausible "
        f"readings. It is ahead of DEHLO1 under only {readings_ahead_at_500(r, 'DEHLO1')}"
    )
    yield (
        "DEHLO2 is ahead of both controls on every instance",
        (r.gaps.dehlo2 < r.gaps[["greedy", "random"]].min(axis=1)).all(),
    )
    yield f"Its mean gap is {r.gaps.dehlo2.mean():.2f}%, against {r.gaps.greedy.mean():.2f}% for plain greedy"


def confirmation(r):
    closest, literal = (
        [getattr(each, field) for each in r.summary.conclusions]
        for field in ("confirmation", "confirmation_as_printed")
    )
    first = r.table("confirmation").query("reading == 'closest'").iloc[0]
    won, tied, lost, a12 = re.search(
        r"(\d+) won, (\d+) tied, (\d+) lost; A12 = (\d\.\d+)", first.evidence
    ).groups()
    before = (
        pd.read_csv(ROOT / "data" / "findings" / "first-calibration.csv").query("paper == 'dehlo'").iloc[0]
    )
    is_open = closest[0] == "inconclusive"
    yield ("its lead over DEHLO1 was not confirmed on new ones", is_open)
    yield (f"On {r.claim(1).confirmed_on}, DEHLO2 again beats SHLO", closest[1] == "holds")
    yield (f"**not confirmed**: it wins on {won} instances, ties on {tied} and loses on {lost}", is_open)
    yield f"A12 is still {a12}, and with only {first.runs} runs an instance, ties come more easily"
    yield (
        "DEHLO2's contest with MBDE is inconclusive too, and DEHLO1 again fails to beat both its parents",
        closest[2] == "inconclusive" and closest[4] == "fails",
    )
    yield (
        "As printed, DEHLO2 loses to DEHLO1 and SHLO, and beats MBDE",
        literal[:3] == ["fails", "fails", "holds"],
    )
    yield ('Before that change, "DEHLO2 beats DEHLO1" failed', before.verdict == "fails")
    yield (
        "Our first calibration chose",
        json.loads(before.options) == r.explored[0].options | {"parents": "memory"},
    )
    yield ("and they leave it open", is_open)


def explanations(r):
    def rows(stem):
        table = r.table(stem).replace(r" of \d+", "", regex=True).set_index("Setting").astype(float)
        return (row for _, row in table.iterrows())

    closest, big, repair, flat, bred = rows("conditions")
    _, restarted = rows("exploratory-memories")
    dehlo1, mbde = "Ahead of DEHLO1", "Ahead of MBDE"
    yield Cause(
        f"With the big penalty, DEHLO2's mean gap rises from {closest.DEHLO2:.2f}% to {big.DEHLO2:.2f}%, and "
        "it falls behind DEHLO1 and SHLO on every instance. MBDE suffers even more, and DEHLO2 is then "
        "mostly ahead of it",
        big[dehlo1] == big["Ahead of SHLO"] == 0 and big.MBDE > big.DEHLO2 and big[mbde] > 17,
        "conditions",
    )
    yield Cause(
        "The contest with MBDE depends on such choices. With a repair in place of the small penalty, the "
        f"instances on which DEHLO2 is ahead rise from {closest[mbde]:.0f} to {repair[mbde]:.0f}",
        closest[mbde] < 17 < repair[mbde],
        "conditions",
    )
    yield Cause(
        "With breeding from the memories, under a penalty of one half, they rise from "
        f"{flat[mbde]:.0f} to {bred[mbde]:.0f}",
        flat[mbde] < 17 < bred[mbde],
        "conditions",
    )
    yield Cause(
        f"With that change DEHLO2 is ahead of DEHLO1 on {restarted[dehlo1]:.0f} instances, down from "
        f"{closest[dehlo1]:.0f}. Its lead over DEHLO1 thus rests on a choice that the text leaves open",
        restarted[dehlo1] <= 17 < closest[dehlo1],
        "exploratory-memories",
    )


def errata(r):
    values, fits = r.table("unattained"), r.table("factors").set_index("Algorithm")
    effects = r.table("effects").query("counted")
    cells = set(zip(values.Instance, values["Algorithm, factor"].str[:4].str.lower(), strict=True))
    touched = effects[[pair in cells for pair in zip(effects.instance, effects.rival, strict=True)]]
    rest = effects.drop(touched.index)
    inverted = [len(each.query("rival == 'mbde' and verdict == 'inverted'")) for each in (touched, effects)]

    def fit(algorithm, items):
        hits, of, factor, p = re.fullmatch(
            r"(.) of (.+) at (.+), p = (.+)", fits[f"{items} items"][algorithm]
        ).groups()
        return int(hits), int(of), factor, float(p)

    mbde, shlo = fit("MBDE", 100), fit("SHLO", 100)
    yield (
        "Three printed best values of table 5 are not on that list",
        (values.Attainable == "no").sum() == 3,
    )
    yield Reason(
        "We therefore made the same search for every algorithm and size in table 5, with all "
        "ten factors from "
        f"{min(FACTORS):.3f} to {max(FACTORS)}",
        len(FACTORS) == 10 and fits.shape == (8, 3),
    )
    yield "On the instances of 100 items, {} of MBDE's {} values fit the factor {}".format(*mbde)
    yield ("about twice in a billion tries", mbde[3] == 2e-9)
    yield "For SHLO, {} of the {} fit {}".format(*shlo)
    yield ("about once in ten thousand", shlo[3] == 1e-4)
    yield (f"holds {fits.size} such searches, and both results remain rare", fits.size * shlo[3] < 0.01)
    yield (
        "The two fits of MBDE at 0.995 are no more unusual than two of IAHLO's",
        fit("MBDE", 250)[::2] == (2, "0.995") and fit("MBDE", 250)[3] >= fit("IAHLO", 100)[3],
    )
    yield (
        f"enter {len(touched)} of the {len(effects)} effects, and {inverted[0]} of the "
        f"{inverted[1]} that are "
        "inverted against MBDE"
    )
    yield (
        "Leaving them out would change neither mark",
        0.25 <= (rest.verdict == "reproduced").mean() < 0.75
        and r.marks("closest").effects == "partly reproduced",
    )


def discussion(r):
    effects = r.table("effects").query("counted")
    yield Cause(
        "With a small penalty we get the printed level of both hybrids", small_penalty_matches(r), "agreement"
    )
    yield (
        "DEHLO2 then beats DEHLO1 and SHLO on most instances of up to 250 items",
        all(is_mostly_ahead(r, rival, 100, 250) for rival in ("dehlo1", "shlo")),
    )
    yield ("Both hybrids beat our reconstructions", r.claim(4).finding == r.claim(6).finding == "holds")
    yield Cause(
        "With the big penalty that the paper describes, the levels differ and DEHLO2 loses to "
        "DEHLO1 and SHLO",
        big_penalty_fails(r),
        "agreement",
    )
    yield (
        "neither hybrid beats MBDE overall",
        r.readings(3).verdict["closest"] == r.readings(5).verdict["closest"] == "fails",
    )
    yield ("DEHLO2's lead over DEHLO1 is gone at 500 items", readings_ahead_at_500(r, "DEHLO1") < 5)
    yield Cause(
        "The size of the penalty accounts for the difference between our two readings",
        only_the_penalty_differs(r) and r.shift("penalty = 10000") == r.shift("all of as-printed").iloc[0],
        "sensitivity",
    )
    yield Cause(
        "The typical printed effect is under a tenth of a point, and breeding from the memories moves DEHLO2 "
        "by about as much",
        r.shift("parents = memory") / 2
        < effects.printed.abs().median()
        < min(0.1, 2 * r.shift("parents = memory")),
        "sensitivity",
    )


def appendices(r):
    plausible = [each.options for each in r.explored if each.plausible]
    verdicts = r.readings(3).query("plausible")
    yield ("the closest reading changes nothing but the penalty", only_the_penalty_differs(r))
    yield (
        "A flat penalty of one half fits about as well, and so does a repair in place of any penalty",
        {0.5, "drop-add"} <= {value for each in plausible for value in each.values()},
    )
    yield (
        "No plausible reading has the big penalty",
        all(each.keys() & {"penalty", "constraints"} for each in plausible),
    )
    yield f"beats MBDE under {r.claim(3).holds} plausible readings, and fails to under {r.claim(3).fails}"
    yield Cause(
        "It wins where the hybrids breed from their memories under a flat penalty, and where "
        "a repair replaces "
        "the penalty",
        list(verdicts.verdict == "holds")
        == [("0.5" in each and '"parents"' in each) or "drop-add" in each for each in verdicts.options],
        "conditions",
    )
    yield Cause(
        f"The big one costs DEHLO2 {r.shift('penalty = 10000'):.1f} points of gap, and even a penalty of 1 "
        f"costs it {r.shift('penalty = 1'):.1f}",
        True,
        "sensitivity",
    )
    yield Cause(
        f"without its margin, DEHLO2 loses {r.shift('penalty_margin = 0'):.1f} points", True, "sensitivity"
    )
