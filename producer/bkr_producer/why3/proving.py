"""Searches for an unsatisfiable one among the problems that a task gives, and has `check` verify its refutation."""

import math
import subprocess
import sys
import time
from collections.abc import Iterable
from importlib import metadata
from pathlib import Path

from attrs import evolve

from ..answers.results import Options, Result
from ..api.deciding import answer_problem
from ..errors import BkrError, LimitError
from ..numerics import can_load
from .selection import Elementary

# Each problem first has a short turn, so that a hard one does not keep an easy one waiting.
FIRST_SHARE = 0.25
SHORTEST_TURN, LONGEST_TURN, LONGEST_SHARE = 0.2, 10.0, 300.0
# The exit status of `check` at one of its limits.
CHECK_AT_LIMIT = 3


class NotProved(BkrError):
    """No problem was refuted and verified, so the goal may be valid or not."""


class AllSatisfiable(NotProved):
    """Each of the task's problems has a solution."""


def refutation(problems: Iterable[str], seconds: float, options: Options | None = None) -> Result:
    """The result for one of the problems that is unsatisfiable, found within so many seconds (0: no limit).

    Each problem gets a short turn, and those that it leaves open get the remaining time. Raises `NotProved` or
    `LimitError` if none is refuted.
    """
    deadline = time.monotonic() + (seconds or math.inf)
    turn = min((seconds or math.inf) * FIRST_SHARE, LONGEST_TURN)
    reasons: list[str] = []

    def attempt(problem: str, most_seconds: float) -> Result | None:
        """The problem's result in at most this time, or None on a `LimitError`. Why it is open goes to `reasons`."""
        left = deadline - time.monotonic()
        if left <= 0:
            raise LimitError("time", f"no answer in {seconds:g} s")
        try:
            result = answer_problem(problem, None, evolve(options or Options(), timeout=min(most_seconds, left)))
        except LimitError as error:
            reasons.append(str(error))
            return None
        if result.reason and not _is_out_of_time(result):
            reasons.append(result.reason)
        return result

    unfinished: list[str] = []
    elementary: list[str] = []
    for problem in problems:
        if elementary and isinstance(problem, Elementary):
            continue  # with more facts, it would only be harder
        result = attempt(problem, max(turn, SHORTEST_TURN))
        if result and result.answer == "unsat":
            return result
        if result and _is_out_of_time(result) and isinstance(problem, Elementary):
            elementary.append(problem)
        elif result and _is_out_of_time(result):
            unfinished.append(problem)
            turn /= 2
            # Each search runs in a child, which would spend its turn on loading the numerical libraries again.
            can_load("ways.penalty")
            can_load("ways.positivity.gram")
    # A search with elementary functions need not end, so it leaves half of the time to those that do.
    for problem in [*elementary, *unfinished]:
        shares = isinstance(problem, Elementary) and bool(unfinished)
        result = attempt(problem, min((deadline - time.monotonic()) / 2, LONGEST_SHARE) if shares else math.inf)
        if result and result.answer == "unsat":
            return result
        if result and _is_out_of_time(result):
            if not shares:
                raise LimitError("time", f"no answer in {seconds:g} s")
            reasons.append("the search with elementary functions did not end in its share of the time")
    raise NotProved(reasons[-1]) if reasons else AllSatisfiable("not proved in real arithmetic")


def _is_out_of_time(result: Result) -> bool:
    return (result.reason or "").startswith("limit 'time'")


def verify(problem: Path, certificate: Path) -> None:
    """Return only if `check` verifies that the problem is unsatisfiable."""
    command = [*_check_command(), str(certificate), "--problem", str(problem), "--expect", "unsat"]
    run = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True, errors="replace")
    if run.returncode == 0 and run.stdout.startswith("VERIFIED unsat\n"):
        return
    cause = " ".join((run.stdout + run.stderr).split())
    failure = NotProved if run.returncode == CHECK_AT_LIMIT else BkrError
    raise failure(f"check did not verify the certificate: {cause}")


def _check_command() -> list[str]:
    """The `check` that was installed with this producer, whatever the PATH and the working folder hold."""
    try:
        entry = metadata.distribution("bkr-cert").entry_points["check"]
    except metadata.PackageNotFoundError:
        raise BkrError("bkr-cert is not installed, so there is no `check` to verify the certificate") from None
    return [sys.executable, "-P", "-c", f"import sys, {entry.module} as command; sys.exit(command.{entry.attr}())"]
