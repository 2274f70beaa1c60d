"""A stretch of text as a stream of numbers that remembers where its lines begin."""

import re

import numpy as np

from kplib.problems.layouts import numbers

_COMMENT = re.compile(r"(?m)(?:#|//|^[ \t]*%).*")


def without_comments(text: str) -> str:
    return _COMMENT.sub("", text) if any(sign in text for sign in "#/%") else text


def _parted(word: re.Match[str]) -> str:
    return word[0] if numbers.is_number(word[0]) else word[0].replace(",", " ")


class Tokens:
    """`first_line` is the number, in the file, of the line on which `text` starts."""

    def __init__(self, text: str, first_line: int, mark: str | None) -> None:
        text = text.replace('"', " ")
        # Commas separate the numbers unless something else does: then they are part of them.
        if "," in text and not re.search(r"\d[ \t;]+\d", text):
            text = text.replace(",", " ")
        text = re.sub(r",(?!\S)", " ", text).replace(";", " ")
        if "," in text:  # and in 90,40,55 they cannot be part of one
            text = re.sub(r"(?<!\S)[^\s,]+,[^\s,]+,\S+", _parted, text)
        words = text.split()
        widths = np.array([len(line.split()) for line in text.split("\n")])
        self.line_numbers = np.flatnonzero(widths) + first_line
        self.widths = widths[widths > 0]
        self.line_ends = np.cumsum(self.widths)
        self._first_line = first_line
        mark = mark or numbers.decimal_mark(words if "." in text or "," in text else (), usual=".")
        self.values = numbers.parse(words, mark, lambda position: f"line {self.line(position)}")

    def __len__(self) -> int:
        return int(self.line_ends[-1]) if len(self.line_ends) else 0

    def line(self, position: int) -> int:
        """The line of this number, or the last line if there are not so many."""
        if not len(self):
            return self._first_line
        return int(self.line_numbers[np.searchsorted(self.line_ends, min(position, len(self) - 1), "right")])

    def count(self, position: int) -> int:
        """The number at this position if it can be a count, else 0."""
        value = self.values[position] if position < len(self) else 0
        return int(value) if value == int(value) else 0
