"""The search for a rational point that satisfies a lemma's assumptions. Failure proves nothing."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import islice, permutations

from attrs import frozen

from . import exact
from .exact import Dense
from .roots import real_roots
from .values import Point, Polynomial, substitute, variables
from .work import OutOfWork, Work

ALLOWED_SIGNS = {"<": {-1}, "<=": {-1, 0}, "=": {0}, "!=": {-1, 1}, ">=": {0, 1}, ">": {1}}

_SIMPLE_VALUES = [Fraction(text) for text in ("1", "-1", "0", "2", "-2", "1/2", "-1/2", "4", "-4", "1/64", "100")]
_MAX_ORDERS = 6
# The search recurses once for each variable.
_MAX_VARIABLES = 100


@frozen
class Assumption:
    polynomial: Polynomial
    signs: set[int]


# A variable, with the assumptions in which it is the last to get a value.
_Level = tuple[str, list[Assumption]]


def find_point(assumptions: Sequence[Assumption], work: Work) -> Point | None:
    """Choose the variables one by one, with backtracking, in a few orders."""
    with suppress(OutOfWork):
        mentioned = [variables([assumption.polynomial], work) for assumption in assumptions]
        constants = (assumption for assumption, names in zip(assumptions, mentioned, strict=True) if not names)
        if not all(_holds(substitute(c.polynomial, None, {}, work), c.signs, Fraction(0), work) for c in constants):
            return None
        outermost_first = sorted(set().union(*mentioned), key=lambda name: (len(name), name))
        if len(outermost_first) > _MAX_VARIABLES:
            return None
        for order in _orders(outermost_first):
            with suppress(OutOfWork):
                point = _extend({}, _levels(order, assumptions, mentioned), work.share(work.left // 2))
                if point is not None:
                    return point
    return None


def _orders(names: list[str]) -> Iterator[Sequence[str]]:
    """An equation is often linear in some variable, which then has a rational value if it is chosen last."""
    if len(names) <= 3:
        return permutations(names)
    return islice(([name for name in names if name != last] + [last] for last in reversed(names)), _MAX_ORDERS)


def _levels(order: Sequence[str], assumptions: Sequence[Assumption], mentioned: list[set[str]]) -> list[_Level]:
    levels: dict[str, list[Assumption]] = {name: [] for name in order}
    for assumption, names in zip(assumptions, mentioned, strict=True):
        if names:
            levels[max(names, key=order.index)].append(assumption)
    return list(levels.items())


def _extend(point: Point, levels: list[_Level], work: Work) -> Point | None:
    if not levels:
        return point
    (name, assumptions), *later = levels
    conditions = [(substitute(each.polynomial, name, point, work), each.signs) for each in assumptions]
    if not all(_holds(p, signs, Fraction(0), work) for p, signs in conditions if len(p) <= 1):
        return None
    tried = set()
    for value in _candidates([(p, signs) for p, signs in conditions if len(p) > 1], work):
        work.on_objects(2, 0)
        if value not in tried and all(_holds(p, signs, value, work) for p, signs in conditions):
            tried.add(value)
            if (found := _extend({**point, name: value}, later, work)) is not None:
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
