"""What a checked answer says, as exact values. Variables go by their numbers."""

from fractions import Fraction

from attrs import frozen

from .records import AnswerKind, Sign, Terms
from .statement import Conjunct


@frozen(eq=False)
class Root:
    """The only root of a polynomial in one variable strictly between two rationals. The sign changes there.

    Each point of a chart is one object, which is equal to itself alone.
    """

    polynomial: Terms
    lower: Fraction
    upper: Fraction


Real = Fraction | Root


@frozen
class Interval:
    """An interval that is not empty. An end that is None is infinite."""

    lower: Real | None
    upper: Real | None
    lower_closed: bool
    upper_closed: bool

    @property
    def is_point(self) -> bool:
        """Whether it holds just one number."""
        return self.lower is not None and self.lower == self.upper


@frozen
class SolutionSet:
    """Where a question about one variable is true. A set is its maximal intervals, from left to right."""

    variable: int
    intervals: list[Interval]
    undefined: list[Interval] | None  # where the question is undefined, if the certificate says
    multiplicities: dict[Real, int] | None  # of each root of an equation, if the certificate says


@frozen
class Equivalent:
    """A formula without quantifiers that is true just where the question is."""

    text: str
    undefined: str | None  # a formula that is true just where the question is undefined, if the certificate says
    points: list[dict[int, Real]] | None  # all the solutions, if the certificate lists them


@frozen
class SignChart:
    """The signs of the columns, with a row for each cell: interval, point, interval, and so on."""

    variable: int
    points: list[Real]
    columns: list[Terms]
    rows: list[list[Sign]]


@frozen
class Result:
    """All that is verified about one question."""

    answer: AnswerKind
    witness: dict[int, Real | bool] | None  # of `true` or `sat`; for `false` it is a counterexample
    solutions: SolutionSet | None
    equivalent: Equivalent | None
    core: list[Conjunct] | None  # these alone cannot be satisfied
    sign_charts: list[SignChart]
