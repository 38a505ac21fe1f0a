"""Where and why a text that is already refused went wrong."""

import re

from .errors import CheckError, Malformed, Rejected

_LONGEST_CAUSE = 300


class Placed(Malformed):
    """An error that knows its offset in the text better than the reader does."""

    def __init__(self, cause: str, offset: int) -> None:
        super().__init__(cause)
        self.offset = offset


def in_text(error: Malformed, source: str, text: str, offset: int) -> CheckError:
    """The error with its line and column, which count from 1. An unreadable `equivalent` breaks that rule."""
    offset = error.offset if isinstance(error, Placed) else offset
    line, column = text.count("\n", 0, offset) + 1, offset - text.rfind("\n", 0, offset)
    cause = shorten(str(error).replace("'the end of the text'", "the end of the text"))
    cause = cause.replace("expected 'end', found", "unexpected")
    if offset and re.match("[0-9],[0-9]", text[offset - 1 : offset + 2]):
        cause += "; a decimal comma is not supported, so write a point"
    if text.startswith("\ufffd", offset):
        cause += "; the file has a byte here that is not UTF-8"
    message = f"{source}, line {line}, column {column}: {cause}"
    return Rejected("equivalent", message) if source == "equivalent" else Malformed(message)


def shorten(cause: str) -> str:
    half = _LONGEST_CAUSE // 2
    return cause if len(cause) <= _LONGEST_CAUSE else f"{cause[:half]} ... {cause[-half:]}"
