"""The problems that the command line asks for."""

import sys
from argparse import Namespace
from collections.abc import Iterator, Sequence
from itertools import cycle

from attrs import frozen

from .families import hard_problems
from .lists import Absent, read_list
from .problems import BenchmarkFailure, Problem, read_folder


@frozen
class Suite:
    title: str
    problems: list[Problem]
    seconds: float
    """What each solver has for a file in the section `solved`."""
    absent: list[Absent]

    @property
    def size(self) -> int:
        return len(self.problems) + len(self.absent)

    @property
    def shortfall(self) -> str:
        return f"{self.title}: {len(self.absent)} of {self.size} files are missing or differ"


def selected_suites(arguments: Namespace, allow_absent: bool = False) -> list[Suite]:
    """Each list or folder with its matching problems, or else the generated families."""
    named = _named_sets(arguments)
    if len(arguments.seconds) not in (1, len(named)):
        raise BenchmarkFailure("--seconds takes one limit, or one for each folder or list")
    suites = []
    for (title, entries), seconds in zip(named, cycle(arguments.seconds)):
        if matching := [entry for entry in entries if arguments.match in entry.file]:
            problems = [entry for entry in matching if isinstance(entry, Problem)]
            suites.append(Suite(title, problems, seconds, [entry for entry in matching if isinstance(entry, Absent)]))
    if not suites:
        raise BenchmarkFailure("no problem is selected")
    for suite in suites:
        if suite.absent and not allow_absent:
            files = (f"{absent.path}: {absent.reason}" for absent in suite.absent)
            raise BenchmarkFailure("\n".join([suite.shortfall, *files]))
    return suites


def _named_sets(arguments: Namespace) -> list[tuple[str, Sequence[Problem | Absent]]]:
    if arguments.list:
        return [(name, read_list(name, arguments.folders[0])) for name in arguments.list]
    if arguments.folders:
        return [(folder.resolve().name, read_folder(folder)) for folder in arguments.folders]
    title = f"hard families (seed {arguments.seed}, scale {arguments.scale:g})"
    return [(title, list(hard_problems(arguments.seed, arguments.scale)))]


def with_progress(problems: list[Problem]) -> Iterator[Problem]:
    if not sys.stderr.isatty():
        return iter(problems)
    from tqdm import tqdm

    return iter(tqdm(problems, leave=False, unit="problem"))
