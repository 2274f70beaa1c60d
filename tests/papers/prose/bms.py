def statements(r):
    variants, largest = [f"ms{number}" for number in range(1, 10)], ["udkp10", "wdkp10", "sdkp10"]
    among = r.table("effects").query("counted and rival != 'ms'")
    collapse = r.table("collapse").query("~Instance.str.startswith('udkp')")
    udkp = r.gaps[r.gaps.index.str.startswith("udkp")]

    def spread(gaps):
        """Rounded up."""
        return (gaps[variants].max(axis=1) - gaps[variants].min(axis=1)).max() + 0.05

    yield ("The paper is partly reproduced", r.grade == "partly reproduced")
    yield (
        "plain moth search matches the same printed numbers about as often",
        r.score.decoy == "ms" and abs(r.score.matched - r.score.decoy_matched) < 5,
    )
    yield ("The nine variants do improve on it", r.claim(3).finding == "holds")
    yield (
        f"only {r.score.reproduced} of {r.score.effects} printed differences between MS1 and the "
        "others come out"
    )
    yield (
        "There the printed variants are far worse than ours",
        (r.printed_gaps - r.gaps).loc[["wdkp3", "sdkp2"], variants].min(axis=None) > 0.5,
    )
    yield (f"The closest reading departs from the print in {len(r.explored[0].options)} options")
    yield (
        "Every plausible reading needs that step, and also writes the repaired selection back into the moth",
        all(
            each.options.get("acceptance") == "better" and each.options.get("write_back")
            for each in r.explored
            if each.plausible
        ),
    )
    yield (
        "Taken literally, the paper gives results that are far worse than printed",
        r.literal.matched < r.literal.means / 5,
    )
    yield (f"Our nine variants match {r.score.matched} of their {r.score.means} held-out means")
    yield (f"plain moth search matches {r.score.decoy_matched} of the same means")
    yield (f"Only {r.score.strict} means pass the strict rule")
    yield (
        "On the strongly correlated instances fewer than three quarters match",
        "on strongly correlated" in r.summary.matched["closest"],
    )
    yield (
        f"Of the {r.score.effects} effects, {r.score.effects - r.score.reproduced - r.score.inverted} "
        "are simply absent from our runs"
    )
    yield (
        "Against the other eight variants, about as many are inverted as come out",
        abs((among.verdict == "reproduced").sum() - (among.verdict == "inverted").sum()) <= 3,
    )
    yield ("Three claims hold", r.found("holds") == [2, 3, 6])
    yield ("plain greedy earns the last of them too", r.claim(6).also_earned_by == "greedy")
    yield (
        "That memory from the whole population is best holds under no reading, and fails under "
        f"{r.claim(4).fails} of the {r.claim(4).readings}"
    )
    yield (
        "That MS1 ranks first is inconclusive even on the paper's own tables",
        r.claim(5).own_tables == "inconclusive",
    )
    yield (
        "The strength of claim 4 stays within a few hundredths of one half, which means no difference",
        (r.readings(4).strength - 0.5).abs().max() < 0.05,
    )
    yield (
        "Claim 3 fails under the literal reading, and claim 2 under the inventor's own program",
        r.readings(3).verdict["as-printed"] == r.readings(2).verdict["authors-code"] == "fails",
    )
    yield (
        "The Lévy flight alone is the worst of the three on all six instances, as in the paper",
        set(r.cells(1, "mean").idxmin(axis=1))
        == set(r.cells(1, "mean", "printed").idxmin(axis=1))
        == {"ms-i"},
    )
    yield (f"Our nine means never lie more than {spread(r.gaps):.1f} points apart on an instance")
    yield (f"The printed ones lie up to {spread(r.printed_gaps):.1f} points apart")
    yield (
        "every printed variant is worse than plain greedy",
        all(r.printed_gaps.loc[name, variants].min() > r.gaps.greedy[name] for name in ("wdkp3", "sdkp2")),
    )
    yield (
        f"MS1 has a mean rank of {r.cells(5, 'mean_rank').ms1['all']:.1f} in our runs, against a "
        f"printed {r.cells(5, 'mean_rank', 'printed').ms1['all']:.1f}"
    )
    yield ("Plain moth search comes last", r.cells(5, "mean_rank").loc["all"].idxmax() == "ms")
    yield (
        f"On each of these instances the nine means lie within {spread(r.gaps.loc[largest]):.1f} "
        "points of one another"
    )
    yield (
        "they all end within a tenth of a point of plain greedy",
        r.gaps.loc[largest[1:], variants].rsub(r.gaps.greedy[largest[1:]], axis=0).max(axis=None) < 0.1,
    )
    yield (
        "In single precision, all four correlated instances end within a tenth of a point of plain greedy",
        (collapse["Single precision"] - collapse["Plain greedy"]).abs().max() < 0.1,
    )
    yield (
        "With an exact sign or double precision, three of them stay well above it",
        (collapse["Double precision"] > 1.25 * collapse["Plain greedy"]).sum() == 3,
    )
    yield (
        f"plain greedy leaves a mean gap of {udkp.greedy.mean():.0f}%, and MS1 one of {udkp.ms1.mean():.0f}%"
    )
    yield (f"Letting a moth move to a worse place costs {r.shift('acceptance = always'):.1f} points")
    yield (f"Another way of combining the five conditions costs {r.shift('nesting = first-match'):.1f}")
    yield (f"We tried {len(r.explored)} readings")
