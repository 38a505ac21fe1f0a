"""Prints a batch's lines of JSON in the order of its problems, and keeps its progress bar and its summary."""

import json
import os
import sys
import time
from array import array
from collections import Counter
from contextlib import nullcontext
from tempfile import SpooledTemporaryFile
from typing import Any, get_args

from ..output.console import BAD_INPUT, DECIDED, UNDECIDED, say
from .tasks import Outcome, Status

BACKLOG_IN_MEMORY = 1 << 20
UNFINISHED = -1


class Backlog:
    """Puts lines in order. Any number may wait behind a slow problem, so they overflow to a file."""

    def __init__(self, total: int) -> None:
        self.offsets = array("q", [UNFINISHED]) * total
        self.spool = SpooledTemporaryFile(BACKLOG_IN_MEMORY)  # noqa: SIM115
        self.next = self.waiting = 0

    def add(self, place: int, line: str) -> None:
        """Keep the line of the problem at this place until its turn comes."""
        self.offsets[place] = self.spool.seek(0, os.SEEK_END)
        self.spool.write(f"{line}\n".encode())
        self.waiting += 1

    def take(self) -> str | None:
        """The next line, if its turn has come."""
        if not self.waiting or self.offsets[self.next] == UNFINISHED:
            return None
        self.spool.seek(self.offsets[self.next])
        line = self.spool.readline().decode().removesuffix("\n")
        self.next, self.waiting = self.next + 1, self.waiting - 1
        if not self.waiting:
            self.spool.truncate(0)
        return line


class Report:
    """The output of one batch, and the counts of its outcomes."""

    def __init__(self, total: int) -> None:
        self.total, self.reused, self.start = total, 0, time.monotonic()
        self.counts: Counter[Status] = Counter()
        self.backlog = Backlog(total)
        self.bar = _progress_bar(total)
        self.shares_screen = self.bar is not None and os.isatty(1)

    def add(self, place: int, file: str, outcome: Outcome, certificate: str | None, reused: bool) -> None:
        """Count one problem's outcome, and print all the lines whose turn has now come."""
        self.counts[outcome.status] += 1
        self.reused += reused
        record = {
            "file": file,
            "status": outcome.status,
            "answer": outcome.answer,
            **outcome.cautions,
            "certificate": certificate,
            "reused": reused,
            "seconds": round(outcome.seconds, 6),
            "stats": outcome.stats,
            "reason": outcome.reason,
            "error": outcome.error,
        }
        self.backlog.add(place, json.dumps(record))
        if self.bar is not None:
            self.bar.update()
        while (line := self.backlog.take()) is not None:
            with self.bar.external_write_mode() if self.shares_screen else nullcontext():
                say([line])

    def close(self) -> None:
        if self.bar is not None:
            self.bar.close()
        self.backlog.spool.close()

    def summary(self) -> str:
        """One line with the time taken, and how many problems had each status or were reused."""
        counts = ", ".join(f"{self.counts[name]} {name}" for name in get_args(Status) if self.counts[name])
        problems = f"{self.total} problem{'s' * (self.total != 1)}"
        return f"{problems} in {time.monotonic() - self.start:.1f} s: {counts}; {self.reused} reused"

    def exit_status(self) -> int:
        """`DECIDED` if every problem was, else `BAD_INPUT` if any had an error, and else `UNDECIDED`."""
        if self.counts["decided"] == self.total:
            return DECIDED
        return BAD_INPUT if self.counts["error"] else UNDECIDED


def _progress_bar(total: int) -> Any:
    """A tqdm bar if standard error is a terminal, and else None."""
    if sys.stderr is None or not sys.stderr.isatty():
        return None
    from tqdm import tqdm

    return tqdm(total=total, unit=" problems", leave=False, miniters=1, dynamic_ncols=True)
