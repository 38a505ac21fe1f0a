"""Root systems: the signs of a list of polynomials at the roots of p, by one of the four methods."""

from collections.abc import Sequence
from operator import attrgetter
from typing import Literal

from ..algebra.points import Point
from ..algebra.polynomials import Polynomial
from .queries import Parametric, Query, numeric_query
from .reasons import Reason
from .steps import Step, base, combine, reduce

Method = Literal["bkr", "renegar", "paper", "naive"]
Product = tuple[Polynomial, ...]

SERIAL = attrgetter("serial")


class Queries:
    """The queries of one question. A parametric one serves again wherever its assumptions hold."""

    def __init__(self) -> None:
        self.numeric: dict[tuple[Polynomial, Product], Query] = {}
        self.parametric: dict[tuple[Polynomial, Product, int], list[Query]] = {}

    def get(self, p: Polynomial, factors: Product, variable: int, point: Point) -> Query:
        dense = [q.dense for q in factors if q.dense is not None and q.variables == p.variables]
        if p.dense is not None and len(dense) == len(factors):
            query = self.numeric.get((p, factors))
            if query is None:
                query = self.numeric[p, factors] = numeric_query(p.dense, dense)
            return query
        earlier = self.parametric.setdefault((p, factors, variable), [])
        for query in earlier:
            if query.reason and query.reason.holds_at(point):
                return query
        earlier.append(Parametric(variable, point, Reason()).query(p, factors))
        return earlier[-1]


class RootSystem:
    """The signs of `listed` at the roots of p in one variable. The point gives signs to the coefficients.

    Nothing is computed until `solve`, so that a system which no proof needs costs nothing.
    """

    def __init__(
        self,
        p: Polynomial,
        listed: Sequence[Polynomial],
        variable: int,
        point: Point,
        method: Method,
        store: Queries,
    ) -> None:
        self.p, self.listed, self.variable, self.point = p, listed, variable, point
        self.method, self.store = method, store
        self.queries: dict[Product, Query] = {}
        self.steps: list[Step] = []
        self.asked = 0  # queries, counting repeats as the paper does

    def solve(self) -> Step:
        """The last step, whose candidates are exactly the signs that occur."""
        if not self.steps:
            if self.method == "paper" and self.listed:
                self._halving(self.listed)
            elif self.method == "naive":
                self._reduce(self._combine([self._base(q) for q in self.listed]))
            else:
                self._one_at_a_time()
        return self.steps[-1]

    def _halving(self, polynomials: Sequence[Polynomial]) -> Step:
        if len(polynomials) == 1:
            return self._reduce(self._base(polynomials[0]))
        half = len(polynomials) // 2
        return self._reduce(
            self._combine([self._halving(polynomials[:half]), self._halving(polynomials[half:])])
        )

    def _one_at_a_time(self) -> None:
        """Keeps each matrix within three times the number of roots."""
        listed = self.listed if self._query(()).value else ()
        leaves = [self._reduce(self._base(q)) for q in listed]
        if len(leaves) == 1:
            return
        varying = [leaf for leaf in leaves if len(leaf.signs) > 1]
        while len(varying) > 1:
            varying[:2] = [self._reduce(self._combine(varying[:2]))]
        # A polynomial with one sign at all roots joins without a new query.
        steady = [leaf for leaf in leaves if len(leaf.signs) == 1]
        if steady or not varying:
            self._reduce(self._combine(varying + steady))

    def _query(self, factors: Product) -> Query:
        query = self.queries.get(factors)
        if query is None:
            query = self.queries[factors] = self.store.get(self.p, factors, self.variable, self.point)
        return query

    def _record(self, step: Step) -> Step:
        self.steps.append(step)
        return step

    def _base(self, q: Polynomial) -> Step:
        coprime = self.method != "renegar" and self._query(()).final_degree == self._query((q,)).final_degree
        return self._record(base(q, coprime))

    def _combine(self, children: Sequence[Step]) -> Step:
        return self._record(combine(children))

    def _reduce(self, child: Step) -> Step:
        polynomials, values = child.polynomials, []
        for subset in child.subsets:
            factors = [polynomials[k] for k in subset]
            if len(factors) > 1:
                factors.sort(key=SERIAL)
            values.append(self._query(tuple(factors)).value)
        self.asked += len(values)
        self.p.ring.budget.spend(20 + len(values) ** 2)
        return self._record(reduce(child, values))
