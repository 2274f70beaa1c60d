from prose import Published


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
