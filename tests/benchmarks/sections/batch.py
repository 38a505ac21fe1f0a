"""Many small problems through the batch modes of both commands."""

from argparse import Namespace
from collections.abc import Iterator

from ..commands import run_command, scratch_folder
from ..families import scaled, small_problems
from ..markdown import figure, megabytes, table
from ..problems import BenchmarkFailure

FEWER_PROBLEMS, GROWTH = 1000, 10
BATCH_SECONDS = 1200


def report(arguments: Namespace) -> Iterator[str]:
    fewer = scaled(FEWER_PROBLEMS, arguments.scale)
    yield "## Batches"
    yield "`produce FOLDER -o OUT`, then `check OUT`, once each. Memory is that of the largest process."
    yield table(
        ["problems", "`produce` s", "`check` s", "total s", "`produce` peak MB", "`check` peak MB"],
        [_row(count, arguments.seed) for count in (fewer, GROWTH * fewer)],
    )


def _row(count: int, seed: int) -> list[str]:
    with scratch_folder() as sources, scratch_folder() as parent:
        for problem in small_problems(seed, count):
            problem.save_in(sources)
        out = parent / "certificates"
        made = run_command(BATCH_SECONDS, "produce", sources, "-o", out).required("produce FOLDER")
        if (written := sum(1 for _ in out.rglob("small_*.json"))) != count:
            raise BenchmarkFailure(f"produce FOLDER wrote {written} certificates for {count} problems")
        checked = run_command(BATCH_SECONDS, "check", out).required("check FOLDER")
    seconds = [made.seconds, checked.seconds, made.seconds + checked.seconds]
    return [f"{count:,}", *map(figure, seconds), megabytes(made), megabytes(checked)]
