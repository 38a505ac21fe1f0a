"""Finds the problem files of a batch, and gives each certificate a name that overwrites nothing."""

import os
import stat
import sys
from collections.abc import Iterator, Sequence
from pathlib import PurePath

from attrs import frozen

from ..errors import InputError
from ..limits import Limits
from ..reading.sources import BYTES_PER_CHARACTER

SUFFIXES = (".txt", ".smt2", ".smt")


@frozen
class Problem:
    """The path of a problem file, and the name of its certificate."""

    path: str
    certificate_name: str
    """Relative to the output folder."""

    def read(self, limits: Limits) -> bytes:
        """The file's bytes. Raises if it is unreadable, is no regular file, or exceeds the limit on input."""
        try:
            status = os.stat(self.path)
            # A pipe or a device could hold up the whole batch, and cannot be read again by a rerun.
            if not stat.S_ISREG(status.st_mode):
                raise InputError("cannot read the file: a batch takes regular files only")
            limits.require("input", status.st_size // BYTES_PER_CHARACTER - 1)
            with open(self.path, "rb") as stream:
                return stream.read()
        except OSError as error:
            raise InputError(f"cannot read the file: {error.strerror}") from None


def find_problems(paths: Sequence[str]) -> list[Problem]:
    """The files that are named, and the problem files in the folders that are named. Raises if there are none."""
    problems: list[Problem] = []
    for path in paths:
        if os.path.isdir(path):
            problems += _walk(path, "", frozenset())
        else:
            problems.append(Problem(path, f"{os.path.basename(path)}.json"))
    if not problems:
        patterns = ", ".join(f"*{suffix}" for suffix in SUFFIXES)
        raise InputError(f"found no problems ({patterns}) in {', '.join(paths)}")
    return problems


def _walk(folder: str, prefix: str, ancestors: frozenset[str]) -> Iterator[Problem]:
    """The problem files at any depth in a folder, by name. Hidden names and links back to an ancestor are skipped."""
    real = os.path.realpath(folder)
    if real in ancestors:
        return
    try:
        names = sorted(name for name in os.listdir(folder) if not name.startswith("."))
    except OSError as error:
        raise InputError(f"cannot read the folder {folder}: {error.strerror}") from None
    for name in names:
        path = os.path.join(folder, name)
        if os.path.isdir(path):
            yield from _walk(path, os.path.join(prefix, name), ancestors | {real})
        elif name.lower().endswith(SUFFIXES):
            yield Problem(path, os.path.join(prefix, f"{name}.json"))


def refuse_overwrites(problems: Sequence[Problem], output: str) -> None:
    """Raise `InputError` if a certificate would take the place of another, of another's folder, or of a problem."""
    owners: dict[str, Problem] = {}

    def clash(first: Problem, second: Problem) -> InputError:
        target = os.path.join(output, first.certificate_name)
        return InputError(f"{first.path} and {second.path} would both be certified at {target}")

    for problem in problems:
        owner = owners.setdefault(_folded(problem.certificate_name), problem)
        if owner is not problem:
            raise clash(owner, problem)
    for problem in problems:
        for folder in PurePath(problem.certificate_name).parents:
            if occupant := owners.get(_folded(str(folder))):
                raise clash(occupant, problem)
        if problem.path.lower().endswith(".json") or os.path.islink(problem.path):
            name = os.path.relpath(os.path.realpath(problem.path), os.path.realpath(output))
            if writer := owners.get(_folded(name)):
                raise InputError(f"the certificate of {writer.path} would overwrite {problem.path}")


def _folded(name: str) -> str:
    """The name as the file system compares it. The usual one of macOS ignores case."""
    return name.casefold() if sys.platform == "darwin" else name
