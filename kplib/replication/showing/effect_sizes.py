"""The printed effects of a paper's main algorithm beside ours, as a table and as a plot."""

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from kplib.replication.judging import effects
from kplib.replication.running.results import Results
from kplib.report import charts
from kplib.report.prose import share
from kplib.report.style import label, styles
from kplib.report.tables import Row, Table


def table(results: Results, found: pd.DataFrame) -> Table:
    rows: list[Row] = []
    held_out = found[found["held_out"]]
    for reading in results.readings if results.gives_verdicts else ():
        part = held_out[held_out["reading"] == reading]
        groups = [("All but reconstructions", part[part["counted"]])]
        for rival, own in part.groupby("rival", sort=False):
            groups.append(
                (label(str(rival)) + " (reconstruction)" * results.plan.is_reconstruction(str(rival)), own)
            )
        for name, own in groups:
            if len(own):
                came, absent, inverted = (
                    int((own["verdict"] == word).sum())
                    for word in (effects.REPRODUCED, effects.ABSENT, effects.INVERTED)
                )
                counts = map(str, (own["in_size"].sum(), absent, inverted))
                medians = (f"{own[side].median():+.3f}" for side in ("printed", "ours"))
                rows.append([reading, name, share(came, len(own)), *counts, *medians])
    main = label(results.paper.main)
    return Table(
        f"{results.paper.label}: printed differences between {main} and its rivals, on held-out instances",
        [
            "Reading",
            "Rival",
            "Come out",
            "Also in size",
            "Absent",
            "Inverted",
            "Printed effect",
            "Our effect",
        ],
        rows,
        notes=[
            f"An effect is the rival's gap less {main}'s, in points; the last two columns are medians.",
            f"In size means within a factor of {effects.SIZE_FACTOR} of the printed effect.",
        ],
        notice=results.notice(),
        text_columns=2,
        group_columns=1,
    )


def figure(results: Results, found: pd.DataFrame) -> Figure | None:
    """Reconstructed rivals get a panel of their own, since they say less."""
    rows = found[found["reading"] == results.parameters.reading]
    if rows.empty:
        return None
    parts = dict(list(rows.groupby("reconstructed")))
    drawing, panels = charts.canvas(len(parts), (charts.WIDE[0] if len(parts) > 1 else 6.4, 4.8))
    main = label(results.paper.main)
    for axes, (rebuilt, part) in zip(panels, parts.items(), strict=True):
        low, high = (getattr(part[["printed", "ours"]].to_numpy(), end)() for end in ("min", "max"))
        reach = 2 * max(high, -low, 0.1)
        for side in reach, -reach:
            axes.fill_between([0, side], 0, side, color="#E4F3EE", linewidth=0)
        axes.plot([-reach, reach], [-reach, reach], color="#999999", linewidth=0.7)
        carries = part["held_out"]
        for name, style in styles(part["rival"].unique()).items():
            for filled in True, False:
                points = part[(part["rival"] == name) & (carries == filled)]
                face = style.colour if filled else "none"
                axes.plot(
                    points["printed"],
                    points["ours"],
                    linestyle="none",
                    mfc=face,
                    alpha=0.8,
                    **charts.pen(style),
                )
        for which in "xy":
            charts.gap_scale(axes, which, low, high, linear=0.1)
        axes.set(xlabel="Printed effect, points of gap", ylabel=f"Our effect of {main}")
        axes.set_title("Reconstructed rivals" if rebuilt else "Rivals that the papers define")
    hollow = Line2D([], [], label="calibration", linestyle="none", marker="o", color="#555555", mfc="none")
    charts.legend(drawing, rows["rival"].unique(), [hollow], line="none")
    return drawing
