"""The problems that the command line asks for."""

import sys
from argparse import Namespace
from collections.abc import Iterator
from itertools import cycle

from attrs import frozen

from .families import hard_problems
from .problems import BenchmarkFailure, Problem, read_folder


@frozen
class Suite:
    title: str
    problems: list[Problem]
    seconds: float
    """What each solver has for a file in the section `solved`."""


def selected_suites(arguments: Namespace) -> list[Suite]:
    """Each folder with its matching problems, or else the generated families."""
    named = [(folder.resolve().name, read_folder(folder)) for folder in arguments.folders]
    if not named:
        title = f"hard families (seed {arguments.seed}, scale {arguments.scale:g})"
        named = [(title, list(hard_problems(arguments.seed, arguments.scale)))]
    if len(arguments.seconds) not in (1, len(named)):
        raise BenchmarkFailure("--seconds takes one limit, or one for each folder")
    suites = [
        Suite(title, matching, seconds)
        for (title, problems), seconds in zip(named, cycle(arguments.seconds))
        if (matching := [problem for problem in problems if arguments.match in problem.file])
    ]
    if not suites:
        raise BenchmarkFailure("no problem is selected")
    return suites


def with_progress(problems: list[Problem]) -> Iterator[Problem]:
    if not sys.stderr.isatty():
        return iter(problems)
    from tqdm import tqdm

    return iter(tqdm(problems, leave=False, unit="problem"))
