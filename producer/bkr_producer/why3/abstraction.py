"""Abstracts a task's terms to real arithmetic, by Ackermann's reduction of uninterpreted functions.

Each application of such a function becomes a variable, and `congruences` says that equal arguments give equal values. A
model of the task gives these variables values that keep every formula's truth. An integer is taken as a real. Closed
terms name finitely many values of other sorts, and distinct reals can stand for those. The library's exp, log, sin,
cos, atan, pi and pow are variables too, until `interpreted` gives them their meaning.
"""

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator
from fractions import Fraction
from functools import cache
from itertools import combinations

from .tasks import INTEGER_POWER, LOG, POW, POWER, SQRT, TOTAL
from .terms import BOOL, REAL, Head, Symbol, Term, formula, junction, make, number, subterms, unfolded

ZERO = number(0)
# Why3 defines x / y as x * inv y, and leaves open what inv 0 is.
INVERSE_OF_ZERO = make(Symbol("inv_0", REAL), (), REAL)
# A root of higher order would make a goal harder than a variable does.
HIGHEST_ROOT = 4


@cache
def abstracted(term: Term) -> Term | None:
    """The term in real arithmetic. None if that cannot say how it depends on its free variables."""
    if meaning := unfolded(term):
        return abstracted(meaning)
    if term.head == "forall" and not is_arithmetical(term):
        return None if term.free else make(Symbol("forall", BOOL), (), BOOL)
    arguments = tuple(part for part in map(abstracted, term.arguments) if part)
    if len(arguments) < len(term.arguments):
        return None
    if isinstance(term.head, Symbol):
        return _application(make(term.head, arguments, term.sort))
    if term.head == "to_real":
        return arguments[0]
    if term.head == "/":
        return _quotient(*arguments)
    return make(term.head, arguments, term.sort)


def is_arithmetical(quantifier: Term) -> bool:
    """Whether real arithmetic can say what the quantifier says."""
    *variables, body = quantifier.arguments
    return all(variable.sort in (REAL, BOOL) for variable in variables) and abstracted(body) is not None


def _quotient(numerator: Term, denominator: Term) -> Term:
    """Why3's quotient, which has a value at every denominator."""
    quotient = make("/", (numerator, denominator), REAL)
    if isinstance(denominator.head, Fraction) and denominator.head != 0:
        return quotient
    at_zero = make("*", (numerator, INVERSE_OF_ZERO), REAL)
    return make("ite", (formula("=", denominator, ZERO), at_zero, quotient), REAL)


def _application(term: Term) -> Term | None:
    """What stands for an application: a power or a root where Why3's library determines it, and elsewhere a variable.

    None if it would take a variable, but the arguments depend on a quantified one.
    """
    variable = None if term.free else term
    if term.head is SQRT:
        [base] = term.arguments
        root = make("^", (base, number(Fraction(1, 2))), REAL)
        # Without a variable the root is left undefined, and a verified answer holds for any value that it is given.
        return _choice(formula("<=", ZERO, base), root, variable) or root
    if term.head in (POWER, INTEGER_POWER):
        _, exponent = term.arguments
        if isinstance(exponent.head, Fraction):
            return make("^", term.arguments, REAL) if exponent.head >= 0 else variable
        return _choice(formula("=", exponent, ZERO), number(1), variable)
    if term.head is POW:
        base, exponent = term.arguments
        if _is_low_root(exponent):
            return _choice(formula("<", ZERO, base), make("^", term.arguments, REAL), variable)
    return variable


def _is_low_root(exponent: Term) -> bool:
    """Whether the exponent is a rational whose denominator is at most `HIGHEST_ROOT`."""
    return isinstance(exponent.head, Fraction) and exponent.head.denominator <= HIGHEST_ROOT


@cache
def interpreted(term: Term) -> Term:
    """An abstracted term with the real functions for the library's. Where those are unspecified, a variable stays."""
    arguments = tuple(map(interpreted, term.arguments))
    same = make(term.head, arguments, term.sort)
    if isinstance(term.head, Symbol) and term.head in TOTAL:
        return make(TOTAL[term.head], arguments, REAL)
    if term.head is LOG:
        value = make("log", arguments, REAL)
    elif term.head is POW and not _is_low_root(arguments[1]):
        logarithm = make("log", arguments[:1], REAL)
        value = make("exp", (make("*", (arguments[1], logarithm), REAL),), REAL)
    else:
        return same
    return make("ite", (formula("<", ZERO, arguments[0]), value, same), REAL)


def _choice(condition: Term, then: Term, otherwise: Term | None) -> Term | None:
    """The `ite` of these terms, or None if there is no `otherwise`."""
    return make("ite", (condition, then, otherwise), REAL) if otherwise else None


def variables_of(formulas: Iterable[Term]) -> list[Term]:
    """The variables of abstracted formulas, with those in the arguments that they stand for."""
    return [term for term in subterms(formulas) if isinstance(term.head, Symbol)]


def congruences(formulas: Iterable[Term], but_for: Container[Head] = ()) -> Iterator[Term]:
    """Ackermann's constraints, for each function not in `but_for`: equal arguments give equal values."""
    applications = defaultdict(list)
    for variable in variables_of(formulas):
        if variable.head not in but_for:
            applications[variable.head].append(variable)
    for group in applications.values():
        for first, second in combinations(group, 2):
            pairs = [pair for pair in zip(first.arguments, second.arguments, strict=True) if pair[0] is not pair[1]]
            if not any(_are_distinct_numbers(*pair) for pair in pairs):
                differences = [formula("not", formula("=", *pair)) for pair in pairs]
                yield junction("or", [*differences, formula("=", first, second)])


def _are_distinct_numbers(left: Term, right: Term) -> bool:
    return isinstance(left.head, Fraction) and isinstance(right.head, Fraction) and left.head != right.head
