"""What a batch prints as it goes: its lines, and on standard error a bar for a terminal and a summary."""

import sys
import time
from collections import Counter
from contextlib import nullcontext, suppress
from typing import Any

from ...cli import escape
from ..details import counted

_STATUSES = ("verified", "rejected", "malformed", "undecided", "limit", "crashed")


class Progress:
    def __init__(self, total: int) -> None:
        self._start = time.perf_counter()
        self._bar: Any = None
        if sys.stderr is not None and sys.stderr.isatty():
            with suppress(ImportError):  # a batch works with attrs and cattrs alone
                from tqdm import tqdm

                self._bar = tqdm(total=total, unit=" certificates", leave=False)

    def print(self, line: str) -> None:
        with self._clear_of_bar(sys.stdout):
            sys.stdout.write(line + "\n")
            sys.stdout.flush()
        if self._bar is not None:
            self._bar.update()

    def say(self, message: str) -> None:
        if sys.stderr is not None:
            with self._clear_of_bar(sys.stderr):
                print(f"check: {escape(message)}", file=sys.stderr, flush=True)

    def summarise(self, counts: Counter[str], reused: int) -> None:
        tally = ", ".join(f"{counts[status]} {status}" for status in _STATUSES if counts[status])
        seconds = time.perf_counter() - self._start
        self.say(f"{counted(counts.total(), 'file')} in {seconds:.1f} s: {tally}; {reused} reused")

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()
            self._bar = None

    def _clear_of_bar(self, stream: Any) -> Any:
        return self._bar.external_write_mode(stream) if self._bar is not None and stream.isatty() else nullcontext()
