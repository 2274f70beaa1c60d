"""One set of results in every layout, and the names of instances in every spelling."""

import io

import pandas as pd
import pytest

import kplib
from kplib import InputError
from kplib.reviewing.reading import manuscript

EXPECTED = {
    ("Weish 24", "A", "best"): 10220,
    ("Weish 24", "A", "mean"): 10210.5,
    ("Weish 24", "B-2", "best"): 10215,
    ("Weish 24", "B-2", "mean"): 10199.1,
    ("GK03", "A", "best"): 5610,
    ("GK03", "A", "mean"): 5600.2,
    ("GK03", "B-2", "best"): 5613,
    ("GK03", "B-2", "mean"): 5598.7,
}
LONG = """Problem,Algorithm,Best,Avg.,Avg. time (s)
Weish 24,A,10220,10210.5,1.2
,B-2,10215,10199.1,1.3
GK03,A,5610,5600.2,2
,B-2,5613,5598.7,-
Average,A,7915,7905.3,1.6
"""
TWO_HEADERS = """Instance,A,,B-2,
,Best,Mean,Best,Mean
Weish 24,10220,10210.5,10215,10199.1
GK03,5610,5600.2,5613,5598.7
"""
LAYOUTS = {
    "long": LONG,
    "two headers": TWO_HEADERS,
    "a cell a row": "instance,algorithm,statistic,value\n"
    + "".join(f"{','.join(key)},{value}\n" for key, value in EXPECTED.items()),
    "statistics down": """Table 4. Results, with the best in bold
Prob.\tn × m\t\tA\tB-2
Weish 24\t80 × 5\tBest\t<b>10,220</b>\t10,215
\t\tMean\t**10,210.5**\t10,199.1*
\t\tTime\t3\t4
GK03\t150 × 25\tBest\t5610\t5613
\t\tMean\t5600.2\t5598.7
""",
    "names at the end of their span": """,,A,,B-2
Instance,Best,Mean,Best,Mean
Weish 24,10220,10210.5,10215,10199.1
GK03,5610,5600.2,5613,5598.7
""",
    "statistics above": """Instance;Best;;Mean;
;A;B-2;A;B-2
Weish 24;10.220;10.215;10.210,5;10.199,1
GK03;5.610;5.613;5.600,2;5.598,7
""",
    "joined headings": """| name | A_best | Mean (A) | B-2 best value | B-2 mean | A mean gap (%) |
|---|---|---|---|---|---|
| Weish 24 | 10220 | 10210.5 | 10215 | 10199.1 | 0.1 |
| GK03 | 5610 | 5600.2 | 5613 | 5598.7 | 1.0 |
""",
    "instances across": """Algorithm,Statistic,Weish 24,GK03
A,Best,10220,5610
,Mean,10210.5,5600.2
B-2,Best,10215,5613
,Mean,10199.1,5598.7
""",
    "pasted without the spanned cells": "Problem\tMethod\tBest\tMean\nWeish 24\tA\t10220\t10210.5\n"
    "B-2\t10215\t10199.1\nGK03\tA\t5610\t5600.2\nB-2\t5613\t5598.7\n",
    "latex": r"""Prose with 30 runs \& a table:
\begin{table*}[t]\caption{Results (best in \textbf{bold}).}\resizebox{\textwidth}{!}{%
\begin{tabular}{@{}l r *{4}{c}@{}} \toprule
\multirow{2}{*}{Instance} & \multirow{2}{*}{$n \times m$} & \multicolumn{2}{c}{\textsc{A}}
  & \multicolumn{2}{c}{B-2~\cite{b}} \\ \cmidrule(lr){3-4}\cmidrule(l){5-6}
 & & $f_{best}$ & $f_{\mathrm{avg}}$ & \makecell{Best\\value} & Mean \\ \midrule
\rowcolor{gray!10} Weish~24 & $80\times5$ & \best{10\,220} & $\mathbf{10210.5}$
  & 10215\tnote{1} & 10199.1 \\[2pt]
% GK02 & 1 & 2 & 3 & 4 & 5 \\
\texttt{GK03} & $150\times25$ & \cellcolor[HTML]{EEEEEE}5{,}610$^2$ & \verb|5600.2|
  & {\bf 5613}\mymark{2} & 5598.7 \\ \hline
\multicolumn{2}{l}{Average} & 7915 & 7905.3 & 7914 & 7898.9
\end{tabular}}\end{table*}
\begin{tabular}{ll} Name & Value \\ population & 50 \end{tabular}
""",
    "a markdown document": r"""# Results
We made 30 runs, see below.

Name | A best | A mean | B-2 best | B-2 mean
:--|--:|--:|--:|--:
`Weish 24` | **10220** | _10210.5_ | 10215<sup>1</sup> | 10199.1 (+)
GK03 | 5610\* | $5600.2$ | 5613[^a] | 5.5987×10³
""",
    "pasted from a PDF": """Table 3 Results of 30 runs
Instance n × m A B-2
Best value Avg. Time (s) Best value Avg. Time (s)
Weish 24 80 × 5 10,220 10,210.5 1.2 10,215 10,199.1 2.5
GK03 150 × 25 5,610 5,600.2 3.1 5,613 5,598.7 4.5
Average 7,915 7,905.3 2.2 7,914 7,898.9 3.5
Bold values are the best.
""",
    "pasted with names in the middle": """Problem Algorithm Best Mean
A 10220 10210.5
Weish 24 B-2 10215 10199.1
A 5610 5600.2
GK03 B-2 5613 5598.7
""",
    "pasted with a cell a line": "Name\nA best\nA mean\nB-2 best\nB-2 mean\n"
    "Weish 24\n10220\n10210.5\n10215\n10199.1\nGK03\n5610\n5600.2\n5613\n5598.7\n",
    "subheadings": "Method,Best,Mean\nWeish 24\nA,10220,10210.5\nB-2,10215,10199.1\n"
    "GK03\nA,5610,5600.2\nB-2,5613,5598.7\n",
    "times under a subheading": "Name,A best,A mean,B-2 best,B-2 mean\nWeish 24,10220,10210.5,10215,10199.1\n"
    "GK03,5610,5600.2,5613,5598.7\nTime (ms)\nWeish 24,9000,9900,9100,12000\n",
    "two statistics in a cell": "Name,A Best/Mean,B-2 Mean (Best)\nWeish 24,10220/10210.5,10199.1 (10215)\n"
    "GK03,5610/5600.2,5598.7 (5613)\n",
    "three headers": """,A,,,B-2,,
,Profit,,Time,Profit,,Time
Instance,Best,Avg,Avg,Best,Avg,Avg
Weish 24,10220,10210.5,9000,10215,10199.1,11000
GK03,5610,5600.2,5000,5613,5598.7,6000
""",
    "stacked": """Instance,A best,A mean
Weish 24,10220,10210.5
GK03,5610,5600.2

Instance,B-2 mean,B-2 best
Weish 24,10199.1,10215
GK03,5598.7,5613
""",
}


def values(source, **options):
    read = manuscript.read(source, manuscript.ReadingOptions(**options))
    return {key[1:]: float(each.value) for key, each in read.values.items()}


def written(folder, text, encoding="utf-8"):
    (folder / "table.csv").write_text(text, encoding=encoding)
    return folder / "table.csv"


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(layout, tmp_path):
    assert values(written(tmp_path, LAYOUTS[layout])) == EXPECTED


def test_utf_16_a_workbook_and_frames(tmp_path):
    assert values(written(tmp_path, LONG, "utf-16")) == EXPECTED
    long = pd.read_csv(io.StringIO(LONG)).ffill()
    wide = long.pivot(index="Problem", columns="Algorithm", values=["Best", "Avg."]).iloc[1:]
    wide.to_excel(tmp_path / "wide.xlsx")  # with merged cells, and the index's name on a row of its own
    frames = [long, long.set_index(["Problem", "Algorithm"]), wide, pd.read_csv(io.StringIO(TWO_HEADERS))]
    for source in (*frames, wide.swaplevel(axis=1), tmp_path / "wide.xlsx"):
        assert values(source) == EXPECTED


def test_cells_with_two_numbers(tmp_path):
    text = "instance,Mean (SD),SR,Best\npb1,3080.5 (4.2),27/30,3090 (2)\npb2,3100.5 ± 9,90%,n/a\n"
    assert values(written(tmp_path, text)) == {
        ("pb1", "", "mean"): 3080.5,
        ("pb1", "", "std"): 4.2,
        ("pb1", "", "sr"): 0.9,
        ("pb1", "", "best"): 3090,
        ("pb2", "", "mean"): 3100.5,
        ("pb2", "", "std"): 9,
        ("pb2", "", "sr"): 90,
    }


def test_a_doubtful_mark_is_settled_by_a_best_value_or_asked_about(tmp_path):
    assert values(written(tmp_path, "instance\tbest\npb1\t3,090\n")) == {("pb1", "", "best"): 3090}
    with pytest.raises(InputError, match="line 2.*--format decimal-point"):
        values(path := written(tmp_path, "instance\tmean\npb1\t3,090\n"))
    assert values(path, format="decimal-point") == {("pb1", "", "mean"): 3090}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "is empty"),
        ("Dear editor,\nplease find attached\n", "no results"),
        ("instance,best\n", "no results"),
        ("instance,best,mean\npb1,3,090,3080\n", "line 2 has 4 cells and its header has 3"),
        ("instance,best,mean,best,mean\npb1,1,2,3,4\n", '--column "4=B best" --column "5=B mean"'),
        ("pb1 3090 3080\n", '--columns "instance,A best,A mean"'),
        ("key,best\n1,3090\n", "--column 1=instance"),
        (b"%PDF-1.7", "this is a PDF"),
        ("instance,best,runs\npb1,3090,many\n", "line 2: the number of runs"),
        (b"PK\x03\x04 damaged", "not an xlsx workbook"),
    ],
)
def test_bad_tables(reviewed, text, message):
    with pytest.raises(InputError, match=f"table.csv: .*{message}"):
        reviewed(text)


@pytest.mark.parametrize(
    ("header", "columns"),
    [
        ("Id,Best,Mean,Best,Mean", {2: "A best", 3: "A mean", 4: "B-2 best", "5": "B-2 mean"}),
        ("Id,A,,B-2,\n,Paras,Keskiarvo,Paras,Keskiarvo", {"paras": "best", "Keskiarvo": "mean"}),
        ("Id,A,A time,B-2 best,B-2 mean", {"A": "A best", "A time": "mean"}),
        ("", ["instance", "A best", "A mean", "B-2 best", "B-2 mean"]),
        ("any,old,words", "instance,A best,A mean,B-2 best,B-2 mean"),
    ],
)
def test_the_user_can_say_what_columns_mean(header, columns):
    body = "\nWeish 24,10220,10210.5,10215,10199.1\nGK03,5610,5600.2,5613,5598.7"
    assert values(header + body, columns=columns) == EXPECTED


def test_every_number_is_either_read_or_said_to_be_left_out(reviewed):
    review = reviewed(
        "instance best mean time\npb1 3091 3080.5 4\npb2 3186 3100\nhp1 3418 3400(3%) 5\nAll 1 2 3\n"
    )
    cells = review.cells()
    assert cells[cells["read"]][["instance", "statistic", "value", "level"]].to_numpy().tolist() == [
        ["pb1", "best", 3091, "impossible"],
        ["pb1", "mean", 3080.5, ""],
        ["hp1", "best", 3418, ""],
        ["hp1", "mean", 3400, ""],
    ]
    assert sorted(cells[~cells["read"]]["text"]) == ["1", "2", "3", "3%", "3100", "3186", "4", "5", "pb2"]
    for said in (
        "Read 4 cells and left out 9",
        "column time",
        "row All",
        "line 3 has 3 cells",
        "column mean",
    ):
        assert said in str(review)
    page = review.html()
    assert page.index("3091") < page.index("Why we ask") and 'id="question-1"' in page


def identified(rows, **options):
    table = pd.DataFrame(rows, columns=["instance", "best", "optimum"][: len(rows[0])])
    found = kplib.review(table, **options).identities
    return [each.entry and each.entry.name for each in found.values()]


@pytest.mark.parametrize(
    ("spelt", "meant"),
    [
        ("5.250.00", "cb-5.250-00"),
        ("5.250-30", "cb-5.250-29"),
        ("500x30_0", "cb-30.500-00"),
        ("OR5x250-0.25_1", "cb-5.250-00"),
        ("OR10x100-0.75_10.dat", "cb-10.100-29"),
        ("mknapcb2-0", "cb-5.250-00"),
        ("CB-5.250-07", "cb-5.250-07"),
        ("MK_GK03", "gk03"),
        ("Weish 24", "weish24"),
        ("WEISH1", "weish01"),
        ("Sent01", "sento1"),
        ("UDKP3", "udkp3"),
        ("KS 8A", "ks_8a"),
        ("knapPI_1_100_1000_1", "knapPI_1_100_1000_1"),
        ("f1_l-d_kp_10_269", "f1"),
        ("data/weish06.txt", "weish06"),
        ("weish06 (40×5)", "weish06"),
        ("mknapcb1–5.100–00", "cb-5.100-00"),
        *(
            (name, None)
            for name in ("mknapcb2-1", "5.250.07", "KP1", "F1", "GK18", "5.200.01", "sento1-stand-in")
        ),
    ],
)
def test_spellings(spelt, meant, no_instances):
    assert identified([(spelt, 1)]) == [meant]


@pytest.mark.parametrize(
    ("rows", "options", "meant"),
    [
        ([("mknapcb2-1", 59000, 59312)], {}, ["cb-5.250-00"]),
        ([("mknapcb2-1", 59000, 61472)], {}, ["cb-5.250-01"]),
        ([("mknapcb2-1", 59312), ("mknapcb2-4", 59000)], {}, ["cb-5.250-00", "cb-5.250-03"]),
        ([("5.250.0", 59000), ("5.250.7", 59000)], {}, ["cb-5.250-00", "cb-5.250-07"]),
        ([("5.250.3", 62001), ("5.250.9", 61001)], {}, ["cb-5.250-02", "cb-5.250-08"]),
        ([("5.250.07", 59000)], {"numbered_from": 1}, ["cb-5.250-06"]),
        ([("P1", 59000)], {"names": {"P1": "cb-5.250-06"}}, ["cb-5.250-06"]),
        ([("F1", 290, 295), ("F2", 290, 295)], {}, ["f1", None]),
        ([("weish01", 4536, 4536)], {}, [None]),  # the optimum of weish02
        ([("5.100.00", 42757)], {}, [None]),  # the first of the second tightness
        ([("mknap1-2", 87061), ("mknap1-7", 16537)], {}, [None, "petersen7"]),  # ten times the profits
        ([("5.100-00", 24266), ("5.100-09", 24216)], {}, ["cb-5.100-00", "cb-5.100-09"]),  # 08's optimum
        ([("UDKP1", 289001, 289761)], {}, [None]),
    ],
)
def test_the_values_decide_between_instances(rows, options, meant, no_instances):
    assert identified(rows, **options) == meant
