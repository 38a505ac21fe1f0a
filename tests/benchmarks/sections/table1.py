"""Table 1 of Cordwell, Tan and Platzer, with our query counts."""

from argparse import Namespace
from collections.abc import Iterator
from math import prod

from flint import fmpq_poly

from bkr_producer import Limits, syntax
from bkr_producer.reading.decoding import is_smtlib
from bkr_producer.reading.plain import read_plain

from .. import engines
from ..markdown import DASH, figure, table
from ..measuring import require_agreement
from ..problems import BenchmarkFailure, Problem
from ..selection import selected_suites, with_progress
from ..workers import Worker

METHODS = ("naive", "paper", "bkr")


def report(arguments: Namespace) -> Iterator[str]:
    yield "## The paper's Table 1"
    yield (
        "Factors are the distinct irreducible ones. Queries count repeats. Each time is of one run.\n"
        f"A dash is a method that refuses the problem or takes over {arguments.limit:g} s."
    )
    header = ["problem", "factors", *(f"{method} {unit}" for unit in ("queries", "s") for method in METHODS)]
    with Worker(engines.produce) as worker:
        for suite in selected_suites(arguments):
            yield f"### {suite.title}"
            yield table(header, [_row(problem, worker, arguments.limit) for problem in with_progress(suite.problems)])


def _row(problem: Problem, worker: Worker, limit: float) -> list[object]:
    runs = {method: worker.run(limit, problem.text, method) for method in METHODS}
    for method, run in runs.items():
        if run.error and not run.error.startswith(engines.REFUSALS):
            raise BenchmarkFailure(f"{problem.name}, method {method}: {run.error}")
    answers = {method: run.answers for method, run in runs.items()}
    require_agreement(problem.name, {"expected": problem.expected or (), **answers})
    factors = count_factors(problem.text)
    return [
        problem.name,
        DASH if factors is None else factors,
        *(f"{run.queries:,}" if run.decided else DASH for run in runs.values()),
        *(figure(run.seconds if run.decided else None) for run in runs.values()),
    ]


class NotUnivariate(Exception):
    pass


def count_factors(text: str) -> int | None:
    """The paper's n, or None unless the text is a plain formula of polynomials in one variable."""
    if is_smtlib(text):
        return None
    factors, variables, pending = set(), set(), [read_plain(text, Limits()).formula]
    try:
        while pending:
            node = pending.pop()
            if isinstance(node, syntax.Compare):
                difference = _expand(node.left, variables) - _expand(node.right, variables)
                factors.update(str(factor) for factor, _ in difference.numer().factor()[1])
            else:
                pending += syntax.parts(node)
    except NotUnivariate:
        return None
    return len(factors)


def _expand(term: syntax.Term, variables: set[syntax.Variable]) -> fmpq_poly:
    match term:
        case syntax.Monomial():
            variables.update(filter(None, [term.variable]))
            if len(variables) <= 1:
                return fmpq_poly([0] * term.exponent + [term.coefficient])
        case syntax.Sum():
            return sum(_expand(part, variables) for part in term.terms)
        case syntax.Product():
            return prod(_expand(part, variables) for part in term.factors)
        case syntax.Power():
            return _expand(term.base, variables) ** term.exponent
    raise NotUnivariate
