"""Tarski queries as a certificate records them, and a cache for those whose coefficients have parameters."""

from collections.abc import Sequence

from attrs import define
from flint import fmpz, fmpz_poly

from ..algebra.parametric import Division
from ..algebra.points import Point
from ..algebra.polynomials import Polynomial
from ..algebra.remainders import cauchy_index
from .conditions import Conditions

Product = tuple[Polynomial, ...]


@define(eq=False, repr=False)
class Query:
    """N(p, q), the sum of the signs of q at the real roots of p, with the remainder sequence that shows it.

    `final_degree` is the degree of a greatest common divisor of p and p'q.
    """

    sequence: Sequence[Division | tuple[fmpz, fmpz_poly, fmpz]] | None  # None if another query's sequence serves
    value: int
    final_degree: int
    conditions: Conditions | None = None  # the signs of coefficients that the sequence relies on


class Queries:
    """The parametric queries of one question. Each serves again wherever its assumptions hold."""

    def __init__(self) -> None:
        self.earlier: dict[tuple[Polynomial, Product, int], list[Query]] = {}

    def get(self, p: Polynomial, factors: Product, variable: int, point: Point) -> Query:
        """The query N(p, product of the factors) in the variable, with conditions that hold at the point."""
        earlier = self.earlier.setdefault((p, factors, variable), [])
        for query in earlier:
            if query.conditions and query.conditions.holds_at(point):
                return query
        conditions = Conditions()
        sequence, leading = conditions.arithmetic(variable, point).sequence(p, factors)
        earlier.append(Query(sequence, cauchy_index(leading), leading[-1][0], conditions))
        return earlier[-1]
