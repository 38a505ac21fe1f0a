"""Polynomials and sign conditions in the plain language."""

from ..algebra.polynomials import Polynomial
from ..answers.values import show_power, show_terms
from ..signs import POSITIVE, SYMBOLS


def show(polynomial: Polynomial) -> str:
    names = [variable.name for variable in polynomial.ring.variables]
    terms = sorted(polynomial.sparse.terms(), key=lambda term: -sum(term[0]))
    return show_terms(
        (
            coefficient,
            "*".join(show_power(name, int(e)) for name, e in zip(names, monomial, strict=False) if e),
        )
        for monomial, coefficient in terms
    )


def show_literal(polynomial: Polynomial, signs: int) -> str:
    variable = polynomial.ring.variables[polynomial.variables.bit_length() - 1]
    if variable.boolean:
        return variable.name if signs == POSITIVE else f"not {variable.name}"
    return f"{show(polynomial)} {SYMBOLS[signs]} 0"
