"""BMS's headline claims."""

from kplib.analysis.claims import Beats, Leads, Reaches, against, on_most_instances
from kplib.papers.bms.protocol import INSTANCES, VARIANTS, of_sizes

# The paper makes no statistical test: it ranks algorithms by their best run.
_BEST_RUN = on_most_instances("the higher best value", lambda x, y: x.max() - y.max())

CLAIMS = (
    Beats(
        "Both operators together beat either alone",
        "V.B",
        of_sizes(1, 2),
        against("ms", "ms-i", "ms-ii"),
        _BEST_RUN,
    ),
    Beats(
        "Straight flight matters more than Lévy flight",
        "V.B",
        of_sizes(1, 2),
        against("ms-ii", "ms-i"),
        _BEST_RUN,
    ),
    Beats(
        "All nine variants improve on moth search",
        "V.C",
        INSTANCES,
        tuple((variant, "ms") for variant in VARIANTS),
        _BEST_RUN,
    ),
    Beats(
        "Memory drawn from the whole population (MS1 to MS3) is best",
        "V.C",
        INSTANCES,
        against(VARIANTS[:3], VARIANTS[3:6], VARIANTS[6:]),
        _BEST_RUN,
    ),
    Leads("MS1 ranks first by its best values", "V.C", INSTANCES, "best", "ms1", ("ms", *VARIANTS[1:])),
    Reaches(
        "All ten come within 0.5% of the weakly correlated optima, WDKP3 aside",
        "V.C",
        tuple(name for name in INSTANCES if name.startswith("wdkp") and name != "wdkp3"),
        ("ms", *VARIANTS),
        ratio=1.005,
        refutable_on=("wdkp1", "wdkp2"),
    ),
)
