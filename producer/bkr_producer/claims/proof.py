"""Holds one answer with its evidence, between the search and `writer.py`, which turns it into a certificate."""

from collections.abc import Callable
from typing import Protocol

from attrs import Factory, define
from flint import fmpq, fmpq_mpoly

from .. import certificate as record
from ..algebra.polynomials import Ring
from ..bkr.reasons import Reason
from .charts import Chart


@define(eq=False, repr=False)
class Pin:
    """One variable's value in a witness: a rational if `lower` = `upper`, and else the chart's root between the two."""

    variable: int
    lower: fmpq
    upper: fmpq
    chart: Chart | None = None


class Supplement(Protocol):
    """The further evidence of an answer with elementary functions, beside its lemmas."""

    def written(self, quotient: Callable[[fmpq_mpoly, fmpq_mpoly, Ring], tuple[int, int]]) -> record.Elementary:
        """Its record in the certificate.

        `quotient` adds a numerator and a denominator to the answer's polynomials, and returns their places.
        """


@define(eq=False, repr=False)
class Proof:
    """An answer with its evidence. Each kind of answer fills in its own fields, as in spec/certificate.md.

    `cells` says for each cell of the first chart whether the formula is true there.
    """

    answer: str
    reason: Reason = Factory(Reason)  # the lemmas that the answer uses, and factorisations that it needs
    charts: list[Chart] = Factory(list)
    witness: list[Pin] | None = None
    cells: list[bool] | None = None
    undefined_cells: list[bool] | None = None
    multiplicities: list[int] | None = None
    equivalent: str | None = None
    undefined: str | None = None  # a formula that says where the question is undefined
    points: list[tuple[int, ...]] | None = None  # each as the places of its values in the first charts
    core: list[int] | None = None
    supplement: Supplement | None = None
