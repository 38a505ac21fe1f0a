"""Solves for several unknowns, by triangular decomposition and back-substitution.

The last unknown is solved for with the others as parameters. The condition of each case is then solved for the earlier
unknowns, and their values are substituted back. Finally the cases are merged and tidied.
"""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import permutations

from attrs import evolve

from ..formulas.nodes import Atom, Node, compared, junction
from ..signs import ZERO
from .cases import Case, cases_of, covered
from .conditions import Condition, Conditions, alternatives, numbers_of
from .ratios import Ratio
from .shapes import Shape
from .values import Value


def solved(formula: Node, unknowns: list[int], given: Condition, conditions: Conditions) -> list[Case]:
    """Cases whose disjunction is equivalent to a formula of polynomial comparisons, which implies `given`."""
    cases = list(_triangular(formula, unknowns, conditions))
    cases = [filled for case in cases for filled in _substituted(case, len(unknowns) - 1, conditions)]
    cases = list(_apart(_joined(cases, given, conditions), conditions))
    cases = [_specialised(case, conditions) for case in _joined(cases, given, conditions)]
    return sorted(cases, key=_equations)


def _equations(case: Case) -> int:
    """The number of equations in the case's condition. The more there are, the more special the case is."""
    return sum(isinstance(part, Atom) and part.signs == ZERO for part in case.condition)


def _triangular(formula: Node, unknowns: list[int], conditions: Conditions) -> Iterator[Case]:
    """Cases in which the shape of each unknown mentions only the parameters and the unknowns before it."""
    *earlier, last = unknowns
    for case in cases_of(formula, last, conditions):
        if not earlier:
            yield case
            continue
        for outer in _triangular(junction(False, case.condition), earlier, conditions):
            yield Case(outer.condition, (*outer.shapes, *case.shapes))


def _substituted(case: Case, place: int, conditions: Conditions) -> Iterator[Case]:
    """Back-substitution: the values of each unknown, from this place back to the first, go into the later shapes.

    An unknown with several values splits the case into one for each.
    """
    if place < 0:
        yield case
        return
    earlier, shape, later = case.shapes[:place], case.shapes[place], case.shapes[place + 1 :]
    is_needed = any(value.mentions(shape.unknown) for other in later for value in other.values())
    if not shape.is_finite or not is_needed:
        yield from _substituted(case, place - 1, conditions)
        return
    for stretch in shape.stretches:
        put = partial(_with_value, shape.unknown, stretch.values()[0], case.condition, conditions)
        shapes = (*earlier, evolve(shape, stretches=(stretch,)), *(other.mapped(put) for other in later))
        yield from _substituted(Case(case.condition, shapes), place - 1, conditions)


def _with_value(variable: int, known: Value, condition: Condition, conditions: Conditions, value: Value) -> Value:
    """The value with `known` substituted for the variable, and simplified under the condition.

    It stays as it is if the result would need a second radical, or might be undefined where the two are defined.
    """
    ring = conditions.ring
    result = value.with_value(variable, known) if value.mentions(variable) else None
    if result is None:
        return value
    defined = [*condition, *known.guards(ring), *value.guards(ring), known.compared(variable, ZERO, ring)]
    if result.degree > 1:
        for reduced, is_equal in result.reductions(ring):
            if conditions.implies(defined, [*reduced.guards(ring), is_equal]):
                return reduced
    return result if conditions.implies(defined, result.guards(ring)) else value


def _joined(cases: list[Case], given: Condition, conditions: Conditions) -> list[Case]:
    """The cases, with two merged wherever the shapes of one serve both and the condition gains no `or`.

    So a linear system gets one case for a determinant that is not 0, as in Cramer's rule.
    """
    for first, second in permutations(range(len(cases)), 2):
        general, special = cases[first], cases[second]
        if _serves(general.shapes, special, conditions):
            either = covered([general, special])
            guards = [guard for guard in general.guards(conditions.ring) if conditions.implies([either], [guard])]
            joined = Case(conditions.fitted(either, [*given, *guards]), general.shapes)
            if alternatives(joined.condition) <= alternatives(general.condition):
                rest = [joined if case is general else case for case in cases if case is not special]
                return _joined(rest, given, conditions)
    return cases


def _apart(cases: list[Case], conditions: Conditions) -> Iterator[Case]:
    """The cases, each without the parameters at which a case of higher dimension contains its solutions.

    A reader would otherwise take its few solutions for all that there are.
    """
    ring = conditions.ring
    for case in cases:
        condition = case.condition
        for wider in [other for other in cases if other.dimension > case.dimension]:
            outside = conditions.negation(junction(False, wider.condition))
            both = [*condition, *wider.condition, *case.solutions(ring)]
            if not conditions.implies(condition, [outside]) and conditions.implies(both, wider.solutions(ring)):
                condition = conditions.fitted(outside, condition)
        if condition is case.condition or conditions.model(condition) is not None:
            yield Case(condition, case.shapes)


def _serves(shapes: tuple[Shape, ...], case: Case, conditions: Conditions) -> bool:
    """Whether the shapes say the same as the case's own, under its condition."""
    sameness: Condition = []
    for shape, own in zip(shapes, case.shapes, strict=True):
        if shape != own:
            value, own_value = _only_quotient(shape), _only_quotient(own)
            if value is None or own_value is None:
                return False
            difference = value.centre - own_value.centre
            sameness += [*value.guards(conditions.ring), compared(difference.top, ZERO, conditions.ring)]
    return conditions.implies(case.condition, sameness)


def _only_quotient(shape: Shape) -> Value | None:
    """The unknown's value, if the shape is a single point without a radical."""
    value = shape.stretches[0].point
    return value if value and value.degree == 1 and len(shape.stretches) == 1 and not shape.implicit else None


def _specialised(case: Case, conditions: Conditions) -> Case:
    """The case with each parameter that its condition sets to a number replaced by that number in the shapes."""
    shapes = case.shapes
    for parameter, number in numbers_of(case.condition).items():
        value = Value.rational(Ratio.of(conditions.ring.rationals.constant(number)))
        shapes = tuple(
            shape.mapped(partial(_with_value, parameter, value, case.condition, conditions)) for shape in shapes
        )
    return Case(case.condition, shapes)


def polished(case: Case, length: Callable[[Value], int], conditions: Conditions) -> Case:
    """The case with factors moved under a radical wherever that shortens a value, by the measure `length`."""

    def shortest(value: Value) -> Value:
        """The shortest form of a multiple of a radical that is equal to it under the case's condition."""
        if value.degree > 1 and not value.centre:
            for other, is_equal in sorted(value.absorptions(conditions.ring), key=lambda pair: length(pair[0])):
                is_shorter = length(other) < length(value)
                if is_shorter and conditions.implies(case.condition, [*other.guards(conditions.ring), is_equal]):
                    return other
        return value

    return Case(case.condition, tuple(shape.mapped(shortest) for shape in case.shapes))
