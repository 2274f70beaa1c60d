"""Every option that an algorithm can take: its default, what it means and which values are allowed."""

import math
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np

from kplib.errors import InputError, unknown, whole_number

Value = bool | int | float | str


@dataclass(frozen=True)
class Option:
    """The default's type is the option's type. A named choice lists its `values`."""

    default: Value
    meaning: str
    values: tuple[str, ...] = ()
    low: float = 0
    high: float = math.inf

    def checked(self, name: str, value: Any) -> Value:
        if self.values:
            if value not in self.values:
                raise unknown(f"value of {name}", value, self.values)
            return str(value)
        if isinstance(self.default, bool):
            if not isinstance(value, bool | np.bool_):
                raise InputError(f"{name} must be True or False, not {value!r}.")
            return bool(value)
        if isinstance(self.default, int):
            value = whole_number(name, value, int(self.low))
        if isinstance(value, bool) or not isinstance(value, Real) or not math.isfinite(value):
            raise InputError(f"{name} must be a number, not {value!r}.")
        if not self.low <= float(value) <= min(self.high, 1e12):
            raise InputError(
                f"{name} must be between {self.low:g} and {min(self.high, 1e12):g}, not {value!r}."
            )
        return type(self.default)(value)  # type: ignore[call-overload]


def choice(meaning: str, *values: str) -> Option:
    return Option(values[0], meaning, values)


def chance(default: float, meaning: str) -> Option:
    return Option(float(default), meaning, high=1)


def count(default: int, meaning: str) -> Option:
    return Option(default, meaning, low=1)


_HANDLING = {
    "constraints": choice(
        "How a solution is made feasible: keep what fits, best first, then fill (two-stage); drop the worst "
        "until all fits, then fill (drop-add); or leave it and charge for the excess (penalty).",
        *("two-stage", "drop-add", "penalty"),
    ),
    "ranking": choice(
        "How a repair prices several constraints: by shares of their capacities (utility) or by LP duals.",
        *("utility", "dual"),
    ),
    "write_back": Option(False, "Whether the repaired solution replaces the member that it came from."),
    "penalty": Option(
        0.0,
        "The profit charged for each unit of excess, summed over the constraints. At 0 only the floor that "
        "penalty_margin sets is charged.",
    ),
    "penalty_margin": Option(
        0.1,
        "The penalty is at least (1 + margin x m) times a constraint's marginal price, which is what a unit "
        "of its capacity earns at the first item that plain greedy cannot pack.",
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

_SHARED = {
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
}

_BUTTERFLY = {
    "p": chance(3 / 12, "The share of the population in land 1, and the chance of copying the best."),
    "peri": Option(1.4, "The migration period: land 1 copies from itself with chance p / peri."),
    "bar": chance(1 / 12, "BAR: an adjusted coordinate takes a random step with chance 1 - BAR."),
    "regroup_every": count(50, "Generations between two divisions of the population by fitness."),
    "walk": choice(
        "The butterflies' Levy step: a sum of Cauchy draws as long as equation 2 says, or Mantegna's.",
        *("cauchy", "mantegna"),
    ),
    "global_update": choice(
        "GMBO's global operator overwrites every butterfly, or makes a trial that is kept if better.",
        *("overwrite", "if-better", "none"),
    ),
    "mutation": choice(
        "Whether GMBO's pm applies to each gene or to whole individuals.", "gene", "individual"
    ),
}

_MOTH = {
    "flights": choice(
        "Levy flight for the better half and straight flight for the worse (both), one of them for all, or "
        "BMS's mutation in place of the Levy flight.",
        *("both", "levy", "straight", "mutation"),
    ),
    "phi": Option(
        0.618, "The straight flight goes phi or 1 / phi of the way to the best.", low=1e-6, high=1e6
    ),
    "levy": choice(
        "The moths' Levy step: Mantegna's of index 1.5, that of the author's program (index 0.5), or the "
        "printed density at a uniform s.",
        *("mantegna", "author", "density"),
    ),
    "flight_coin": choice(
        "Whether phi or 1 / phi is chosen once for an individual or for each coordinate.",
        *("individual", "coordinate"),
    ),
    "flight_scale": choice(
        "Whether lambda is drawn once for an individual or for each coordinate.", "individual", "coordinate"
    ),
    "leader": choice("Whether x_best is this generation's best or the best ever.", "current", "ever"),
    "acceptance": choice("Whether a moth always moves, or only to a better place.", "always", "better"),
    "donors": choice(
        "Whether harmony search draws its donors for each coordinate or once for an individual.",
        *("coordinate", "individual"),
    ),
    "hmcr": chance(0.9, "HMCR, the chance that a coordinate comes from the harmony memory."),
    "par": chance(0.9, "PAR, the pitch adjusting rate of BMS."),
    "nesting": choice(
        "How BMS's conditions 12-16 combine: 13-15 within 12 on one further draw (nested), the same with a "
        "fresh draw for 14 and 15 (redrawn), or one draw and the first that holds (first-match).",
        *("nested", "redrawn", "first-match"),
    ),
    "memory_from": choice("The subpopulation of BMS's memory individual.", "all", "better", "worse"),
    "difference_from": choice(
        "The subpopulation of BMS's two difference individuals.", "all", "better", "worse"
    ),
    "harmony_rate": chance(0, "The chance of harmony learning in a generation."),
    "baldwin_rate": chance(0, "The chance of Baldwinian learning in a generation."),
    "trigger": choice(
        "Whether one coin starts a learning step for the whole generation, or each individual tosses one.",
        *("generation", "individual"),
    ),
    "pitch": choice(
        "Whether pitch adjustment copies a random dimension of the best, or the same dimension.",
        *("random", "same"),
    ),
    "par_min": chance(0.01, "The pitch adjusting rate at the start."),
    "par_max": chance(0.99, "The pitch adjusting rate at the end."),
    "strength": choice("The distribution of c, the strength of Baldwinian learning.", "cauchy", "gaussian"),
    "strength_location": Option(0.0, "The centre of the distribution of c.", low=-1e6, high=1e6),
    "strength_scale": Option(0.5, "The scale of the distribution of c.", high=1e6),
    "strength_draws": choice(
        "Whether c is drawn once for an individual or for each coordinate.", "individual", "coordinate"
    ),
}

_HUMAN_LEARNING = {
    "scheme": choice("Which member of the DEHLO family runs.", "shlo", "iahlo", "mbde", "dehlo1", "dehlo2"),
    "random_bits": Option(5.0, "pr = random_bits / n, the chance of random learning."),
    "pi_base": chance(0.85, "pi = pi_base + pi_bits / n, the chance of random or individual learning."),
    "pi_bits": Option(2.0, "See pi_base."),
    "pr_first": chance(0.02, "IAHLO's pr at the start."),
    "pr_peak": chance(0.15, "IAHLO's highest pr."),
    "pr_last": chance(0.05, "IAHLO's pr at the end."),
    "peak_at": Option(0.2, "The share of the budget after which IAHLO's pr peaks.", low=1e-6, high=1),
    "bandwidth": Option(20.0, "b, the steepness of MBDE's probability estimate."),
    "slope": choice("Equation 8's 2b/1+2F as 2b / (1 + 2F), or literally.", "bracketed", "literal"),
    "parents": choice(
        "Whether MBDE's step in the hybrids works on the current population or on the members' memories.",
        *("memory", "population"),
    ),
    "restart": choice(
        "What replaces a stale memory: random bits, the member's current trial, or nothing.",
        *("random", "trial", "never"),
    ),
    "restart_after": count(100, "Generations without improvement after which a memory is stale."),
    "competition": choice(
        "Whether DEHLO1's teams compare their best memories, or their best trials since the last comparison.",
        *("memory", "trials"),
    ),
    "compete_every": count(100, "Cn, the generations between two comparisons of DEHLO1's teams."),
    "compete_share": chance(0.05, "K, the share of the population that changes team."),
    "first": choice("Whether DEHLO2 starts with MBDE (its step 3) or with HLO (its text).", "mbde", "hlo"),
    "mbde_patience": count(100, "NM, the stagnant generations after which DEHLO2 leaves MBDE."),
    "hlo_patience": count(50, "NH, the stagnant generations after which DEHLO2 leaves HLO."),
}

_COMPARATORS = {
    "abandon_after": count(100, "Failed moves after which a bee abandons its food source."),
    "pa": chance(0.25, "A cuckoo's coordinate is left alone in the discovery pass with this chance."),
    "mutated_bits": Option(2, "Bits flipped in each child of the Chu-Beasley GA.", high=10**6),
    "flip": chance(0.2, "NBDE's chance of flipping a bit shared with a member that is too near."),
    "u_min": chance(0.1, "NBDE's least distance between neighbours at the start, as a share of n."),
    "u_max": chance(0.9, "NBDE's least distance between neighbours at the end, as a share of n."),
    "c1": Option(1.75, "The pull of a particle's own best.", high=1e6),
    "c2": Option(2.0, "The pull of the swarm's best.", high=1e6),
    "vmax": Option(6.0, "The limit of a particle's velocity.", low=1e-6, high=80),
    "inertia": choice("Whether the inertia weight falls or rises over the run.", "falling", "rising"),
    "inertia_min": Option(0.0, "The least inertia weight.", high=1e6),
    "inertia_max": Option(2.0, "The greatest inertia weight.", high=1e6),
    "last_population": Option(12, "NBGSK's population at the end.", low=4),
    "kr": chance(0.9, "NBGSK's chance of updating a bit."),
    "top_share": chance(0.1, "The share of NBGSK's population that counts as its top, and as its bottom."),
    "knowledge_rate": Option(10, "K: NBGSK's share of junior bits is (1 - budget spent)^K.", high=1000),
}

_QUOTED = {
    "particles": choice(
        "Which particle swarm runs: MBPSO, CBPSOTVAC or BHTPSO.", "modified", "chaotic", "hybrid"
    ),
    "c1_last": Option(0.5, "What c1 has become at the end of the run.", high=1e6),
    "c2_last": Option(2.5, "What c2 has become at the end of the run.", high=1e6),
    "c3": Option(0.5, "BHTPSO's pull of the swarm's best; its c2 is that of the neighbourhood.", high=1e6),
    "c3_last": Option(1.5, "What c3 has become at the end of the run.", high=1e6),
    "bit_chance": choice("CBPSOTVAC's chance of a 1: sig(v), or (v + vmax) / 2 vmax.", "sigmoid", "linear"),
    "stagnation_time": count(1200, "T: after NF stagnant generations BHTPSO flips erf(NF / T) of the bits."),
    "interpolation": Option(False, "Whether BHTPSO tries a child of its best and two particles."),
    "moves": choice("Which real-coded moves run.", "whale", "multiverse", "sine-cosine", "salp", "hawk"),
    "transfer": choice("A coordinate x asks for its item with chance |tanh x| or sig(x).", "tanh", "sigmoid"),
    "restart_every": count(200, "Generations between two restarts of MMVO, which keep the best."),
    "gravity": Option(100.0, "G0, BGSA's gravity at the start; it falls to zero.", high=1e6),
    "last_attractors": chance(0.02, "The share of BGSA's members that still attract at the end."),
}

OPTIONS = _HANDLING | _BUDGET | _SHARED | _BUTTERFLY | _MOTH | _HUMAN_LEARNING | _COMPARATORS | _QUOTED
HANDLING_OPTIONS = tuple(_HANDLING)


def _fields(values: dict[str, Any]) -> dict[str, Value]:
    """Compiled code sees a named choice as one flag for each value: `o.levy_author`."""
    fields: dict[str, Value] = {}
    for name, option in OPTIONS.items():
        value = values.get(name, option.default)
        flags = {f"{name}_{each}".replace("-", "_"): each == value for each in option.values}
        fields |= flags or {name: value}
    return fields


_KINDS = {bool: np.bool_, int: np.int64, float: np.float64}
_RECORD = np.dtype([(name, _KINDS[type(value)]) for name, value in _fields({}).items()], align=True)


def as_record(values: dict[str, Any]) -> Any:
    """The options as compiled code takes them; those not given have their defaults."""
    return np.array([tuple(_fields(values).values())], _RECORD)[0]
