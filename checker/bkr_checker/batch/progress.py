"""What a batch prints as it goes: its lines, and on standard error a bar for a terminal."""

import sys
from contextlib import AbstractContextManager, nullcontext, suppress
from typing import Any, TextIO

from ..report.terminal import complain, write


class Progress:
    def __init__(self, total: int) -> None:
        self._bar: Any = None
        if sys.stderr is not None and sys.stderr.isatty():
            with suppress(ImportError):  # the bar is no reason to fail
                from tqdm import tqdm

                self._bar = tqdm(total=total, unit=" certificates", leave=False)

    def print(self, line: str) -> None:
        with self._clear_of_bar(sys.stdout):
            write([line])
        if self._bar is not None:
            self._bar.update()

    def warn(self, message: str) -> None:
        with self._clear_of_bar(sys.stderr):
            complain(message)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()

    def _clear_of_bar(self, stream: TextIO) -> AbstractContextManager[None]:
        return self._bar.external_write_mode(stream) if self._bar is not None and stream.isatty() else nullcontext()
