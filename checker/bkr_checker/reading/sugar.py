"""What the operators of both languages are short for (spec/statement.md, "The core language")."""

from functools import reduce
from itertools import combinations, pairwise

from ..kernel.definedness import Definedness
from ..kernel.formula import (
    FALSE,
    ONE,
    TRUE,
    ZERO,
    And,
    Comparison,
    Formula,
    Iff,
    Ite,
    Not,
    Or,
    Power,
    Product,
    Quotient,
    Relation,
    Sum,
    Term,
    Variable,
    negative,
)
from .text import Refusal

CONNECTIVES = ("true", "false", "not", "and", "or", "=>", "iff", "xor")
# A look-up here gives an operator the type Relation.
RELATIONS: dict[str, Relation] = {"<": "<", "<=": "<=", "=": "=", "!=": "!=", ">=": ">=", ">": ">"}


def connective(operator: str, formulas: list[Formula]) -> Formula:
    """An operator that makes a formula of formulas."""
    match operator, formulas:
        case "true", []:
            return TRUE
        case "false", []:
            return FALSE
        case "not", [operand]:
            return Not(operand)
        case "and", _:
            return And(formulas)
        case "or", _:
            return Or(formulas)
        case "=>", [*premises, conclusion] if premises:  # a => (b => c) is (not a) or (not b) or c
            return Or([*map(Not, premises), conclusion])
        case "iff", [_, _, *_]:
            return conjunction([Iff(left, right) for left, right in pairwise(formulas)])
        case "xor", [_, _, *_]:
            return reduce(_xor, formulas)
        case "distinct", [_, _, *_]:
            return conjunction([_xor(left, right) for left, right in combinations(formulas, 2)])
    raise wrong_count(operator, len(formulas))


def comparison(operator: str, terms: list[Term]) -> Formula:
    """`distinct` between every two terms, or a relation between each term and the next."""
    if len(terms) < 2:
        raise wrong_count(operator, len(terms))
    if operator == "distinct":
        return conjunction([Comparison("!=", left, right) for left, right in combinations(terms, 2)])
    return conjunction([Comparison(RELATIONS[operator], left, right) for left, right in pairwise(terms)])


def arithmetic(operator: str, terms: list[Term]) -> Term:
    """An operator that makes a term of terms. Several operands group to the left."""
    match operator, terms:
        case "+" | "*" | "to_real", [term]:
            return term
        case "+", [_, _, *_]:
            return Sum(terms)
        case "-", [term]:
            return negative(term)
        case "-", [first, *others]:
            return Sum([first, *map(negative, others)])
        case "*", [_, _, *_]:
            return Product(terms)
        case "/", [_, _, *_]:
            return reduce(Quotient, terms)
        case "abs", [term]:
            return Ite(Comparison(">=", term, ZERO), term, negative(term))
        case "min", [_, _, *_]:
            return reduce(_minimum, terms)
        case "max", [_, _, *_]:
            return reduce(_maximum, terms)
    raise wrong_count(operator, len(terms))


def integer_power(base: Term, exponent: int) -> Term:
    """The power with any integer exponent. t^0 is 1 even where t is undefined."""
    if exponent > 0:
        return Power(base, exponent)
    if exponent < 0:
        return Quotient(ONE, Power(base, -exponent))
    return ONE


def root(v: Variable, k: int, t: Term, definedness: Definedness) -> tuple[Term, Formula]:
    """The term that the kth root of t is short for, and the definition of its variable v.

    Where has-root holds, the root is the only v that satisfies the definition. Elsewhere every v does, and the term
    is undefined. has-root asks that t be defined, so that the definition itself is never undefined.
    """
    is_root: Formula = Comparison("=", Power(v, k), t)
    has_root = definedness.defined(t)
    if k % 2 == 0:
        is_root = And([Comparison(">=", v, ZERO), is_root])
        has_root = And([has_root, Comparison(">=", t, ZERO)])
    undefined = Quotient(ONE, ZERO)
    return Ite(is_root, v, undefined), Or([Not(has_root), is_root])


def if_then_else(condition: Formula, then: Formula, otherwise: Formula) -> Formula:
    """`ite` on formulas."""
    return Or([And([condition, then]), And([Not(condition), otherwise])])


def conjunction(formulas: list[Formula]) -> Formula:
    """All of the formulas. A single one stays as it is, since some rules ask for a comparison or a quantifier."""
    return formulas[0] if len(formulas) == 1 else And(formulas)


def wrong_count(operator: str, count: int) -> Refusal:
    """The refusal of too many arguments, or too few."""
    return Refusal(f"'{operator}' cannot take {count} argument{'' if count == 1 else 's'}")


def _xor(left: Formula, right: Formula) -> Formula:
    """Exactly one of the two."""
    return Not(Iff(left, right))


def _minimum(left: Term, right: Term) -> Term:
    """The smaller of the two."""
    return Ite(Comparison("<=", left, right), left, right)


def _maximum(left: Term, right: Term) -> Term:
    """The larger of the two."""
    return Ite(Comparison(">=", left, right), left, right)
