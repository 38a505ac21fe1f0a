"""Words the reason for an `unknown` that is due to a pole: a point at which a term is undefined.

The term is a division by zero or an even root of a negative number. The message names it, the point, and a guard to
add.
"""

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
    """The message for a pole of the formula. It is one short line, however long the term and the numbers are."""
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
    """The variable of the radical that is undefined, if the pole is the 1/0 that stands for it outside its domain."""
    for node in _nodes(formula):
        if isinstance(node, syntax.Ite) and node.otherwise is pole.quotient and isinstance(node.then, syntax.Monomial):
            variable = node.then.variable
            if variable and variable.radicand:
                return variable
    return None


def _variables(term: syntax.Term) -> list[syntax.Variable]:
    """The variables that occur in the term, perhaps with repeats."""
    return [node.variable for node in _nodes(term) if isinstance(node, syntax.Monomial) and node.variable]


def _nodes(start: syntax.Formula | syntax.Term) -> Iterator[syntax.Formula | syntax.Term]:
    """The node and all that lies below it, each once."""
    seen, pending = {start}, [start]
    while pending:
        node = pending.pop()
        yield node
        fresh = set(syntax.parts(node)) - seen
        seen |= fresh
        pending += fresh


def _place(variables: list[syntax.Variable], point: Point, solver: Solver) -> str:
    """A text such as ` at x = 1, y = 2`, or an empty one, for the values of these variables at the point.

    Hidden variables are left out, and that of a radical gives way to the variables under it.
    """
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
    """`x = value` if the exact value is short, and else `x ≈ decimal`."""
    variable, value = solver.ring.variables[index], point.values[index]
    value = value.simplified() if isinstance(value, Algebraic) else value
    exact = locate(value, index, solver)[1].exact() if isinstance(value, Algebraic) else to_fraction(value)
    name, brief = _cut(variable.name), show_if_brief(exact)
    return f"{name} = {brief}" if brief else f"{name} ≈ {show_decimal(exact)}"


def _cut(text: str) -> str:
    """The text, shortened to `LONGEST_TERM` characters."""
    return text if len(text) <= LONGEST_TERM else f"{text[: LONGEST_TERM - 3]}..."
