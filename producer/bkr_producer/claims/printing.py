"""Polynomials and sign conditions in the plain language."""

from ..algebra.polynomials import Polynomial
from ..answers.values import show_power, show_terms
from ..formulas.nodes import Atom, Equivalence, Junction, Node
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


def show_formula(node: Node) -> str | None:
    """None unless it is `true` or `false`, or is made of comparisons of polynomials alone."""
    if isinstance(node, Junction) and not node.operands:
        return "false" if node.decisive else "true"
    return _text(node, False)


def _text(node: Node, is_operand: bool) -> str | None:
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
