"""What the user says that a table's headings mean."""

from collections.abc import Mapping, Sequence
from typing import Any

from kplib.errors import InputError, unknown
from kplib.reviewing.reading import headings

_MEANINGS = (
    "instance, algorithm, statistic, optimum, run, runs, solution, skip, or one of profit, best, mean, "
    "worst, std, success rate and gap, which may follow an algorithm's name"
)


class Declarations:
    """`columns` lists every column's heading, or maps headings and columns' numbers to their meanings."""

    def __init__(self, columns: Mapping[Any, str] | Sequence[str] | str | None) -> None:
        self.header: list[str] | None = None
        self._meant: dict[str, str] = {}
        self._seen: set[str] = set()
        if isinstance(columns, Mapping):
            self._meant = {str(key).strip().lower(): str(meant).strip() for key, meant in columns.items()}
        elif isinstance(columns, str | Sequence):
            self.header = [
                str(each).strip() for each in (columns.split(",") if isinstance(columns, str) else columns)
            ]
        elif columns is not None:
            raise InputError(f"columns must be a dict or a list of headings, not {type(columns).__name__}.")
        for meant in self._meant.values():
            said = headings.meanings((meant,), 1)[0]
            if not (
                headings.role(meant)
                or said.quantity == headings.GAP
                or (said.statistic and not said.quantity)
            ):
                raise InputError(f"A column cannot mean {meant!r}. Choose from {_MEANINGS}.")

    def label(self, text: str, number: int | None = None) -> tuple[str, bool]:
        """What `text` stands for, and whether the user said so. It may head the column with that `number`."""
        self._seen |= {text.lower(), str(number or "")}
        meant = self._meant.get(str(number)) or self._meant.get(text.lower())
        if meant is None:
            return text, False
        own, said = headings.label(text), headings.label(meant)
        # An unknown heading is another word for the statistic, unless several have it. Then it is a name.
        is_shared = sum(each == meant for each in self._meant.values()) > 1
        keeps_name = own.statistic or own.quantity or said.statistic == "value" or is_shared
        if keeps_name and not (headings.role(meant) or said.name):
            meant = f"{own.name} {meant}".strip()
        return meant, True

    def column(self, levels: list[str], number: int) -> tuple[list[str], bool]:
        """The same for a column's headings. Its number stands for the one with the statistic, or the last."""
        levels = levels or [""]
        inner = max(range(len(levels)), key=lambda at: (bool(headings.label(levels[at]).statistic), at))
        found = [self.label(text, number if at == inner else None) for at, text in enumerate(levels)]
        texts = [text for text, _ in found if text]
        is_declared = any(said for _, said in found)
        if found[inner][1] and (headings.role(found[inner][0]) or headings.label(found[inner][0]).name):
            texts = [found[inner][0]]
        return texts, is_declared or bool(self.header and headings.label(" ".join(texts)).statistic)

    def check_used(self) -> None:
        for key in self._meant.keys() - self._seen:
            raise unknown("column", key, sorted(filter(None, self._seen)))
