"""The released list of the algorithms whose results the HLMS paper quotes."""

from kplib.metaheuristics.builtin import BUILT_IN

QUOTED = [each for each in BUILT_IN.values() if each.paper == "hlms" and each.reconstruction]
