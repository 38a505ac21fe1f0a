"""How `produce` speaks: its two streams and its exit statuses."""

import os
import sys
from collections.abc import Iterable
from contextlib import suppress

DECIDED, BAD_INPUT, UNDECIDED, INTERRUPTED, PIPE_CLOSED = 0, 2, 3, 130, 141


def printable(text: str) -> str:
    """Text from a problem must not move the cursor or start a line."""
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def say(lines: Iterable[str]) -> None:
    """Print the lines at once, since a client may be waiting for them."""
    print("".join(f"{line}\n" for line in lines), end="", flush=True)


def complain(message: str) -> None:
    """Write one line to standard error, under the command's name."""
    _write_error(f"produce: {printable(message)}\n")


def is_watched() -> bool:
    """Whether messages go to a terminal that can rewrite a line."""
    return sys.stderr is not None and sys.stderr.isatty() and os.environ.get("TERM") != "dumb"


def show_status(text: str) -> None:
    """Replace the terminal's current line. An empty text clears it."""
    line = f"produce: {text}" if text else ""
    with suppress(OSError):
        # A line that wraps could not be taken back.
        line = line[: (os.get_terminal_size(2).columns or 80) - 1]
    _write_error(f"\r{line}\x1b[K")


def flush_output() -> None:
    _write_error("")
    if sys.stdout is not None:
        sys.stdout.flush()


def _write_error(text: str) -> None:
    """Write to standard error. If that is closed or broken, the text is lost and the run goes on."""
    if sys.stderr is None:
        return
    try:
        print(text, end="", file=sys.stderr, flush=True)
    except OSError:
        discard_output(2)


def discard_output(descriptor: int) -> None:
    """Python would try a failed write again as it exits, and change the exit status."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)
