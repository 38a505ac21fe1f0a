"""Optima and elementary sentences as the checker reads them, which is where their peers' texts come from."""

from collections.abc import Sequence
from functools import cache

from attrs import frozen

from bkr_checker.coq.statement import WrittenStatement
from bkr_checker.coq.written import Written
from bkr_checker.kernel.errors import CheckError
from bkr_checker.kernel.limits import Budget, Limits
from bkr_checker.kernel.records import Certificate
from bkr_checker.kernel.statement import Declaration
from bkr_producer import BkrError

from .problems import Problem


@frozen
class Optimum:
    is_maximum: bool
    objective: Written
    constraint: Written


@frozen
class Sentence:
    """A closed formula with an elementary function."""

    formula: Written
    guarded: Written
    """The same with the conditions under which its terms are defined."""
    variables: Sequence[Declaration]


@cache
def read(problem: Problem) -> Optimum | Sentence | None:
    """None for a problem of any other kind. The first call for a problem must not run beside another."""
    if problem.is_script or problem.options:
        return None
    limits = Limits()
    with limits.deep_stack():
        try:
            return _read(WrittenStatement(Certificate("bkr-cert", 3, problem.text, None, []), Budget(limits)))
        except (CheckError, BkrError):
            return None


def _read(written: WrittenStatement) -> Optimum | Sentence | None:
    statement = written.statement
    [question] = statement.questions
    if objective := question.objective:
        _, _, constraint = written.over_feasible("Exists", objective, None).arguments
        return Optimum(objective.is_maximum, written.term(objective.term), constraint)
    if statement.free or not statement.applications:
        return None
    formula = written.question(question)
    return Sentence(formula, written.guarded(formula), statement.variables)


def simplified(node: Written) -> tuple:
    """The node's name and operands, without what only a certificate needs. A function has its name in lower case."""
    match node:
        case "WithRoot", [_, body]:
            return simplified(body)
        case "Shown", [("Call", ["tan", operand]), _]:
            return "tan", operand
        case "Shown", [_, unfolded]:
            return simplified(unfolded)
        case "Apply", [("Pi",), _, _]:
            return ("pi",)
        case "Apply" | "Through", [(function, *_), _, argument, *_]:
            return function.lower(), argument
        case "Root", [_, _, index, radicand]:
            return "Root", index, radicand
    return node.constructor, *node.arguments
