"""Instantiating the schemas for one case, so that real algebra can reason about its applications.

`Instances` has the facts that are always added: signs, monotonicity, congruence and bounds on constants. Its
subclasses `Identities` and `Series` add more on request.
"""

from itertools import combinations

from flint import fmpq_mpoly

from ..algebra.polynomials import indices
from ..signs import AT_LEAST
from ..syntax import Kind
from .facts import Applied, Clause, Fact
from .layout import Layout
from .models import at_corner
from .workspace import Workspace

CONSTANT_BITS = 32
# Applications to anything larger are known by their facts alone.
LARGEST_CONSTANT = 256
EXTRA_ROOM = 24


class Instances:
    """The facts chosen for a case, as `clauses` in a workspace of their own."""

    def __init__(self, layout: Layout) -> None:
        self.layout, self.problem = layout, layout.problem
        self.space = Workspace(self.problem.room + EXTRA_ROOM)
        self.clauses: dict[Fact, list[Clause]] = {}
        self.applications = layout.applications()
        self._made: dict[tuple[Kind, str], Applied] = {}
        for own in self.applications:
            self._made.setdefault((own.kind, str(self._argument(own))), own)
            self._bound(own)
            self._signs(own)
        for first, second in combinations(self.applications, 2):
            if first.kind == second.kind and not (self._argument(first) - self._argument(second)).is_zero():
                self._order(first, second)

    def add(self, schema: str, *of: Applied, order: int = 0, only: slice = slice(None)) -> None:
        """Choose a fact, or `only` some of its clauses, unless it is chosen already."""
        fact = Fact(schema, of, order)
        if fact not in self.clauses:
            self.clauses[fact] = self.space.clauses(fact)[only]
        if self.problem.pi in of:
            self._bound(self.problem.pi)

    def _argument(self, own: Applied) -> fmpq_mpoly:
        return self.space.operand(own).argument

    def _of_kind(self, kind: Kind) -> list[Applied]:
        return [own for own in self.applications if own.kind == kind]

    def _at(self, kind: Kind, argument: fmpq_mpoly) -> Applied:
        """The application of this kind to the argument. A new one gets its numerical bounds, and exp its sign."""
        if (kind, str(argument)) not in self._made:
            if argument.is_constant():
                made = self.problem.constants.at(kind, at_corner(argument))
            else:
                made = self.space.apply(kind, argument)
            self._made[kind, str(argument)] = made
            self._bound(made)
            if kind == "exp":
                self.add("exp-positive", made)
        return self._made[kind, str(argument)]

    def _bound(self, own: Applied) -> None:
        """Derive numerical bounds of an application to a number."""
        number = at_corner(own.argument)
        if own.argument.is_constant() and abs(number) <= LARGEST_CONSTANT and (own.kind != "ln" or number > 0):
            for place, variable in enumerate(self.space.operand(own).values):
                for side in 1, -1:
                    least, lemma = self.problem.constants.bound(own, place, side, CONSTANT_BITS)
                    self.space.follow(lemma(), (side * variable - least, AT_LEAST))

    def _signs(self, own: Applied) -> None:
        """Add that an exponential is positive, or that an arctangent lies between -π/2 and π/2."""
        if own.kind == "exp":
            self.add("exp-positive", own)
        elif own.kind == "atan":
            self.add("atan-range", own, self.problem.pi)

    def _order(self, first: Applied, second: Applied) -> None:
        """Add congruence for two applications of one kind, and monotonicity unless they are sines and cosines."""
        if first.kind != "circle":
            self.add("rising", first, second)
            self.add("rising", second, first)
        self.add("congruence", first, second)

    def _exponential(self, logarithm: Applied) -> Applied:
        """The application of exp to the logarithm's value, with the fact that it undoes the logarithm.

        It is also compared with each exponential that the logarithm depends on, or that depends on the logarithm.
        """
        inverse = self._at("exp", self.space.variable(logarithm.variables[0]))
        self.add("exp-ln", inverse, logarithm)
        for other in self._of_kind("exp"):
            if other is not inverse and (logarithm in self._sources(other) or other in self._sources(logarithm)):
                self._order(inverse, other)
        return inverse

    def _sources(self, own: Applied) -> list[Applied]:
        """The applications that this one's value depends on, itself included."""
        sources = self.layout.sources(1 << self.problem.ring.index[own.variables[0]])
        return [self.problem.applied[place] for place in indices(sources) if place in self.problem.applied]

    def _name(self, numerator: fmpq_mpoly, divisor: fmpq_mpoly) -> fmpq_mpoly:
        """The quotient as a polynomial, which is a new variable unless the divisor is a number other than 0."""
        if divisor.is_constant() and not divisor.is_zero():
            return numerator / divisor
        name = self.space.apply("name", numerator, divisor)
        self.add("name", name)
        return self.space.variable(name.variables[0])
