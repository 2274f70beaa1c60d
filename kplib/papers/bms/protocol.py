"""BMS's experiments (section V) and tables 1 to 5."""

from kplib.analysis import summaries as rules
from kplib.replication.protocol.paper import Study, TableSpec

CLASSES = {"udkp": "uncorrelated", "wdkp": "weakly correlated", "sdkp": "strongly correlated"}


def of_sizes(*numbers: int) -> tuple[str, ...]:
    """The instances of every class with these numbers; number k has 300 k items."""
    return tuple(f"{prefix}{number}" for prefix in CLASSES for number in numbers)


INSTANCES = of_sizes(*range(1, 11))
VARIANTS = tuple(f"ms{number}" for number in range(1, 10))
SETS = {
    kind: tuple(name for name in INSTANCES if name.startswith(prefix)) for prefix, kind in CLASSES.items()
}
OPERATORS = ("ms", "ms-i", "ms-ii")

STUDIES = (
    Study(
        "all classes",
        ("ms", *VARIANTS),
        INSTANCES,
        quick=of_sizes(1, 2),
        smoke=of_sizes(1, 10),
        figures_only=of_sizes(10),
        varied=of_sizes(1, 2, 3, 4),  # the work of a run grows with the square of its size
        varied_runs=20,
    ),
    Study(
        "one operator alone",
        OPERATORS,
        of_sizes(1, 2),
        quick=of_sizes(1, 2),
        smoke=(*of_sizes(1), "udkp2"),
        varied_runs=20,
    ),
)

_VALUES = ("best", "mean", "worst")
TABLES = (
    TableSpec(1, "Moth search with both operators, and with each alone", _VALUES),
    *(
        TableSpec(number, f"MS and its nine variants on {kind} instances", _VALUES)
        for number, kind in enumerate(CLASSES.values(), start=2)
    ),
    TableSpec(
        5,
        "Ranks by the best value",
        ("best",),
        (rules.ranks("best"), rules.average("mean_rank", "rank")),
        sources=(2, 3, 4),
    ),
)
