"""Give a name that is printed once, for several rows or columns, to all of them."""

from collections import Counter
from collections.abc import Sequence


def spread(names: Sequence[str], keys: Sequence[tuple[str, ...]]) -> tuple[list[str], set[int]]:
    """The name at each position, and the positions at which it is a guess.

    A span ends before one of its `keys`, which are the inner labels, comes again. So its name may stand at
    its start or in its middle. That is sure only if all spans begin alike, and the key is in other spans too.
    """
    spans: list[list[int]] = []
    name = ""
    seen: set[tuple[str, ...]] = set()
    for position, key in enumerate(keys):
        if not any(key):
            continue
        if not spans or key in seen or (name and names[position] not in ("", name)):
            spans.append([])
            name, seen = "", set()
        spans[-1].append(position)
        seen.add(key)
        name = name or names[position]
    spans = [span for span in spans if any(names[position] for position in span)]
    is_regular = len({keys[span[0]] for span in spans if span[1:]}) == 1
    counts = Counter(keys[position] for span in spans for position in span)
    while spans[1:] and counts[keys[spans[-1][-1]]] == 1 and not names[spans[-1][-1]]:
        spans[-1].pop()  # such as a last row of totals
    found, guessed = list(names), set()
    for span in spans:
        name, *again = (names[position] for position in span if names[position])
        for position in span if not again else ():  # a name that is repeated spans nothing
            found[position] = name
            if not names[position] and not (is_regular and counts[keys[position]] >= min(2, len(spans))):
                guessed.add(position)
    return found, guessed
