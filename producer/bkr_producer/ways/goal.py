"""What a way of proving is given, and what it gives back."""

from collections import Counter
from collections.abc import Callable, Mapping
from typing import Protocol

from attrs import Factory, define

from ..algebra.points import Point
from ..algebra.polynomials import Polynomial, Ring
from ..algebra.reals import Real
from ..bkr.conditions import Literals
from ..bkr.reasons import Lemma, Reason
from ..formulas.evaluation import Evaluation
from ..formulas.expansion import Expander
from ..formulas.nodes import QUANTIFIER_COST, Block
from ..lines.lemmas import LemmaBuilder


@define
class Model:
    """A point at which a block's body is true, whatever the variables without a value are."""

    point: Point
    reason: Reason
    equations: dict[int, Polynomial] = Factory(dict)  # for some variables, one with the value as a root


@define
class Goal:
    """A block to decide, with the means to evaluate its body, build root systems and search an inner block."""

    block: Block
    origin: Point
    expander: Expander
    has_shortcuts: bool  # whether its lemmas may have sums and branches
    evaluation: Callable[[Point], Evaluation]
    builder: Callable[[int, Point], LemmaBuilder]
    find_given: Callable[[Block, Literals], Model | Lemma]
    progress: Counter[str]  # what has been done so far, to show to the user

    @property
    def ring(self) -> Ring:
        return self.origin.ring

    @property
    def has_quantifiers(self) -> bool:
        return self.block.body.cost >= QUANTIFIER_COST

    def judge(self, point: Point) -> Model | Reason:
        """A model, if the body is true at a point that gives all its variables values, and else why it is not."""
        evaluation = self.evaluation(point)
        is_true = evaluation.truth(self.block.body) is True
        reason = evaluation.explain(self.block.body)
        return Model(point, reason) if is_true else reason

    def point(self, values: Mapping[int, Real]) -> Point:
        point = self.origin
        for variable, value in values.items():
            point = point.extend(variable, value)
        return point


class Way(Protocol):
    """One way to decide a goal. It pays the ring's budget for its work, so an attempt may end in
    `Exhausted`. It is then made again with a larger budget, and should build on what it has found.
    """

    def attempt(self) -> Model | Lemma | None:
        """A model, a lemma without assumptions that there is none, or None if this way has no more to try."""
