"""Monarch butterfly optimisation, with and without the global position update."""

from kplib.metaheuristics.algorithm import Algorithm
from kplib.metaheuristics.families.shared import REAL
from kplib.metaheuristics.option_kinds import Option, chance, choice, count

OPTIONS = {
    "p": chance(
        3 / 12, "The share of the population in land 1, and the chance of copying the best."
    ).labelled("the migration ratio"),
    "peri": Option(1.4, "The migration period: land 1 copies from itself with chance p / peri.").labelled(
        "the migration period"
    ),
    "bar": chance(1 / 12, "BAR: an adjusted coordinate takes a random step with chance 1 - BAR.").labelled(
        "the butterfly adjusting rate"
    ),
    "regroup_every": count(50, "Generations between two divisions of the population by fitness.").labelled(
        "how often the population is divided",
        {1: "regrouped every generation", None: "regrouped every {} generations"},
    ),
    "walk": choice(
        "The butterflies' Levy step: a sum of Cauchy draws as long as equation 2 says, or Mantegna's.",
        *("cauchy", "mantegna"),
    ).labelled(
        "the butterflies' walk",
        {"cauchy": "walk as a sum of Cauchy steps", "mantegna": "walk by Mantegna's Lévy step"},
    ),
    "max_gen": Option(
        0,
        "MaxGen in equation 2, which sets the length of the Cauchy walk. At 0 it follows from the budget; "
        "the program of MBO's author keeps it at 50.",
        high=10**9,
    ).labelled(
        "the length of the walk",
        {0: "walk length set by the budget", None: "walk length as for {} generations"},
    ),
    "donor_coordinate": choice(
        "Whether the adjusting operator copies its donor's same coordinate, or always the first, as the "
        "program of MBO's author does.",
        *("same", "first"),
    ).labelled("which coordinate is copied", "donor's {} coordinate copied"),
    "best_copied": choice(
        "Whether the adjusting operator copies the best where a draw is below p, or above it, as the "
        "author's C++ program does.",
        *("below", "above"),
    ).labelled(
        "when the best is copied",
        {"below": "best copied on a draw below p", "above": "best copied on a draw above p"},
    ),
    "global_update": choice(
        "GMBO's global operator overwrites every butterfly, or makes a trial that is kept if better.",
        *("overwrite", "if-better", "none"),
    ).labelled(
        "when the global update is kept",
        {
            "overwrite": "global update always kept",
            "if-better": "global update kept only if better",
            "none": "no global update",
        },
    ),
    "mutation": choice(
        "Whether GMBO's pm applies to each gene or to whole individuals.", "gene", "individual"
    ).labelled("the unit of mutation", "mutation per {}"),
}

_MBO = (
    *(*REAL, "p", "peri", "bar", "smax", "regroup_every", "walk"),
    *("elites", "max_gen", "donor_coordinate", "best_copied"),
)

ALGORITHMS = [
    Algorithm("gmbo", "GMBO", "gmbo", "search.butterfly_search", (*_MBO, "global_update", "pm", "mutation")),
    Algorithm("mbo", "MBO", "gmbo", "search.butterfly_search", _MBO, fixed={"global_update": "none"}),
]
