"""The layouts whose parts are named in the file: discounted, Pisinger's CSV and MiniZinc data."""

import re
from typing import Any

from numpy.typing import NDArray

from kplib.problems.instance import Instance
from kplib.problems.layouts.numbers import plain
from kplib.problems.layouts.text import at_line, check_size, line_of
from kplib.problems.layouts.tokens import Tokens, without_comments

_DISCOUNTED_SIZE = re.compile(r"(?i)\bd\s*=\s*3\s*[*x×]\s*(\d{1,30})[^\n]*?\bis\b:?[ \t]*(\S*)")
_PISINGER_SIZE = re.compile(r'(?im)^[ \t"]*n[ \t,;"]+(\d{1,30})[\s,;"]+c[ \t,;"]+(\S+?)[ \t,;"]*$')
_DZN_START = re.compile(r"(?im)(?:^|;)[ \t]*[a-z]\w*\s*=\s*(?:\[|array[12]d)|^[ \t]*n\s*=\s*\d+\s*;\s*m\s*=")
_ASSIGNMENT = re.compile(r"\b(\w+)\s*=([^;=]*)(;|\Z|\n(?=[ \t]*\w+\s*=))")
_DZN_NAMES = {
    "c": ("profit", "profits", "value", "values"),
    "a": ("weight", "weights", "size"),
    "b": ("capacity", "capacities"),
}


def recognise(text: str) -> str | None:
    signs = {"dkp": _DISCOUNTED_SIZE, "pisinger-csv": _PISINGER_SIZE, "dzn": _DZN_START}
    return next((layout for layout, sign in signs.items() if sign.search(text[:20_000])), None)


def discounted(text: str, mark: str | None) -> list[Instance]:
    """He et al.'s files: a name, a sentence with the size and capacity, then two labelled lists."""
    sentences = list(_DISCOUNTED_SIZE.finditer(text))
    if not sentences:
        raise at_line(1, "no sentence gives the size and capacity, as in 'd=3*100, the cubage ... is 500'.")
    instances, after_previous = [], 0
    for sentence, end in zip(sentences, [each.start() for each in sentences[1:]] + [len(text)], strict=True):
        line, n = line_of(text, sentence.start()), 3 * int(sentence[1])
        check_size(n, 1, f"line {line}")
        capacity = _exactly(1, "capacity", Tokens(sentence[2].rstrip(".,"), line, mark))
        profits = _labelled_list(text, sentence.end(), end, "profit", n)
        weights = _labelled_list(text, sentence.end(), end, "weight", n)
        names = re.findall(r"(?m)^[ \t]*([\w.-]+)[ \t]*:[ \t]*$", text[after_previous : sentence.start()])
        name = names[-1].lower() if names else "instance"
        instances.append(Instance(profits, weights, capacity, kind="dkp", name=name))
        after_previous = sentence.end()
    banner = re.search(r"\*\s*(\d{1,9})\s[^\n]*instances", text[: sentences[0].start()])
    if banner and int(banner[1]) > len(instances) and "the end" not in text[after_previous:].lower():
        cause = f"the file is truncated: it has {len(instances)} of the {banner[1]} instances in its banner."
        raise at_line(line_of(text, len(text)), cause)
    return instances


def _labelled_list(text: str, start: int, end: int, what: str, n: int) -> NDArray[Any]:
    label = re.compile(rf"(?i)\b{what}s?\b[^\n:]*:").search(text, start, end)
    if not label:
        raise at_line(line_of(text, end), f"the list of {what}s is missing.")
    stop = re.compile(r"(?im)^[ \t]*(?:[*#]|the\b|[\w.-]+[ \t]*:)").search(text, label.end(), end)
    body = text[label.end() : stop.start() if stop else end].rstrip().rstrip(".,")
    if gap := re.search(r",\s*,", body):
        raise at_line(line_of(text, label.end() + gap.end()), f"a {what} is missing between two commas.")
    return _exactly(n, f"{what}s", Tokens(body.replace(",", " "), line_of(text, label.end()), "."))


def pisinger_csv(text: str, mark: str | None) -> list[Instance]:
    """A name; n, c, z and time; lines of index, profit, weight and x; dashes between instances."""
    instances, line = [], 1
    for block in re.split(r'(?m)^[ \t"]*-{3,}[ \t,;"]*$', without_comments(text)):
        if block.strip(' \t\n,;"'):
            instances.append(_pisinger_instance(block, line, mark))
        line += block.count("\n")
    if not instances:
        raise at_line(1, "there is no instance between the dashes.")
    return instances


def _pisinger_instance(block: str, first_line: int, mark: str | None) -> Instance:
    def line(offset: int) -> int:
        return first_line + block.count("\n", 0, offset)

    if not (size := _PISINGER_SIZE.search(block)):
        raise at_line(line(len(block.rstrip())), "the lines 'n ITEMS' and 'c CAPACITY' are missing.")
    n = int(size[1])
    check_size(n, 1, f"line {line(size.start())}")
    capacity = _exactly(1, "capacity", Tokens(size[2], line(size.start(2)), mark))
    rest = re.compile(r'(?i)(?:[\s,;"]*z[ \t,;"]+([\d.]+).*)?(?:[\s,;"]*time\b.*)?').match(block, size.end())
    assert rest  # both of its parts are optional
    tokens = Tokens(block[rest.end() :], line(rest.end()), mark)
    width = 3 if len(tokens) and (tokens.widths == 3).all() and n > 1 else 4
    for position in (tokens.line_ends - 1)[tokens.widths != width][:1]:
        raise at_line(tokens.line(position), "expected four numbers: index, profit, weight and x.")
    if len(tokens.widths) != n:
        cause = f"line {line(size.start())} announces {n:,} items, but there are {len(tokens.widths):,}."
        raise at_line(tokens.line(len(tokens)), cause)
    titles = re.findall(r'[^\s,;"][^\n,;"]*', block[: size.start()])
    optimum = plain(Tokens(rest[1], line(rest.start(1)), mark).values[0]) if rest[1] else None
    profits, weights = tokens.values[1::width], tokens.values[2::width]
    name = titles[-1].strip() if titles else "instance"
    return Instance(profits, weights, capacity, name=name, best_known=optimum or None)


def dzn(text: str, mark: str | None) -> list[Instance]:
    """MiniZinc data: N items, M constraints, profits c, weights a, capacities b and the optimum z."""
    text = re.sub(r"(?s)/\*.*?\*/|[%#][^\n]*", lambda comment: "\n" * comment[0].count("\n"), text)
    assigned = {found[1].lower(): found for found in _ASSIGNMENT.finditer(text)}

    def tokens(name: str) -> Tokens:
        found = next((assigned[each] for each in (name, *_DZN_NAMES.get(name, ())) if each in assigned), None)
        if not found:
            cause = f"nothing is assigned to {name}. Expected N, M, c, a and b, each ended by a semicolon."
            raise at_line(line_of(text, len(text)), cause)
        start, value = found.start(2), found[2]
        if "[" in value:  # what comes before it is array2d and its index sets
            if "]" not in value:
                raise at_line(line_of(text, found.end(2)), f"the list {found[1]} is truncated: no ']'.")
            start, value = start + value.index("["), value[value.index("[") + 1 : value.rindex("]")]
        return Tokens(re.sub(r"[,|\[\]]", " ", value), line_of(text, start), ".")

    def count(name: str) -> int:
        if len(given := tokens(name)) != 1 or not given.count(0):
            raise at_line(given.line(0), f"{name.upper()} must be a whole number of 1 or more.")
        return given.count(0)

    n, m = count("n") if "n" in assigned else len(tokens("c")), count("m") if "m" in assigned else 1
    check_size(n, m, f"line {tokens('n' if 'n' in assigned else 'c').line(0)}")
    profits, weights = _exactly(n, "profits in c", tokens("c")), _exactly(m * n, "weights in a", tokens("a"))
    rows = assigned["a"][2].split("|")[1:-1] if "a" in assigned else []
    if any(len(row.replace(",", " ").split()) != n for row in rows):
        raise at_line(tokens("a").line(0), f"a must have M = {m} rows of N = {n} weights.")
    capacities = _exactly(m, "capacities in b", tokens("b"))
    optimum = plain(_exactly(1, "optimum in z", tokens("z"))[0]) if "z" in assigned else None
    return [Instance(profits, weights.reshape(m, n), capacities, best_known=optimum or None)]


def _exactly(count: int, what: str, tokens: Tokens) -> NDArray[Any]:
    if len(tokens) != count:
        raise at_line(tokens.line(len(tokens)), f"expected {count:,} {what}, but there are {len(tokens):,}.")
    return tokens.values


READERS = {"dkp": discounted, "pisinger-csv": pisinger_csv, "dzn": dzn}
