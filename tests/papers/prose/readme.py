import re

from prose import ROOT, Published


def statements(r):
    gmbo, hlms, dehlo, bms = map(Published, ("gmbo", "hlms", "dehlo", "bms"))

    def row(paper):
        s, claims = paper.score, f"{len(paper.found('holds'))} of {len(paper.summary.claims)}"
        effects = paper.table("effects").query("held_out")
        effects = effects[effects.rival.isin(effects[effects.counted].rival)]
        found = (effects.verdict == "reproduced").sum()
        counts = f"{s.matched} of {s.means} | {s.decoy_matched} | {found} of {len(effects)}"
        return f"{paper.grade} | {counts} | {claims}"

    yield (f"{row(gmbo)}")
    yield (f"{row(hlms)}")
    yield (f"{row(dehlo)}")
    yield (f"{row(bms)}")

    ahead = bms.gaps[[f"ms{k}" for k in range(1, 10)]].lt(bms.gaps.ms, axis=0)
    small = [f"{kind}dkp{k}" for kind in "uws" for k in range(1, 5)]
    yield "beat plain moth search on up to 1,200 items", ahead.loc[small].all(axis=None)
    yield "all lose to it on the two largest uncorrelated", not ahead.loc[["udkp9", "udkp10"]].any(axis=None)

    def ratios(heading):
        section = (ROOT / "docs/performance.md").read_text(encoding="utf-8").split(heading)[1].split("#")[0]
        found = [float(ratio) for ratio in re.findall(r"([\d.]+) \|$", section, re.MULTILINE)]
        return min(found), max(found)

    yield "{:.0f} to {:.0f} times as fast as in plain Numba".format(*ratios("Against plain Numba\n"))
    low, high = (50 * round(ratio / 50) for ratio in ratios("Against other libraries\n"))
    yield f"about {low} to {high} times as fast"
