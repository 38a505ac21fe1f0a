"""Which certificates a batch holds, and which problem each must be for."""

import os
from collections.abc import Iterator
from typing import NamedTuple

from ..kernel.errors import CheckError

_PROBLEM_SUFFIXES = (".txt", ".smt2", ".smt")


class Entry(NamedTuple):
    file: str
    problem: str | None = None
    fault: str | None = None  # why there is nothing to check


def find(paths: list[str], problems: str | None) -> list[Entry]:
    """The certificates in order, and then the problems that have none."""
    entries = []
    for path in paths:
        if not os.path.isdir(path):
            entries.append(Entry(path, _problem(problems, os.path.basename(path))))
        elif names := list(_walk(path, (".json",))):
            entries += (Entry(os.path.join(path, name), _problem(problems, name)) for name in names)
        else:
            raise CheckError(f"there is no certificate (*.json) in {path}")
    if problems is not None:
        bound = {entry.problem for entry in entries}
        files = (os.path.join(problems, name) for name in _walk(problems, _PROBLEM_SUFFIXES))
        entries += (Entry(file, fault="this problem has no certificate") for file in files if file not in bound)
    return entries


def _problem(problems: str | None, name: str) -> str | None:
    return None if problems is None else os.path.join(problems, name.removesuffix(".json"))


def _walk(folder: str, suffixes: tuple[str, ...], above: tuple[str, ...] = ()) -> Iterator[str]:
    """Relative names. Links are followed and an unreadable folder is an error, so that nothing is left out unseen."""
    if (real := os.path.realpath(folder)) in above:
        return
    for name in sorted(name for name in os.listdir(folder) if not name.startswith(".")):
        if os.path.isdir(path := os.path.join(folder, name)):
            yield from (os.path.join(name, below) for below in _walk(path, suffixes, (*above, real)))
        elif name.lower().endswith(suffixes):
            yield name
