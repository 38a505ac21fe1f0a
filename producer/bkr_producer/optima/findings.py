"""The results that a search for an optimum passes around, and the interface `Means` that supplies them."""

from typing import Protocol

from attrs import define
from flint import fmpq

from ..algebra.budget import Budget
from ..answers.optima import OptimumKind
from ..answers.results import Answer
from ..answers.values import Number


@define(eq=False)
class Example:
    """A certified answer to *reached*: some feasible point costs at most this much."""

    cost: fmpq
    answer: Answer


@define(eq=False)
class Refutation:
    """A certified answer to *better*: no point costs less than this. Without a cost, no point is feasible."""

    cost: fmpq | None
    answer: Answer


@define(eq=False)
class Exact:
    """An exact optimum, with the answers that its kind needs. `value` is the objective's value, and not a cost."""

    kind: OptimumKind
    value: Number | None
    example: Answer | None
    refutation: Answer | None


class Undefined(Exception):
    """An answer rests on an undefined term. The argument says on which."""


class Stuck(Exception):
    """The bounds so far are the best that can be had. The argument says why."""


class Means(Protocol):
    """How examples and refutations are found. A call may end in `Exhausted`, and the next should build on it."""

    budget: Budget
    is_guarded: bool  # whether the refutations leave out undefined points

    def explore(self) -> Example | None:
        """Look for a better point than any so far, with no promise."""

    def challenge(self, cost: fmpq | None) -> Example | Refutation:
        """A point that costs less than this, or the proof that there is none. With None, any point will do."""

    def solve(self) -> Exact | Example | Refutation | None:
        """The exact optimum, or else a better point or bound. None if there is nothing to try."""
