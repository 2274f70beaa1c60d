"""The printed effects of a paper's main algorithm beside ours, as a table and as a plot."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from kplib.replication.judging import effects
from kplib.replication.protocol import printed
from kplib.replication.running.results import Results
from kplib.report import charts
from kplib.report.prose import count, share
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


def at_a_glance(results: Results, means: pd.DataFrame) -> Figure | None:
    """A row for each algorithm, and a panel for each instance set."""
    rows = means[means["held_out"] & ~means["set_aside"] & (means["reading"] == results.parameters.reading)]
    rows = rows[rows["algorithm"].isin([results.paper.main, *printed.rivals(results.paper)])]
    sets = {name: part for name, part in rows.groupby("study", sort=False) if part["algorithm"].nunique() > 1}
    if not sets:
        return None
    order = [name for name in results.paper.algorithms if name in set(rows["algorithm"])]
    drawing, panels = charts.canvas(len(sets), (charts.WIDE[0], 1.6 + 0.24 * len(order)), sharey=True)
    for axes, (name, part) in zip(panels, sets.items(), strict=True):
        whole = part.groupby("instance").filter(
            lambda own, part=part: len(own) == part["algorithm"].nunique()
        )
        gaps = whole.groupby("algorithm")[["printed_gap", "gap"]].mean().reindex(order)
        places = range(len(order))
        axes.hlines(places, gaps["printed_gap"], gaps["gap"], color="#BBBBBB", zorder=1)
        axes.plot(gaps["gap"], places, "o", color="#332288", label="our runs")
        axes.plot(
            gaps["printed_gap"], places, "o", color=charts.PRINTED, mfc="none", markersize=7, label="printed"
        )
        axes.set_title(
            f"{str(name)[0].upper()}{str(name)[1:]}: {count(whole['instance'].nunique(), 'instance')}"
        )
        greedy = np.mean(
            [results.controls[i, "greedy"].statistic("pdev") for i in whole["instance"].unique()]
        )
        axes.axvline(float(greedy), color="#666666", linestyle=":", label="plain greedy")
        top = float(max(gaps.max(axis=None), greedy))
        if top > 8 * gaps.iloc[0].max():  # far rivals would press the near ones together
            charts.gap_scale(axes, "x", 0, top, linear=0.1)
        else:
            axes.set_xlim(-0.03 * top, 1.06 * top or 1)
    names = [label(name) + "‡" * results.plan.is_reconstruction(name) for name in order]
    panels[0].set_yticks(range(len(order)), names)
    panels[0].set_ylim(len(order) - 0.5, -0.5)
    note = ". ‡ marks our reconstruction of a rival" * any("‡" in name for name in names)
    drawing.supxlabel(f"Distance below the best known value, % (left is better){note}", fontsize=8.5)
    drawing.legend(*panels[0].get_legend_handles_labels(), loc="outside right center")
    return drawing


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
        axes.set(xlabel=f"Printed effect of {main}, points of gap", ylabel=f"Our effect of {main}")
        axes.set_title("Reconstructed rivals" if rebuilt else "Rivals that the papers define")
    hollow = Line2D([], [], label="calibration", linestyle="none", marker="o", color="#555555", mfc="none")
    charts.legend(drawing, rows["rival"].unique(), [hollow], line="none")
    return drawing
