"""Solves a square polynomial system that has exactly one real solution, through a triangular form.

That form, the *shape*, is like the one in the shape lemma. One variable, the parameter, is a root of a univariate
polynomial, the eliminant. Each other variable is a rational function of it, as in a rational univariate representation.
It is found only if the variables can be eliminated one by one with equations that are linear in them.

Covering the whole space at once would eliminate the coordinates' own polynomials against each other. Here each
coordinate is only ever compared with the parameter.
"""

from collections.abc import Iterator

from ..algebra.budget import words
from ..algebra.points import Point
from ..algebra.polynomials import Polynomial, indices
from ..algebra.reals import sign
from ..bkr.conditions import Literals
from ..bkr.reasons import Lemma, Reason, resolved
from ..formulas.nodes import Block, junction
from ..lines.evident import without_evident
from ..signs import ANY, ZERO
from ..ways.solver import Model, Solver
from .monotone import same_root, tighten
from .points import Listing, listing_of, pin_of
from .restating import Restatement

# The proof grows with the cube of the solution's degree times the bits of its polynomial. Here it has megabytes.
MOST_SIZE = 500_000

# A lemma that refutes the failure of a literal, with that literal's polynomial.
Step = tuple[Lemma, Polynomial]


class NotUnique(Exception):
    """A step of the proof has a counterexample: the shape missed a solution at which a leading coefficient is 0."""


def unique_solution(system: Restatement, free: list[int], solver: Solver) -> tuple[Listing, Lemma] | None:
    """The system's only solution, and the lemma that proves both the restatement and that there is no other.

    None unless the system has a shape and exactly one solution, which is irrational and not too large.
    """
    equations = [f for f, signs in system.literals.items() if signs == ZERO]
    if len(equations) != len(free):
        return None
    nonlinear = {v: sum(f.variables >> v & 1 for f in equations if f.degree > 1) for v in free}
    for parameter in sorted(free, key=lambda v: -nonlinear[v]):
        if shape := _shape(equations, parameter, system.literals):
            points = list(_solutions(shape, system.literals))
            if len(points) != 1 or not points[0].irrational:
                return None
            listing = listing_of(points, free, list(shape), solver)
            try:
                return listing, Uniqueness(system, shape, points[0], listing, solver).lemma()
            except NotUnique:
                return None
    return None


def _shape(equations: list[Polynomial], parameter: int, literals: Literals) -> dict[int, Polynomial] | None:
    """The eliminant for the parameter, then for each other variable an equation in it and the parameter, linear in it.

    None if eliminating by linear equations does not lead to this form.
    """
    solved: list[tuple[int, Polynomial]] = []
    while costs := {
        (f, variable): (_is_mixed(f, variable, parameter), f.variables.bit_count(), len(f.terms))
        for f in equations
        for variable, degree in f.degrees().items()
        if degree == 1 and variable != parameter
    }:
        equation, variable = min(costs, key=costs.__getitem__)
        solved.append((variable, equation))
        results = (_without(f, equation, variable, literals) for f in equations if f is not equation)
        equations = [f for f in results if f]
    if len(equations) != 1 or equations[0].variables != 1 << parameter:
        return None
    shape = {parameter: equations[0]}
    for variable, equation in reversed(solved):
        result: Polynomial | None = equation
        for other in indices(equation.variables & ~(1 << variable | 1 << parameter)):
            result = _without(result, shape[other], other, literals) if result and other in shape else None
        if result is None or not result.variables >> variable & 1:
            return None
        shape[variable] = next(f for f, _ in result.factors if f.variables >> variable & 1)
    return shape


def _is_mixed(f: Polynomial, variable: int, parameter: int) -> bool:
    """Whether the variable's coefficient in f depends on any variable but the parameter."""
    lead = f.ring.intern_sparse(f.coefficients(variable)[1])[1]
    return lead is not None and lead.variables != 1 << parameter


def _without(f: Polynomial, equation: Polynomial, variable: int, literals: Literals) -> Polynomial | None:
    """The resultant of f and the equation in the variable, made squarefree and without factors known to be nonzero.

    None if it is a constant. An f without the variable is returned as it is.
    """
    if not f.variables >> variable & 1:
        return f
    f.ring.budget.spend(len(f.terms) * len(equation.terms) * f.degree**2 * words(f.sparse))
    result = f.ring.intern_sparse(f.sparse.resultant(equation.sparse, variable))[1]
    product = f.ring.rationals.constant(1)
    for factor, _ in result.factors if result else ():
        if literals.get(factor, ANY) & ZERO:
            product *= factor.rational
    return f.ring.intern(product)[1]


def _solutions(shape: dict[int, Polynomial], literals: Literals) -> Iterator[Point]:
    """The points above the eliminant's real roots that satisfy the literals, or nothing if it exceeds `MOST_SIZE`."""
    (parameter, eliminant), *solved = shape.items()
    if any(f.degree**3 * f.univariate.height_bits() > MOST_SIZE for f, _ in eliminant.factors):
        return
    origin = Point(eliminant.ring)
    for root in origin.roots(eliminant, parameter):
        point = origin.extend(parameter, root)
        for variable, equation in solved:
            if not (roots := point.roots(equation, variable)):
                break
            point = point.extend(variable, roots[0])
        else:
            if point.satisfies(literals):
                yield point


class Uniqueness:
    """Proves that the system holds exactly where the point's pins do, both ways through the shape's equations."""

    def __init__(
        self, system: Restatement, shape: dict[int, Polynomial], point: Point, listing: Listing, solver: Solver
    ) -> None:
        self.system, self.point, self.solver, self.order = system, point, solver, listing.order
        self.anything = Block(None, [], junction(False, []))
        self.roots = {chart.variable: root for chart, root in zip(listing.charts, listing.points()[0], strict=True)}
        for root in self.roots.values():
            tighten(root)
        self.pins = {variable: pin_of(variable, root) for variable, root in self.roots.items()}
        self.all_pins = {f: signs for pin in self.pins.values() for f, signs in pin.items()}
        self.base = self.pins[self.order[0]]
        self.linear = {variable: shape[variable] for variable in self.order[1:]}

    def lemma(self) -> Lemma:
        """The lemma that refutes that the formula, its restatement and the pins differ anywhere."""
        from_pins = [step for variable in self.linear for step in self._from_pins(variable)]
        branches = []
        for f, case in self.system.cases():
            if f:
                branches.append((without_evident(self._unsolved(f, case, from_pins)), f))
        case.include(Reason(self.all_pins))
        return resolved(branches, without_evident(resolved(self._from_system(), Lemma(None, False, case))))

    def _from_pins(self, variable: int) -> list[Step]:
        """Steps that derive the variable's linear equation from its own pin and that of the parameter."""
        f, root = self.linear[variable], self.roots[variable]
        if root.lower == root.upper:
            return self._steps(self.base | self.pins[variable], {f: ZERO})
        scale, lead = f.ring.intern_sparse(f.coefficients(variable)[1])
        side = sign(scale) * (self.point.sign(lead) if lead else 1)
        lemma, between = same_root(root, f, self.roots[self.order[0]].member, side)
        return [(resolved(self._steps(self.base, between), lemma), f)]

    def _from_system(self) -> list[Step]:
        """Steps that derive all pins from the system: the parameter's, then each linear equation and its variable's."""
        known = Reason(dict(self.system.literals))
        steps = self._steps(known.literals, self.base)
        known.include(Reason(self.base))
        for variable, f in self.linear.items():
            steps += self._steps(known.literals, {f: ZERO})
            steps += self._steps(self.base | {f: ZERO}, self.pins[variable])
        return steps

    def _unsolved(self, f: Polynomial, case: Reason, from_pins: list[Step]) -> Lemma:
        """The refutation of the claim in the case that f's literal fails: then a pin fails too, as the answer says."""
        if not case.literals[f] & self.all_pins.get(f, ANY):
            return Lemma(None, False, case)
        linear = {g: ZERO for variable, g in self.linear.items() if f.variables >> variable & 1}
        steps = self._steps(self.base | linear, {f: self.system.literals[f]})
        # Without a step, the literal is itself one of the linear equations.
        clash = steps[0][0] if steps else next(lemma for lemma, g in from_pins if g is f)
        branches = []
        for pin, signs in self.all_pins.items():
            if case.literals.get(pin, ANY) & ~signs:
                unpinned = Reason({pin: ANY ^ signs})
                unpinned.include(case)
                branches.append((Lemma(None, False, unpinned), pin))
        return resolved(branches, resolved(from_pins, clash) if steps else clash)

    def _steps(self, premises: Literals, conclusions: Literals) -> list[Step]:
        """For each conclusion that is not among the premises, a step that derives it from them, by covering."""
        steps = []
        for f, signs in conclusions.items():
            if failing := premises.get(f, ANY) & ~signs:
                found = self.solver.find_given(self.anything, premises | {f: failing}, self.order)
                if isinstance(found, Model):
                    raise NotUnique
                steps.append((found, f))
        return steps
