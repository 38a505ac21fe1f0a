"""Applications with polynomial arguments, and the facts about them (spec/elementary.md, "Facts").

A fact is an instance of a schema, such as Taylor's theorem or an addition theorem. The certificate only names it. This
module writes it out as clauses of polynomial sign conditions, for the search to reason with.
"""

from collections.abc import Callable, Sequence
from itertools import count
from math import factorial
from typing import NamedTuple

from attrs import Factory, define, frozen
from flint import fmpq, fmpq_mpoly

from ..algebra.polynomials import Ring
from ..bkr.identities import Claim
from ..signs import AT_LEAST, POSITIVE, ZERO
from ..syntax import Kind, Variable

FUNCTIONS: dict[Kind, tuple[str, ...]] = {
    "exp": ("exp",),
    "ln": ("ln",),
    "circle": ("cos", "sin"),
    "atan": ("atan",),
    "pi": ("pi",),
    "name": ("name",),
}
_serials = count()


@define(eq=False)
class Made(Variable):
    """A variable of an application that the certificate makes. It gets its number once it is known to be needed."""

    applied: "Applied | None" = None


@define(eq=False)
class Applied:
    """An application of a function to `argument` / `divisor`, polynomials of the ring.

    Its `variables` stand for its values. Only the kind `name`, whose value is the argument itself, has a divisor.
    """

    kind: Kind
    variables: list[Variable]
    ring: Ring
    argument: fmpq_mpoly
    divisor: fmpq_mpoly | None = None
    source: Variable | None = None  # if there is one, the true argument is that of this application
    serial: int = Factory(lambda: next(_serials))  # an argument mentions only earlier applications

    @staticmethod
    def new(kind: Kind, ring: Ring, argument: fmpq_mpoly, divisor: fmpq_mpoly | None = None) -> "Applied":
        """An application that the certificate makes, with new variables."""
        return Applied(kind, [Made(-1, name, hidden=True) for name in FUNCTIONS[kind]], ring, argument, divisor)

    def __attrs_post_init__(self) -> None:
        for variable in self.variables:
            if isinstance(variable, Made):
                variable.applied = self

    def mentioned(self) -> list["Applied"]:
        """The certificate's applications that the argument mentions."""
        degrees = (self.argument if self.divisor is None else self.argument * self.divisor).degrees()
        variables = (self.ring.variables[place] for place, degree in enumerate(degrees) if degree > 0)
        return [variable.applied for variable in variables if isinstance(variable, Made) and variable.applied]


@frozen
class Fact:
    """An instance of the schema for the applications `of`, in the order that the schema lists them."""

    schema: str
    of: tuple[Applied, ...]
    order: int = 0


class Clause(NamedTuple):
    """An implication of a fact. The checker finds the fact false where the hypotheses hold and the conclusion not."""

    hypotheses: list[Claim]
    conclusion: Claim


class Operand(NamedTuple):
    """An application that a fact is about, as polynomials of the ring at hand."""

    kind: Kind
    argument: fmpq_mpoly
    divisor: fmpq_mpoly
    values: list[fmpq_mpoly]


@frozen
class Taylor:
    """A Taylor polynomial with bounds on its remainder.

    At distance d from the centre, the remainder lies between `low` and `high` times d^(order + 1), where the
    hypotheses of the fact hold.
    """

    coefficients: list[fmpq]
    low: fmpq
    high: fmpq

    def polynomial(self, d: fmpq_mpoly) -> fmpq_mpoly:
        """The Taylor polynomial at the distance d from the centre."""
        total = 0 * d
        for coefficient in reversed(self.coefficients):
            total = total * d + coefficient
        return total


def base_of(kind: Kind) -> int:
    """The centre of the function's Taylor series."""
    return int(kind == "ln")


def remainder(function: str, order: int) -> tuple[fmpq, fmpq]:
    """The `low` and `high` of the function's `Taylor` of this odd order."""
    size = fmpq(1, order + 1 if function in ("ln", "atan") else factorial(order + 1))
    return {"exp": (0 * size, 2 * size), "ln": (-2 * size, 0 * size)}.get(function, (-size, size))


def taylor(function: str, order: int) -> Taylor:
    """The function's Taylor polynomial of this odd order, about `base_of` its kind."""

    def coefficient(k: int) -> fmpq:
        match function:
            case "exp":
                return fmpq(1, factorial(k))
            case "ln":
                return fmpq((-1) ** (k + 1), k) if k else fmpq(0)
            case "atan":
                return fmpq((-1) ** (k // 2), k) if k % 2 else fmpq(0)
        return fmpq((-1) ** (k // 2), factorial(k)) if k % 2 == (function == "sin") else fmpq(0)

    return Taylor([coefficient(k) for k in range(order + 1)], *remainder(function, order))


def clauses_of(fact: Fact, operands: Sequence[Operand]) -> list[Clause]:
    """The fact as clauses.

    A Taylor fact gives its lower bound and then its upper. A fact that equates an application's variables with values
    gives a clause for each variable, in their order.
    """
    function, _, schema = fact.schema.partition("-")
    if schema == "taylor":
        return _taylor(function, fact.order, *operands)
    if fact.schema == "half-turns":
        return _half_turns(fact.order, *operands)
    return _SCHEMAS[fact.schema](*operands)


def _taylor(function: str, order: int, s: Operand) -> list[Clause]:
    """The lower and the upper bound on the remainder."""
    series, d = taylor(function, order), s.argument - base_of(s.kind)
    error = s.values[function == "sin"] - series.polynomial(d)
    power = d ** (order + 1)
    below = [(2 * s.argument - 1, AT_LEAST)] if function == "ln" else []
    above = {"ln": [(s.argument, POSITIVE)], "exp": [(order + 2 - 2 * s.argument, AT_LEAST)]}.get(function, [])
    return [
        Clause(below, (error - series.low * power, AT_LEAST)),
        Clause(above, (series.high * power - error, AT_LEAST)),
    ]


def _half_turns(turns: int, s: Operand, pi: Operand) -> list[Clause]:
    """The cosine and the sine at `turns` times π/2."""
    values = [(1, 0), (0, 1), (-1, 0), (0, -1)][turns % 4]
    is_there = [(2 * s.argument - turns * pi.values[0], ZERO)]
    return [Clause(is_there, (variable - value, ZERO)) for variable, value in zip(s.values, values, strict=True)]


def _exp_sum(s: Operand, t: Operand, r: Operand) -> list[Clause]:
    """exp(s + t) = exp(s)·exp(t)."""
    return [Clause([(s.argument + t.argument - r.argument, ZERO)], (r.values[0] - s.values[0] * t.values[0], ZERO))]


def _ln_sum(s: Operand, t: Operand, r: Operand) -> list[Clause]:
    """ln(s·t) = ln(s) + ln(t), for positive s and t."""
    hypotheses = [(s.argument, POSITIVE), (t.argument, POSITIVE), (s.argument * t.argument - r.argument, ZERO)]
    return [Clause(hypotheses, (r.values[0] - s.values[0] - t.values[0], ZERO))]


def _circle_sum(s: Operand, t: Operand, r: Operand) -> list[Clause]:
    """The addition theorems of the cosine and the sine."""
    (cos_s, sin_s), (cos_t, sin_t) = s.values, t.values
    sums = cos_s * cos_t - sin_s * sin_t, sin_s * cos_t + cos_s * sin_t
    add_up = [(s.argument + t.argument - r.argument, ZERO)]
    return [Clause(add_up, (variable - value, ZERO)) for variable, value in zip(r.values, sums, strict=True)]


def _atan_sum(s: Operand, t: Operand, r: Operand) -> list[Clause]:
    """atan((s + t) / (1 - s·t)) = atan(s) + atan(t), if s·t < 1."""
    divisor = 1 - s.argument * t.argument
    hypotheses = [(divisor, POSITIVE), (s.argument + t.argument - r.argument * divisor, ZERO)]
    return [Clause(hypotheses, (r.values[0] - s.values[0] - t.values[0], ZERO))]


def _circle_signs(s: Operand, pi: Operand) -> list[Clause]:
    """The sine is positive on (0, π) and the cosine on (-π/2, π/2), and neither is negative at the ends."""
    angle, half_turn, (cosine, sine) = s.argument, pi.values[0], s.values
    ranges = (angle, half_turn - angle, sine), (half_turn + 2 * angle, half_turn - 2 * angle, cosine)
    return [
        Clause([(after, signs), (before, signs)], (value, signs))
        for after, before, value in ranges
        for signs in (POSITIVE, AT_LEAST)
    ]


def _rising(s: Operand, t: Operand) -> list[Clause]:
    """The function is strictly increasing."""
    domain = [(s.argument, POSITIVE)] if s.kind == "ln" else []
    return [Clause([*domain, (t.argument - s.argument, POSITIVE)], (t.values[0] - s.values[0], POSITIVE))]


def _congruence(s: Operand, t: Operand) -> list[Clause]:
    """Equal arguments give equal values."""
    pairs = zip(s.values, t.values, strict=True)
    return [Clause([(s.argument - t.argument, ZERO)], (second - first, ZERO)) for first, second in pairs]


def _exp_ln(s: Operand, t: Operand) -> list[Clause]:
    """exp(ln(t)) = t, for positive t."""
    return [Clause([(t.argument, POSITIVE), (s.argument - t.values[0], ZERO)], (s.values[0] - t.argument, ZERO))]


def _tan_atan(s: Operand, t: Operand) -> list[Clause]:
    """The angle atan(t) has a positive cosine and the tangent t."""
    is_angle, (cosine, sine) = [(s.argument - t.values[0], ZERO)], s.values
    return [Clause(is_angle, (cosine, POSITIVE)), Clause(is_angle, (sine - t.argument * cosine, ZERO))]


def _atan_reciprocal(s: Operand, t: Operand, pi: Operand) -> list[Clause]:
    """atan(s) + atan(1/s) = π/2, for positive s."""
    hypotheses = [(s.argument, POSITIVE), (s.argument * t.argument - 1, ZERO)]
    return [Clause(hypotheses, (pi.values[0] - 2 * (s.values[0] + t.values[0]), ZERO))]


_SCHEMAS: dict[str, Callable[..., list[Clause]]] = {
    "exp-sum": _exp_sum,
    "ln-sum": _ln_sum,
    "circle-sum": _circle_sum,
    "atan-sum": _atan_sum,
    "exp-positive": lambda s: [Clause([], (s.values[0], POSITIVE))],
    "pythagoras": lambda s: [Clause([], (s.values[0] ** 2 + s.values[1] ** 2 - 1, ZERO))],
    "atan-range": lambda s, pi: [Clause([], (pi.values[0] + side * 2 * s.values[0], POSITIVE)) for side in (1, -1)],
    "circle-signs": _circle_signs,
    "rising": _rising,
    "congruence": _congruence,
    "exp-ln": _exp_ln,
    "tan-atan": _tan_atan,
    "atan-reciprocal": _atan_reciprocal,
    "name": lambda s: [Clause([(s.divisor, POSITIVE)], (s.values[0] * s.divisor - s.argument, ZERO))],
}
