"""From bytes to text (spec/statement.md), and from text to a terminal."""

import codecs
from unicodedata import bidirectional, category

from .errors import Malformed

SPACE = "".join(filter(str.isspace, map(chr, range(0x3001)))) + "\u200b\ufeff\x1a"
_BLANKS = "\u115f\u1160\u2800\u3164\uffa0"  # these count as printable, and show nothing


def decode(data: str | bytes) -> str:
    """The text, without a byte-order mark and with LF for every line end."""
    if not isinstance(data, str):
        if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
            encoding = "utf-32"
        elif data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            encoding = "utf-16"
        elif 0 in data and not data.startswith(codecs.BOM_UTF8):
            encoding = "utf-16-le" if data.index(0) % 2 else "utf-16-be"
        else:
            encoding = "utf-8"
        try:
            data = data.decode(encoding, "replace" if encoding == "utf-8" else "strict")
        except UnicodeDecodeError as error:
            raise Malformed(f"the file is not valid {encoding} at byte {error.start}") from None
    return data.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


def escape(line: str) -> str:
    """Spell out each character that could move the cursor, or hide, overprint or reorder text."""
    unsafe = {c for c in set(line) if not c.isprintable() or c in _BLANKS or category(c).startswith("M")}
    unsafe |= {c for c in set(line) if bidirectional(c) in ("R", "AL", "AN")}
    return line.translate({ord(c): ascii(c)[1:-1] for c in unsafe})
