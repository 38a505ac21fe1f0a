"""Both commands on one large table, with one process and with two."""

from argparse import Namespace
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from statistics import median

from ..commands import run_command, scratch_folder
from ..families import member, scaled, system
from ..markdown import figure, table
from ..measuring import require_agreement
from ..problems import BenchmarkFailure

POLYNOMIALS, DEGREE = 16, 28
JOBS = (1, 2)
# A fixed number, since these runs are meant to be slow and one of each would say little about a ratio.
ROUNDS = 3


def report(arguments: Namespace) -> Iterator[str]:
    count = scaled(POLYNOMIALS, arguments.scale)
    problem = member(system, arguments.seed, count, DEGREE)
    rounds = min(ROUNDS, arguments.repeats)
    compare = partial(_compare, rounds, arguments.limit)
    with scratch_folder() as folder:
        source, certificate = problem.save_in(folder), folder / "certificate.json"
        producing, answers = compare(certificate, "produce", source, "--full", "-o", certificate)
        require_agreement(problem.name, {"expected": problem.expected, "ours": answers})
        checking, _ = compare(certificate, "check", certificate)
        size = certificate.stat().st_size
    yield "## Parallel work"
    yield (
        f"A `--full` table of {count} polynomials of degree {DEGREE}. Whole processes, median of {rounds}.\n"
        f"The output and the certificate ({figure(size / 1e6)} MB) are the same bytes in every run."
    )
    yield table(["command", *(f"`--jobs {jobs}` s" for jobs in JOBS), "speed-up"], [producing, checking])


def _compare(
    rounds: int, limit: float, certificate: Path, program: str, *words: object
) -> tuple[list[str], tuple[str, ...]]:
    seconds, results = {jobs: [] for jobs in JOBS}, set()
    for _ in range(rounds):
        for jobs in JOBS:
            if program == "produce":
                certificate.unlink(missing_ok=True)
            run = run_command(limit, program, *words, "--jobs", jobs).required(f"{program} --jobs {jobs}")
            seconds[jobs].append(run.seconds)
            results.add((run.output, certificate.read_bytes()))
    if len(results) > 1:
        raise BenchmarkFailure(f"{program} gave different bytes from run to run")
    alone, together = map(median, seconds.values())
    return [f"`{program}`", *map(figure, (alone, together, alone / together))], run.answers
