"""One answer with its evidence, before it is written down."""

from attrs import Factory, define
from flint import fmpq

from ..bkr.reasons import Reason
from .charts import Chart


@define(eq=False)
class Pin:
    """A witness's value: a rational, or else the root between two of a chart's member."""

    variable: int
    lower: fmpq
    upper: fmpq
    chart: Chart | None = None


@define(eq=False)
class Proof:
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
