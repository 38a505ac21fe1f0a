"""Telling the user which undefined term an answer depends on."""

from collections.abc import Iterator

from flint import fmpq

from .. import syntax
from ..algebra.points import Point
from ..algebra.polynomials import indices
from ..algebra.reals import Algebraic
from ..answers.values import show_briefly
from ..bkr.reasons import Pole
from ..search.compiler import Compiler
from ..search.solver import Solver
from ..signs import NEGATIVE
from .charts import locate, to_fraction
from .printing import show

LONGEST_TERM = 60
MOST_VALUES = 4


def describe(pole: Pole, formula: syntax.Formula, compiler: Compiler, solver: Solver) -> str:
    """One short line, however long the term and the numbers are."""
    variables = solver.ring.variables
    if pole.denominator is not None:
        denominator = show(pole.denominator)
        place = _place([variables[index] for index in indices(pole.denominator.variables)], pole.point, solver)
        guard = (
            f"add the guard {denominator} != 0" if len(denominator) <= LONGEST_TERM else "add a guard that it is not 0"
        )
        return f"the answer depends on a division by zero: the denominator {_cut(denominator)} vanishes{place}; {guard}"
    root = _root_of(pole, formula, compiler, solver)
    if root is None:
        return "the answer depends on a division by a term that is always 0"
    place = _place([root], pole.point, solver)
    advice = "; add a guard that what is under the root is >= 0" if place else ""
    return f"the answer depends on the root of a negative number: {_cut(root.name)} is undefined{place}{advice}"


def _root_of(pole: Pole, formula: syntax.Formula, compiler: Compiler, solver: Solver) -> syntax.Variable | None:
    evaluation = solver.evaluation(pole.point)
    for variable in solver.ring.variables:
        if variable.radicand and solver.ring.index[variable] in pole.point.values:
            negative = syntax.Compare(variable.radicand, syntax.Monomial(fmpq(0)), NEGATIVE)
            if evaluation.truth(compiler.formula(negative)) is True:
                return variable
    return None


def _nodes(start: syntax.Formula | syntax.Term) -> Iterator[syntax.Formula | syntax.Term]:
    seen, pending = {start}, [start]
    while pending:
        node = pending.pop()
        yield node
        fresh = set(syntax.parts(node)) - seen
        seen |= fresh
        pending += fresh


def _place(variables: list[syntax.Variable], point: Point, solver: Solver) -> str:
    """The values of the author's own variables among these, and under those that are roots."""
    mentioned = set(variables)
    for variable in variables:
        if variable.radicand:
            nodes = _nodes(variable.radicand)
            mentioned.update(node.variable for node in nodes if isinstance(node, syntax.Monomial) and node.variable)
    places = [solver.ring.index[variable] for variable in mentioned if not variable.hidden]
    assigned = sorted(place for place in places if place in point.values)
    shown = [_assignment(place, point, solver) for place in assigned[:MOST_VALUES]]
    if len(assigned) > MOST_VALUES:
        shown.append("...")
    return f" at {', '.join(shown)}" if shown else ""


def _assignment(index: int, point: Point, solver: Solver) -> str:
    variable, value = solver.ring.variables[index], point.values[index]
    value = value.simplified() if isinstance(value, Algebraic) else value
    exact = locate(value, index, solver)[1].exact() if isinstance(value, Algebraic) else to_fraction(value)
    return f"{_cut(variable.name)} = {show_briefly(exact)}"


def _cut(text: str) -> str:
    return text if len(text) <= LONGEST_TERM else f"{text[: LONGEST_TERM - 3]}..."
