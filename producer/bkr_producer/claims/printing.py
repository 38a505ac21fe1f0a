"""Writes polynomials, literals and formulas without quantifiers as text in the plain language."""

from ..algebra.polynomials import Polynomial
from ..answers.values import show_power, show_terms
from ..formulas.nodes import Atom, Equivalence, Junction, Node
from ..signs import POSITIVE, SYMBOLS


def show(polynomial: Polynomial) -> str:
    """The polynomial multiplied out, with the terms of highest total degree first."""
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
    """A text such as `x - 1 >= 0`, or for a Boolean variable `b` or `not b`."""
    variable = polynomial.ring.variables[polynomial.variables.bit_length() - 1]
    if variable.boolean:
        return variable.name if signs == POSITIVE else f"not {variable.name}"
    return f"{show(polynomial)} {SYMBOLS[signs]} 0"


def show_formula(node: Node) -> str | None:
    """The formula's text, or None unless it is `true`, `false` or made of comparisons of polynomials alone."""
    if isinstance(node, Junction) and not node.operands:
        return "false" if node.decisive else "true"
    return _text(node, False)


def _text(node: Node, is_operand: bool) -> str | None:
    """The text of a formula of polynomial comparisons, or else None. A compound operand gets parentheses."""
    if isinstance(node, Atom):
        return show_literal(node.polynomial, node.signs)
    if isinstance(node, Junction) and len(node.operands) == 1:
        return _text(node.operands[0], is_operand)
    if isinstance(node, Junction):
        connective, operands = " or " if node.decisive else " and ", node.operands
    elif isinstance(node, Equivalence):
        connective, operands = " <-> ", [node.left, node.right]
    else:
        return None
    texts = []
    for operand in operands:
        if (text := _text(operand, True)) is None:
            return None
        texts.append(text)
    if not texts:
        return None
    return f"({connective.join(texts)})" if is_operand else connective.join(texts)
