"""Proving an objective unbounded along a ray, from a point at which a descent has run far out.

On a ray there is just one variable to eliminate, however many the question has.
"""

from flint import fmpq

from ..algebra.points import Point
from ..algebra.reals import simplest_between
from ..bkr.reasons import Lemma
from ..formulas.nodes import Block
from ..lines.line import Line
from ..ways.rounding import approximation
from ..ways.solver import Model, Solver

FAR = 10**6
# How much the direction's coordinates are rounded, as shares of its largest.
PLAYS = (fmpq(1, 10), fmpq(1, 10**4))
# The multiples of the point's distance at which the ray is tried.
REACHES = [fmpq(2) ** 4**k for k in range(5)]


def lemmas_along_a_ray(block: Block, y: int, point: Point, solver: Solver) -> list[Lemma] | None:
    """Lemmas that the block is true for every y, if it is so on a ray that leads on from the point."""
    own = [variable for variable in block.bound if not solver.ring.variables[variable].hidden]
    start = {variable: approximation(point.values[variable]) for variable in own}
    if max(map(abs, start.values()), default=0) < FAR:
        return None
    return next(filter(None, (Ray(block, start, play, solver).everywhere(y) for play in PLAYS)), None)


class Ray:
    """A ray from `start` that leads away from the origin, with its direction rounded by `play` to simple slopes.

    Its equations give the other variables in terms of `lead`, the largest. Those of roots follow by themselves.
    """

    def __init__(self, block: Block, start: dict[int, fmpq], play: fmpq, solver: Solver) -> None:
        self.block, self.start, self.solver = block, start, solver
        self.roots = Block(None, [variable for variable in block.bound if variable not in start], block.body)
        self.lead, ring = max(start, key=lambda variable: abs(start[variable])), solver.ring
        shares = {variable: value / start[self.lead] for variable, value in start.items() if variable != self.lead}
        self.slopes = {variable: simplest_between(share - play, share + play) for variable, share in shares.items()}
        steps = {variable: ring.rationals.gen(variable) - value for variable, value in start.items()}
        self.equations = {v: ring.of_raw(steps[v] - slope * steps[self.lead]) for v, slope in self.slopes.items()}

    def everywhere(self, y: int) -> list[Lemma] | None:
        """Lemmas that the block is true, which cover all values of y. None if the ray fails for some sample of y."""
        line, lemmas = Line(), []
        for value in line.samples():
            sample = self.solver.origin.extend(y, value)
            model = next(filter(None, (self._model(sample, reach) for reach in REACHES)), None)
            if model is None:
                return None
            lemmas.append(self.solver.generalise(self.block, model, sample))
            line.settle(sample, lemmas[-1].as_reason())
        return lemmas

    def _model(self, sample: Point, reach: fmpq) -> Model | None:
        """A model of the block for the sample of y, at `reach` times the start's distance further along the ray."""
        step = reach * self.start[self.lead]
        point = sample.extend(self.lead, self.start[self.lead] + step)
        for variable, slope in self.slopes.items():
            point = point.extend(variable, self.start[variable] + slope * step)
        found = self.solver.cover(self.roots, point)
        return Model(found.point, found.reason, self.equations | found.equations) if isinstance(found, Model) else None
