"""The facts that a lemma without a variable adds to its one case (spec/certificate.md, "Sums and branches")."""

from collections.abc import Sequence

from .errors import lookup, require
from .evaluation import CheckedLemma
from .polynomial import Polynomial, add, product, sign
from .records import Branch, SumRecord, SumTerm
from .signs import ANY, ONLY, Case, Fact, Signs, signs_of_power, signs_of_product
from .table import Table


def check_sum(case: Case, record: SumRecord) -> Fact:
    """Rule `sum`: return a fact on the sum of the terms, which holds wherever the case does."""
    table = case.table
    total = add((_expanded(table, term) for term in record.terms), table.budget)
    require(total.is_alike(table.polynomial(record.polynomial)), "sum", "the terms do not add up to the polynomial")
    return Fact(total, _signs_of_sum([_signs_of_term(case, term) for term in record.terms]))


def _expanded(table: Table, term: SumTerm) -> Polynomial:
    """The term, multiplied out."""
    factors = table.factors(term.factors)
    require(all(exponent >= 1 for _, exponent in factors), "sum", "an exponent is 0")
    powers = [base.power(exponent) for base, exponent in factors]
    return product([Polynomial.constant(term.coefficient, table.budget), *powers])


def _signs_of_term(case: Case, term: SumTerm) -> Signs:
    """The signs that a term can have in the case."""
    signs = ONLY[sign(term.coefficient)]
    for base, exponent in case.table.factors(term.factors):
        signs = signs_of_product(signs, signs_of_power(case.possible(base), exponent))
    return signs


def _signs_of_sum(terms: list[Signs]) -> Signs:
    """The signs that a sum can have, from those of its terms."""
    if any(len(term) == 0 for term in terms):
        return frozenset()
    can_be_positive = any(1 in term for term in terms)
    can_be_negative = any(-1 in term for term in terms)
    can_be_zero = all(0 in term for term in terms) or (can_be_positive and can_be_negative)
    can_be = {1: can_be_positive, -1: can_be_negative, 0: can_be_zero}
    return frozenset(s for s in ANY if can_be[s])


def check_branch(case: Case, goal: CheckedLemma, earlier: Sequence[CheckedLemma], branch: Branch) -> Fact:
    """Rule `branch`: an earlier lemma says what the goal says, wherever the case holds and the returned fact fails."""
    lemma = lookup(earlier, branch.lemma, "earlier lemma")
    is_same_claim = lemma.quantifier is goal.quantifier and lemma.holds == goal.holds
    require(is_same_claim, "branch", "the lemma has another quantifier or another `holds`")
    chosen = lookup(lemma.assumptions, branch.assumption, "assumption")
    for position, assumption in enumerate(lemma.assumptions):
        if position != branch.assumption:
            require(case.implies(assumption), "branch", f"the lemma's assumption {position} is not known to hold")
    return Fact(chosen.polynomial, ANY - chosen.signs)
