"""The part that each column of a block plays: it labels the rows, holds results, or is left out."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence

from kplib.reviewing.reading import headings
from kplib.reviewing.reading.blocks import SECTION, Block
from kplib.reviewing.reading.cells import NO_RESULT
from kplib.reviewing.reading.contents import NOTHING, content, mark_guesses, split_mark
from kplib.reviewing.reading.declarations import Declarations
from kplib.reviewing.reading.headings import GAP, OTHER
from kplib.reviewing.reading.instance_names import CLASS, is_name, spelling
from kplib.reviewing.reading.spans import spread

_LABELS = ("table", "instance", "algorithm", "statistic", "run")


class BlockLayout:
    """If there is no column of instances, `block.problem` says so."""

    def __init__(self, block: Block, declarations: Declarations) -> None:
        self.block, self.declarations = block, declarations
        self.columns = [
            list(map(str, cells)) for cells in zip(*(row.cells for row in block.rows), strict=True)
        ]
        self.column_guesses: dict[int, list[str]] = defaultdict(list)
        self.row_guesses: dict[int, list[str]] = defaultdict(list)
        printed = self._spread_header()
        self.titles = [" ".join(levels) for levels in printed]
        said = [declarations.column(levels, at + block.first_column) for at, levels in enumerate(printed)]
        self.levels = [tuple(levels) for levels, _ in said]
        self.declared = {at for at, (_, is_declared) in enumerate(said) if is_declared}
        self.meanings = [headings.meanings(levels, 1)[0] for levels in self.levels]
        self.wordy = [at for at, cells in enumerate(self.columns) if _is_wordy(cells)]
        self.roles: dict[int, str] = {}
        self.unread: dict[int, str] = {}
        self._find_roles()
        if not any(text for at in self.with_role("instance") for text in self.columns[at]):
            block.problem = (
                f"no column names the instances. Say which does, as in --column {block.first_column}=instance"
            )
            return
        labels = {text for at in self.with_role("algorithm") for text in self.columns[at]}
        self.is_mixed = (
            len({headings.label(text).statistic for text in labels} - {""}) > 1
        )  # "MS best", "MS mean"
        self._number_instances()
        self._spread_labels()
        self._find_variants()
        self._find_descriptions()

    def _spread_header(self) -> list[list[str]]:
        """Each column's headings, from the top."""
        header = [list(cells) for cells in self.block.header]
        for level in range(len(header) - 2, -1, -1):
            names, keys = header[level], list(zip(*header[level + 1 :], strict=True))
            first = next((at for at, name in enumerate(names) if name and any(keys[at])), 0)
            for at, key in enumerate(keys):
                is_alone = keys.count(key) == 1 and (at < first or headings.describes(" ".join(key)))
                if (
                    headings.role(names[at]) == "instance"
                    or (is_alone and not names[at] and len(set(keys)) < len(keys))
                    or headings.role(max(key)) in _LABELS
                ):
                    keys[at] = ()
            header[level], guessed = spread(names, keys)
            for at in guessed:
                self.column_guesses[at].append(f"the heading {header[level][at]} also covers {max(keys[at])}")
        for cells in header:
            for at, (bare, mark) in enumerate(map(split_mark, cells)):
                if mark and (headings.label(bare).statistic or headings.role(bare)):
                    cells[at] = bare
                    self.column_guesses[at] += mark_guesses(mark, bare)
        return [_levels(texts) for texts in zip(*header, strict=True)]

    def with_role(self, role: str) -> list[int]:
        return sorted(at for at, own in self.roles.items() if own == role)

    def _find_roles(self) -> None:
        """What a column holds says more than its heading does."""
        headed = {
            at: role
            for at, levels in enumerate(self.levels)
            if levels and (role := headings.role(levels[-1]))
        }
        for at, role in sorted(headed.items(), key=lambda pair: pair[0] not in self.declared):
            is_repeated = (
                role in ("runs", "opt") and len(self.levels[at]) > 1 and [*headed.values()].count(role) > 1
            )
            if (
                role == "skip"
                or is_repeated
                or (role in self.roles.values() and role not in ("algorithm", "solution"))
            ):
                self.unread[at] = "as asked" if role == "skip" else NO_RESULT
            elif role == "opt" and _has_bits(self.columns[at]) and "sol" in self.titles[at].lower():
                self.unread[at] = "about the instance"
            elif role != "solution" or at in self.wordy or _has_bits(self.columns[at]):
                self.roles[at] = role
        names = [sum(map(is_name, set(cells))) for cells in self.columns]
        if any(names) and not self.declared.intersection(self.with_role("instance")):
            self.roles = {at: role for at, role in self.roles.items() if role != "instance"}
            self.roles[names.index(max(names))] = "instance"
        for at in self.wordy:
            labels = [headings.label(self.declarations.label(text)[0]) for text in self.columns[at] if text]
            is_status = self.titles[at] != SECTION and not any(each.statistic for each in labels)  # "optimal"
            if is_status or at in self.unread:
                continue
            if 2 * sum(each.is_known for each in labels) >= len(labels):
                self.roles.setdefault(at, "statistic")
            elif 2 * sum(bool(each.statistic) for each in labels) > len(labels):
                self.roles.setdefault(at, "algorithm")  # such as "MS best"
        free = [
            at for at in self.wordy if at not in self.roles | self.unread and not self.meanings[at].statistic
        ]
        if "instance" not in self.roles.values() and not self._name_classes() and free:
            self.roles[free.pop(0)] = "instance"
        unheaded = [at for at in free if not self.levels[at]]
        if unheaded and "algorithm" not in self.roles.values():
            self.roles[unheaded[0]] = "algorithm"
        for at in self.roles:
            self.unread.pop(at, None)

    def _name_classes(self) -> bool:
        """Chu and Beasley's classes are often given by the three columns m, n and α."""
        titles = [re.sub("alpha|tightness.*", "α", title.lower()) for title in self.titles]
        if not {"m", "n", "α"} <= set(titles):
            return False
        m, n, alpha = (self.columns[titles.index(title)] for title in "mnα")
        n = spread(n, list(zip(alpha, strict=True)))[0]
        m = spread(m, list(zip(n, alpha, strict=True)))[0]
        self.columns[titles.index("α")] = list(map("OR{}x{}-{}".format, m, n, alpha))
        self.roles[titles.index("α")] = "instance"
        return True

    def _number_instances(self) -> None:
        """An instance may be given by its file or class, and in another column by its number in that."""
        at = self.with_role("instance")[0]
        is_class = [
            bool((spelt := spelling(name)) and spelt.family == CLASS) for name in self.columns[at] if name
        ]
        for other, title in enumerate(self.titles):
            is_number = headings.role(title) == "instance" or re.fullmatch(
                r"(?i)(?:no|id|index|number|#)\W*", title
            )
            if (
                is_class
                and all(is_class)
                and is_number
                and other > at
                and all(map(str.isdigit, self.columns[other]))
            ):
                names = spread(self.columns[at], list(zip(self.columns[other], strict=True)))[0]
                self.columns[at] = [
                    name and f"{name}-{k}" for name, k in zip(names, self.columns[other], strict=True)
                ]
                self.roles[other] = "number"
                return

    def _spread_labels(self) -> None:
        labels = sorted(
            at for at, role in self.roles.items() if role in _LABELS and self.titles[at] != SECTION
        )
        filled = {at: sum(map(bool, self.columns[at])) for at in labels}
        for at in sorted(labels, key=filled.__getitem__, reverse=True):
            inner = [other for other in labels if filled[other] > filled[at]]
            if not inner and self.roles[at] == "instance" and at + 1 < len(self.columns) - 1:
                inner = [at + 1] * self._may_be_setting(at + 1)
            if inner:
                keys = list(zip(*(self.columns[other] for other in inner), strict=True))
                self.columns[at], guessed = spread(self.columns[at], keys)
                for row in guessed:
                    if self.roles[at] == "algorithm" and "opt" in map(headings.role, keys[row]):
                        continue  # an optimum is no algorithm's
                    self.row_guesses[row].append(
                        f"{self.block.rows[row].place} belongs to {self.columns[at][row]}"
                    )

    def _may_be_setting(self, at: int) -> bool:
        """Whether a column may tell the variants of an algorithm apart, as a population's size does."""
        meaning, has_statistics = self.meanings[at], any(each.statistic for each in self.meanings)
        is_free = (
            at not in self.roles
            and at not in self.unread
            and not meaning.statistic
            and meaning.quantity != GAP
        )
        return is_free and (at in self.wordy or meaning.quantity == OTHER or has_statistics)

    def _find_variants(self) -> None:
        """Where rows have the same labels, a column with a few recurring values may tell them apart."""
        first_result = next(
            (at for at, each in enumerate(self.meanings) if each.statistic), len(self.columns)
        )
        for at in filter(self._may_be_setting, range(len(self.columns))):
            labels = [
                self.columns[other] for other, role in self.roles.items() if role in (*_LABELS, "variant")
            ]
            groups, cells = Counter(zip(*labels, strict=True)), self.columns[at]
            is_finer = len(set(zip(*labels, cells, strict=True))) > len(groups)
            is_setting = at < first_result or at in self.wordy or len(groups) > 1
            if is_finer and is_setting and all(cells) and len(set(cells)) <= max(groups.values()):
                self.roles[at] = "variant"

    def _find_descriptions(self) -> None:
        """A size or a capacity is headed by a letter, or is filled in once for an instance's several rows."""
        names = self.columns[self.with_role("instance")[0]]
        free = [at for at in range(len(self.columns)) if at not in self.roles and at not in self.declared]
        most = {
            at: max(
                Counter(name for name, cell in zip(names, self.columns[at], strict=True) if cell).values(),
                default=0,
            )
            for at in free
        }
        letters = ("w",) if "B" in self.titles else ("c", "d", "w")  # unless the algorithms are A, B, C
        for at in free:
            is_once = most[at] == 1 < max(most.values()) and not self.meanings[at].statistic
            if is_once or self.titles[at].lower() in letters:
                self.unread.setdefault(at, "about the instance")
            elif not self.levels[at]:
                self.unread[at] = "no heading"


def _levels(texts: Sequence[str]) -> list[str]:
    """A column's headings, without a word such as "Algorithms" above. "Best known" may take two lines."""
    *upper, last = list(dict.fromkeys(filter(None, texts))) or [""]
    found = [text for text in upper if headings.role(text) != "algorithm"] + [last] * bool(last)
    return [" ".join(found)] if headings.role(" ".join(found)) == "opt" and not headings.role(last) else found


def _has_bits(cells: Sequence[str]) -> bool:
    """Whether a column holds selections that look like numbers."""
    return all(re.fullmatch(r"[01 ]*|[\d ]{13,}", cell) for cell in cells)


def _is_wordy(cells: Sequence[str]) -> bool:
    filled = [cell for cell in cells if not NOTHING.fullmatch(cell)]
    return 2 * sum(content(cell) is None for cell in filled) > len(filled)
