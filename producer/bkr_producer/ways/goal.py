"""What a way of proving is given, and what it gives back."""

from collections import Counter
from collections.abc import Mapping
from typing import Protocol

from attrs import Factory, define

from ..algebra.points import Point
from ..algebra.polynomials import Polynomial, Ring
from ..algebra.reals import Real
from ..bkr.reasons import Lemma, Reason
from ..formulas.evaluation import Evaluation
from ..formulas.expansion import Expander
from ..formulas.nodes import Block


@define(eq=False, repr=False)
class Model:
    """A point at which a block's body is true, whatever the variables without a value are."""

    point: Point
    reason: Reason
    equations: dict[int, Polynomial] = Factory(dict)  # for some variables, one with the value as a root


@define(eq=False, repr=False)
class Goal:
    """The question whether some point makes the block's body true. A shortcut's has no inner quantifier."""

    block: Block
    origin: Point  # at which no variable has a value
    expander: Expander  # multiplies out the body's terms
    progress: Counter[str]  # what has been done so far, to show to the user

    @property
    def ring(self) -> Ring:
        return self.origin.ring

    def point(self, values: Mapping[int, Real]) -> Point:
        """The point at which just these variables have values."""
        point = self.origin
        for variable, value in values.items():
            point = point.extend(variable, value)
        return point

    def judge(self, point: Point) -> Model | Reason:
        """A model, if the body is true at a point that gives all its variables values, and else why it is not."""
        return judge(self.block, Evaluation(point, self.expander, _no_inner_block))


class Way(Protocol):
    """One way to decide a goal. It pays the ring's budget for its work, so an attempt may end in
    `Exhausted`. It is then made again with a larger budget, and should build on what it has found.
    """

    def attempt(self) -> Model | Lemma | None:
        """A model, a lemma without assumptions that there is none, or None if this way has no more to try."""


def judge(block: Block, evaluation: Evaluation) -> Model | Reason:
    """The evaluation's point as a model of the block's body, or why it is none."""
    is_true = evaluation.truth(block.body) is True
    reason = evaluation.explain(block.body)
    return Model(evaluation.point, reason) if is_true else reason


def _no_inner_block(block: Block, point: Point) -> Lemma:
    raise AssertionError("only a solver can decide an inner quantifier")
