"""The options that several families read."""

from kplib.metaheuristics.option_kinds import Option, chance, choice

HANDLING = {
    "constraints": choice(
        "How a solution is made feasible: keep what fits, best first, then fill (two-stage); drop the worst "
        "until all fits, then fill (drop-add); or leave it and charge for the excess (penalty).",
        *("two-stage", "drop-add", "penalty"),
    ),
    "ranking": choice(
        "How a repair ranks the items: by profit over their shares of the capacities (utility), by profit "
        "over their weights at the LP's dual prices (dual), or by profit alone.",
        *("utility", "dual", "profit"),
    ),
    "write_back": Option(False, "Whether the repaired solution replaces the member that it came from."),
    "penalty": Option(
        0.0,
        "The profit charged for each unit of excess, summed over the constraints. At 0 the floor that "
        "penalty_margin sets is charged instead.",
    ),
    "penalty_margin": Option(
        0.1,
        "The penalty is at least (1 + margin x m) times a constraint's marginal price, which is what a unit "
        "of its capacity earns at the first item that plain greedy cannot pack.",
    ),
    "penalty_floor": Option(
        True, "Whether a penalty above 0 is raised to that floor where it is lower, or is charged flat."
    ),
    "penalty_squared": Option(
        0.0, "The profit charged for the square of each excess, in whole-number units."
    ),
}

_BUDGET = {
    "item_rate": Option(
        3e6, "GMBO's conversion of seconds: evaluations = seconds x item_rate / items.", low=1
    ),
    "counted": choice(
        "What HLMS's 100,000 evaluations count: all, or only the population's and not the learning trials.",
        *("all", "population"),
    ),
}

_SEARCH = {
    "population": Option(50, "The number of members.", low=4, high=4096),
    "bound": Option(5.0, "Real coordinates start uniformly in [-bound, bound].", low=1e-6, high=1e6),
    "bounds": choice("Whether a coordinate that leaves its box is clipped or left free.", "clip", "free"),
    "decoding": choice(
        "Whether sig(x) >= 0.5 is decided by the sign of x, or as double or single precision would: there a "
        "coordinate that has shrunk to almost nothing packs its item, whatever its sign.",
        *("sign", "double", "single"),
    ),
    "elites": Option(0, "How many of the best overwrite the worst of the next generation."),
    "smax": Option(1.0, "Smax: in generation t a random walk is scaled by Smax / t^2.", high=1e6),
    "f": Option(0.8, "F, the weight of the difference of two members.", high=100),
    "cr": chance(0.2, "CR, the crossover rate."),
    "pm": chance(0.25, "The mutation rate."),
    "c1": Option(1.75, "The pull of a particle's own best.", high=1e6),
    "c2": Option(2.0, "The pull of the swarm's best.", high=1e6),
    "vmax": Option(6.0, "The limit of a particle's velocity.", low=1e-6, high=80),
    "inertia_min": Option(0.0, "The least inertia weight.", high=1e6),
    "inertia_max": Option(2.0, "The greatest inertia weight.", high=1e6),
}

OPTIONS = HANDLING | _BUDGET | _SEARCH
REAL = ("population", "bound", "bounds")  # what every search on real vectors takes
