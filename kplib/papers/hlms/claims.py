"""HLMS's headline claims."""

from kplib.analysis.claims import (
    MEANS_BY_SIGNED_RANK,
    Beats,
    Leads,
    LeastError,
    Reaches,
    against,
    on_most_instances,
)
from kplib.papers.hlms.protocol import CAUCHY, CONVERGENCE, SET_I, SET_II, SET_III, SET_IV

CLAIMS = (
    Beats(
        "HLMS beats plain moth search",
        "4.8",
        SET_I + SET_II + SET_III + SET_IV,
        against("hlms", "ms"),
        MEANS_BY_SIGNED_RANK,
    ),
    Beats(
        "Each learning step improves moth search",
        "4.7",
        SET_I,
        (("hlms-b", "ms"), ("hlms-h", "ms")),
        MEANS_BY_SIGNED_RANK,
    ),
    Beats(
        "Both learning steps together beat either alone",
        "4.7",
        SET_I,
        against("hlms", "hlms-b", "hlms-h"),
        MEANS_BY_SIGNED_RANK,
    ),
    Beats(
        "A Cauchy learning strength beats a Gaussian one",
        "4.6",
        SET_I,
        tuple((cauchy, "hlms-g") for cauchy in CAUCHY),
        MEANS_BY_SIGNED_RANK,
    ),
    Beats(
        "HLMS converges faster than moth search and HLMS-B",
        "4.7",
        CONVERGENCE,
        against("hlms", "ms", "hlms-b"),
        on_most_instances("the higher mean", lambda x, y: x.mean() - y.mean()),
        after=0.5,
    ),
    Leads("HLMS is more stable than moth search on set III", "4.5", SET_III, "std", "hlms", ("ms",)),
    Leads(
        "HLMS succeeds more often than the quoted MBPSO on set I",
        "4.3",
        SET_I,
        "sr",
        "hlms",
        ("mbpso",),
        quoted=True,
    ),
    Leads(
        "HLMS beats the quoted BIWOA, BMMVO and BSCA on set II",
        "4.4",
        SET_II,
        "pdev",
        "hlms",
        ("biwoa", "bmmvo", "bsca"),
        quoted=True,
    ),
    Leads(
        "HLMS beats the quoted BGSA, BHTPSO and BHTPSO-QI on set III",
        "4.5",
        SET_III,
        "mean",
        "hlms",
        ("bgsa", "bhtpso", "bhtpso-qi"),
        quoted=True,
    ),
    LeastError(
        "HLMS's best values lead the five quoted rivals on set IV",
        "4.5.3",
        SET_IV,
        "best",
        "hlms",
        ("biwoa", "bmmvo", "bsca", "bhha", "bssa"),
        quoted=True,
    ),
    # The paper counts 17 of 18 and 27 of 30.
    Reaches(
        "HLMS solves nine in ten instances of sets I and II", "4.3, 4.4", SET_I + SET_II, ("hlms",), share=0.9
    ),
)
