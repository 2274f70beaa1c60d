from kplib.metaheuristics import conventions
from prose import Published


def statements(r):
    four = gmbo, hlms, dehlo, bms = list(map(Published, ("gmbo", "hlms", "dehlo", "bms")))
    large = gmbo.gaps.loc[[f"kp{number}" for number in range(1, 16)]]

    def count(finding):
        return sum(len(each.found(finding)) for each in four)

    def departs(paper):
        rules = conventions(paper.name)
        return any(rules.standing(*departure) == "against the text" for departure in rules.closest.items())

    yield ("None is fully reproduced", all(each.grade != "reproduced" for each in four))
    yield (
        "each paper's method does beat a method that it builds on",
        {gmbo.claim(2).finding, hlms.claim(1).finding, dehlo.claim(2).finding, bms.claim(3).finding}
        == {"holds"},
    )
    yield (f"Of {sum(len(each.summary.claims) for each in four)} claims, {count('holds')} hold")
    yield (f"Another {count('depends')} depend on how the text is read")
    yield (
        "For every paper, the best fit needs at least one departure from what the text says",
        all(map(departs, four)),
    )
    yield (
        "DEHLO and BMS match the most means, but a decoy matches nearly as many",
        all(
            each.score.decoy_matched > 0.9 * each.score.matched > 0.7 * each.score.means
            for each in (dehlo, bms)
        ),
    )
    yield (
        "GMBO and HLMS match fewer, but nine in ten of their effects come out",
        all(
            each.score.reproduced > 0.9 * each.score.effects and each.score.matched < 0.7 * each.score.means
            for each in (gmbo, hlms)
        ),
    )
    yield (f"beats our GMBO on {(large.greedy < large.gmbo).sum()} of the {len(large)} large instances")
    yield (f"{len(hlms.found('holds'))} of its {len(hlms.summary.claims)} claims hold")
    yield ("with one we match none of the held-out means of its two hybrids", dehlo.literal.matched == 0)
    yield (f"we match {dehlo.score.matched} of {dehlo.score.means}")
    yield (f"only {bms.score.reproduced} of the {bms.score.effects} printed effects come out")
    yield (
        "None of the four proposed methods wins on any problem",
        not Published("arena").table("leaders")["Best algorithm"].str.match("GMBO|HLMS|DEHLO|MS[1-9]").any(),
    )
