"""Compare a root system's queries and reduce steps with the signs at the roots."""

import math
from collections import Counter
from collections.abc import Sequence

from attrs import frozen

from ..kernel.records import Step, System, Terms
from .opinion import Count, Disagreement
from .roots import Bracket, real_roots, signs_at
from .substitution import Point, substitute, variables
from .work import Work

_Tally = Counter[tuple[int, ...]]  # how many roots have each list of signs


@frozen
class PlacedSystem:
    """A root system, with its JSON path, its variable and the polynomials of its answer."""

    record: System
    path: str
    variable: int | None
    polynomials: Sequence[Terms]

    @property
    def count(self) -> Count:
        return Count(1, len(self.record.queries))

    def has_parameters(self, work: Work) -> bool:
        """Whether it mentions another variable, and so is claimed only where the assumptions hold."""
        used = [self.polynomials[index] for index in {self.record.p, *self._evaluated()}]
        # Contradictory assumptions can establish a false sign for a multiplier, and with it any value.
        for query in self.record.queries:
            for division in query.sequence or ():
                used += [division.a, division.quotient, division.b]
        return bool(variables(used, work) - {self.variable})

    def compare(self, point: Point, work: Work) -> list[Bracket]:
        """Raise at the first claim that is wrong at the point. Return the real roots of p."""
        p = substitute(self.polynomials[self.record.p], self.variable, point, work)
        if not p:
            raise Disagreement(f"{self.path}.p", "the polynomial is zero")
        roots = real_roots(p, work)
        signs = {
            index: signs_at(substitute(self.polynomials[index], self.variable, point, work), roots, work)
            for index in (self._evaluated() if roots else [])
        }

        def tally(indices: Sequence[int]) -> _Tally:
            work.on_integers((len(roots) + 1) * (len(indices) + 10), 0)
            return Counter(tuple(signs[index][root] for index in indices) for root in range(len(roots)))

        for number, query in enumerate(self.record.queries):
            value = sum(math.prod(column) * count for column, count in tally(query.factors).items())
            if query.value != value:
                raise Disagreement(f"{self.path}.queries[{number}].value", f"the signs at the roots add up to {value}")
        for number, step in enumerate(self.record.steps):
            if step.kind == "reduce":
                child = self.record.steps[step.of[0]]
                _compare_reduce(step, child, f"{self.path}.steps[{number}]", tally(step.polynomials))
        return roots

    def _evaluated(self) -> list[int]:
        factors = {index for query in self.record.queries for index in query.factors}
        return sorted(factors.union(*(step.polynomials for step in self.record.steps)))


def _compare_reduce(step: Step, child: Step, path: str, tally: _Tally) -> None:
    for number, column in enumerate(step.signs):
        if tuple(column) not in tally:
            raise Disagreement(f"{path}.signs[{number}]", "no root has these signs")
    if missing := tally.keys() - map(tuple, step.signs):
        raise Disagreement(f"{path}.signs", f"a root has the signs {list(min(missing))}, which are not listed")
    for number, (candidate, count) in enumerate(zip(child.signs, step.counts, strict=True)):
        if count != (found := tally[tuple(candidate)]):
            raise Disagreement(f"{path}.counts[{number}]", f"the number of roots with the signs {candidate} is {found}")
    if sum(step.counts) != tally.total():
        raise Disagreement(f"{path}.counts", f"the number of roots is {tally.total()}")
