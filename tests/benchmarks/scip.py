"""SCIP's attempt at an optimum. It is started through Python, with our gap and otherwise its defaults."""

import json
import math
import sys
from pathlib import Path

from bkr_checker.coq.written import Written

from .attempts import TOLERANCE, Attempt
from .commands import run_command
from .problems import Problem
from .reading import Optimum, read, simplified

COMMAND = Path(__file__).with_name("scip_command.py")
SLACK = 1e-4
"""SCIP's points may miss a constraint by a millionth, and so its bounds may miss the optimum."""
_OPERATIONS = {"Plus", "Minus", "Opposite", "Times", "Divide", "Power", "Root", "Abs", "Min", "Max"}
_FUNCTIONS = {"exp", "ln", "sin", "cos", "tan", "pi"}


class _NotForScip(Exception):
    """A model has only a conjunction of equations and inequalities, and only some functions."""


def scip_attempt(problem: Problem, limit: float, folder: Path) -> Attempt | None:
    """None if the problem is no optimum that SCIP can be given."""
    if not isinstance(optimum := read(problem), Optimum):
        return None
    try:
        model = [optimum.is_maximum, _tree(optimum.objective), _constraints(optimum.constraint), TOLERANCE]
    except _NotForScip:
        return None
    path = folder / "for-scip.json"
    path.write_text(json.dumps(model))
    run = run_command(limit, sys.executable, "-P", COMMAND, path)
    return Attempt(run, (), run.finished and is_solved(*json.loads(run.output.splitlines()[-1]), problem.optimum))


def is_solved(status: str, value: float, expected: float | None) -> bool:
    """Whether SCIP has closed its gap, at about the expected value."""
    if status not in ("optimal", "gaplimit", "unbounded", "infeasible"):
        return False
    return expected is None or math.isclose(value, expected, rel_tol=SLACK, abs_tol=SLACK)


def _constraints(formula: Written) -> list:
    """A strict inequality becomes a weak one."""
    match simplified(formula):
        case ["Truth"]:
            return []
        case "And", left, right:
            return _constraints(left) + _constraints(right)
        case "Compare", relation, left, right if relation != "!=":
            return [[relation[0], _tree(left), _tree(right)]]
    raise _NotForScip


def _tree(term: Written) -> object:
    """A number, or a list of a name and its operands."""
    match simplified(term):
        case "Integer", number:
            return number
        case "Decimal", digits, places:
            return ["Divide", digits, 10**places]
        case "Real", variable:
            return ["Real", variable]
        case name, *operands if name in _OPERATIONS | _FUNCTIONS:
            return [name, *(_tree(operand) if isinstance(operand, Written) else operand for operand in operands)]
    raise _NotForScip
