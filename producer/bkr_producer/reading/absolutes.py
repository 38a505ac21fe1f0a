"""Absolute values as roots (spec/statement.md), and the texts that are better read in that way."""

from flint import fmpq

from ..syntax import Compare, Exists, Formula, Ite, Monomial, Not, Question, Term, walk
from .build import negative
from .roots import Roots

# With this many in one comparison, and this many variables, the signs of their operands make too many cases.
MANY_ABSOLUTES, MANY_VARIABLES = 7, 4


def prefers_roots(question: Question) -> bool:
    """Whether the question is a sentence with one quantifier, and a comparison in it has many `abs`, `min` or `max`."""
    top = question.formula
    while isinstance(top, Not):
        top = top.operand
    if question.free or question.is_elementary or question.quantifiers != 1 or not isinstance(top, Exists):
        return False
    if len(top.block) < MANY_VARIABLES or sum(map(_is_absolute, walk(top))) < MANY_ABSOLUTES:
        return False
    comparisons = (node for node in walk(top) if isinstance(node, Compare))
    return any(sum(map(_is_absolute, walk(comparison))) >= MANY_ABSOLUTES for comparison in comparisons)


def _is_absolute(node: Formula | Term) -> bool:
    """Whether the node has the shape that `abs`, `min` and `max` are read as."""
    return isinstance(node, Ite) and isinstance(node.condition, Compare) and node.condition.left is node.then


def as_root(name: str, operands: list[Term], roots: Roots, written: str) -> Term:
    """`abs` of one operand, or `min` or `max` of several. No quantifier occurs in them."""
    builder = roots.builder
    result, *others = operands
    if name == "abs":
        return roots.root(builder.power(result, 2), 2, written)
    for other in others:
        distance = as_root("abs", [builder.sum([result, negative(other)])], roots, written)
        twice = builder.sum([result, other, distance if name == "max" else negative(distance)])
        result = builder.product([Monomial(fmpq(1, 2)), twice])
    return result
