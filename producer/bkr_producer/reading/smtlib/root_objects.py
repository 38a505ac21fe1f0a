"""z3's `(root-obj p k)`, as a variable that a formula pins (spec/smtlib.md, "Algebraic numbers")."""

from functools import partial, reduce
from itertools import pairwise

from attrs import evolve
from flint import fmpq, fmpq_poly

from ...errors import InputError, LimitError
from ...limits import Limits
from ...signs import POSITIVE, RELATIONS, ZERO
from ...supervision import Stopped, Supervisor
from ...syntax import And, Compare, Formula, Monomial, Sum, Term, Variable
from ..build import Builder, variable_term
from ..places import Lines, excerpt
from ..roots import Roots
from .sexpr import NUMBER, Atom, Group, SExpr, describe, show, symbol_of

# Within these sizes a root is isolated at once. Beyond them, one call into FLINT may outlast any time limit.
SMALL_TEXT, SMALL_DEGREE, SMALL_DIGITS = 1000, 12, 30

# A polynomial's coefficients from the constant up, and an interval that holds just one of its roots.
Isolated = tuple[list[fmpq], fmpq, fmpq]


class RootObjects:
    """Reads them into the outermost of the roots. Call it inside `limits.deep_recursion()`."""

    def __init__(self, roots: Roots, lines: Lines) -> None:
        self.roots, self.builder, self.limits, self.lines = roots, roots.builder, roots.builder.limits, lines
        self._isolated: dict[tuple[str, int], Isolated] = {}

    def term(self, written: SExpr, index: SExpr) -> Term:
        """The variable that stands for this root."""
        if not (isinstance(index, Atom) and index.text.isascii() and index.text.isdigit() and index.text.strip("0")):
            raise self.lines.error(f"roots are counted 1, 2, ... from the left; found {describe(index)}", index.offset)
        text, rank = show(written), int(self.builder.number(index.text).coefficient.p)
        if (text, rank) not in self._isolated:
            small = self._isolate_if_small(written, rank) if len(text) <= SMALL_TEXT else None
            self._isolated[text, rank] = small or self._isolate_within_limits(written, rank)
        coefficients, lower, upper = self._isolated[text, rank]
        key = ("root-obj", rank, *coefficients)
        if known := self.roots.find(key):
            return known
        variable = self.builder.variable("root-obj")
        variable.root_object = coefficients, rank
        pin = _pin(variable, coefficients, lower, upper)
        return self.roots.add(key, variable, variable_term(variable), pin, self.roots.outermost)

    def _isolate_if_small(self, written: SExpr, rank: int) -> Isolated | None:
        """The root, unless its polynomial proves to be large."""
        degree, digits = min(self.limits.degree, SMALL_DEGREE), min(self.limits.digits, SMALL_DIGITS)
        try:
            return _isolated(written, rank, evolve(self.limits, degree=degree, digits=digits), self.lines)
        except LimitError:
            return None

    def _isolate_within_limits(self, written: SExpr, rank: int) -> Isolated:
        """The root, from a process that is stopped when time or memory runs out."""
        clock = self.builder.clock
        supervisor = Supervisor(clock.left() if clock.is_running else None, self.limits.memory, 1, None)
        try:
            return supervisor.run(partial(_isolated, written, rank, self.limits, self.lines))
        except Stopped:
            clock.check()
            raise


def _isolated(written: SExpr, rank: int, limits: Limits, lines: Lines) -> Isolated:
    """The root of this rank, of a polynomial that is fit for `root-obj`."""
    with limits.deep_recursion():
        polynomial = _Polynomials(limits, lines).read(written)
    limits.require_bits(_bits(polynomial))
    if polynomial.degree() < 1 or polynomial.gcd(polynomial.derivative()).degree() > 0:
        raise lines.error("root-obj takes a polynomial in x that is not constant and is squarefree", written.offset)
    interval = _isolate(polynomial, rank)
    if interval is None:
        raise lines.error(
            f"this polynomial has no real root with the number {excerpt(str(fmpq(rank)))}", written.offset
        )
    return polynomial.coeffs(), *interval


class _Polynomials:
    """Reads polynomials in x."""

    def __init__(self, limits: Limits, lines: Lines) -> None:
        self.builder, self.limits, self.lines = Builder(limits), limits, lines

    def _error(self, cause: str, sexpr: SExpr) -> InputError:
        return self.lines.error(cause, sexpr.offset)

    def read(self, sexpr: SExpr, constant: bool = False) -> fmpq_poly:
        """The polynomial that is written. If it must be `constant`, as a divisor or an exponent must, x is refused."""
        match sexpr:
            case Atom(symbol="x") if not constant:
                return fmpq_poly([0, 1])
            case Atom(text) if NUMBER.fullmatch(magnitude := text.removeprefix("-")):
                number = self.builder.number(magnitude).coefficient
                return fmpq_poly([number if magnitude == text else -number])
            case Group([head, first, *rest]) if symbol_of(head) in ("+", "-", "*", "/", "^"):
                operator = symbol_of(head)
                operands = [self.read(first, constant)]
                operands += [self.read(part, constant or operator in ("/", "^")) for part in rest]
                return self._calculate(sexpr, operator, *operands)
        raise self._error(f"root-obj takes a polynomial in x, which cannot hold {describe(sexpr)} here", sexpr)

    def _calculate(self, place: SExpr, operator: str | None, first: fmpq_poly, *rest: fmpq_poly) -> fmpq_poly:
        """The operator's result. Refuses division by 0, and an exponent that is no natural number."""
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
        """The product, if the limits `degree` and `digits` allow it."""
        self.limits.require("degree", left.degree() + right.degree())
        self.limits.require_bits(_bits(left) + _bits(right))
        return left * right

    def _power(self, base: fmpq_poly, exponent: int) -> fmpq_poly:
        """The power by repeated squaring, so that the limits are tested at each step."""
        result = fmpq_poly([1])
        for bit in bin(exponent)[2:]:
            result = self._multiply(result, result)
            if bit == "1":
                result = self._multiply(result, base)
        return result


def _bits(polynomial: fmpq_poly) -> int:
    """The size of the largest integer in the polynomial, written over a common denominator."""
    return int(max(polynomial.numer().height_bits(), polynomial.denom().bit_length()))


def _isolate(polynomial: fmpq_poly, rank: int) -> tuple[fmpq, fmpq] | None:
    """The specification's interval, open below and closed above, for this root of a squarefree polynomial."""
    sturm = [polynomial, polynomial.derivative()]
    while remainder := sturm[-2] % sturm[-1]:
        sturm.append(remainder / -abs(remainder.leading_coefficient()))

    def changes(point: fmpq) -> int:
        """The number of sign changes in the Sturm sequence at the point."""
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


def _pin(variable: Variable, coefficients: list[fmpq], lower: fmpq, upper: fmpq) -> Formula:
    """The formula that the variable is a root of the polynomial, above `lower` and at most `upper`."""
    value = variable_term(variable)
    terms: list[Term] = [Monomial(c, variable if k else None, k) for k, c in enumerate(coefficients) if c]
    return And(
        [
            Compare(Sum(terms), Monomial(fmpq(0)), ZERO),
            Compare(value, Monomial(lower), POSITIVE),
            Compare(value, Monomial(upper), RELATIONS["<="]),
        ]
    )
