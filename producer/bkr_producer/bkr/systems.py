"""Root systems: sign determination for a list of polynomials at the real roots of p.

A *root system* is one run of BKR, with the queries and steps that let the checker replay it. The four methods differ in
their base steps and in the order in which they combine them (docs/design.md, "Methods").
"""

from collections.abc import Sequence
from operator import attrgetter
from typing import Literal

from flint import fmpq

from ..algebra.points import Point
from ..algebra.polynomials import Polynomial
from .queries import Product, Queries, Query
from .steps import Step, base, combine, reduce

Method = Literal["bkr", "renegar", "paper", "naive"]
SAMPLING_METHODS = ("paper", "naive")
# Below this degree of p, a query's own sequence costs no more than evaluating another's.
SPLIT_DEGREE = 4

SERIAL = attrgetter("serial")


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
        """Run BKR, once, and return the last step, whose candidates are exactly the signs that occur."""
        if not self.steps:
            if self.method == "paper" and self.listed:
                self._halving(self.listed)
            elif self.method == "naive":
                self._reduce(self._combine([self._base(q) for q in self.listed]))
            else:
                self._one_at_a_time()
        return self.steps[-1]

    def _halving(self, polynomials: Sequence[Polynomial]) -> Step:
        """The paper's divide and conquer: solve each half of the list, then combine the two and reduce."""
        if len(polynomials) == 1:
            return self._reduce(self._base(polynomials[0]))
        half = len(polynomials) // 2
        return self._reduce(self._combine([self._halving(polynomials[:half]), self._halving(polynomials[half:])]))

    def _one_at_a_time(self) -> None:
        """Combine and reduce one polynomial at a time, so no matrix exceeds three times the number of roots."""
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
        """N(p, product of the factors), which is thereby noted for the certificate."""
        query = self.queries.get(factors)
        if query is None:
            query = self.queries[factors] = self._compute(factors)
        return query

    def _compute(self, factors: Product) -> Query:
        """A query that is new to this system. Linear factors mostly need no sequence of their own (rule `split`)."""
        p = self.p
        for q in (p, *factors):
            if q.variables != 1 << self.variable:
                return self.store.get(p, factors, self.variable, self.point)
        if p.degree >= SPLIT_DEGREE and self.method not in SAMPLING_METHODS:
            cuts = [fmpq(-q.univariate[0], q.univariate[1]) for q in factors if q.degree == 1]
            if cuts and all(map(p.univariate, cuts)):
                rest = tuple(q for q in factors if q.degree > 1)
                final_degree = self._query(rest).final_degree
                return Query(None, p.remainders(rest).split_index(cuts), final_degree)
        remainders = p.remainders(factors)
        return Query(remainders.divisions, remainders.index, remainders.final_degree)

    def _record(self, step: Step) -> Step:
        self.steps.append(step)
        return step

    def _base(self, q: Polynomial) -> Step:
        """The base step for q. Except by Renegar's method, it omits the sign 0 if the queries show q coprime to p."""
        coprime = self.method != "renegar" and self._query(()).final_degree == self._query((q,)).final_degree
        return self._record(base(q, coprime))

    def _combine(self, children: Sequence[Step]) -> Step:
        return self._record(combine(children))

    def _reduce(self, child: Step) -> Step:
        """The reduce step, on the Tarski queries of the child's subsets."""
        polynomials, values = child.polynomials, []
        for subset in child.subsets:
            factors = [polynomials[k] for k in subset]
            if len(factors) > 1:
                factors.sort(key=SERIAL)
            values.append(self._query(tuple(factors)).value)
        self.asked += len(values)
        self.p.ring.budget.spend(20 + len(values) ** 2)
        return self._record(reduce(child, values))
