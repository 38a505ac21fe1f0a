"""z3's `(root-obj p k)`, as a variable that a formula pins (spec/smtlib.md, "Algebraic numbers")."""

from functools import reduce
from itertools import pairwise

from flint import fmpq, fmpq_poly

from ...errors import InputError
from ...signs import POSITIVE, RELATIONS, ZERO
from ...syntax import And, Compare, Formula, Monomial, Sum, Term, Variable
from ..build import variable_term
from ..places import Lines
from ..roots import Roots
from .sexpr import NUMBER, Atom, Group, SExpr, describe, symbol_of


class RootObjects:
    """Reads them into the outermost of the roots. Call it inside `limits.deep_recursion()`."""

    def __init__(self, roots: Roots, lines: Lines) -> None:
        self.roots, self.builder, self.limits, self.lines = roots, roots.builder, roots.builder.limits, lines

    def _error(self, cause: str, sexpr: SExpr) -> InputError:
        return self.lines.error(cause, sexpr.offset)

    def term(self, written: SExpr, index: SExpr) -> Term:
        polynomial = self._polynomial(written)
        if not (isinstance(index, Atom) and index.text.isascii() and index.text.isdigit() and index.text.strip("0")):
            raise self._error(f"roots are counted 1, 2, ... from the left; found {describe(index)}", index)
        rank = int(self.builder.number(index.text).coefficient.p)
        key = ("root-obj", rank, *polynomial.coeffs())
        if known := self.roots.find(key):
            return known
        if polynomial.degree() < 1 or polynomial.gcd(polynomial.derivative()).degree() > 0:
            raise self._error("root-obj takes a polynomial in x that is not constant and is squarefree", written)
        interval = _isolate(polynomial, rank)
        if interval is None:
            raise self._error(f"this polynomial has no real root with the number {describe(index)}", written)
        variable = self.builder.variable("root-obj")
        pin = _pin(variable, polynomial, *interval)
        return self.roots.add(key, variable, variable_term(variable), pin, self.roots.outermost)

    def _polynomial(self, sexpr: SExpr, constant: bool = False) -> fmpq_poly:
        match sexpr:
            case Atom(symbol="x") if not constant:
                return fmpq_poly([0, 1])
            case Atom(text) if NUMBER.fullmatch(magnitude := text.removeprefix("-")):
                number = self.builder.number(magnitude).coefficient
                return fmpq_poly([number if magnitude == text else -number])
            case Group([head, first, *rest]) if symbol_of(head) in ("+", "-", "*", "/", "^"):
                operator = symbol_of(head)
                operands = [self._polynomial(first, constant)]
                operands += [self._polynomial(part, constant or operator in ("/", "^")) for part in rest]
                return self._calculate(sexpr, operator, *operands)
        raise self._error(f"root-obj takes a polynomial in x, which cannot hold {describe(sexpr)} here", sexpr)

    def _calculate(self, place: SExpr, operator: str | None, first: fmpq_poly, *rest: fmpq_poly) -> fmpq_poly:
        if operator == "+":
            return sum(rest, first)
        if operator == "-":
            return first - sum(rest) if rest else -first
        if operator == "*":
            return reduce(self._multiply, rest, first)
        if operator == "/" and rest and all(rest):
            return reduce(self._multiply, [fmpq_poly([1 / divisor[0]]) for divisor in rest], first)
        if operator == "^" and len(rest) == 1 and rest[0][0].q == 1 and rest[0][0] >= 0:
            return self._power(first, int(rest[0][0].p))
        raise self._error(f"root-obj takes a polynomial in x, and {describe(place)} is none", place)

    def _multiply(self, left: fmpq_poly, right: fmpq_poly) -> fmpq_poly:
        self.limits.require("degree", left.degree() + right.degree())
        self.limits.require_bits(_bits(left) + _bits(right))
        return left * right

    def _power(self, base: fmpq_poly, exponent: int) -> fmpq_poly:
        result = fmpq_poly([1])
        for bit in bin(exponent)[2:]:
            result = self._multiply(result, result)
            if bit == "1":
                result = self._multiply(result, base)
        return result


def _bits(polynomial: fmpq_poly) -> int:
    return int(max(polynomial.numer().height_bits(), polynomial.denom().bit_length()))


def _isolate(polynomial: fmpq_poly, rank: int) -> tuple[fmpq, fmpq] | None:
    """The specification's interval, open below and closed above, for this root of a squarefree polynomial."""
    sturm = [polynomial, polynomial.derivative()]
    while remainder := sturm[-2] % sturm[-1]:
        sturm.append(remainder / -abs(remainder.leading_coefficient()))

    def changes(point: fmpq) -> int:
        signs = [value > 0 for member in sturm if (value := member(point))]
        return sum(left != right for left, right in pairwise(signs))

    *others, leading = map(abs, polynomial.coeffs())
    upper = fmpq(2) ** int((1 + max(others) / leading).ceil() - 1).bit_length()
    lower = -upper
    far_left = changes(lower)
    below, up_to = 0, far_left - changes(upper)  # the numbers of roots up to each end
    if up_to < rank:
        return None
    while up_to - below > 1:
        middle = (lower + upper) / 2
        count = far_left - changes(middle)
        if count >= rank:
            upper, up_to = middle, count
        else:
            lower, below = middle, count
    return lower, upper


def _pin(variable: Variable, polynomial: fmpq_poly, lower: fmpq, upper: fmpq) -> Formula:
    value = variable_term(variable)
    terms: list[Term] = [Monomial(c, variable if k else None, k) for k, c in enumerate(polynomial.coeffs()) if c]
    return And(
        [
            Compare(Sum(terms), Monomial(fmpq(0)), ZERO),
            Compare(value, Monomial(lower), POSITIVE),
            Compare(value, Monomial(upper), RELATIONS["<="]),
        ]
    )
