"""The names that a declaration of datatypes makes, all of which are foreign (spec/smtlib.md, "Foreign names")."""

from collections.abc import Sequence
from typing import NamedTuple

from ..text import Refusal
from .syntax import Atom, Group, Tree


class Datatype(NamedTuple):
    """The symbol of a sort, and those of its constructors and selectors."""

    sort: Tree
    terms: list[Tree]


def datatypes_of(command: Group) -> list[Datatype]:
    """What a `declare-datatype` or a `declare-datatypes` declares."""
    match command:
        case ["declare-datatype", sort, declaration]:
            return [_datatype(sort, declaration)]
        case ["declare-datatypes", Group() as parameters, Group() as datatypes] if _are_atoms(parameters):
            return [_older_datatype(datatype) for datatype in datatypes]
        case ["declare-datatypes", Group() as sorts, Group() as declarations] if len(sorts) == len(declarations):
            return [_datatype(_head(sort), rest) for sort, rest in zip(sorts, declarations, strict=True)]
    raise _malformed(command)


def _are_atoms(trees: Sequence[Tree]) -> bool:
    """Whether none of the trees is a list."""
    return all(isinstance(tree, Atom) for tree in trees)


def _datatype(sort: Tree, declaration: Tree) -> Datatype:
    """The sort N with its declaration, which is `(C …)` or `(par (…) (C …))`."""
    match declaration:
        case Group(["par", Group(), Group() as constructors]):
            return Datatype(sort, _terms(constructors))
        case Group():
            return Datatype(sort, _terms(declaration))
    raise _malformed(declaration)


def _older_datatype(tree: Tree) -> Datatype:
    """`(N C …)`."""
    match tree:
        case Group([sort, *constructors]):
            return Datatype(sort, _terms(constructors))
    raise _malformed(tree)


def _terms(constructors: Sequence[Tree]) -> list[Tree]:
    """The symbols c and s of constructors, each of which is c or `(c (s S) …)`."""
    symbols: list[Tree] = []
    for constructor in constructors:
        match constructor:
            case Group([symbol, *selectors]):
                symbols += [symbol, *map(_head, selectors)]
            case _:
                symbols.append(constructor)
    return symbols


def _head(pair: Tree) -> Tree:
    """The first of a pair such as `(N n)` or `(s S)`."""
    match pair:
        case Group([head, _]):
            return head
    raise _malformed(pair)


def _malformed(tree: Tree) -> Refusal:
    """The refusal of a part that has none of the forms."""
    return Refusal("this declaration of a datatype is malformed", tree.offset)
