"""DEHLO's headline claims."""

from kplib.analysis.claims import Beats, against, significant_on_most
from kplib.analysis.significance import t_test
from kplib.papers.dehlo.protocol import ALGORITHMS, INSTANCES, RUNS, SECOND_SET

_T_TEST = significant_on_most("a t-test won", t_test, RUNS)

CLAIMS = (
    Beats("DEHLO2 beats DEHLO1", "4.1, 4.2", INSTANCES, against("dehlo2", "dehlo1"), _T_TEST),
    Beats("DEHLO2 beats its parent SHLO", "4.1, 4.2", INSTANCES, against("dehlo2", "shlo"), _T_TEST),
    Beats("DEHLO2 beats its parent MBDE", "4.1, 4.2", INSTANCES, against("dehlo2", "mbde"), _T_TEST),
    Beats(
        "DEHLO2 beats IAHLO, NBDE, IBPSO and NBGSK",
        "4.1, 4.2",
        INSTANCES,
        against("dehlo2", "iahlo", "nbde", "ibpso", "nbgsk"),
        _T_TEST,
    ),
    Beats("DEHLO1 beats both its parents", "abstract", INSTANCES, against("dehlo1", "shlo", "mbde"), _T_TEST),
    Beats(
        "DEHLO1 beats IAHLO, NBDE, IBPSO and NBGSK",
        "abstract",
        INSTANCES,
        against("dehlo1", "iahlo", "nbde", "ibpso", "nbgsk"),
        _T_TEST,
    ),
    Beats(
        "DEHLO2 converges faster than the six other methods",
        "4.2",
        SECOND_SET,
        against("dehlo2", *ALGORITHMS[2:]),
        _T_TEST,
        after=0.5,
    ),
)
