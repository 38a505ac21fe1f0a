"""Good feasible points: multistart local optimisation, whose results are rounded to exact points.

Each case of the constraint is a nonlinear program for `local`. A local optimum is rounded to simple fractions if those
are as good, and else to decimals inside the inequalities. Equations are then solved exactly. Where SciPy cannot be
loaded, only the points that challenges find are available.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from itertools import product
from typing import TYPE_CHECKING

from attrs import define, evolve
from flint import fmpq, fmpq_mpoly

from ..algebra.points import Point
from ..algebra.polynomials import Polynomial
from ..algebra.reals import Real, simplest_between
from ..answers.tolerance import Tolerance
from ..bkr.conditions import Literals
from ..formulas.evaluation import Unknown
from ..numerics import can_load
from ..prover import Prover
from ..signs import AT_LEAST, AT_MOST, ZERO
from ..ways.cdcl.cubes import Cube
from ..ways.cdcl.search import Cases
from ..ways.rounding import approximation, on_equations
from .decimals import shortest_decimal
from .sentences import Sentences

if TYPE_CHECKING:
    from .local import Denominators, Local, Program

MOST_CASES, STARTS, POINTS_TO_ROUND = 16, 24, 3
# The share of an exploration's work that is kept for making its points exact.
ROUNDING = 0.7
# Floats are rounded to so many digits, the fewest first.
SIMPLE_DIGITS, DIGITS = (2, 4), (4, 6, 8, 10, 12, 14)
# The share of the tolerance that rounding may use up, and what is too little to tell from the error of floats.
ALLOWANCE, NOISE = fmpq(1, 10), fmpq(1, 10**11)


@define(eq=False)
class Candidate:
    """An exact point that satisfies the constraint. Its cost is exact if it `is_sharp`, and else very near."""

    point: Point
    cost: fmpq
    is_sharp: bool
    is_simple: bool = False  # it looks like the very optimum


class Examples:
    """Finds candidates for one objective."""

    def __init__(self, prover: Prover, sentences: Sentences, tolerance: Tolerance) -> None:
        self.solver, self.ring, self.tolerance = prover.solver, prover.ring, tolerance
        self.term, self.y, self.side = (
            prover.compiler.term(sentences.term),
            self.ring.index[sentences.y],
            sentences.side,
        )
        # The constraint surely holds, and the term is at least as good as y.
        self.goal = self.solver.goal(prover.about(sentences.definedness.surely(sentences.reached)).block())
        self.variables = [self.ring.index[variable] for variable in sentences.block]
        self.programs: list[Program] | None = None
        self.denominators: Denominators = {}
        self.starts = 0

    def allowance(self, cost: fmpq) -> fmpq:
        """How much rounding may add to this cost."""
        return ALLOWANCE * (self.tolerance.at(cost) or Tolerance().at(cost))

    def at(self, values: Mapping[int, Real]) -> Candidate | None:
        """The point with these values, and 0 for any other variable, if it satisfies the constraint."""
        point = self.goal.point({**values, **{v: fmpq(0) for v in self.variables if v not in values}})
        fraction = self.solver.evaluation(point).fraction(self.term)
        if isinstance(fraction, Unknown):
            return None
        bits = 200 + max([approximation(value).height_bits() for value in point.values.values()], default=0)
        near = [approximation(point.values.get(v, fmpq(0)), bits) for v in range(self.ring.rationals.nvars())]
        top, bottom = (part(*near) for part in fraction)
        is_sharp = not any(self.solver.expander.variables(part) & point.irrational for part in fraction)
        candidate = Candidate(point, self.side * top / bottom, is_sharp)
        return candidate if self.literals_at(candidate) is not None else None

    def rounded_cost(self, candidate: Candidate) -> fmpq:
        """A short decimal that the candidate costs at most."""
        room = self.allowance(candidate.cost)
        return shortest_decimal(candidate.cost + (0 if candidate.is_sharp else room / 1000), candidate.cost + room)

    def literals_at(self, candidate: Candidate) -> Literals | None:
        """Literals that hold at the candidate and imply that it reaches its rounded cost. None if it does not."""
        evaluation = self.solver.evaluation(candidate.point.extend(self.y, self.side * self.rounded_cost(candidate)))
        body = self.goal.block.body
        return evaluation.explain(body).literals if evaluation.truth(body) is True else None

    def explore(self, best: Candidate | None) -> Candidate | None:
        """The best candidate from some more descents from random starts, if it is better than `best`."""
        if self.programs is None:
            self.programs = [program for case in self._cases() if (program := self._program(case))]
        found: list[Local] = []
        reserve = self.ring.budget.left * ROUNDING
        for _ in range(STARTS if self.programs else 0):
            program = self.programs[self.starts % len(self.programs)]
            self.starts += 1
            found += filter(None, [program.descend(program.random_start(self.starts // len(self.programs)))])
            if self.ring.budget.left < reserve:
                break
        found.sort(key=lambda local: local.cost)
        return self._improvement(found, best) if found else None

    def polished(self, candidate: Candidate) -> Candidate:
        """The local optimum near the candidate if that is better, and else the candidate itself."""
        program = self._program(self.literals_at(candidate) or {})
        start = [approximation(candidate.point.values[variable]) for variable in program.variables] if program else []
        is_within_floats = all(abs(value) < 2**300 for value in start)
        local = program.descend(list(map(float, start))) if program and is_within_floats else None
        return local and self._improvement([local], candidate) or candidate

    def _cases(self) -> Iterator[Literals]:
        """The first few conjunctions of literals that imply the goal. This also fills in `denominators`.

        Each is excluded without a proof, which nothing asks for here.
        """
        cases = Cases(self.goal)
        for unfolded in cases.circuit.unfolder.known.values():
            for _, (top, bottom) in unfolded:
                if (numerator := self.ring.intern(top)[1]) and isinstance(bottom, fmpq_mpoly):
                    self.denominators[numerator] = bottom
        for _ in range(MOST_CASES):
            if isinstance(case := cases.next_case(), Cube):
                return
            yield case
            cases.exclude(Cube([cases.literal(f, signs) for f, signs in case.items()]))

    def _program(self, case: Literals) -> Program | None:
        """The case as a nonlinear program, whose objective comes from its one literal with y.

        None if it has no such form, or if SciPy cannot be loaded.
        """
        with_y = [f for f in case if f.variables >> self.y & 1]
        variables = [v for v in self.variables if any(f.variables >> v & 1 for f in case)]
        if len(with_y) != 1 or not variables or not can_load("optima.local"):
            return None
        from .local import Program

        [objective] = with_y
        literals = {f: signs for f, signs in case.items() if f is not objective}
        top, bottom = objective.rational.subs({self.y: 0}), objective.rational.derivative(self.y)
        return Program((-self.side * top, bottom), literals, self.denominators, variables, self.ring)

    def _improvement(self, locals_: list[Local], best: Candidate | None) -> Candidate | None:
        """An exact point near the local optima, which come best first, if one beats `best`.

        A simple point that is as good as the first optimum is preferred. Else digits are added until one is near
        enough.
        """
        aim = fmpq(*locals_[0].cost.as_integer_ratio())
        enough = aim + self.allowance(aim)
        if best and best.cost <= enough:
            return None
        distinct = list({tuple(local.x.round(1)): local for local in reversed(locals_)}.values())
        distinct.sort(key=lambda local: local.cost)
        for local, digits in product([local for local in distinct if local.cost <= float(enough)], SIMPLE_DIGITS):
            candidate = self._simple(local, digits)
            if candidate and candidate.cost <= aim + NOISE * max(abs(aim), fmpq(1)):
                return candidate if best is None or candidate.cost < best.cost else None
        kept = best
        for local, digits in product(distinct[:POINTS_TO_ROUND], DIGITS):
            if (candidate := self._inside(local, digits)) and (kept is None or candidate.cost < kept.cost):
                kept = candidate
            if kept and kept.cost <= enough:
                break
        return None if kept is best else kept

    def _simple(self, local: Local, digits: int) -> Candidate | None:
        """The local optimum rounded to simple fractions, and kept on its active weak linear constraints."""
        rows = local.program.rows
        faces = [f for f in local.program.active(local.x) if f.degree == 1 and rows[f] in (AT_LEAST, AT_MOST)]
        candidate = self._rounded(local, digits, faces, simplest_between)
        return evolve(candidate, is_simple=True) if candidate else None

    def _inside(self, local: Local, digits: int) -> Candidate | None:
        """The local optimum moved inside its inequalities, far enough to be rounded to so many decimal digits."""
        inside = local.program.descend(local.x, margin=3 * 10.0**-digits)
        return self._rounded(inside or local, digits, [], shortest_decimal)

    def _rounded(
        self, local: Local, digits: int, faces: list[Polynomial], choose: Callable[[fmpq, fmpq], fmpq]
    ) -> Candidate | None:
        """The exact point, if it is feasible, from rounding by `choose` and solving the equations and `faces`.

        A variable that lies on a weak bound stays there.
        """
        values, movable, box = local.values(), [], local.program.box
        for (variable, value), size in zip(values.items(), local.program.sizes(local.x).tolist(), strict=True):
            play = fmpq(*size.as_integer_ratio()) / 10**digits
            bounds = [
                face for face in (box.lower.get(variable), box.upper.get(variable)) if face and not face.is_strict
            ]
            if near := [face.value for face in bounds if abs(face.value - value) <= play]:
                values[variable] = near[0]
            else:
                values[variable] = choose(value - play, value + play)
                movable.append(variable)
        equations = [f for f, signs in local.program.rows.items() if signs == ZERO]
        point = on_equations(values, [*equations, *faces], movable, self.ring)
        return self.at(point.values) if point else None
