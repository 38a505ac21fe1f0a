"""The layout of a case: which variables are free, and how the others follow from them.

An equation that can be solved for a variable *defines* it, and an application's variable follows from its argument. So
the system is triangular, and boxes need only span the free variables. The other literals are the *conditions*. This
module also evaluates them at a point, in ball arithmetic.
"""

from collections.abc import Iterator, Mapping
from functools import reduce
from operator import or_
from typing import NamedTuple

from attrs import frozen
from flint import arb, ctx, fmpq, fmpq_mpoly

from ..algebra.polynomials import Polynomial, indices
from ..algebra.reals import sign
from ..bkr.conditions import Literals
from ..signs import ANY, NEGATIVE, ONLY, ZERO
from .balls import PRECISION, applied, as_rational, power
from .facts import Applied, Made
from .problem import Problem
from .sides import Sides

BallTerms = list[tuple[arb, list[tuple[int, int]]]]


@frozen
class Definition:
    """An equation solved for a variable: lead · (side · variable)^degree = value.

    Unless the degree is 1, side · variable is at least 0.
    """

    equation: Polynomial
    degree: int
    side: int
    lead: fmpq_mpoly
    value: fmpq_mpoly


class Margin(NamedTuple):
    """Whether a case holds at a point with the functions' true values, and else how clearly it fails.

    If it fails only because a polynomial seems to be 0, there is no `polynomial`: the case is tight there.
    """

    holds: bool
    polynomial: Polynomial | None = None  # of the condition that fails most clearly
    bits: int = 0  # how many bits cancel when its terms are added
    size: int = 0  # the binary logarithm of the size of its terms
    share: fmpq = fmpq(0)  # its absolute value, as a share of the size of its terms


class Layout:
    """A case, divided into `definitions` and `conditions`.

    `relevant` is the mask of the variables that the conditions depend on, and `free` lists the free ones among them.
    The constructor raises `Undecided` if the case leaves open a sign that it needs.
    """

    def __init__(self, problem: Problem, sides: Sides) -> None:
        self.problem, self.ring = problem, problem.ring
        self.definitions: dict[int, Definition] = {}
        self._terms: dict[int, tuple[BallTerms, fmpq_mpoly]] = {}
        equations = [f for f, signs in sides.literals.items() if signs == ZERO]
        self.parameters = self._roots_at_ends(sides.literals)
        choices = [(self._rank(f, place), f, place) for f in equations for place in indices(f.variables)]
        for _, equation, place in sorted((choice for choice in choices if choice[0]), key=lambda choice: choice[0]):
            is_circular = self.sources(equation.variables & ~(1 << place)) >> place & 1
            is_open = equation in equations and place not in self.definitions and not is_circular
            if is_open and (definition := self._definition(equation, place, sides)):
                equations.remove(equation)
                self.definitions[place] = definition
        occurring = self.sources(_variables_of(sides.literals))
        for place, own in problem.applied.items():
            if own.kind == "ln" and occurring >> place & 1:
                sides.sign(own.argument)
        self.literals = literals = sides.literals
        self.key = frozenset((place, own.equation, own.side) for place, own in self.definitions.items())
        defining = {definition.equation for definition in self.definitions.values()}
        by_cost = sorted(literals, key=lambda f: self.sources(f.variables).bit_count())
        self.conditions = {f: literals[f] for f in by_cost if f not in defining}
        # The literals say nothing of a quantifier that remains.
        unseen = problem.block.body.variables if problem.has_quantifiers else 0
        self.relevant = self.sources(_variables_of(self.conditions) | unseen)
        self.free = [place for place in indices(self.relevant) if self.is_free(place)]

    def is_free(self, place: int) -> bool:
        """Whether the variable is real and follows from no others.

        A root or an argument's name that the case does not define is undefined there, and not free.
        """
        variable = self.ring.variables[place]
        is_root = variable.radicand and place not in self.parameters.values()
        is_made = is_root or variable.application or isinstance(variable, Made)
        return place not in self.definitions and not is_made and not variable.boolean

    def sources(self, mask: int) -> int:
        """The mask of these variables and all that they follow from."""
        found, pending = 0, list(indices(mask))
        while pending:
            if not found >> (place := pending.pop()) & 1:
                found |= 1 << place
                if place in self.definitions:
                    pending += indices(self.definitions[place].equation.variables)
                elif own := self.problem.applied.get(place):
                    pending += indices(self.problem.compiler.expander.variables(own.argument))
        return found

    def _roots_at_ends(self, literals: Literals) -> dict[Polynomial, int]:
        """A root t to be free in place of the only declared variable x, by its equation; or nothing.

        This is the substitution t = sqrt(c·(x - end)) at an end of x's interval, where the root is not smooth in x.
        """
        ring = self.ring
        declared = [place for place in indices(_variables_of(literals)) if not ring.variables[place].hidden]
        for equation in (f for f, signs in literals.items() if signs == ZERO and len(declared) == 1):
            [x], root = declared, equation.variables.bit_length() - 1
            is_linear = set(equation.terms) - {()} == {((x, 1),), ((root, 2),)}
            if (
                is_linear
                and ring.variables[root].degree == 2
                and not literals.get(ring.generator(root), ANY) & NEGATIVE
            ):
                end = fmpq(-equation.terms.get((), 0), equation.terms[(x, 1),])
                bounds = {f: signs for f, signs in literals.items() if f.variables == 1 << x}
                if all(own != ZERO and ONLY[sign(f.univariate(end))] & (own | ZERO) for f, own in bounds.items()):
                    return {equation: root}
        return {}

    def _rank(self, equation: Polynomial, place: int) -> tuple[int, ...]:
        """A sort key for solving the equation for the variable, or () if it cannot be. Hidden variables come first."""
        variable, (_, *middle, lead) = self.ring.variables[place], equation.coefficients(place)
        if place in self.problem.applied or not all(part.is_zero() for part in middle):
            return ()
        if equation in self.parameters or place in self.parameters.values():
            return (0,) if equation in self.parameters and not variable.hidden else ()
        if variable.hidden:
            if equation.variables >> place != 1:
                return ()
            is_linked = any(isinstance(self.ring.variables[other], Made) for other in indices(equation.variables))
            return 0, place, not (middle if variable.radicand else is_linked)
        expander = self.problem.compiler.expander
        is_argument = any(expander.variables(own.argument) >> place & 1 for own in self.problem.applied.values())
        return 1, equation.variables.bit_count() > 1, len(middle), not lead.is_constant(), is_argument, -place

    def _definition(self, equation: Polynomial, place: int, sides: Sides) -> Definition | None:
        """The equation solved for the variable. None if its coefficient is 0 in this case."""
        tail, *middle, lead = (fmpq_mpoly(part, self.ring.rationals) for part in equation.coefficients(place))
        if not sides.sign(lead):
            return None
        degree, side = len(middle) + 1, sides.side(place) if middle else 1
        if middle:
            sides.add_domain((side * self.ring.rationals.gen(place), degree), lead * side**degree, -tail)
        return Definition(equation, degree, side, lead * side**degree, -tail)

    def applications(self) -> list[Applied]:
        """The applications that the conditions depend on."""
        own = self.problem.applied
        return list(dict.fromkeys(own[place] for place in indices(self.relevant) if place in own))

    def holds(self, point: Mapping[int, fmpq]) -> bool:
        """Whether no condition fails at the point. One that is undefined there does not fail."""
        return next(self._failures(Values(self, point)), None) is None

    def margin(self, values: "Values") -> Margin:
        """The margin of the condition that fails with the least cancellation, if any fails."""
        failures = list(self._failures(values))
        clear = (failure for failure in failures if failure.polynomial)
        return min(clear, key=lambda failure: failure.bits, default=Margin(not failures))

    def shortfall(self, point: Mapping[int, fmpq]) -> fmpq | None:
        """A cost for descents: by what share of its terms' size the last, most involved condition fails.

        It is 0 where the case holds, and None where another condition fails or the last one is just tight.
        """
        failure = next(self._failures(Values(self, point)), None)
        if failure is None:
            return fmpq(0)
        return failure.share if failure.polynomial is next(reversed(self.conditions)) else None

    def terms(self, raw: fmpq_mpoly) -> BallTerms:
        """The terms of a polynomial with balls for coefficients. They are kept, for use at many points."""
        if id(raw) not in self._terms:
            with ctx.workprec(PRECISION):
                terms = [(arb(c), [(place, int(e)) for place, e in enumerate(m) if e]) for m, c in raw.terms()]
            self._terms[id(raw)] = terms, raw
        return self._terms[id(raw)][0]

    def _failures(self, values: "Values") -> Iterator[Margin]:
        """A margin for each condition that fails, in the order of `conditions`."""
        for f, signs in self.conditions.items():
            value, size = values.of(f.rational)
            if value.is_finite() and not ONLY[0 if value.contains(0) else 1 if value > 0 else -1] & signs:
                lost = max(_magnitude(size) - _magnitude(value), 0)
                if value.contains(0):
                    yield Margin(False)
                else:
                    yield Margin(False, f, lost, _magnitude(size), as_rational(abs(value) / size))


class Values:
    """Balls around the values of a case's variables at a point.

    A free variable that the point leaves out is 0, and an undefined one is NaN.
    """

    def __init__(self, layout: Layout, point: Mapping[int, fmpq | arb]) -> None:
        self.layout = layout
        with ctx.workprec(PRECISION):
            self._known = {place: arb(value) for place, value in point.items()}

    def of(self, raw: fmpq_mpoly) -> tuple[arb, arb]:
        """The polynomial's value, and the sum of the sizes of its terms."""
        total, size = arb(0), arb(0)
        with ctx.workprec(PRECISION):
            for term, powers in self.layout.terms(raw):
                for place, exponent in powers:
                    term *= power(self.variable(place), exponent)
                total, size = total + term, size + abs(term)
        return total, size

    def variable(self, place: int) -> arb:
        """The variable's value, which is computed when it is first needed."""
        if place not in self._known:
            with ctx.workprec(PRECISION):
                self._known[place] = self._computed(place)
        return self._known[place]

    def _computed(self, place: int) -> arb:
        """The value by the variable's definition or application."""
        if definition := self.layout.definitions.get(place):
            value = self.of(definition.value)[0] / self.of(definition.lead)[0]
            if definition.degree == 1:
                return value
            return (
                arb(0) if value.is_finite() and value.contains(0) else definition.side * value.root(definition.degree)
            )
        if own := self.layout.problem.applied.get(place):
            return applied(own.kind, self.of(own.argument)[0], own.variables.index(self.layout.ring.variables[place]))
        return arb(0) if self.layout.is_free(place) else arb.nan()


def _variables_of(literals: Literals) -> int:
    """The mask of the variables that occur in the literals."""
    return reduce(or_, (f.variables for f in literals), 0)


def _magnitude(ball: arb) -> int:
    """About the binary logarithm of the midpoint's absolute value."""
    mantissa, exponent = ball.mid().man_exp()
    return int(mantissa.bit_length() + exponent)
