"""What the README and the overview both say of a paper. Each function takes its `Published` tables."""

import re

from kplib.metaheuristics import conventions
from prose import Cause

LARGE = [f"kp{number}" for number in range(1, 16)]


def items(paper, claim):
    """The sizes on which a claim was judged, such as "800 to 2,000 items"."""
    return paper.claim(claim).judged_on.split(" of ")[1]


def counts(column):
    """Cells such as "3 of 5", as pairs."""
    return [tuple(map(int, text.split(" of "))) for text in column]


def claim_counts(papers):
    """All claims, those that hold, those of them tested again, and how many hold then under each reading."""
    claims = [each for paper in papers for each in paper.summary.conclusions]
    holding = [each for each in claims if each.finding == "holds"]
    retested = [(each.confirmation, each.confirmation_as_printed) for each in holding if each.confirmation]
    return (
        len(claims),
        len(holding),
        len(retested),
        *(each.count("holds") for each in zip(*retested, strict=True)),
    )


def gmbo_loses_as_printed(gmbo):
    return "0 won, 0 tied, 10 lost" in gmbo.readings(2).evidence["as-printed"]


def mbo_gaps(gmbo):
    """MBO's mean gap, by which of the three departures are taken."""
    table = gmbo.table("departures").iloc[:8]
    return table.set_index(list(table.columns[:3]))["Gap of MBO, %"].sort_index()


def gmbo_departures(gmbo, phrase):
    """The first departure is GMBO's own. Each of the others weakens MBO, whatever else is taken."""
    gaps = mbo_gaps(gmbo)
    weakens = [(gaps.xs("yes", level=k) > gaps.xs("no", level=k)).all() for k in range(3)]
    wins = "10 won, 0 tied, 0 lost" in gmbo.readings(2).evidence["closest"]
    is_true = wins and len(conventions("gmbo").closest) == 3 and weakens == [False, True, True]
    return Cause(phrase, is_true, "gmbo/departures")


def greedy_beats_gmbo(gmbo):
    large = gmbo.gaps.loc[LARGE]
    return (large.greedy < large.gmbo).sum()


def dehlo_penalty(dehlo, phrase):
    """The penalty alone, changed from the closest reading, worsens both hybrids and reverses the order."""
    rows = dehlo.table("conditions").set_index("Setting")
    small, big = rows.iloc[0], rows.loc["The same, with the big penalty"]
    ahead = [counts(row[["Ahead of DEHLO1", "Ahead of SHLO"]]) for row in (small, big)]
    turns = all(2 * won > of for won, of in ahead[0]) and all(2 * won < of for won, of in ahead[1])
    literal = dehlo.table("agreement").query("Reading == 'as-printed'").iloc[0]
    worse = literal["Ours worse"] == dehlo.summary.marks_of("as-printed").means_counted
    worsens = big.DEHLO1 > 3 * small.DEHLO1 and big.DEHLO2 > 3 * small.DEHLO2
    return Cause(phrase, turns and worse and worsens, "dehlo/conditions")


def dehlo2_is_ahead_up_to_250_items(dehlo, rival):
    *smaller, _ = counts(dehlo.table("by-size").query("Results == 'closest'")[f"Ahead of {rival}"])
    return len(smaller) == 2 and all(2 * won > of for won, of in smaller)


def dehlo2_is_behind_mbde(dehlo):
    return (dehlo.gaps.dehlo2 > dehlo.gaps.mbde).mean() > 0.5


def bms_loses_as_printed(bms):
    ahead = counts(bms.table("by-size").query("Results == 'as-printed'")["Means ahead of MS"])
    return len(ahead) == 2 and all(2 * won < of for won, of in ahead)


def clear_losses(bms, results):
    """The large instances on which all nine variants are behind moth search, and how many are clearly so."""
    text = bms.table("by-size").query("Results == @results")["All nine behind MS on"].iloc[1]
    return {name: int(count) for name, count in re.findall(r"(\S+) \((\d) clearly\)", text)}


def bms_wins_on_small_and_loses_on_largest(bms):
    ahead = bms.gaps[[f"ms{k}" for k in range(1, 10)]].lt(bms.gaps.ms, axis=0)
    small = [f"{kind}dkp{k}" for kind in "uws" for k in range(1, 5)]
    lost = clear_losses(bms, "closest")
    return (
        ahead.loc[small].all(axis=None)
        and not ahead.loc[["udkp9", "udkp10"]].any(axis=None)
        and lost["udkp10"] < 9 / 2 < lost["udkp9"]
    )
