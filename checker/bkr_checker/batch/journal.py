"""Outcomes of earlier runs, by the hash of all that they depend on.

Whoever can write the journal can forge a verdict, so it is never looked for beside the certificates.
It only saves time: if it fails, the batch goes on without it.
"""

import json
import os
import sqlite3
from collections.abc import Callable
from pathlib import Path
from typing import Any

from attrs import asdict, evolve

from .judging import Outcome

_TABLE = "CREATE TABLE IF NOT EXISTS outcomes (key BLOB UNIQUE, json TEXT)"


def default_path() -> Path:
    cache = os.environ.get("XDG_CACHE_HOME", "")
    # A relative folder would lie wherever the command is run, perhaps among the certificates.
    folder = Path(cache) if os.path.isabs(cache) else Path.home() / ".cache"
    return folder / "bkr-cert" / "check-journal.sqlite"


class Journal:
    def __init__(self, file: str | None, is_fresh: bool, warn: Callable[[str], None]) -> None:
        self._warn, self._last_old_row = warn, 0
        self._database: sqlite3.Connection | None = None
        try:
            path = default_path() if file is None else Path(file).absolute()
            path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            self._database = sqlite3.connect(path, isolation_level=None)
            # Each row is a transaction, which a killed process leaves whole or absent without waiting for the disk.
            self._database.executescript(f"PRAGMA synchronous = OFF; PRAGMA journal_mode = WAL; {_TABLE}")
            if not is_fresh:
                (self._last_old_row,) = self._database.execute("SELECT max(rowid) FROM outcomes").fetchone()
        except (OSError, RuntimeError, sqlite3.Error) as error:
            self._give_up(error)

    def recall(self, key: bytes) -> Outcome | None:
        """Rows of this run do not count, or it would depend on timing which of two equal files is `reused`."""
        row = self._execute("SELECT json FROM outcomes WHERE key = ? AND rowid <= ?", key, self._last_old_row)
        return None if row is None else Outcome(**json.loads(row[0]))

    def record(self, key: bytes, outcome: Outcome) -> None:
        if outcome.is_repeatable:
            text = json.dumps(asdict(evolve(outcome, seconds=0.0)))
            self._execute("INSERT OR REPLACE INTO outcomes VALUES (?, ?)", key, text)

    def close(self) -> None:
        if self._database is not None:
            self._database.close()
            self._database = None

    def _execute(self, statement: str, *values: object) -> Any:
        try:
            return self._database and self._database.execute(statement, values).fetchone()
        except sqlite3.Error as error:
            self._give_up(error)
            return None

    def _give_up(self, error: Exception) -> None:
        self.close()
        self._warn(f"going on without the journal: {error}")
