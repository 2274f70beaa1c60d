import json

from kplib.papers.hlms.protocol import RERUN, SET_I
from kplib.problems import catalogue
from prose import Cause, Published, Reason

READINGS = ("closest", "as-printed")


def statements(r):
    for part in exhibits, marks, claims, controls, set_i:
        yield from part(r)


def sizes(instances):
    counts = [catalogue.entry(name).n for name in instances]
    return f"{min(counts)} to {max(counts):,} items"


def exhibits(r):
    rates, printed_rates = (r.cells(2, "msr", side).loc["all"] for side in ("ours", "printed"))
    yield f"Our HLMS reaches the optimum in {rates.hlms:.0%} of its runs, and our MS in {rates.ms:.0%}"
    yield (
        "a wider difference than the paper reports",
        rates.hlms - rates.ms > printed_rates.hlms - printed_rates.ms,
    )
    pdev = r.cells(3, "mean_pdev", "printed").loc["all"]
    yield (
        "As in the paper, HLMS has the smallest mean gap of the seven, and MS the largest",
        all(
            (side.idxmin(), side.idxmax()) == ("hlms", "ms")
            for side in (pdev, r.cells(3, "mean_pdev").loc["all"].combine_first(pdev))
        ),
    )
    ours, theirs = (r.cells(4, "ae_mean", side).hlms["all"] for side in ("ours", "printed"))
    yield f"Our average error of the mean in table 4 is {ours:.2f}%, against a printed {theirs:.2f}%"
    yield (
        "HLMS scatters less than MS on every instance of the set",
        "30 won" in r.table("claims").evidence[10],
    )
    yield (
        "Our HLMS ranks third by its best runs, where the paper has it first",
        [r.cells(6, "rank_ae_best", side).hlms["all"] for side in ("ours", "printed")] == [3, 1],
    )
    short = r.table("cells").query("table == 6 and verdict == 'worse'").groupby("algorithm").instance.agg(set)
    yield "worse on the three largest instances of set IV", short.hlms >= {"gk07", "gk08", "gk09"}
    yield "It falls short on the three largest instances, and our MS on all nine", len(short.ms) == 9

    p_values, rates = r.cells(7, "p_value_mean").loc["all"], r.cells(7, "msr").loc["all"]
    winners = [name for name in p_values.index[p_values < 0.05] if rates[name] > rates["hlms-g"]]
    yield (
        "Three of our four Cauchy versions beat the Gaussian one",
        winners == ["hlms-c1", "hlms-c3", "hlms-c4"],
    )
    yield (
        "In the print, none of the four differs significantly from the Gaussian",
        r.cells(7, "p_value_mean", "printed").min(axis=None) > 0.05,
    )
    rates = r.cells(8, "msr").loc["all"]
    yield "Each step helps", r.claim(2).finding == "holds"
    yield f"It succeeds in {rates['hlms-h']:.0%} of the runs, and both steps together in {rates.hlms:.0%}"
    yield (
        "By the paper's own test their means do not differ significantly, in our runs or in the print",
        min(r.cells(8, "p_value", side)["hlms-h"]["all"] for side in ("ours", "printed")) > 0.05,
    )


def marks(r):
    closest, literal = map(r.summary.marks_of, READINGS)
    levels = r.table("agreement").set_index(["Means of", "Reading"])
    first, third = (levels.loc[f"HLMS, held out, test set {name}"] for name in ("I", "III"))
    matched, _, counted, _ = third.Match["closest"].split()
    yield f"the closest reading matches {matched} of {counted} held-out means"
    yield f"The as-printed reading matches {third.Match['as-printed'].split()[0]}"
    yield "are nearly all those of the paper", int(matched) / int(counted) > 0.9
    yield f"HLMS matches {closest.means_matched} of its {closest.means_counted} held-out means"
    yield f"As written it matches {literal.means_matched}"
    yield (
        f"The best decoy matches only {closest.decoy_matched}, and both marks are telling",
        closest.telling and literal.telling and closest.decoy_matched == literal.decoy_matched,
    )
    yield (
        f"On set I we match only {first.Match['closest'].split(' (')[0]}, and our runs are better on "
        f"{first['Ours better']['closest']}"
    )
    yield "The levels on set I do not come out under either reading", (first["Ours better"] > 5).all()
    yield f"Of the {closest.effects_counted} effects, {closest.effects_found} come out under the closest"
    yield f"As written, {literal.effects_found} do"
    effects = r.table("effects").query("held_out")
    baldwin = effects.query("rival == 'hlms-b'")
    yield "Most of them are differences from plain moth search", (effects.rival == "ms").mean() > 0.7
    yield (
        "Those from HLMS-B mostly have the right sign, but are much smaller in our runs",
        (baldwin.verdict == "reproduced").mean() > 0.5
        and baldwin.ours.median() < baldwin.printed.median() / 3,
    )


def twin(r, claim, option):
    """The claim's row for the reading that lacks only `option` of the one reading under which it holds."""
    rows = r.readings(claim)
    options = rows.options.map(json.loads)
    (winning,) = options[rows.verdict == "holds"]
    del winning[option]
    return rows[rows.options.map(json.loads) == winning].iloc[0]


def claims(r):
    literal = [r.readings(number).verdict["as-printed"] for number in range(1, 12)]
    yield (
        "**HLMS beats moth search**, as written and under every other reading that we judged, on instances "
        f"of {r.claim(1).judged_on.partition(' of ')[2]}",
        set(r.readings(1).verdict) == {"holds"},
    )
    yield (
        "On the small instances of set I we never find that it does",
        "holds" not in set(r.readings(3).verdict),
    )
    yield "Eight of the eleven claims hold", (len(r.found("holds")), len(r.summary.claims)) == (8, 11)
    yield (
        "All eight also hold under the as-printed reading",
        {literal[k - 1] for k in r.found("holds")} == {"holds"},
    )
    yield "also beats the quoted results on set III", "random" in r.claim(9).also_earned_by
    yield (
        "is inconclusive, as it is on the paper's own tables, and fails under the as-printed reading",
        r.claim(3).own_tables == r.claim(3).finding == "inconclusive" and literal[2] == "fails",
    )
    yield "fails on the paper's tables and under that reading", r.claim(4).own_tables == literal[3] == "fails"
    yield f"Both were judged on set I, with {sizes(SET_I)}"
    yield "on the three instances of set I on which that was judged", r.claim(5).judged_on.startswith("3 ")
    yield "nor does first place on set IV", r.readings(10).verdict["closest"] == literal[9] == "fails"
    yield Cause(
        "Another reading differs from it only in drawing one strength for a moth, and there no Cauchy "
        "version wins clearly",
        twin(r, 4, "strength_draws").evidence.startswith("Holds in 0 of 4"),
        "multiverse",
    )
    yield Cause(
        "The same reading with the exact sign fails the claim",
        twin(r, 10, "decoding").verdict == "fails",
        "multiverse",
    )
    yield "Two claims turn on a single option each", r.found("depends") == [4, 10]

    confirmed = r.table("confirmation").set_index(["reading", "claim"])
    new, new_literal = (confirmed.loc[reading].reset_index() for reading in READINGS)
    verdicts = list(zip(new.verdict, new_literal.verdict, strict=True))
    yield (
        f"On twelve new ones of {r.claim(3).confirmed_on.removeprefix('12 instances of ')} it does under the "
        "closest reading, but not as written",
        verdicts[2] == ("holds", "fails"),
    )
    yield (
        "HLMS beats moth search, converges sooner and scatters less under both readings",
        verdicts[0] == verdicts[4] == verdicts[5] == ("holds", "holds"),
    )
    earlier = [tuple(r.readings(number).verdict[list(READINGS)]) for number in range(1, 7)]
    yield "Two verdicts differ from those", sum(a != b for a, b in zip(earlier, verdicts, strict=True)) == 2
    yield "The Cauchy strength wins under neither", verdicts[3] == ("fails", "fails")
    yield (
        "as written harmony learning alone is ahead",
        "HLMS-H: means not ahead, p = 0.0" in new_literal.evidence[2],
    )
    yield (
        "it is inconclusive whether Baldwinian learning alone improves moth search",
        verdicts[1] == ("holds", "inconclusive") and "weakest is HLMS-B" in new_literal.evidence[1],
    )

    departures = r.explored[0].options
    yield Reason(
        "departs from the print in two options. A moth takes a flight only if its new place is better",
        departures == {"acceptance": "better", "flight_scale": "coordinate"},
    )
    yield "Calibration chose the same two", departures.items() <= Published("bms").explored[0].options.items()
    shifts = r.table("sensitivity")["Shift, points"]
    yield Cause(
        f"Writing the repaired selection back into the moth gains {-r.shift('write_back = True'):.2f} points",
        -r.shift("write_back = True") == shifts.abs().max(),
        "sensitivity",
    )


def controls(r):
    is_large = r.gaps.index.str.startswith(("cb", "gk"))
    large, small = r.gaps[is_large], r.gaps[~is_large]
    yield "HLMS is always ahead of random search", (large.hlms < large.random).all()
    yield "On those of sets I and II, plain moth search never is", (small.ms >= small.random - 1e-4).all()
    rebuilt = r.table("reconstructions").iloc[-1].drop(["Instance", "Statistic"]).dropna().astype(float)
    yield (
        f"Over these instances, of {sizes(RERUN.instances)}, three of the ten are ahead of HLMS",
        (rebuilt < rebuilt["HLMS"]).sum() == 3,
    )


def set_i(r):
    start = r.table("first-generation").set_index("Instance")
    ours, theirs = start["Initial moths, mean"], start["Printed HLMS"]
    yield (
        "On three instances the printed mean of HLMS is worse than our runs are at their start",
        list(start.index[theirs > ours]) == ["weing3", "weing4", "weing7"],
    )
    yield f"leave a gap of {ours['weing7']:.2f}%, and the paper prints {theirs['weing7']:.2f}%"
    yield f"Ours gives {r.table('bounds').set_index('Instance').Greedy['weing7']:,.0f}"

    table = r.table("exploratory-repair-order").set_index("Order of the items")
    misses, rising, theirs = table["Mean miss, points"], table.loc["By rising ratio"], table.loc["Printed"]
    yield Cause(
        "No repair comes clearly nearer to the printed means than the paper's own, which misses them by "
        f"{misses.iloc[0]:.2f} points",
        misses.min() > 0.9 * misses.iloc[0],
        "exploratory-repair-order",
    )
    yield "about the printed gap on weing7", abs(rising["weing7, %"] / theirs["weing7, %"] - 1) < 0.25
    yield f"on sento1 it leaves {rising['sento1, %']:.2f}%, where the paper prints {theirs['sento1, %']:.2f}%"
