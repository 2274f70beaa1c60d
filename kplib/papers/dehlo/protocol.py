"""DEHLO's experiments (section 4) and tables 1 to 6."""

from kplib.analysis import summaries as rules
from kplib.analysis.significance import signed_rank, t_test
from kplib.papers.dehlo.settings import parameters
from kplib.replication.protocol.paper import Study, TableSpec

RUNS = 100
FIRST_SET = tuple(f"cb-5.250-{index:02}" for index in range(30))
SECOND_SET = (
    *(f"cb-{m}.{n}-{index:02}" for m in (5, 10) for n in (100, 250, 500) for index in range(2)),
    *("cb-30.250-29", "cb-30.500-29"),
)
INSTANCES = tuple(dict.fromkeys(FIRST_SET + SECOND_SET))
ALGORITHMS = ("dehlo2", "dehlo1", "iahlo", "shlo", "mbde", "nbde", "ibpso", "nbgsk")

STUDIES = (
    Study(
        "both sets",
        ALGORITHMS,
        INSTANCES,
        quick=(*(name for name in SECOND_SET if ".100-" in name), "cb-5.250-01", "cb-10.250-01"),
        smoke=("cb-5.100-00", "cb-5.250-00", "cb-5.250-20"),
    ),
)

_VALUES = ("best", "mean", "worst", "std")
# The paper's W-test is the signed-rank test, so it pairs independent runs; here by their run number.
_TESTS = (rules.test_of_runs("t_test", t_test, "dehlo2"), rules.test_of_runs("w_test", signed_rank, "dehlo2"))
_TALLIES = (*_TESTS, rules.tally("t_test"), rules.tally("w_test"))
_OUTCOMES = "Tests: 1 if DEHLO2 is better at the 5% level, -1 if it is worse, otherwise 0."

TABLES = (
    TableSpec(1, "The parameters of the eight algorithms", build=parameters),
    TableSpec(2, "Eight algorithms on the thirty 5.250 instances", _VALUES, _TESTS, note=_OUTCOMES),
    TableSpec(3, "How often DEHLO2 is better, equal or worse in table 2", rules=_TALLIES, sources=(2,)),
    TableSpec(4, "The second set of instances"),
    TableSpec(5, "Eight algorithms on the second set", _VALUES, _TESTS, note=_OUTCOMES),
    TableSpec(6, "How often DEHLO2 is better, equal or worse in table 5", rules=_TALLIES, sources=(5,)),
)
