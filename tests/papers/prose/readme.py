import re

from prose import ROOT, Published, Reason, headlines
from prose.arena import open_counts


def statements(r):
    four = gmbo, hlms, dehlo, bms = list(map(Published, ("gmbo", "hlms", "dehlo", "bms")))

    def row(paper, reading):
        m = paper.summary.marks_of(reading)
        levels = m.levels + (", telling" if m.telling else ", not telling") * (m.levels != "differ")
        means = f"{m.means_matched} of {m.means_counted} | {m.decoy_matched}"
        return f"{levels} | {means} | {m.effects} | {m.effects_found} of {m.effects_counted} |"

    for paper in four:
        literal, closest = row(paper, "as-printed"), row(paper, "closest")
        yield f"{paper.name}.ipynb) | as printed | {literal}\n| | closest | {closest}"
    aside = [paper.summary.marks_of("closest").means_set_aside for paper in four]
    yield f"{aside[0]} of GMBO and {aside[1]} of HLMS", aside[2:] == [0, 0]

    yield Reason("Levels are *telling* only if we match significantly more means", True)
    yield (
        f"as printed, loses to the method that it builds on, on instances of {headlines.items(gmbo, 2)}",
        headlines.gmbo_loses_as_printed(gmbo),
    )
    yield headlines.gmbo_departures(
        gmbo,
        "Under the closest reading it wins, but that reading changes three things, and two of them weaken",
    )
    yield "Greedy packing usually beats it", headlines.greedy_beats_gmbo(gmbo) > 15 / 2
    yield (
        "beats plain moth search under every reading that we kept, on instances of "
        f"{headlines.items(hlms, 1)}",
        set(hlms.readings(1).verdict) == {"holds"},
    )
    yield headlines.dehlo_penalty(
        dehlo,
        "with the big penalty that it describes, is worse than printed "
        "wherever we judge it. With a small one",
    )
    yield (
        "ahead of its first on most instances of 100 and 250 items",
        headlines.dehlo2_is_ahead_up_to_250_items(dehlo, "DEHLO1"),
    )
    yield "It is behind one of the two methods", headlines.dehlo2_is_behind_mbde(dehlo)
    yield "as-printed reading, mostly lose to plain moth search", headlines.bms_loses_as_printed(bms)
    yield (
        "they beat it on up to 1,200 items. On the two largest uncorrelated instances all have worse means, "
        "though on one of them mostly within the noise",
        headlines.bms_wins_on_small_and_loses_on_largest(bms),
    )
    between = bms.table("effects").query("counted and rival != 'ms'")
    yield (
        "Most printed differences between them do not come out",
        (between.verdict == "reproduced").mean() < 0.5,
    )
    claims, holding, retested, again, literally = headlines.claim_counts(four)
    yield (
        f"Of the papers' {claims} claims, {holding} hold across the readings that fit. We "
        f"tested {retested} of"
    )
    yield (
        f'Under the closest readings {again} hold again, while "{dehlo.claim(1).claim}" is inconclusive',
        again == retested - 1
        and (dehlo.claim(1).finding, dehlo.claim(1).confirmation) == ("holds", "inconclusive"),
    )
    yield f"As printed, {literally} hold"
    yield f"On {open_counts()[0]} of the {sum(open_counts())} [hardest"

    def ratios(heading):
        section = (ROOT / "docs/performance.md").read_text(encoding="utf-8").split(heading)[1].split("#")[0]
        found = [float(ratio) for ratio in re.findall(r"([\d.]+) \|$", section, re.MULTILINE)]
        return min(found), max(found)

    yield "{:.0f} to {:.0f} times as fast as in plain Numba".format(*ratios("Against plain Numba\n"))
    low, high = (50 * round(ratio / 50) for ratio in ratios("Against other libraries\n"))
    yield f"about {low} to {high} times as fast"

    first_run = (ROOT / "docs/performance.md").read_text(encoding="utf-8").split("Seconds on two cores")[1]
    yield "three to four minutes on two cores", 180 <= int(re.search(r"\d+", first_run)[0]) <= 240
