"""HLMS's experiments (sections 4.3 to 4.7) and tables."""

from kplib.analysis import summaries as rules
from kplib.papers.hlms.settings import parameters
from kplib.replication.protocol.paper import Study, TableSpec

SET_I = (
    *("sento1", "sento2", "hp1", "hp2"),
    *(f"pb{number}" for number in (1, 2, 4, 5, 6, 7)),
    *(f"weing{number}" for number in range(1, 9)),
)
SET_II = tuple(f"weish{number:02}" for number in range(1, 31))
SET_III = tuple(f"cb-{m}.{n}-{index:02}" for m in (5, 10) for n in (100, 250, 500) for index in range(5))
SET_IV = tuple(f"gk{number:02}" for number in range(1, 10))
CONVERGENCE = ("sento1", "sento2", "weing7", "weing8")

PAIR = ("ms", "hlms")
CAUCHY = ("hlms-c1", "hlms-c2", "hlms-c3", "hlms-c4")
RECONSTRUCTED = ("mbpso", "cbpsotvac", "biwoa", "mmvo", "bsca", "bhha", "bssa", "bgsa", "bhtpso", "bhtpso-qi")
SAME_ALGORITHM = {"bmmvo": "mmvo"}  # the paper quotes it under two names
QUOTED = (*RECONSTRUCTED, *SAME_ALGORITHM)

STUDIES = (
    Study(
        "test set I",
        (*PAIR, "hlms-b", "hlms-h", "hlms-g", *CAUCHY),
        SET_I,
        quick=(*CONVERGENCE, "hp1", "pb1", "pb2", "weing1"),
        costly=CONVERGENCE,
        smoke=CONVERGENCE,
        variants={"hlms-c2": ("hlms-b", {})},
        varied_runs=20,
    ),
    Study("test set II", PAIR, SET_II, quick=SET_II[1::6], smoke=("weish10", "weish22")),
    Study(
        "test set III",
        PAIR,
        SET_III,
        quick=tuple(f"cb-{m}.{size}" for m in (5, 10) for size in ("100-01", "100-02", "250-01")),
        smoke=("cb-5.100-00", "cb-5.250-00", "cb-10.100-00", "cb-10.250-00"),
        varied=tuple(name for name in SET_III if name.endswith(("-01", "-02"))),
    ),
    Study("test set IV", PAIR, SET_IV, quick=SET_IV[:5], smoke=("gk01",)),
)
RERUN = Study(
    "reconstructions",
    RECONSTRUCTED,
    (
        *("sento1", "weing3", "weish10", "weish22", "weish30", "cb-5.100-00", "cb-5.250-00", "cb-5.500-00"),
        *("cb-10.100-00", "cb-10.250-00", "gk01", "gk05"),
    ),
    quick=("gk01",),
    smoke=("weish22",),
    closed=True,
)

_VALUES = ("best", "mean", "worst")
_LARGE = (
    *map(rules.wins, _VALUES),
    *map(rules.average_error, _VALUES),
    rules.summary_rank("ae_best", lowest_first=True),
    rules.signed_rank_p("p_value_mean", "mean", "hlms"),
)
_VARIANTS = (rules.wins("mean"), rules.wins("sr"), rules.average("msr", "sr"))
_AGAINST = "The p-values are of signed-rank tests over the instances, against {}."

TABLES = (
    TableSpec(1, "The parameters of HLMS", build=parameters),
    TableSpec(
        2,
        "Success rate and deviation on test set I",
        ("sr", "std"),
        (
            rules.optima_reached,
            rules.wins("sr"),
            rules.wins("std"),
            rules.average("msr", "sr"),
            rules.summary_rank("msr", lowest_first=False),
            rules.signed_rank_p("p_value_sr", "sr", "hlms"),
            rules.signed_rank_p("p_value_std", "std", "hlms"),
        ),
        note=_AGAINST.format("HLMS"),
    ),
    TableSpec(
        3,
        "Test set II",
        ("best", "worst", "pdev"),
        (
            rules.optima_reached,
            rules.wins("worst"),
            rules.average("mean_pdev", "pdev"),
            rules.signed_rank_p("p_value_pdev", "pdev", "hlms"),
        ),
        note=_AGAINST.format("HLMS"),
    ),
    TableSpec(4, "Test set III, five constraints", _VALUES, _LARGE, note=_AGAINST.format("HLMS")),
    TableSpec(5, "Test set III, ten constraints", _VALUES, _LARGE, note=_AGAINST.format("HLMS")),
    TableSpec(6, "Test set IV", _VALUES, _LARGE, note=_AGAINST.format("HLMS")),
    TableSpec(
        7,
        "Gaussian and Cauchy learning strengths on test set I",
        ("mean", "sr"),
        (*_VARIANTS, rules.signed_rank_p("p_value_mean", "mean", "hlms-g")),
        note=_AGAINST.format("HLMS-G"),
    ),
    TableSpec(
        8,
        "Each learning step alone, on test set I",
        ("mean", "sr"),
        (*_VARIANTS, rules.signed_rank_p("p_value", "mean", "hlms")),
        note=_AGAINST.format("HLMS"),
    ),
)
