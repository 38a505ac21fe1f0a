"""From bytes to text, and which language a text is in (spec/statement.md)."""

import codecs
import re

from .places import Lines

# The inside of a character class. In a str pattern, \s is str.isspace.
SPACE = r"\s\u200b\ufeff\x1a"

# UTF-32 comes first because its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "UTF-32-LE"),
    (codecs.BOM_UTF32_BE, "UTF-32-BE"),
    (codecs.BOM_UTF16_LE, "UTF-16-LE"),
    (codecs.BOM_UTF16_BE, "UTF-16-BE"),
    (codecs.BOM_UTF8, "UTF-8"),
)

_OPENING = re.compile(rf"[{SPACE}]*+([;(]?)")
_FIRST_COMMAND = (
    rf"(?:[{SPACE}]|;[^\r\n]*+)*+"
    rf'(?:set-|get-|declare-|define-|check-sat|reset-|(?:assert|push|pop|reset|echo|exit)[{SPACE}();"])'
)


def decode(data: bytes) -> str:
    """The text of a file, without its byte-order mark. Line ends stay as they are."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return _decode_as(data[len(mark) :], encoding)
    zero = data.find(0)
    if zero < 0:
        return _decode_as(data, "UTF-8")
    return _decode_as(data, "UTF-16-LE" if zero % 2 else "UTF-16-BE")


def _decode_as(data: bytes, encoding: str) -> str:
    """The text. A bad byte becomes U+FFFD in UTF-8, and is refused in any other encoding."""
    try:
        return data.decode(encoding, "replace" if encoding == "UTF-8" else "strict")
    except UnicodeDecodeError as error:
        lines = Lines()
        lines.extend(data[: error.start].decode(encoding, "replace"))
        cause = f"the file looks like {encoding} but is not ({error.reason}); save it as UTF-8 text"
        raise lines.error(cause, lines.length) from None


def is_smtlib(text: str) -> bool:
    """Whether the text starts with a `;` comment, or with `(` and a command of SMT-LIB."""
    opening = _OPENING.match(text)
    assert opening is not None
    if opening[1] == "(":
        return re.compile(_FIRST_COMMAND).match(text, opening.end()) is not None
    return opening[1] == ";"


def is_why3_task(text: str) -> bool:
    """Whether Why3 has printed it with why3/whole.drv."""
    return text.startswith(";; A task of Why3 for bkr-cert")
