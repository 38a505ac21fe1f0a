"""From bytes to text (spec/statement.md), and how a refusal finds its place in a text."""

import codecs
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from ..kernel.errors import Malformed

INVISIBLE = "\u200b\ufeff\x1a"
SPACE = "".join(chr(code) for code in range(0x3001) if chr(code).isspace()) + INVISIBLE  # U+3000 is the last space
LINE_ENDS = "\n\u2028\u2029"
UNDECODABLE = "\ufffd"  # stands for bytes that are not UTF-8

_LONGEST_QUOTATION = 60


def decode(data: str | bytes) -> str:
    """The text, without a byte-order mark and with LF for every line end."""
    text = data if isinstance(data, str) else _characters(data)
    return text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


def _characters(data: bytes) -> str:
    """The characters of a file. Only UTF-8 may have bad bytes, since a comment may be in a legacy code page."""
    encoding = _encoding(data)
    try:
        return data.decode(encoding, errors="replace" if encoding == "utf-8" else "strict")
    except UnicodeDecodeError as error:
        raise Malformed(f"the file is not valid {error.encoding} at byte {error.start}") from None


def _encoding(data: bytes) -> str:
    """The encoding that a byte-order mark selects, or else the one that the first zero byte betrays."""
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):  # first, as one starts with a mark of UTF-16
        return "utf-32"
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if data.startswith(codecs.BOM_UTF8) or 0 not in data:
        return "utf-8"
    return "utf-16-be" if data.index(0) % 2 == 0 else "utf-16-le"


class Refusal(Exception):
    """A text is ill-formed or ambiguous. Code that knows the cause but not the offset leaves that to `placed_at`."""

    def __init__(self, cause: str, offset: int | None = None) -> None:
        super().__init__(cause)
        self.offset = offset


@contextmanager
def placed_at(offset: int) -> Iterator[None]:
    """Give this offset to a refusal that has none yet."""
    try:
        yield
    except Refusal as refusal:
        if refusal.offset is None:
            refusal.offset = offset
        raise


class Source(NamedTuple):
    """A decoded text, and what an error calls it."""

    name: str
    text: str

    @contextmanager
    def reporting_refusals(self) -> Iterator[None]:
        """Turn a refusal of this text into an error with its line and column, which count from 1."""
        try:
            yield
        except Refusal as refusal:
            lines = self.text[: refusal.offset].split("\n")
            raise Malformed(f"{self.name}, line {len(lines)}, column {len(lines[-1]) + 1}: {refusal}") from None


def quoted(piece: str) -> str:
    """A piece of a text, as a refusal cites it."""
    if len(piece) > _LONGEST_QUOTATION:
        return f"'{piece[:_LONGEST_QUOTATION]}...'"
    return f"'{piece}'"
