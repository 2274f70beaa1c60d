"""DEHLO's table 1: the printed parameters of its eight algorithms beside those that our runs are given."""

from kplib.metaheuristics import configure
from kplib.replication.protocol import candidates, notation
from kplib.replication.running.results import Results
from kplib.report.style import label
from kplib.report.tables import Row, Table

# The algorithms, the symbol, its meaning, its printed value, and ours with the options in braces.
_PRINTED = (
    ("dehlo2 dehlo1 shlo", "pr", "Chance of a random bit", "5/M", "{random_bits}/M"),
    (
        "dehlo2 dehlo1 shlo iahlo",
        "pi",
        "Chance of a random or own bit",
        "0.85 + 2/M",
        "{pi_base} + {pi_bits}/M",
    ),
    ("dehlo2 dehlo1 mbde", "CR", "Crossover rate", "0.2", "{cr}"),
    ("dehlo2 dehlo1 mbde", "F", "Weight of the difference", "0.8", "{f}"),
    ("dehlo2 dehlo1 mbde", "b", "Steepness of the chance of a 1", "20", "{bandwidth}"),
    ("dehlo2", "NM", "Stalled generations before leaving MBDE", "100", "{mbde_patience}"),
    ("dehlo2", "NH", "Stalled generations before leaving SHLO", "50", "{hlo_patience}"),
    ("dehlo1", "Cn", "Generations between comparisons of the teams", "100", "{compete_every}"),
    ("dehlo1", "K", "Share that then changes team", "0.05", "{compete_share}"),
    ("iahlo", "pr", "First, peak and last value", "0.02, 0.15, 0.05", "{pr_first}, {pr_peak}, {pr_last}"),
    ("iahlo", "Sp", "Share of the run before the peak", "0.2", "{peak_at}"),
    ("nbde", "F, CR", "As above", "1, 0.5", "{f}, {cr}"),
    ("nbde", "flip", "Chance of flipping a shared bit", "0.2", "{flip}"),
    ("nbde", "Umin, Umax", "Distance kept between members", "0.1 M, 0.9 M", "{u_min} M, {u_max} M"),
    ("ibpso", "omega", "Least and greatest inertia", "0, 2", "{inertia_min}, {inertia_max}"),
    ("ibpso", "c1, c2", "Pull of the own and the swarm's best", "1.75, 2", "{c1}, {c2}"),
    ("ibpso", "Vmin, Vmax", "Limits of the velocity", "-6, 6", "-{vmax}, {vmax}"),
    ("nbgsk", "NPmax, NPmin", "First and last population", "200, 12", "{population}, {last_population}"),
    ("nbgsk", "kf, kr", "Knowledge factor and ratio", "1, 0.9", "1, {kr}"),
    ("nbgsk", "p", "Share of the best, and of the worst", "0.1", "{top_share}"),
    ("nbgsk", "delta, lambda", "Weights of its own penalty", "100, -100", "{penalty_squared}, -{penalty}"),
)


def parameters(results: Results) -> Table:
    given = results.parameters
    rows: list[Row] = []
    for algorithms, symbol, meaning, printed, pattern in _PRINTED:
        names = algorithms.split()
        options = dict(configure(names[0], 100, reading=f"dehlo/{given.reading}").options)
        options |= candidates.taken(results.paper, names[0], given.options)
        ours = pattern.format_map({name: notation.option(value) for name, value in options.items()})
        rows.append([", ".join(map(label, names)), symbol, meaning, printed, ours])
    return Table(
        "",
        ["Algorithms", "Symbol", "Meaning", "Printed", "Ours"],
        rows,
        notes=["M is the number of items. The meanings for the four reconstructions are our interpretation."],
        notice=results.notice(()),
        text_columns=5,
        group_columns=1,
        preview=range(9),
    )
