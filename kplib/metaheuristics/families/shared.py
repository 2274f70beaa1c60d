"""The options that several families read."""

from kplib.metaheuristics.option_kinds import Option, chance, choice

HANDLING = {
    "constraints": choice(
        "How a solution is made feasible: keep what fits, best first, then fill (two-stage); drop the worst "
        "until all fits, then fill (drop-add); or leave it and charge for the excess (penalty).",
        *("two-stage", "drop-add", "penalty"),
    ).labelled(
        "the constraint handling",
        {"penalty": "penalty function", "drop-add": "drop-and-add repair", "two-stage": "two-stage repair"},
    ),
    "ranking": choice(
        "How a repair ranks the items: by profit over their shares of the capacities (utility), by profit "
        "over their weights at the LP's dual prices (dual), or by profit alone.",
        *("utility", "dual", "profit"),
    ).labelled(
        "the repair's order of items",
        {
            "utility": "repair ranks by profit per weight",
            "profit": "repair ranks by profit alone",
            "dual": "repair ranks by dual prices",
        },
    ),
    "write_back": Option(
        False, "Whether the repaired solution replaces the member that it came from."
    ).labelled(
        "whether the repair is written back",
        {True: "repaired solution written back", False: "repaired solution not written back"},
    ),
    "penalty": Option(
        0.0,
        "The profit charged for each unit of excess, summed over the constraints. At 0 the floor that "
        "penalty_margin sets is charged instead.",
    ).labelled(
        "the size of the penalty", {0: "penalty at the marginal price", None: "penalty of {} per unit"}
    ),
    "penalty_margin": Option(
        0.1,
        "The penalty is at least (1 + margin x m) times a constraint's marginal price, which is what a unit "
        "of its capacity earns at the first item that plain greedy cannot pack.",
    ).labelled("the penalty's margin", {0: "no margin on the penalty", None: "margin of {} on the penalty"}),
    "penalty_floor": Option(
        True, "Whether a penalty above 0 is raised to that floor where it is lower, or is charged flat."
    ).labelled(
        "the floor under the penalty", {True: "penalty at least the marginal price", False: "flat penalty"}
    ),
    "penalty_squared": Option(
        0.0, "The profit charged for the square of each excess, in whole-number units."
    ).labelled("the penalty on the squared excess"),
}

_BUDGET = {
    "item_rate": Option(
        3e6, "GMBO's conversion of seconds: evaluations = seconds x item_rate / items.", low=1
    ).labelled("the budget per second", "a second is {} / n evaluations"),
    "counted": choice(
        "What HLMS's 100,000 evaluations count: all, or only the population's and not the learning trials.",
        *("all", "population"),
    ).labelled(
        "which evaluations count",
        {"all": "all evaluations counted", "population": "learning trials not counted"},
    ),
}

_SEARCH = {
    "population": Option(50, "The number of members.", low=4, high=4096).labelled("the population size"),
    "bound": Option(5.0, "Real coordinates start uniformly in [-bound, bound].", low=1e-6, high=1e6).labelled(
        "the range of coordinates", "coordinates within ±{}"
    ),
    "bounds": choice(
        "Whether a coordinate that leaves its box is clipped or left free.", "clip", "free"
    ).labelled(
        "the clipping of coordinates", {"clip": "coordinates clipped", "free": "coordinates not clipped"}
    ),
    "decoding": choice(
        "Whether sig(x) >= 0.5 is decided by the sign of x, or as double or single precision would: there a "
        "coordinate that has shrunk to almost nothing packs its item, whatever its sign.",
        *("sign", "double", "single"),
    ).labelled("the precision of the sigmoid", {"sign": "exact sigmoid", None: "sigmoid in {} precision"}),
    "elites": Option(0, "How many of the best overwrite the worst of the next generation.").labelled(
        "elitism", {0: "no elitism", 1: "1 elite kept", None: "{} elites kept"}
    ),
    "smax": Option(1.0, "Smax: in generation t a random walk is scaled by Smax / t^2.", high=1e6).labelled(
        "the largest step of the walk"
    ),
    "f": Option(0.8, "F, the weight of the difference of two members.", high=100).labelled(
        "the differential weight"
    ),
    "cr": chance(0.2, "CR, the crossover rate.").labelled("the crossover rate"),
    "pm": chance(0.25, "The mutation rate.").labelled("the mutation rate"),
    "vmax": Option(6.0, "The limit of a particle's velocity.", low=1e-6, high=80).labelled(
        "the velocity limit"
    ),
}

OPTIONS = HANDLING | _BUDGET | _SEARCH
REAL = ("population", "bound", "bounds")  # what every search on real vectors takes
