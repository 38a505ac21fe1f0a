"""Where an error is, and how a piece of the input appears in its message."""

import re
from bisect import bisect_right

from ..errors import InputError

LONGEST_EXCERPT = 40
ELIMINATING = "the plain language eliminates quantifiers, as in produce -e 'exists x. a*x^2 + b*x + c = 0'"
NOT_UTF_8 = "U+FFFD stands for a byte that could not be decoded, so the file is not UTF-8; save it as UTF-8"


def excerpt(text: str) -> str:
    """The text in quotes, shortened and escaped so that it cannot disturb a terminal."""
    if len(text) > LONGEST_EXCERPT:
        text = text[:LONGEST_EXCERPT] + "..."
    return "'" + "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text) + "'"


class Lines:
    """Turns offsets into lines and columns, for a text that may arrive in pieces."""

    def __init__(self, other_line_ends: str = "") -> None:
        self.length = 0
        self._line_end = re.compile(f"\r\n?|[\n{other_line_ends}]")
        self._starts = [0]
        self._after_carriage_return = False

    def extend(self, piece: str) -> None:
        """Take in the next piece of the text. A CR and an LF are one line end, even in two pieces."""
        if not self.length and piece.startswith("\ufeff"):
            self._starts[0] = 1  # editors give a byte-order mark no column
        if self._after_carriage_return and piece.startswith("\n"):
            self._starts.pop()
        self._starts += [self.length + match.end() for match in self._line_end.finditer(piece)]
        self.length += len(piece)
        if piece:
            self._after_carriage_return = piece[-1] == "\r"

    def place(self, offset: int) -> tuple[int, int]:
        """The line and the column of an offset, each counted from 1."""
        line = bisect_right(self._starts, offset, 1)
        return line, max(offset - self._starts[line - 1], 0) + 1

    def error(self, cause: str, offset: int) -> InputError:
        return InputError(cause, *self.place(offset))
