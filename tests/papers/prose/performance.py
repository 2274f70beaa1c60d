import pandas as pd

from prose import ROOT


def statements(r):
    files = (ROOT / f"data/results/{name}.parquet" for name in ("gmbo", "hlms", "dehlo", "bms", "arena"))
    minutes = [pd.read_parquet(file, columns=["seconds"]).seconds.sum() / 60 for file in files]
    yield "Minutes of one core | " + " | ".join(f"{each:.0f}" for each in (*minutes, sum(minutes)))
