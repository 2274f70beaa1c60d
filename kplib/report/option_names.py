"""The papers' open choices in words, so that a reader never meets an option by its code name alone."""

from collections.abc import Mapping

from kplib.metaheuristics import OPTIONS


def subject(option: str) -> str:
    """What an option decides, as a noun phrase. One that has no words here keeps its name.

    >>> subject("write_back")
    'whether the repair is written back'
    """
    return (option in OPTIONS and OPTIONS[option].label) or option


def describe(option: str, value: object) -> str:
    """One value of an option, as a short phrase.

    >>> describe("elites", 2), describe("step", 0.5)
    ('2 elites kept', 'step = 0.5')
    """
    if option in OPTIONS and OPTIONS[option].label:
        return OPTIONS[option].describe(value)
    return f"{option} = {value:,.10g}" if isinstance(value, float) else f"{option} = {value}"


def describe_all(options: Mapping[str, object]) -> str:
    return "; ".join(describe(option, value) for option, value in options.items())
