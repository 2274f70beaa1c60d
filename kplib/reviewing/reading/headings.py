"""What a heading says: a statistic, an algorithm's name, both, or something that a review leaves alone."""

import re
from typing import NamedTuple

_STD = r"standard deviation|std?\W*dev|stdv|std|s\W?d|σ"
_MEAN = "mean|average|aver|avg|ave"
_STATISTICS = {
    "mean+std": rf"(?:{_MEAN})(?:\W*(?:{_STD})|\s*[±+(/]\W*deviation)",
    "pdev": "pdev",
    "std": _STD,
    "deviation": "deviation",  # the standard one, or that from the optimum
    "best": "best|maximum|max",
    "mean": _MEAN,
    "worst": "worst|minimum|min",
    "sr": "success rate|success ratio|hit rate|success|sr",
    "hits": "hits|successes",
    "solution": "solution|selection",
}
_FILLER = r"(?:values?|profits?|fitness|results?|objective|obj|solutions?|found|of|the|f|z)"
_ROLES = {
    "instance": r"(?:test )?(?:instances?|inst|problems?|prob|data ?sets?|benchmarks?|name|file)(?: name)?",
    "algorithm": r"(?:algorithms?|algo?|methods?|approach|solver|heuristic|technique|variant)(?: name)?",
    "statistic": r"statistics?|stat|measure|metric|criteri(?:a|on)",
    "runs": r"(?:number of |n |no of )?(?:runs|trials)",
    "table": "table",
    "opt": r"(?:(?:stated|known|theoretical|global) )?(?:opt|optim(?:um|al|a))(?: known)?"
    rf"(?: {_FILLER})?|(?:best known|known best)(?: {_FILLER})*|bk[sv]?",
}
# With one of these words a column holds no profits, whatever else its heading says.
_OTHER = re.compile(
    r"[%/]|\((?:s|ms|sec)\)|(?<![a-z])(?:\w*times?|cpu|sec(?:ond)?s?|iter\w*|gen(?:eration)?s?|eval\w*|n?fes?"
    r"|gaps?|err(?:or)?s?|rank\w*|weights?|ratios?|r?p?dev|a?rpd|test|p\W?value|opt(?:imum|imal)?|known|runs"
    r"|items|size|dim\w*|capacit\w+|lp|bound|ub|constraints|tightness|alpha|median|var(?:iance)?|population"
    r"|percent\w*|ar[bwm]|ae|mad|sem?|ci|diff\w*|improv\w*|number|count|index|seed|level|wins?)(?![a-z])"
    r"|^(?:[nt#]|no|id|n ?[x×] ?m|m ?[x×] ?n)\W*$",
    re.IGNORECASE,
)
_SUMMARY = re.compile(
    rf"(?i)\W*(?:all|overall|totals?|sum|{_MEAN}|best|worst|rank\w*|wins?|p\W?values?|friedman|wilcoxon)\b(?!-).*|#.*"
)


class Heading(NamedTuple):
    statistic: str = ""
    algorithm: str = ""
    percent: bool = False


def role(heading: str) -> str | None:
    """For a column that is not one algorithm's: instance, algorithm, statistic, runs, table or opt."""
    words = " ".join(re.findall(r"[^\W_]+|#", heading.lower()))
    return next((name for name, pattern in _ROLES.items() if re.fullmatch(pattern, words)), None)


def meaning(heading: str) -> Heading | None:
    """None if the column holds something else, such as times. A statistic stands first or last."""
    spaced = heading.replace("_", " ")
    for edge in (
        r"(?P<name>.*?)\W*(?<![^\W_])f?(?:{})(?:\W+{})*\W*",
        r"\W*f?(?:{})(?:\W+{})*\W+(?P<name>.*)",
    ):
        for statistic, words in _STATISTICS.items():
            if found := re.fullmatch(edge.format(words, _FILLER), spaced[:200], re.IGNORECASE):
                name = heading[slice(*found.span("name"))]
                name += ")" * (name.count("(") > name.count(")"))
                name = name.removesuffix(")") if name.count("(") < name.count(")") else name
                around = spaced[: found.start("name")] + spaced[found.end("name") :]
                is_rate = statistic in ("sr", "pdev")
                if _OTHER.search(name.strip("%() ") if is_rate else name) or ("%" in around and not is_rate):
                    return None
                if name and (inner := meaning(name)) and inner.statistic and not inner.algorithm:
                    if statistic == "solution":  # "Best solution" is a value
                        continue
                    return None  # such as "Best - Worst"
                return Heading(statistic, _name(name), "%" in heading)
    return algorithm_only(heading)


def algorithm_only(heading: str) -> Heading | None:
    return None if not heading or _OTHER.search(heading.replace("_", " ")) else Heading("", _name(heading))


def statistic_only(label: str) -> Heading | None:
    """The statistic that a row is labelled with."""
    if role(label) == "opt":
        return Heading("opt")
    found = meaning(label)
    return found if found and found.statistic and not found.algorithm else None


def is_summary(label: str) -> bool:
    """Whether a row with this instance or algorithm sums up other rows."""
    return bool(_SUMMARY.fullmatch(label))


def _name(text: str) -> str:
    return "" if re.fullmatch(rf"(?i)\W*(?:{_FILLER}\W*)*", text) else text.strip()
