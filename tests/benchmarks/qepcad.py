"""QEPCAD's attempt at a problem, and its formula beside our answer."""

import re
from pathlib import Path

from bkr_producer import Limits
from bkr_producer.reading.plain import read_plain

from .attempts import Attempt
from .commands import run_command
from .problems import BenchmarkFailure, Problem

MEMORY = "+N20000000"
_FORMULA = re.compile(r"An equivalent quantifier-free formula:(.+?)=+\s+The End", re.DOTALL)
_SPELLINGS = {"/\\": "and", "\\/": "or", "/=": "!=", "[": "(", "]": ")", "TRUE": "true", "FALSE": "false"}
_INCIDENTAL = re.compile(r" in \(.*?\)|, exactly .*")


def qepcad_attempt(problem: Problem, limit: float) -> Attempt | None:
    """Its one answer is a formula in the plain language. None if the problem is not written for QEPCAD too."""
    if problem.for_qepcad is None:
        return None
    run = run_command(limit, "qepcad", MEMORY, stdin=problem.for_qepcad)
    found = _FORMULA.search(run.output)
    return Attempt(run, (in_plain_language(found[1]),) if found else (), solved=bool(found))


def in_plain_language(formula: str) -> str:
    formula = re.sub(r"(?<=\w) (?=\w)", "*", " ".join(formula.split()))
    for theirs, ours in _SPELLINGS.items():
        formula = formula.replace(theirs, ours)
    return formula


def length(formula: str) -> int:
    return len(formula.replace(" ", ""))


def free_variables(problem: Problem) -> list[str]:
    return [variable.name for variable in read_plain(problem.text, Limits()).free]


def confirms(problem: Problem, ours: Attempt, formula: str, limit: float, folder: Path) -> bool:
    """Whether `produce` finds in time that the formula says what our answer says. Raises if they differ."""
    names, path = free_variables(problem), folder / "comparison.txt"
    if len(names) == 1:
        question, wanted = f"({formula}) and {names[0]} = {names[0]}", _solution_set(ours.run.output)
    else:
        quantifiers = "".join(f"forall {name}. " for name in names)
        question, wanted = f"{quantifiers}({ours.answers[0]}) <-> ({formula})", "true"
    path.write_text(question, encoding="utf-8")
    run = run_command(limit, "produce", path, accepted=(0, 3))
    if run.error:
        raise BenchmarkFailure(f"comparing the answers to {problem.name}: {run.error}")
    if run.status != 0:
        return False
    if _solution_set(run.output) != wanted:
        raise BenchmarkFailure(f"the answers to {problem.name} disagree (ours: {ours.answers[0]}; qepcad: {formula})")
    return True


def _solution_set(output: str) -> str:
    """The answer's line, and each irrational end by its polynomial and its first digits."""
    answer, *details = output.splitlines()
    ends = [_INCIDENTAL.sub("", line) for line in details if re.match(r"r[0-9]+ = ", line)]
    return "\n".join([answer, *ends])
