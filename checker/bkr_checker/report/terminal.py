"""Writing lines that no text of a certificate can turn into something else."""

import re
import sys
from collections.abc import Iterable
from contextlib import suppress
from unicodedata import bidirectional, category

_BLANKS = "\u115f\u1160\u2800\u3164\uffa0"  # these count as printable, and show nothing


def escape(line: str) -> str:
    """Spell out each character that could move the cursor, or hide, overprint or reorder text."""
    return line.translate({ord(c): ascii(c)[1:-1] for c in set(line) if _is_unsafe(c)})


def _is_unsafe(character: str) -> bool:
    is_combining = category(character).startswith("M")
    is_right_to_left = bidirectional(character) in ("R", "AL", "AN")
    return not character.isprintable() or character in _BLANKS or is_combining or is_right_to_left


def squeezed(message: str) -> str:
    """A message may quote the problem, where a run of spaces could push words to the start of a wrapped line."""
    return re.sub("  +", " ", message)


def write(lines: Iterable[str]) -> None:
    """Print to standard output, whatever its encoding. A failure to write is raised here, and not at the exit."""
    encoding = sys.stdout.encoding or "utf-8"
    text = "".join(escape(line) + "\n" for line in lines)
    sys.stdout.write(text.encode(encoding, "backslashreplace").decode(encoding))
    sys.stdout.flush()


def complain(message: str) -> None:
    """Print to standard error, if there is one that works."""
    if sys.stderr is not None:
        with suppress(OSError):
            print(f"check: {squeezed(escape(message))}", file=sys.stderr, flush=True)
