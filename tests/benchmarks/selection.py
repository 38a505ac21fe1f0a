"""The problems that the command line asks for."""

import sys
from argparse import Namespace
from collections.abc import Iterator

from .families import hard_problems
from .problems import BenchmarkFailure, Problem, read_folder


def selected_suites(arguments: Namespace) -> list[tuple[str, list[Problem]]]:
    """Each folder's name with its matching problems, or else the generated families."""
    suites = [(folder.resolve().name, read_folder(folder)) for folder in arguments.folders]
    if not suites:
        title = f"hard families (seed {arguments.seed}, scale {arguments.scale:g})"
        suites = [(title, list(hard_problems(arguments.seed, arguments.scale)))]
    suites = [(title, [p for p in problems if arguments.match in p.file]) for title, problems in suites]
    if not any(problems for _, problems in suites):
        raise BenchmarkFailure("no problem is selected")
    return [(title, problems) for title, problems in suites if problems]


def with_progress(problems: list[Problem]) -> Iterator[Problem]:
    if not sys.stderr.isatty():
        return iter(problems)
    from tqdm import tqdm

    return iter(tqdm(problems, leave=False, unit="problem"))
