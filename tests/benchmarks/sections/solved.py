"""The share of a folder that is decided and verified in time, beside z3's share."""

from argparse import Namespace
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from ..commands import run_command, scratch_folder
from ..markdown import table
from ..measuring import require_agreement
from ..problems import BenchmarkFailure, Problem
from ..selection import selected_suites, with_progress
from ..translation import to_script

DECIDING_SECONDS, CHECKING_SECONDS = 10, 30
DECIDED_REFUSED_OR_UNKNOWN = (0, 2, 3)
VERIFIED_OR_LIMIT_REACHED = (0, 3)

SOLVED, ALLOWED_UNKNOWN, IN_ONE_LIMIT, Z3 = COLUMNS = (
    "ours",
    "of which an allowed `unknown`",
    f"decided and verified in {DECIDING_SECONDS} s together",
    "z3",
)


def report(arguments: Namespace) -> Iterator[str]:
    yield "## Problems solved"
    yield (
        f"Whole processes, one at a time. `produce` and z3 have {DECIDING_SECONDS} s for a file, and\n"
        f"`check --problem` has {CHECKING_SECONDS} s to verify our answers. `unknown` counts as solved only\n"
        "where the folder allows it."
    )
    rows = []
    for title, problems in selected_suites(arguments):
        counts = Counter(column for problem in with_progress(problems) for column in _credits(problem))
        shares = [f"{counts[column]} ({counts[column] / len(problems):.1%})" for column in COLUMNS]
        rows.append([title, len(problems), *shares])
    yield table(["problems", "files", *COLUMNS], rows)


def _credits(problem: Problem) -> list[str]:
    """The columns that count this problem."""
    if problem.expected is None:
        raise BenchmarkFailure("the section `solved` needs an expected.tsv in each folder")
    with scratch_folder() as folder:
        return _our_credits(problem, folder) + [Z3] * _z3_solves(problem, folder)


def _our_credits(problem: Problem, folder: Path) -> list[str]:
    source, certificate = problem.save_in(folder), folder / "certificate.json"
    made = run_command(DECIDING_SECONDS, "produce", source, "-o", certificate, accepted=DECIDED_REFUSED_OR_UNKNOWN)
    if made.error:
        raise BenchmarkFailure(f"producing {problem.name}: {made.error}")
    require_agreement(problem.name, {"expected": problem.expected, "ours": made.answers})
    if "unknown" in made.answers and problem.unknown_allowed:
        return [SOLVED, ALLOWED_UNKNOWN]
    if made.answers != problem.expected:
        return []
    checked = run_command(
        CHECKING_SECONDS, "check", certificate, "--problem", source, accepted=VERIFIED_OR_LIMIT_REACHED
    )
    if checked.error:
        raise BenchmarkFailure(f"checking {problem.name}: {checked.error}")
    require_agreement(problem.name, {"expected": problem.expected, "verified": checked.answers})
    if checked.answers != problem.expected:
        return []
    return [SOLVED] + [IN_ONE_LIMIT] * (made.seconds + checked.seconds <= DECIDING_SECONDS)


def _z3_solves(problem: Problem, folder: Path) -> bool:
    """Right answers count whatever its exit status, which even a misplaced `get-model` makes an error."""
    script, path = to_script(problem.text), folder / "for-z3.smt2"
    path.write_text(script.text, encoding="utf-8", newline="")
    answers = script.answers(run_command(DECIDING_SECONDS, "z3", path).answers)
    return answers == problem.expected or (problem.unknown_allowed and "unknown" in answers)
