"""Defines the terms of a Why3 task, in many-sorted logic. They are hash-consed, so equal terms are one object."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from functools import cache

from attrs import define, frozen

BOOL, INT, REAL = "Bool", "Int", "Real"


@define(eq=False)
class Symbol:
    """A function or a constant. It is uninterpreted unless it has a body."""

    name: str
    sort: str
    parameters: tuple[Term, ...] = ()
    body: Term | None = None


@frozen(eq=False)
class Bound:
    """A parameter or a quantified variable. Each binder in the text makes its own."""

    name: str


Head = str | Fraction | Symbol | Bound


@frozen(eq=False, repr=False)
class Term:
    """A head applied to arguments, with its sort and the bound variables that are free in it.

    A head that is a string is an operator of SMT-LIB. The arguments of `forall` are its variables, then its body.
    """

    head: Head
    arguments: tuple[Term, ...]
    sort: str
    free: frozenset[Bound]


@cache
def make(head: Head, arguments: tuple[Term, ...], sort: str) -> Term:
    """The one term with these parts, or its value if it is arithmetic on numbers."""
    numbers = [argument.head for argument in arguments if isinstance(argument.head, Fraction)]
    if numbers and len(numbers) == len(arguments) and (value := _calculated(head, numbers)) is not None:
        return number(value, sort)
    free = frozenset([head] if isinstance(head, Bound) else []).union(*(argument.free for argument in arguments))
    if head == "forall":
        free = free.difference(variable.head for variable in arguments[:-1])
    return Term(head, arguments, sort, free)


def _calculated(operator: Head, numbers: list[Fraction]) -> Fraction | None:
    """The value of a field operation, where it has one."""
    match operator, numbers:
        case "+", _:
            return Fraction(sum(numbers))
        case "*", _:
            return Fraction(math.prod(numbers))
        case "-", [only]:
            return -only
        case "-", [left, right]:
            return left - right
        case "/", [left, right] if right:
            return left / right
        case "to_real", [only]:
            return only
    return None


def number(value: Fraction | int, sort: str = REAL) -> Term:
    return make(Fraction(value), (), sort)


def formula(operator: str, *arguments: Term) -> Term:
    """The Boolean term that applies this operator."""
    return make(operator, arguments, BOOL)


TRUE, FALSE = formula("true"), formula("false")


def junction(operator: str, operands: Iterable[Term]) -> Term:
    """The `and` or the `or` of the operands, flattened, and without constants or repeats."""
    neutral, deciding = (TRUE, FALSE) if operator == "and" else (FALSE, TRUE)
    flat = (part for operand in operands for part in (operand.arguments if operand.head == operator else [operand]))
    parts = [part for part in dict.fromkeys(flat) if part is not neutral]
    if deciding in parts:
        return deciding
    if len(parts) > 1:
        return formula(operator, *parts)
    return parts[0] if parts else neutral


def substituted(term: Term, values: Mapping[Term, Term]) -> Term:
    """The term with values for some free variables. No binder in the term may bind a free variable of a value."""
    replaced = {variable.head for variable in values}

    @cache
    def visit(part: Term) -> Term:
        if part.free.isdisjoint(replaced):
            return part
        if part in values:
            return values[part]
        return make(part.head, tuple(map(visit, part.arguments)), part.sort)

    return visit(term)


@cache
def unfolded(term: Term) -> Term | None:
    """What the application of a defined function stands for. None for any other term."""
    if not isinstance(term.head, Symbol) or term.head.body is None:
        return None
    return substituted(term.head.body, dict(zip(term.head.parameters, term.arguments, strict=True)))


def _arguments_and_meaning(term: Term) -> tuple[Term, ...]:
    """The term's arguments, and also its unfolding if it applies a defined function."""
    meaning = unfolded(term)
    return term.arguments if meaning is None else (*term.arguments, meaning)


def subterms(roots: Iterable[Term], parts: Callable[[Term], Iterable[Term]] = _arguments_and_meaning) -> list[Term]:
    """The roots and all that is in them, each once and after its parts. By default, definitions are unfolded too."""
    found: dict[Term, None] = {}

    def visit(term: Term) -> None:
        if term not in found:
            for part in parts(term):
                visit(part)
            found[term] = None

    for root in roots:
        visit(root)
    return list(found)
