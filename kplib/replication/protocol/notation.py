"""How the statistics of data/published are named and rounded for the reader."""

_NAMES = {
    "n": "Items",
    "m": "Constraints",
    "opt": "Optimum",
    "sr": "Success rate",
    "msr": "Mean success rate",
    "rank_msr": "Rank of that mean",
    "pdev": "PDev, %",
    "mean_pdev": "Mean PDev, %",
    "gap": "Gap of mean, %",
    "arb": "Opt / best",
    "arw": "Opt / worst",
    "arm": "Opt / mean",
    "time": "Seconds",
    "min_iter": "Fewest iterations",
    "max_iter": "Most iterations",
    "mean_iter": "Mean iterations",
    "n_opt": "Optima reached",
    "rank_ae_best": "Rank by error of best",
    "rank_sum": "Rank-sum test",
    "t_test": "t-test",
    "w_test": "W-test",
    "p_value": "p-value, mean",
}
_PREFIXES = {
    "mean_level": "Mean at level {}",
    "level_": "Level of {}",
    "p_value_": "p-value, {}",
    "ae_": "Average error of {}, %",
    "n_": "Wins on {}",
}
_DECIMALS = {"sr": 2, "msr": 2, "pdev": 2, "gap": 2, "arb": 4, "arw": 4, "arm": 4, "time": 6, "std": 2}


def statistic(name: str) -> str:
    if name in _NAMES:
        return _NAMES[name]
    test, tally, outcome = name.partition("_n_")
    if tally:
        return f"{_NAMES[test]}: {outcome}"
    for prefix, pattern in _PREFIXES.items():
        if name.startswith(prefix):
            rest = name.removeprefix(prefix)
            return pattern.format({"sr": "success rate", "pdev": "PDev"}.get(rest, rest))
    return name.replace("_", " ").capitalize()


def number(name: str, value: float) -> str:
    if name.startswith("p_value"):
        return "<0.0001" if value < 0.0001 else f"{value:.4f}"
    if name in _DECIMALS:
        return f"{value:.{_DECIMALS[name]}f}"
    if name.startswith(("mean", "ae_")):
        return f"{value:.{0 if value >= 100_000 else 1 if value >= 1000 else 2}f}"
    return f"{value:.4f}".rstrip("0").rstrip(".")


def gap(value: float) -> str:
    """A gap in percent, with a third decimal where two would hide it."""
    return f"{value:.3f}" if abs(value) < 0.1 else f"{value:.2f}"


def option(value: object) -> str:
    """The value of an option, as a reader would type it."""
    return f"{value:.10g}" if isinstance(value, float) else "" if value is None else str(value)
