"""The search for a rational point that satisfies a lemma's assumptions. Failure proves nothing."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import islice, permutations

from attrs import frozen

from ..kernel.records import Lemma, Terms
from . import exact
from .exact import Dense
from .roots import real_roots
from .substitution import Point, substitute, variables
from .work import OutOfWork, Work

_ALLOWED_SIGNS = {"<": {-1}, "<=": {-1, 0}, "=": {0}, "!=": {-1, 1}, ">=": {0, 1}, ">": {1}}
_SIMPLE_VALUES = [Fraction(text) for text in ("1", "-1", "0", "2", "-2", "1/2", "-1/2", "4", "-4", "1/64", "100")]
_MAX_ORDERS = 6
_MAX_VARIABLES = 100  # the search recurses once for each


@frozen
class _Assumption:
    polynomial: Terms
    signs: set[int]
    variables: set[int]


# A variable, with the assumptions in which it is the last to get a value.
_Level = tuple[int, list[_Assumption]]


def find_point(lemma: Lemma, polynomials: Sequence[Terms], work: Work) -> Point | None:
    """Choose the variables one by one, with backtracking, in a few orders."""
    with suppress(OutOfWork):
        assumptions = []
        for record in lemma.assumptions:
            p = polynomials[record.polynomial]
            assumption = _Assumption(p, _ALLOWED_SIGNS[record.relation], variables([p], work))
            if not assumption.variables and exact.sign(p.get((), 0)) not in assumption.signs:
                return None
            # The root systems do not rest on an assumption that mentions their variable.
            if assumption.variables and lemma.variable not in assumption.variables:
                assumptions.append(assumption)
        outermost_first = sorted({x for assumption in assumptions for x in assumption.variables})
        if len(outermost_first) > _MAX_VARIABLES:
            return None
        for order in _orders(outermost_first):
            with suppress(OutOfWork):
                point = _extend({}, _levels(order, assumptions), work.share(work.left // 2))
                if point is not None:
                    return point
    return None


def _orders(numbers: list[int]) -> Iterator[Sequence[int]]:
    """An equation is often linear in some variable, which then has a rational value if it is chosen last."""
    if len(numbers) <= 3:
        return permutations(numbers)
    return islice(([x for x in numbers if x != last] + [last] for last in reversed(numbers)), _MAX_ORDERS)


def _levels(order: Sequence[int], assumptions: Sequence[_Assumption]) -> list[_Level]:
    levels: dict[int, list[_Assumption]] = {x: [] for x in order}
    for assumption in assumptions:
        levels[max(assumption.variables, key=order.index)].append(assumption)
    return list(levels.items())


def _extend(point: Point, levels: list[_Level], work: Work) -> Point | None:
    if not levels:
        return point
    (x, assumptions), *later = levels
    conditions = [(substitute(each.polynomial, x, point, work), each.signs) for each in assumptions]
    if not all(_holds(p, signs, Fraction(0), work) for p, signs in conditions if len(p) <= 1):
        return None
    tried = set()
    for value in _candidates([(p, signs) for p, signs in conditions if len(p) > 1], work):
        work.on_objects(2, 0)
        if value not in tried and all(_holds(p, signs, value, work) for p, signs in conditions):
            tried.add(value)
            if (found := _extend({**point, x: value}, later, work)) is not None:
                return found
    return None


def _candidates(conditions: list[tuple[Dense, set[int]]], work: Work) -> Iterator[Fraction]:
    """Simple values, then one from each interval between the roots, then the rational roots."""
    equations = [p for p, signs in conditions if signs == {0}]
    if equations:
        yield from _rational_roots(min(equations, key=len), work)
        return
    yield from _SIMPLE_VALUES
    product: Dense = (1,)
    for p, _ in conditions:
        product = exact.multiply(product, p, work)
    for root in real_roots(product, work):
        yield from (root.lower, root.upper)
    for p, signs in conditions:
        if 0 in signs:
            yield from _rational_roots(p, work)


def _rational_roots(p: Dense, work: Work) -> Iterator[Fraction]:
    if len(p) == 2:
        work.on_objects(1, exact.height_bits(p))
        yield Fraction(-p[0], p[1])
        return
    for root in real_roots(p, work):
        if (value := root.as_rational(work)) is not None:
            yield value


def _holds(p: Dense, signs: set[int], value: Fraction, work: Work) -> bool:
    return exact.sign_at(p, value, work) in signs
