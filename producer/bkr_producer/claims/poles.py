"""Telling the user which undefined term an answer depends on."""

from collections.abc import Iterator

from .. import syntax
from ..algebra.points import Point
from ..algebra.polynomials import indices
from ..algebra.reals import Algebraic
from ..answers.values import show_decimal, show_if_brief
from ..bkr.reasons import Pole
from ..ways.solver import Solver
from .charts import locate, to_fraction
from .printing import show

DIVISION = "the answer depends on a division by zero"
LONGEST_TERM = 60
MOST_VALUES = 4


def describe(pole: Pole, formula: syntax.Formula, solver: Solver) -> str:
    """One short line, however long the term and the numbers are."""
    if pole.denominator is not None:
        denominator = show(pole.denominator)
        variables = [solver.ring.variables[index] for index in indices(pole.denominator.variables)]
        guard = f"the guard {denominator} != 0" if len(denominator) <= LONGEST_TERM else "a guard that it is not 0"
        place = _place(variables, pole.point, solver)
        return f"{DIVISION}: the denominator {_cut(denominator)} vanishes{place}; add {guard}"
    if root := _root_of(pole, formula):
        place = _place([root], pole.point, solver)
        advice = "; add a guard that what is under it is >= 0" if place else ""
        return f"the answer depends on a root: {_cut(root.name)} is undefined{place}{advice}"
    # Only some branches of the denominator may be 0.
    if pole.quotient and (place := _place(_variables(pole.quotient.denominator), pole.point, solver)):
        return f"{DIVISION}: a denominator vanishes{place}; add a guard that it is not 0"
    return "the answer depends on a division by a term that is always 0"


def _root_of(pole: Pole, formula: syntax.Formula) -> syntax.Variable | None:
    """The root that is undefined, if the pole is the 1/0 that then stands for it."""
    for node in _nodes(formula):
        if isinstance(node, syntax.Ite) and node.otherwise is pole.quotient and isinstance(node.then, syntax.Monomial):
            variable = node.then.variable
            if variable and variable.radicand:
                return variable
    return None


def _variables(term: syntax.Term) -> list[syntax.Variable]:
    return [node.variable for node in _nodes(term) if isinstance(node, syntax.Monomial) and node.variable]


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
            mentioned.update(_variables(variable.radicand))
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
    name, brief = _cut(variable.name), show_if_brief(exact)
    return f"{name} = {brief}" if brief else f"{name} ≈ {show_decimal(exact)}"


def _cut(text: str) -> str:
    return text if len(text) <= LONGEST_TERM else f"{text[: LONGEST_TERM - 3]}..."
