"""The core language of spec/statement.md, as the readers deliver it.

Nodes compare by identity, and a subterm that the text shares is one node.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Literal

from attrs import Factory, define
from flint import fmpq


@define(eq=False, repr=False)
class Variable:
    """A real or Boolean variable, numbered in the order in which the statement makes them."""

    number: int
    name: str
    boolean: bool = False
    radicand: Term | None = None  # of a root, whose name is then the root as it is written
    hidden: bool = False  # it stands for a root, a root-obj or an application, and the author never named it
    application: Application | None = None  # that made it
    degree: int = 0  # of a root
    root_object: tuple[Sequence[fmpq], int] | None = None  # a polynomial's coefficients, and which root of it this is


Kind = Literal["exp", "ln", "circle", "atan", "pi", "name"]


@define(eq=False, repr=False)
class Application:
    """An elementary function of a term (spec/elementary.md). A `circle` has two variables: cosine, then sine."""

    kind: Kind
    argument: Term
    variables: list[Variable]


@define(eq=False, repr=False)
class Monomial:
    """coefficient * variable^exponent. A number has no variable and exponent 0."""

    coefficient: fmpq
    variable: Variable | None = None
    exponent: int = 0


@define(eq=False, repr=False)
class Sum:
    terms: list[Term]


@define(eq=False, repr=False)
class Product:
    factors: list[Term]


@define(eq=False, repr=False)
class Quotient:
    """A term that is undefined where its denominator is 0."""

    numerator: Term
    denominator: Term


@define(eq=False, repr=False)
class Power:
    base: Term
    exponent: int  # at least 1


@define(eq=False, repr=False)
class Ite:
    """If-then-else as a term. `abs`, `min`, `max` and the guards of roots are written with it."""

    condition: Formula
    then: Term
    otherwise: Term


@define(eq=False, repr=False)
class Compare:
    """A comparison of two terms, which is the only atomic formula."""

    left: Term
    right: Term
    relation: int  # the signs of left - right that make it true


@define(eq=False, repr=False)
class Not:
    operand: Formula


@define(eq=False, repr=False)
class And:
    operands: list[Formula]  # true is And([])


@define(eq=False, repr=False)
class Or:
    operands: list[Formula]  # false is Or([])


@define(eq=False, repr=False)
class Iff:
    left: Formula
    right: Formula


@define(eq=False, repr=False)
class Exists:
    """The only quantifier: `forall` is written as `not exists not`."""

    number: int | None  # None for a quantifier that is not the statement's
    block: list[Variable]
    body: Formula
    definitions: Sequence[Formula] = ()  # the conjuncts of the body that define its roots and algebraic numbers


Term = Monomial | Sum | Product | Quotient | Power | Ite
Formula = Compare | Not | And | Or | Iff | Exists


@define(eq=False, repr=False)
class Objective:
    """What an optimisation question asks of the points that its formula, an `Exists`, says there are."""

    term: Term
    is_maximum: bool
    y: Variable  # the two that the question makes (spec/optima.md)
    z: Variable


@define(eq=False, repr=False)
class Range:
    """The parts of a question about the values that a term takes."""

    term: Term
    feasible: Exists  # that the constraint holds somewhere


@define(eq=False, repr=False)
class Question:
    """One thing that a statement asks: a formula with its free variables, and perhaps an objective or a range."""

    formula: Formula
    free: list[Variable]  # in rising order
    variables: list[Variable] | None = None  # all of them in rising order, if the reader has them at hand
    quantifiers: int = 0  # how many the statement has made so far
    labels: list[str | None] = Factory(list)  # in SMT-LIB, one for each conjunct
    timeout: float | None = None  # the seconds that a script's :timeout allows
    variable_count: int = 0  # how many variables the statement has made so far
    is_elementary: bool = False  # whether an application's variable occurs in it
    notes: tuple[str, ...] = ()  # on what may surprise in the text
    objective: Objective | None = None
    range: Range | None = None


def parts(node: Formula | Term) -> Sequence[Formula | Term]:
    """The terms and formulas that a node is made of."""
    if isinstance(node, Sum):
        return node.terms
    if isinstance(node, Compare | Iff):
        return node.left, node.right
    match node:
        case And() | Or():
            return node.operands
        case Product():
            return node.factors
        case Quotient():
            return node.numerator, node.denominator
        case Power():
            return (node.base,)
        case Ite():
            return node.condition, node.then, node.otherwise
        case Not():
            return (node.operand,)
        case Exists():
            return (node.body,)
    return ()


def walk(start: Formula | Term) -> Iterator[Formula | Term]:
    """The node and all that it is made of, each once. The argument of an application is no part of its variable."""
    seen, pending = {start}, [start]
    while pending:
        node = pending.pop()
        yield node
        for part in parts(node):
            if part not in seen:
                seen.add(part)
                pending.append(part)


def holds_application(start: Formula | Term) -> bool:
    """Whether the variable of an application occurs in it."""
    return any(type(node) is Monomial and node.variable and node.variable.application for node in walk(start))


def is_polynomial(term: Term) -> bool:
    """Whether the term holds no quotient and no ite."""
    return not any(isinstance(node, Quotient | Ite) for node in walk(term))
