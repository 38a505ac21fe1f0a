"""The core language of spec/statement.md, as the readers deliver it.

Nodes compare by identity, and a subterm that the text shares is one node.
"""

from __future__ import annotations

from attrs import define
from flint import fmpq


@define(eq=False)
class Variable:
    number: int
    name: str
    boolean: bool = False


@define(eq=False)
class Monomial:
    """coefficient * variable^exponent. A number has no variable and exponent 0."""

    coefficient: fmpq
    variable: Variable | None = None
    exponent: int = 0


@define(eq=False)
class Sum:
    terms: list[Term]


@define(eq=False)
class Product:
    factors: list[Term]


@define(eq=False)
class Quotient:
    numerator: Term
    denominator: Term


@define(eq=False)
class Power:
    base: Term
    exponent: int  # at least 1


@define(eq=False)
class Ite:
    condition: Formula
    then: Term
    otherwise: Term


@define(eq=False)
class Compare:
    left: Term
    right: Term
    relation: int  # the signs of left - right that make it true


@define(eq=False)
class Not:
    operand: Formula


@define(eq=False)
class And:
    operands: list[Formula]  # true is And([])


@define(eq=False)
class Or:
    operands: list[Formula]  # false is Or([])


@define(eq=False)
class Iff:
    left: Formula
    right: Formula


@define(eq=False)
class Exists:
    number: int | None  # None for a quantifier that is not the statement's
    block: list[Variable]
    body: Formula


Term = Monomial | Sum | Product | Quotient | Power | Ite
Formula = Compare | Not | And | Or | Iff | Exists


@define(eq=False)
class Question:
    formula: Formula
    free: list[Variable]  # in rising order
