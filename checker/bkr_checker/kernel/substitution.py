"""The one case of a lemma that gives values to some of its variables (spec/certificate.md, "Lemmas with values")."""

from collections.abc import Mapping
from fractions import Fraction
from itertools import pairwise
from math import lcm, prod

from .errors import require
from .evaluation import CheckedLemma
from .limits import length
from .monomial import Monomial, pack, unpack
from .polynomial import Polynomial, bits_of
from .records import Lemma
from .signs import Case, Fact
from .table import Table

_STEPS_PER_FRACTION = 20


def check_values(table: Table, lemma: Lemma, goal: CheckedLemma) -> Case:
    """Rule `values`: move any point that satisfies the assumptions to these values, and it is in the returned case.

    Only variables of the block move. So the quantifier is true at the point, if it or its body is true in the case.
    """
    require(lemma.holds, "values", "one choice of values cannot show that a body is false")
    variables = [x for x, _ in lemma.values]
    require(all(earlier < later for earlier, later in pairwise(variables)), "values", "they are not in rising order")
    values = {int(x): value for x, value in lemma.values}
    require(values.keys() <= goal.quantifier.block, "values", "the quantifier does not bind a variable")
    for assumption in goal.assumptions:
        stays_true = values.keys().isdisjoint(assumption.polynomial.variables())
        require(stays_true, "values", "an assumption mentions a variable that has a value")
    assumed = Case(table, goal.assumptions)
    members = [table.polynomial(index) for index in lemma.members]
    signs = [Fact(member, assumed.possible(substituted(member, values))) for member in members]
    return Case(table, goal.assumptions + signs)


def substituted(polynomial: Polynomial, values: Mapping[int, Fraction]) -> Polynomial:
    """A positive multiple of the polynomial with the values put in."""
    _pay(polynomial, values)
    budget = polynomial.budget
    terms: dict[Monomial, Fraction] = {}
    for monomial, coefficient in polynomial.terms.items():
        powers = unpack(monomial)
        factor = prod(values[x] ** exponent for x, exponent in powers if x in values)
        rest = pack(tuple((x, exponent) for x, exponent in powers if x not in values), budget.salt)
        terms[rest] = terms.get(rest, Fraction(0)) + int(coefficient) * factor
    common = lcm(*(coefficient.denominator for coefficient in terms.values()))
    cleared = {monomial: int(coefficient * common) for monomial, coefficient in terms.items() if coefficient != 0}
    return Polynomial(cleared, budget)


def _pay(polynomial: Polynomial, values: Mapping[int, Fraction]) -> None:
    """Pay for a substitution. No number in it is much longer than a coefficient times each value's highest power."""
    highest: dict[int, int] = {}
    power_count = 0
    for monomial in polynomial.terms:
        for x, exponent in unpack(monomial):
            highest[x] = max(exponent, highest.get(x, 0))
            power_count += 1
    bits = polynomial.bits + sum(bits_of(values[x]) * exponent for x, exponent in highest.items() if x in values)
    steps_per_operation = _STEPS_PER_FRACTION + length(bits) ** 2 + length(polynomial.width)
    polynomial.budget.spend((len(polynomial.terms) + power_count) * steps_per_operation)
    polynomial.budget.need(len(polynomial.terms) * bits // 4)
