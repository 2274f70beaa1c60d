"""Print the results of runs as authors do, with a layout, rounding, wording and format for each seed."""

import csv
import io
import math
import random
import re
from decimal import ROUND_DOWN, ROUND_HALF_EVEN, ROUND_HALF_UP, ROUND_UP, Decimal
from itertools import product

import numpy as np

from kplib.problems import catalogue

LAYOUTS = ("algorithms down", "algorithms above", "statistics above", "joined headings", "statistics down")
LAYOUTS += ("a number a row", "instances across", "halves", "a run a row", "algorithms alone")
FORMATS = ("csv", "semicolons", "tabs", "markdown", "latex", "pasted", "aligned")
HEADINGS = {
    "instance": ["Instance", "Problem", "Prob.", "Dataset", "Instancia", ""],
    "algorithm": ["Algorithm", "Method", ""],
    "opt": ["Opt.", "Optimum", "Best known", "BKS", "True optimum"],
    "best": ["Best", "Max", "Best value", "f_best", "BEST", "Mejor"],
    "mean": ["Mean", "Avg.", "Average", "Mean profit", "Promedio"],
    "worst": ["Worst", "Min", "Worst value", "Peor"],
    "std": ["Std", "SD", "Std. dev.", "σ", "Deviation"],
    "sr": ["SR", "Success rate", "Success"],
    "both": ["Mean ± SD", "Mean (SD)", "Mean"],
    "best gap": ["Best gap (%)", "Min gap", "Gap"],
    "mean gap": ["Mean gap (%)", "Avg. error", "ARPD"],
    "time": ["Time (s)", "CPU time", "Avg. time", "Evaluations", "Dauer"],
    "time std": ["SD", "Std"],
}
NAMES = ["Otter", "GA", "DE/rand/1", "CI", "B-2", "Max-Min", "PSO [12]", "Our method", "MS1", "DE-best"]


def rounding(rng, fewest_digits):
    """One of the ways in which a program or a person prints a number."""
    places, digits = rng.randrange(5), rng.randrange(fewest_digits, 8)
    mode = rng.choice([ROUND_DOWN, ROUND_HALF_EVEN, ROUND_HALF_UP, ROUND_UP])

    def decimal(x, places, mode=mode):
        return Decimal(repr(x)).quantize(Decimal(10) ** -places, mode)

    return rng.choice(
        [
            repr,
            lambda x: f"{x:.{places}f}",
            lambda x: f"{x:,.{places}f}",
            lambda x: f"{decimal(x, places):f}",
            lambda x: f"{math.floor(x * 10**places) / 10**places:.{places}f}",
            lambda x: f"{decimal(float(decimal(x, places + 1, ROUND_HALF_UP)), places, ROUND_HALF_UP):f}",
            lambda x: f"{x:.{digits - 1}E}",
            lambda x: f"{x:.{digits}g}",
        ]
    )


def average(runs):
    """In the runs' own precision: one by one as a C loop adds them, or in pairs as NumPy does."""
    return runs.cumsum()[-1] / len(runs) if len(runs) <= 100 else runs.mean()


def deviation(runs, ddof, by_squares):
    variance = average(runs**2) - average(runs) ** 2 if by_squares else average((runs - average(runs)) ** 2)
    return math.sqrt(max(variance, 0) * len(runs) / (len(runs) - ddof))


def spelt(name, style):
    if found := re.fullmatch(r"cb-(\d+)\.(\d+)-(\d)(\d)", name):
        m, n, tens, units = found.groups()
        return [name, f"OR{m}x{n}-0.{25 * int(tens) + 25}_{int(units) + 1}", f"{m}.{n}-{tens}{units}"][style]
    return [name, name.upper(), re.sub(r"^([a-z]+)0?", lambda stem: stem[1].title() + " ", name)][style]


class Typesetter:
    """`samples` has the runs' values for each algorithm and instance. `texts` has what will be printed."""

    def __init__(self, seed, samples, spell=spelt):
        self.rng = rng = random.Random(seed)
        self.layout, self.format = LAYOUTS[seed % len(LAYOUTS)], FORMATS[seed % len(FORMATS)]
        self.heading = {key: rng.choice(words) for key, words in HEADINGS.items()}
        self.instances = list(dict.fromkeys(instance for _, instance in samples))
        algorithms = list(dict.fromkeys(algorithm for algorithm, _ in samples))
        self.names = dict(zip(algorithms, rng.sample(NAMES, len(algorithms)), strict=True))
        style = rng.randrange(3)
        self.spelt = {name: spell(name, style) for name in self.instances}
        self.optimum_stands = rng.choice(["nowhere", "column", "brackets"])
        self.once, self.has_size, self.has_summary = (rng.random() < share for share in (0.6, 0.3, 0.3))
        self.statistics = self._statistics(len(next(iter(samples.values()))))
        self.texts = self._texts(samples)

    def _statistics(self, count):
        rng = self.rng
        if self.layout in ("a run a row", "algorithms alone"):
            return list(range(count)) if self.layout == "a run a row" else [rng.choice(["best", "mean"])]
        if rng.random() < 0.15:
            return ["best gap", "mean gap"]
        chosen = [
            each for each in ("best", "mean", "worst", "std", "sr") if each == "mean" or rng.random() < 0.75
        ]
        if "std" in chosen and rng.random() < 0.3:
            chosen = ["both" if each == "mean" else each for each in chosen if each != "std"]
        if rng.random() < 0.3:
            rng.shuffle(chosen)
        return chosen + rng.choice([[], ["time"], ["time", "time std"], ["best gap"]])

    def _texts(self, samples):
        rng = self.rng
        mean, std = rounding(rng, 3), rounding(rng, 1)
        value = rng.choice([mean, rounding(rng, 3), "{:.10g}".format, "{:.10g}".format])
        kind, ddof, by_squares = rng.choice([np.float32, np.float64]), rng.randrange(2), rng.random() < 0.3
        scale, rate = rng.choice([(100, "{:.0f}"), (100, "{:.2f}%"), (1, "{:.1f}"), (1, "{:.2f}"), (1, "{}")])
        tolerance, joint = rng.choice([0, 0, 0.01]), "{} ({})" if "(" in self.heading["both"] else "{} ± {}"
        texts = {}
        for (algorithm, instance), runs in samples.items():
            entry, narrow = catalogue.entry(instance), runs.astype(kind)
            optimum = entry.published or entry.best_known
            own = {
                "best": value(float(runs.max())),
                "mean": mean(float(average(narrow))),
                "worst": value(float(runs.min())),
                "std": std(deviation(narrow, ddof, by_squares)),
                "sr": rate.format(float(np.mean(runs >= optimum * (1 - tolerance))) * scale),
                "best gap": f"{100 - 100 * runs.max() / optimum:.3f}",
                "mean gap": f"{100 - 100 * runs.mean() / optimum:.3f}",
                "time": f"{rng.uniform(0.1, 2) * rng.choice([1, optimum]):.2f}",
                "time std": f"{rng.uniform(0, 2):.2f}",
                **{run: value(float(each)) for run, each in enumerate(runs[: len(self.statistics)])},
            }
            own["both"] = joint.format(own["mean"], own["std"])
            texts |= {(instance, algorithm, each): own[each] for each in self.statistics}
            texts[instance, "", "opt"] = str(optimum)
        return texts

    def _describing(self, instance):
        """The cells at the start of an instance's rows, or their headings."""
        if instance is None:
            name, size, optimum = self.heading["instance"], "n × m", self.heading["opt"]
        else:
            name, optimum, entry = (
                self.spelt[instance],
                self.texts[instance, "", "opt"],
                catalogue.entry(instance),
            )
            name, size = (
                name + f" ({optimum})" * (self.optimum_stands == "brackets"),
                f"{entry.n} × {entry.m}",
            )
        return [name, *[size] * self.has_size, *[optimum] * (self.optimum_stands == "column")]

    def _grid(self):
        """The rows of the header, and those of the body."""
        axes = {"algorithm": list(self.names), "statistic": self.statistics}
        down = {
            "algorithms down": ["algorithm"],
            "instances across": ["algorithm", "statistic"],
            "statistics down": ["statistic"],
            "a number a row": ["algorithm", "statistic"],
            "a run a row": ["algorithm", "statistic"],
        }.get(self.layout, [])
        across = [axis for axis in axes if axis not in down][
            :: -1 if self.layout == "statistics above" else 1
        ]
        columns = list(product(*(axes[axis] for axis in across)))

        def word(key):
            return self.names.get(key) or self.heading.get(key) or str(key + 1)

        levels = [list(map(word, level)) for level in zip(*columns, strict=True)] or [["Value"]]
        if self.layout in ("joined headings", "algorithms alone"):
            levels = [
                list(map(" ".join, zip(*levels, strict=True)))
                if self.layout == "joined headings"
                else levels[0]
            ]
        second = "Run" if self.layout == "a run a row" else self.rng.choice(["", "Statistic"])
        corner = self._describing(None) + [
            self.heading["algorithm"] if each == "algorithm" else second for each in down
        ]
        place = self.rng.choice([0, len(levels) - 1])
        header = [[text * (at == place) for text in corner] + level for at, level in enumerate(levels)]
        body = []
        for instance, *keys in product(self.instances, *(axes[axis] for axis in down)):
            own = [dict(zip(down + across, [*keys, *column], strict=True)) for column in columns]
            cells = [self.texts[instance, each["algorithm"], each["statistic"]] for each in own]
            body.append([*self._describing(instance), *map(word, keys), *map(self._decorated, cells)])
        return self._rearranged(header, body, len(corner) - len(down), len(down))

    def _rearranged(self, header, body, describing, labels):
        if self.layout == "instances across":
            size = len(body) // len(self.instances)
            header = [[*header[0][describing:-1], *(row[0] for row in body[::size])]]
            return header, [
                [*body[at][describing:-1], *(row[-1] for row in body[at::size])] for at in range(size)
            ]
        if self.layout == "halves":
            half = -(-len(body) // 2)
            body += [[""] * len(body[0])] * (len(body) % 2)
            return [row * 2 for row in header], [
                a + b for a, b in zip(body[:half], body[-half:], strict=True)
            ]
        for row, above in reversed(list(zip(body[1:], body, strict=False))) if self.once else ():
            if row[0] == above[0]:
                same = describing + (labels == 2 and row[describing] == above[describing])
                row[:same] = [""] * same
        if (
            self.has_summary and self.instances[1:]
        ):  # as high as the highest value, so that it would break another instance's bound
            top = max(catalogue.entry(instance).bound for instance in self.instances)
            cells = [f"{top * self.rng.uniform(0.5, 1.5):.2f}" for _ in body[0][describing + labels :]]
            body.append(
                [self.rng.choice(["Average", "Score", ""]), *[""] * (describing + labels - 1), *cells]
            )
        return header, body

    def _decorated(self, text):
        bold = {"markdown": "**{}**", "latex": r"\textbf{{{}}}", "tabs": "<b>{}</b>"}.get(self.format, "{}")
        mark = self.rng.choice([r"$^{1}$", r"\tnote{2}", "*"] if self.format == "latex" else ["¹", "*", "†"])
        return self.rng.choices([text, bold.format(text), text + mark], [16, 3, 1])[0]

    def text(self):
        header, body = self._grid()
        caption = self.rng.choice(
            ["", "Table 3. Results, with the best in bold", "Table 2: Profits and times"]
        )
        if self.format == "latex":
            return self._latex(header, body, caption)
        for upper in header[:-1]:
            upper[1:] = [text * (text != before) for before, text in zip(upper, upper[1:], strict=False)]
        rows = header + body
        if self.format == "markdown":
            lines = [f"| {' | '.join(row)} |" for row in [rows[0], ["---"] * len(rows[0]), *rows[1:]]]
        elif self.format in ("pasted", "aligned"):
            lines = [(" " if self.format == "pasted" else "   ").join(filter(None, row)) for row in rows]
        else:
            if self.format == "semicolons":
                swap = str.maketrans(".,", ",.")
                rows = [
                    [cell.translate(swap) if re.match(r"-?\d(?!\d*\.\d+-)", cell) else cell for cell in row]
                    for row in rows
                ]
            file = io.StringIO()
            csv.writer(file, delimiter={"csv": ",", "semicolons": ";", "tabs": "\t"}[self.format]).writerows(
                rows
            )
            lines = [file.getvalue()]
        return "\n".join([caption, *lines, ""])

    def _latex(self, header, body, caption):
        signs = {
            "_": r"\_",
            "%": r"\%",
            "±": r"$\pm$",
            "×": r"$\times$",
            "σ": r"$\sigma$",
            "[12]": r"\cite{a}",
        }
        lines = []
        for at, row in enumerate(header + body):
            spans = []
            for cell in row:
                if at < len(header) - 1 and spans and spans[-1][0] == cell:
                    spans[-1][1] += 1
                else:
                    spans.append([cell, 1])
            line = " & ".join(rf"\multicolumn{{{n}}}{{c}}{{{cell}}}" if n > 1 else cell for cell, n in spans)
            lines.append(
                re.sub(r"[_%±×σ]|\[12\]", lambda sign: signs[sign[0]], line)
                + r" \\"
                + r" \midrule" * (at == 0)
            )
        table = [r"\begin{table}", rf"\caption{{{caption}}}", r"\begin{tabular}{l*{9}{r}} \toprule", *lines]
        return "\n".join([*table, r"\bottomrule \end{tabular}", r"\end{table}"])
