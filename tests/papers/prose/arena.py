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
        "With one constraint the solver reaches the optimum in every run",
        leaders["kplib.solve"][0] == leaders["kplib.solve"][2] == 0,
    )
    yield (
        f"it leaves a gap of {leaders['kplib.solve'][1]:.3f}%, where the best algorithm leaves "
        f"{leaders['That algorithm'][1]:.2f}%"
    )
    yield (
        "That algorithm takes far less time, though, and under its shortest limit the solver is behind it",
        times["CBGA"] < 100 and boards["mkp"]["kplib.solve, limit 0.01 s"] > boards["mkp"]["CBGA"],
    )
    yield (f"plain greedy leaves a gap of only {leaders.Greedy[0]:.1f}%")
    yield (f"it leaves {leaders.Greedy[1]:.1f}% and {leaders.Greedy[2]:.1f}%")
