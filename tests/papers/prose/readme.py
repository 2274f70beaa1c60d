import re

from prose import ROOT, Published


def statements(r):
    gmbo, hlms, dehlo, bms = map(Published, ("gmbo", "hlms", "dehlo", "bms"))

    def row(paper):
        s, claims = paper.score, f"{len(paper.found('holds'))} of {len(paper.summary.claims)}"
        counts = f"{s.matched} of {s.means} | {s.decoy_matched} | {s.reproduced} of {s.effects}"
        return f"{paper.grade} | {counts} | {claims}"

    yield (f"{row(gmbo)}")
    yield (f"{row(hlms)}")
    yield (f"{row(dehlo)}")
    yield (f"{row(bms)}")

    def ratios(heading):
        section = (ROOT / "docs/performance.md").read_text(encoding="utf-8").split(heading)[1].split("#")[0]
        found = [float(ratio) for ratio in re.findall(r"([\d.]+) \|$", section, re.MULTILINE)]
        return min(found), max(found)

    yield "{:.0f} to {:.0f} times as fast as in plain Numba".format(*ratios("Against plain Numba\n"))
    low, high = (50 * round(ratio / 50) for ratio in ratios("Against other libraries\n"))
    yield f"about {low} to {high} times as fast"
