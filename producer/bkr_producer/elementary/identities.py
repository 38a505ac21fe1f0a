"""Instances of the addition theorems, which tie applications with related arguments together.

Exponentials, sines and cosines are expanded in those of a few common parts of their arguments. For logarithms and
arctangents, integer relations between their values are found by lattice reduction (LLL).
"""

from collections.abc import Callable
from functools import reduce
from itertools import combinations_with_replacement

from flint import arb, ctx, fmpq, fmpq_mpoly, fmpz_mat

from ..syntax import Kind
from .balls import PRECISION, as_rational
from .facts import Applied, Fact, base_of
from .instances import Instances
from .layout import Layout, Values
from .models import at_corner

LARGEST_MULTIPLE = 12

# For each monomial, a number of which its coefficient in every argument is a whole multiple.
Units = dict[str, fmpq]


class Identities(Instances):
    """Adds the facts that prove identities, such as sin(2x) = 2·sin(x)·cos(x)."""

    def __init__(self, layout: Layout) -> None:
        super().__init__(layout)
        self._expanded: set[Applied] = set()
        self._forms: dict[int, fmpq_mpoly] = {}  # of cosines and sines, by the places of their variables

    def add_identities(self, generic: Values) -> None:
        """Add the facts that tie the case's applications together. `generic` has the values at no special point."""
        for own in self.applications:
            if own.kind == "ln" and self._of_kind("exp"):
                self._exponential(own)
        expansions: dict[Kind, Callable[[fmpq_mpoly, Units], Applied]] = {"exp": self._expand, "circle": self._angle}
        for kind, expand in expansions.items():
            arguments = {own: self._plain(self._argument(own)) for own in self._of_kind(kind)}
            units = self._units(kind, list(arguments.values()))
            for own, argument in arguments.items():
                if (same := expand(argument, units)) is not own:
                    self.add("congruence", same, own)
        for kind in "ln", "atan":
            self._add_sums(kind, generic)
        if self._of_kind("pi") and self._of_kind("atan"):
            self._add_quarters()

    def _plain(self, raw: fmpq_mpoly) -> fmpq_mpoly:
        """The polynomial, with the values put in that the case's equations give as polynomials."""
        ring = self.problem.ring
        for place, definition in self.layout.definitions.items():
            variable = ring.variables[place]
            own = self.space.ring.index.get(variable)
            if own is not None and raw.degrees()[own] > 0 and definition.degree == 1 and definition.lead.is_constant():
                images = list(self.space.ring.rationals.gens())
                images[own] = self.space.adopted(definition.value / definition.lead, ring)
                return self._plain(raw.compose(*images))
        return raw

    def _units(self, kind: Kind, arguments: list[fmpq_mpoly]) -> Units:
        """For each monomial of the arguments, the greatest common divisor of its coefficients.

        It also divides 1 for the value of the inverse function, and 1/2 for π, since facts are known about those.
        """
        coefficients: dict[str, list[fmpq]] = {}
        for argument in arguments:
            for monomial, coefficient in terms_of(argument):
                coefficients.setdefault(str(monomial), []).append(coefficient)
        for own in self.applications:
            if (kind, own.kind) in (("exp", "ln"), ("circle", "atan"), ("circle", "pi")):
                special = fmpq(1, 2) if own.kind == "pi" else fmpq(1)
                coefficients.get(str(self.space.variable(own.variables[0])), []).append(special)
        return {monomial: abs(reduce(fmpq.gcd, own)) for monomial, own in coefficients.items()}

    def _expand(self, argument: fmpq_mpoly, units: Units) -> Applied:
        """The application of exp to the argument, with the facts that expand it in exponentials of the `units`."""
        own = self._at("exp", argument)
        if own not in self._expanded and not argument.is_zero():
            self._expanded.add(own)
            if len(argument) == 1 and argument.leading_coefficient() < 0:
                self.add("exp-sum", own, self._expand(-argument, units), self._at("exp", 0 * argument))
            elif parts := _summands(argument, units):
                self.add("exp-sum", *(self._expand(part, units) for part in parts), own)
            self._add_inverses(own)
        return own

    def _angle(self, argument: fmpq_mpoly, units: Units) -> Applied:
        """The application of cos and sin to the argument, with both derived as polynomials in those of the `units`.

        They are derived here, since real algebra would be slow to eliminate all the angles on the way.
        """
        own, pi = self._at("circle", argument), self.space.variable(self.problem.pi.variables[0])
        if own in self._expanded:
            return own
        self._expanded.add(own)
        turns, rest = divmod(2 * argument, pi)
        if rest.is_zero() and turns.is_constant() and at_corner(turns).q == 1 and at_corner(turns) >= 0:
            self._solve_for(own, self._cite("half-turns", own, self.problem.pi, order=int(at_corner(turns).p)))
        elif len(argument) == 1 and argument.leading_coefficient() < 0:
            self._opposite(own, self._angle(-argument, units), self._angle(0 * argument, units))
        elif parts := _summands(argument, units):
            self._solve_for(own, self._cite("circle-sum", *(self._angle(part, units) for part in parts), own))
        else:
            self.add("pythagoras", own)
            if rest.is_zero() and turns.is_constant():
                # An equation for this part of a right angle comes from adding the parts up.
                self.add("circle-signs", own, self.problem.pi)
                if parts := _summands(pi / 2, units):
                    for equation in self._cite("circle-sum", *(self._angle(part, units) for part in (*parts, pi / 2))):
                        self._reduced(equation)
        self._add_inverses(own)
        return own

    def _cite(self, schema: str, *of: Applied, order: int = 0) -> list[fmpq_mpoly]:
        """Derive the equations of a fact whose hypotheses are identities, and return their polynomials."""
        fact = Fact(schema, of, order)
        clauses = self.space.clauses(fact)
        for clause in clauses:
            self.space.cite(fact, clause)
        return [clause.conclusion[0] for clause in clauses]

    def _opposite(self, own: Applied, other: Applied, zero: Applied) -> None:
        """Derive cos(-t) = cos(t) and sin(-t) = -sin(t), where `own` is at -t and `other` at t."""
        first, second = self._cite("circle-sum", own, other, zero)
        [circle], (cosine, sine) = self._cite("pythagoras", other), self.space.operand(other).values
        equations = []
        for variable, weights in zip(self.space.operand(own).values, ((cosine, sine), (-sine, cosine)), strict=True):
            multiples = list(zip((*weights, variable), (first, second, circle), strict=True))
            equations.append(-self.space.equate(multiples))
        self._solve_for(own, equations)

    def _solve_for(self, own: Applied, equations: list[fmpq_mpoly]) -> None:
        """Record closed forms for the cosine and the sine, from an equation for each with its coefficient 1."""
        for variable, equation in zip(self.space.operand(own).values, equations, strict=True):
            self._forms[variable.degrees().index(1)] = variable - self._reduced(equation)

    def _reduced(self, equation: fmpq_mpoly) -> fmpq_mpoly:
        """Derive and return a known equation with the closed forms so far put in."""
        generators = self.space.ring.rationals.gens()
        multiples = [(self.space.one, equation)]
        for place, form in self._forms.items():
            after = equation.compose(*generators[:place], form, *generators[place + 1 :])
            multiples.append(((after - equation) / (generators[place] - form), generators[place] - form))
            equation = after
        return self.space.equate(multiples)

    def _add_inverses(self, own: Applied) -> None:
        """Add exp(ln(t)) = t or tan(atan(t)) = t, if the argument is such a value."""
        argument = self._plain(self._argument(own))
        for other in self.applications:
            schema = {("exp", "ln"): "exp-ln", ("circle", "atan"): "tan-atan"}.get((own.kind, other.kind))
            if schema and argument == self.space.variable(other.variables[0]):
                self.add(schema, own, other)

    def _add_quarters(self) -> None:
        """Add atan(±1) = ±π/4 and compare each arctangent with these, which bound the one in an `asin`."""
        above, below, zero = (self._at("atan", number * self.space.one) for number in (1, -1, 0))
        self.add("atan-reciprocal", above, above, self.problem.pi)
        self.add("atan-sum", above, below, zero)
        for own in self._of_kind("atan"):
            self._order(own, above)
            self._order(own, below)

    def _add_sums(self, kind: Kind, generic: Values) -> None:
        """Add the facts behind each integer relation among the logarithms, or the arctangents and π/4.

        A relation is guessed from the values at the generic point. Each of its two sides is then summed to one
        application, and congruence equates these.
        """
        index, pi = self.problem.ring.index, self.problem.pi
        values = {own: generic.variable(index[own.variables[0]]) for own in self._of_kind(kind)}
        values = {own: value for own, value in values.items() if value.is_finite()}
        with ctx.workprec(PRECISION):
            if kind == "atan" and values:
                for (first, s), (second, t) in combinations_with_replacement(values.items(), 2):
                    if (2 * (s + t) - arb.pi()).contains(0):
                        self.add("atan-reciprocal", first, second, pi)
                        del values[second]
                        break
                values[self._at(kind, self.space.one)] = arb.pi() / 4
            for relation in _relations(list(values.values())):
                summands = [
                    [own for own, n in zip(values, relation, strict=True) for _ in range(side * n)] for side in (1, -1)
                ]
                left, right = (
                    reduce(self._sum, own) if own else self._at(kind, self.space.one * base_of(kind))
                    for own in summands
                )
                self.add("congruence", left, right)
                if kind == "atan" and relation[-1]:
                    self.add("atan-reciprocal", *[self._at(kind, self.space.one)] * 2, pi)

    def _sum(self, first: Applied, second: Applied) -> Applied:
        """The application of ln or atan whose value is the sum of these two, with the fact that says so."""
        s, t = self._argument(first), self._argument(second)
        total = self._at(first.kind, s * t if first.kind == "ln" else self._name(s + t, 1 - s * t))
        self.add(f"{first.kind}-sum", first, second, total)
        return total


def terms_of(raw: fmpq_mpoly) -> list[tuple[fmpq_mpoly, fmpq]]:
    """The polynomial's monomials, each with its coefficient."""
    return [(raw.context().term(exp_vec=exponents), coefficient) for exponents, coefficient in raw.terms()]


def _summands(argument: fmpq_mpoly, units: Units) -> tuple[fmpq_mpoly, fmpq_mpoly] | None:
    """Two simpler arguments that add up to this one. None for a term that is 1 or very many times its unit."""
    (monomial, coefficient), *others = terms_of(argument)
    unit = units[str(monomial)]
    if not others and not 1 < coefficient / unit <= LARGEST_MULTIPLE:
        return None
    first = (coefficient if others else (coefficient / unit / 2).floor() * unit) * monomial
    return first, argument - first


def _relations(values: list[arb]) -> list[list[int]]:
    """Integer relations by LLL: lists of small coefficients with which the values add up to nearly 0."""
    size, scale = len(values), 2 ** (PRECISION // 4)
    lattice = [
        [*(int(i == j) for j in range(size)), (as_rational(value) * scale).round()] for i, value in enumerate(values)
    ]
    rows = fmpz_mat(lattice).lll().tolist() if lattice else []
    return [list(map(int, row[:-1])) for row in rows if max(map(abs, row)) <= LARGEST_MULTIPLE]
