"""One solver's attempt at one problem, as a whole process."""

import json
import math
import re
import sys
from fractions import Fraction
from pathlib import Path

from attrs import evolve, frozen

from bkr_producer import BkrError

from .commands import run_command
from .engines import needs_incremental_mode
from .measuring import Run, require_agreement
from .problems import BenchmarkFailure, Problem
from .reading import Optimum, Sentence, read
from .transcendental import to_transcendental_script
from .translation import Script, to_script

CHECKING_FACTOR = 3
TOLERANCE = 1e-6
"""For an optimum, in units of the larger of 1 and its size."""
REFUSED = 2
DECIDED_REFUSED_OR_UNKNOWN = (0, REFUSED, 3)
VERIFIED_OR_LIMIT_REACHED = (0, 3)
SMT_COMMANDS = {
    "z3": ["z3"],
    "cvc5": [sys.executable, "-P", Path(__file__).with_name("cvc5_command.py")],
    "yices": ["yices-smt2"],
}
_ERROR = re.compile(r"^\(error", re.MULTILINE)


@frozen
class Attempt:
    run: Run
    answers: tuple[str, ...]
    solved: bool
    checking: Run | None = None
    """The run of `check` that verified our answers."""


def our_attempt(problem: Problem, limit: float, folder: Path, certificate: Path) -> Attempt:
    """Raises at a crash, at a wrong answer, and if `check` rejects the certificate."""
    source = problem.save_in(folder)
    made = run_command(
        limit, "produce", source, "-o", certificate, *problem.options, accepted=DECIDED_REFUSED_OR_UNKNOWN
    )
    if made.error:
        raise BenchmarkFailure(f"producing {problem.name}: {made.error}")
    answers = made.answers if problem.is_script else tuple(made.output.splitlines()[:1])
    if problem.must_be_refused and made.status == REFUSED:
        return Attempt(made, (), solved=True)
    require_agreement(problem.name, {"expected": problem.expected or (), "ours": answers})
    if problem.optimum is not None and made.status != 0:
        return Attempt(made, answers, solved=False)
    if "unknown" in answers or made.status != 0 and not _is_complete(problem, answers):
        return Attempt(made, answers, solved="unknown" in answers and problem.unknown_allowed)
    words = [certificate, "--problem", source, *problem.options, *["--json"] * (problem.optimum is not None)]
    checked = run_command(CHECKING_FACTOR * limit, "check", *words, accepted=VERIFIED_OR_LIMIT_REACHED)
    if checked.error:
        raise BenchmarkFailure(f"checking {problem.name}: {checked.error}")
    if checked.status != 0:
        return Attempt(made, answers, solved=False)
    if problem.optimum is not None:
        solved = is_enclosed(problem, json.loads(checked.output))
        return Attempt(made, answers, solved, checked if solved else None)
    if tuple(re.findall("^VERIFIED (.*)", checked.output, re.MULTILINE)) != answers:
        raise BenchmarkFailure(f"checking {problem.name}: what was verified is not what was printed")
    return Attempt(made, answers, _is_complete(problem, answers), checked)


def is_enclosed(problem: Problem, verdict: dict[str, str]) -> bool:
    """Whether the verified bounds are within the tolerance. Raises if they exclude the expected optimum."""
    lower, upper = (float(end if "inf" in end else Fraction(end)) for end in (verdict["lower"], verdict["upper"]))
    scale = 0 if math.isinf(problem.optimum) else max(1, abs(problem.optimum))
    if not lower - 1e-8 * scale <= problem.optimum <= upper + 1e-8 * scale:
        raise BenchmarkFailure(f"the optimum of {problem.name} is {problem.optimum}, and not in [{lower}, {upper}]")
    return lower == upper or upper - lower <= 1.01 * TOLERANCE * scale


def _script(peer: str, problem: Problem) -> Script | None:
    match read(problem):
        case Optimum():
            return None
        case Sentence() as sentence:
            return to_transcendental_script(sentence) if peer == "cvc5" else None
    try:
        return to_script(problem.text)
    except BkrError:
        return None


def smt_attempt(peer: str, problem: Problem, limit: float, folder: Path) -> Attempt | None:
    """None if the peer cannot be given the problem: it asks for more than a decision, or the peer cannot read it."""
    if problem.must_be_refused or problem.options or not (script := _script(peer, problem)):
        return None
    path = folder / "for-the-peer.smt2"
    path.write_text(script.text, encoding="utf-8", newline="")
    incremental = ["--incremental"] * (peer != "z3" and needs_incremental_mode(script.text))
    run = run_command(limit, *SMT_COMMANDS[peer], *incremental, path)
    return judged(problem, run, script.answers(run.answers))


def judged(problem: Problem, run: Run, answers: tuple[str, ...]) -> Attempt | None:
    """Right answers count whatever the exit status, which even a misplaced `get-model` makes an error."""
    if answers == problem.expected and "unknown" not in answers:
        return Attempt(run, answers, solved=True)
    before_error, *errors = _ERROR.split(run.output)
    # After an error a peer may go on, and answer a different question.
    answers = answers[: len(evolve(run, output=before_error).answers)]
    if errors and not answers:
        return None
    solved = problem.unknown_allowed if "unknown" in answers else _is_complete(problem, answers)
    return Attempt(run, answers, solved)


def _is_complete(problem: Problem, answers: tuple[str, ...]) -> bool:
    return len(answers) == len(problem.expected) if problem.expected else bool(answers)
