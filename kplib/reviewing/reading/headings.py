"""What a heading or a row's label says: a statistic, an algorithm's name, both, or something else."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

GAP, OTHER = "gap", "other"  # the quantities besides profit
PROFITS = ("best", "mean", "worst", "value")  # "value" is a profit whose statistic is not named

_MEAN = r"mean|average|aver|avg|ave|promedio|m[eé]di[ao]|moy(?:enne)?|mittel(?:wert)?|средн\w+|平均值?"
_PROFIT = r"values?|profits?|fitness|results?|objective|obj|valor|valeur|wert"
_FILLER = r"solutions?|sol|found|obtained|reported|total|function|of|the|f|z"
_OPTIMUM = r"best\W?known|known\W?best|opt(?:im(?:um|al|a))?|[oó]p?timo|bk[sv]?"
_WORDS = {  # where two match, the earlier wins
    "reference": rf"{_OPTIMUM}|optimality|known|lp|(?:to|from)(?: the)?(?: best(?:\W?known)?)?"
    r"|percent\w*|rel\w*ve",
    "pdev": "pdev",
    "std": r"(?:standard|std?)\W*dev(?:iation)?s?|stdv|std|s\W?d|σ|desv\w*\W+(?:est|t[ií]p|pad)\w*"
    r"|[eé]cart\Wtype|standardabweichung|标准差",
    "deviation": r"deviation|dev|desviaci[oó]n|desvio|abweichung",  # standard, or from the optimum
    "best": r"f?best|mejor|melhor|meilleure?|migliore|beste[rs]?|лучш\w+|最[优好]值?",
    "max": r"f?max(?:imum)?|m[aá]ximo",
    "mean": rf"f?(?:{_MEAN})",
    "worst": r"f?worst|peor|pior|pire|peggiore|schlechteste[rs]?|худш\w+|最[差坏]值?",
    "min": r"f?min(?:imum)?|m[ií]nimo",
    "sr": "(?:success|hit) (?:rate|ratio)|success|sr",
    "hits": "hits?|successes",
    "run": r"(?:run|trial|seed)\W*\d+",
    OTHER: r"\((?:s|ms|sec|min)\)|#|\w*times?|tiempo|temp[so]|zeit|cpu|sec(?:ond)?s?|iter\w*"
    r"|gen(?:eration)?s?|eval\w*|n?fes?|rank\w*|weights?|ratios?|test|p\W?value|runs|items|objects|size|dim\w*"
    r"|cap(?:acit\w+)?|bounds?|ub|constraints|tightness|alpha|α|median|var(?:iance)?|pop(?:ulation)?"
    r"|standard error|diff\w*|improv\w*|number|count|index|seed|wins?|memory|nodes",
    GAP: r"gaps?|a?rpd|rdev|err(?:or)?s?",
    "value": _PROFIT,
    "filler": _FILLER,
}
_WORD = re.compile(
    "(?i)"
    + "|".join(
        rf"(?P<{kind}>(?:(?<![^\W_])|(?=\W))(?:{words})(?:(?![^\W_])|(?<=\W)))"
        for kind, words in _WORDS.items()
    )
)
_NO_STATISTICS = {"reference", OTHER, GAP, "filler", "value"}
_ROLES = {
    "instance": r"(?:test |problem |benchmark )?(?:instan[cz]\w*|instância|inst|probl[eè]m\w*|prob"
    r"|data ?sets?|benchmarks?|name|file|filename|class)(?: name| class)?",
    "algorithm": r"(?:algorit\w+|algo?|m[eé]th?od\w*|approach|solver|heuristic|technique|variant)(?: name)?",
    "statistic": r"statistics?|stat|measure|metric|criteri(?:a|on)",
    "runs": r"(?:number of |n |no of |# )?(?:runs|trials)",
    "run": r"(?:run|trial|seed|rep|repetition|replicate|replication)(?: id| no| number| value| #)?",
    "table": "table",
    "opt": rf"(?:\w+ )?(?:{_OPTIMUM})(?: known)?(?: (?:{_PROFIT}|solutions?|sol))*",
    "solution": "solution|selection",
    "skip": "skip",
}
_NARROW = {wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)}  # of East Asian full-width characters
_SIZE = re.compile(r"(?i)(?:[ntm#]|no|id|n ?[x×*/] ?m|m ?[x×*/] ?n)\W*")
_ERROR_BAR = re.compile(r"(?i)(?:\d+ ?% ?)?(?:s\W?e\W?m?\W?|ci|iqr|mad)")
_SUMMARY = re.compile(
    rf"(?i)\W*(?:all|overall|totals?|sum|{_MEAN}|best|worst|rank\w*|wins?|p\W*values?|friedman|wilcoxon)\b(?!-).*|#.*"
)


class Label(NamedTuple):
    statistic: str = ""
    name: str = ""
    quantity: str = ""  # GAP, OTHER, or "" for profit
    percent: bool = False

    @property
    def is_known(self) -> bool:
        """Whether it consists of known words alone."""
        return bool(self.statistic or self.quantity) and not self.name


@lru_cache(maxsize=2**12)
def role(heading: str) -> str | None:
    """The kind of a column that holds no algorithm's statistic, such as "instance" or "opt"."""
    if re.fullmatch(r"(?i)[fz] ?\^?\{?[*∗]\}?", heading):
        return "opt"
    words = " ".join(
        re.findall(r"[^\W_]+|[#%]", re.sub(r"\[\d+\]", "", heading[:200].translate(_NARROW).lower()))
    )
    found = next((name for name, pattern in _ROLES.items() if re.fullmatch(pattern, words)), None)
    first = label(words.partition(" ")[0])
    is_about_optimum = first.statistic not in ("", "best") or (first.quantity and first.statistic != "opt")
    return None if found == "opt" and is_about_optimum and not re.match(f"{_OPTIMUM}|known", words) else found


def describes(heading: str) -> bool:
    """Whether a heading is known, and names neither an algorithm nor a statistic of profits."""
    said = meanings((heading,), 1)[0]
    return bool(role(heading)) or (said.quantity == OTHER and said.is_known)


def is_summary(name: str) -> bool:
    """Whether a row with this instance or algorithm sums up other rows."""
    return bool(_SUMMARY.fullmatch(name))


@lru_cache(maxsize=2**12)
def label(text: str) -> Label:
    """The known words are taken from both ends, and what remains is a name. So DE/best/1 is a name."""
    if _SIZE.fullmatch(text):
        return Label(quantity=OTHER)
    original = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text[:200].translate(_NARROW))
    spaced = original.replace("_", " ")
    words = list(_WORD.finditer(spaced))
    if sum(word.lastgroup not in _NO_STATISTICS for word in words) > 1:  # "DE-best mean" and "Max-Min"
        words = [
            w for w in words if "-" not in spaced[w.start() - 1 : w.start()] + spaced[w.end() : w.end() + 1]
        ]
    rest = spaced
    for word in words:
        rest = rest[: word.start()] + " " * len(word[0]) + rest[word.end() :]
    named = re.search(r"[^\W_](?:.*[^\W_])?[+*†‡'\]]*", rest)
    start, end = named.span() if named else (0, 0)
    kinds = {str(w.lastgroup) for w in words if not start < w.start() < end or w.lastgroup in (OTHER, GAP)}
    name = original[start:end] if kinds else text.strip(" %") if named else ""
    name += ")" * (name.count("(") > name.count(")"))
    if "deviation" in kinds and ("%" in text or "reference" in kinds):
        kinds = kinds - {"deviation"} | {GAP}
    kinds |= {"mean"} if "arpd" in text.lower() else set()  # the average relative percentage deviation
    statistics = kinds - _NO_STATISTICS
    if statistics == {"best", "mean"}:  # "average best" is a profit, of runs or of instances
        statistics = {"value"}
    is_rate = statistics <= {"sr", "pdev"} and bool(statistics)
    is_other = GAP not in kinds and ("reference" in kinds or ("%" in text and not is_rate and bool(kinds)))
    quantity = OTHER if is_other or OTHER in kinds or len(statistics) > 1 else GAP * (GAP in kinds)
    statistic = min(statistics, default="value" * ("value" in kinds))
    return Label(statistic, name, quantity, "%" in text)


def _components(text: str) -> list[Label]:
    """Of a heading for several numbers, such as "Mean (SD)" or "Best/Mean". The first may have a name."""
    first, *others = filter(
        None, (piece.strip(") ") for piece in re.split(r"±|\+/?-|/|\((?!%|m?s\))", text + "/x"))
    )
    found = [Label(quantity=OTHER) if _ERROR_BAR.fullmatch(each) else label(each) for each in others[:-1]]
    if not found or not all(each.is_known for each in found):
        return []
    head = label(first)
    inherited = [each.quantity or head.quantity for each in found]
    return [
        head,
        *(each._replace(name=head.name, quantity=q) for each, q in zip(found, inherited, strict=True)),
    ]


@lru_cache(maxsize=2**12)
def meanings(texts: tuple[str, ...], count: int) -> tuple[Label, ...]:
    """What a cell's headings and labels say together, for as many of its `count` numbers as they name."""
    for position, text in enumerate(texts):
        parts = _components(text)
        if len(parts) == count or (
            parts and parts[0].statistic and parts[1].statistic in ("std", "deviation")
        ):
            others = texts[:position] + texts[position + 1 :]
            return tuple(
                _combined([(each, label(each)) for each in others] + [("", part)]) for part in parts[:count]
            )
    return (_combined([(text, label(text)) for text in texts]),)


def _combined(labels: Sequence[tuple[str, Label]]) -> Label:
    """Beside a plain statistic, a label such as "Max-Min" or "DE-best" is only a name."""
    is_settled = any(each.is_known and each.statistic not in ("", "value") for _, each in labels)
    own = [
        Label(name=text)
        if is_settled and text and each.name and each.statistic and not each.quantity
        else each
        for text, each in labels
    ]
    statistics = {each.statistic for each in own} - {""}
    statistics = statistics - {"value"} or statistics
    quantities = {each.quantity for each in own}
    is_percent = any(each.percent for each in own)
    quantity = OTHER if OTHER in quantities or len(statistics) > 1 else GAP * (GAP in quantities)
    ends = ("worst", "best") if quantity == GAP else ("best", "worst")  # the best run has the least gap
    statistic = min(statistics, default="")
    statistic = dict(zip(("max", "min"), ends, strict=True)).get(statistic, statistic)
    return Label(
        statistic, " ".join(dict.fromkeys(each.name for each in own if each.name)), quantity, is_percent
    )
