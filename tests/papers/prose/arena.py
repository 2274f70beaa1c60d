from kplib.arena.open_instances import OPEN
from kplib.problems import catalogue


def open_counts():
    """On how many open instances our selection is above, equal to and below the published value."""
    differences = [entry.ours - entry.published for entry in catalogue.matching(OPEN)]
    return sum(d > 0 for d in differences), differences.count(0), sum(d < 0 for d in differences)


def overlaps_the_third(table):
    second, third = ([float(end) for end in text.split(" – ")] for text in table["95% interval"].iloc[1:3])
    return second[1] >= third[0]


def statements(r):
    leaders, variants = r.table("leaders"), [f"MS{number}" for number in range(1, 10)]
    own = {"GMBO", "HLMS", "DEHLO1", "DEHLO2", *variants}
    tables = {kind: r.table(f"leaderboard-{kind}").set_index("Algorithm") for kind in ("kp", "mkp", "dkp")}
    boards = {kind: table["Mean gap, %"] for kind, table in tables.items()}
    times = tables["mkp"]["ms a run"]

    yield (
        "None of the papers' own algorithms wins on any of the three",
        not set(leaders["Best algorithm"]) & own,
    )
    yield (
        "a genetic algorithm from the last century, CBGA, wins on two",
        list(leaders["Best algorithm"]).count("CBGA") == 2,
    )
    yield (
        "equals or beats the winner on all three",
        (leaders["kplib.solve"] <= leaders["That algorithm"]).all(),
    )
    yield (
        "DEHLO1 is second on the 0-1 and on the multidimensional problem",
        boards["kp"].index[1] == boards["mkp"].index[1] == "DEHLO1",
    )
    yield (
        "on both its interval overlaps that of the third",
        overlaps_the_third(tables["kp"]) and overlaps_the_third(tables["mkp"]),
    )
    yield (
        f"the leader leaves a gap of {boards['dkp'].iloc[0]:.2f}%, and the best of BMS's nine "
        f"variants one of {boards['dkp'][variants].min():.2f}%"
    )
    yield (
        "Over all three problems NBGSK has the best mean rank, with CBGA next",
        list(r.table("friedman").Algorithm[:2]) == ["NBGSK‡", "CBGA"],
    )
    yield (
        "The tests cannot tell these two from DEHLO1",
        r.table("friedman").iloc[1:3, -1].astype(float).min() > 0.05
        and r.table("friedman").Algorithm[2] == "DEHLO1",
    )
    yield (
        "On the multidimensional problem a run of DEHLO1 takes less time than one of CBGA",
        times["DEHLO1"] < times["CBGA"],
    )
    yield (
        "On the 0-1 and the discounted problem the solver reaches the optimum in every run",
        leaders["kplib.solve"][0] == leaders["kplib.solve"][2] == 0,
    )
    yield (
        "at a limit of one second, its gap is less than a tenth of the best algorithm's",
        boards["mkp"]["kplib.solve, limit 1 s"] < leaders["That algorithm"][1] / 10,
    )
    yield (
        "That algorithm takes far less time, though, "
        "and under its shortest limit the solver's mean gap is the larger",
        times["CBGA"] < 100 and boards["mkp"]["kplib.solve, limit 0.01 s"] > boards["mkp"]["CBGA"],
    )
    yield (f"plain greedy leaves a gap of only {leaders.Greedy[0]:.1f}%")
    yield (f"it leaves {leaders.Greedy[1]:.1f}% and {leaders.Greedy[2]:.1f}%")
    above, equal, below = open_counts()
    yield (
        f"Our selection is above the best published value that we found on {above} of the "
        f"{above + equal + below} instances. It equals that value on {equal}, and is below it on {below}."
    )
