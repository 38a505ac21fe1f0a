"""Deciding quantifiers: the ways of proving take turns, and the lemmas that they find serve again."""

from collections.abc import Callable

from ..algebra.budget import Exhausted
from ..algebra.points import Point
from ..bkr.queries import Queries
from ..bkr.reasons import Lemma
from ..bkr.systems import Method
from ..ways.covering import Covering
from .evaluation import Evaluation
from .expansion import Expander
from .formulas import Block
from .goal import Goal, Model, Way
from .lemmas import LemmaBuilder

__all__ = ["Model", "Solver"]

# Root systems get this much work to themselves, which is enough for most problems. In the units of `Budget`.
FIRST_TURN = 30_000


def _shortcuts() -> list[Callable[[Goal], Way]]:
    """Imported late, as most runs end without them."""
    from ..ways.linearisation import Linearisation

    return [Linearisation]


class Solver:
    def __init__(self, expander: Expander, method: Method, shortcuts: bool = True) -> None:
        self.ring, self.expander, self.method = expander.ring, expander, method
        self.has_shortcuts = shortcuts and method == "bkr" and not self.ring.single
        self.origin = Point(self.ring)
        self.queries = Queries()
        self.coverings: dict[Block, Covering] = {}
        self.built = 0

    def progress(self) -> dict[str, int]:
        return {"lemmas": self.built}

    def evaluation(self, point: Point) -> Evaluation:
        return Evaluation(point, self.expander, self.decide)

    def builder(self, variable: int, point: Point) -> LemmaBuilder:
        self.built += 1
        return LemmaBuilder(variable, point, self.method, self.queries)

    def find(self, block: Block, point: Point) -> Model | Lemma:
        """Values of the block's variables that make its body true, or a lemma that there are none."""
        if block not in self.coverings:
            self.coverings[block] = Covering(Goal(block, self.origin, self.expander, self.evaluation, self.builder))
        covering = self.coverings[block]
        if self.has_shortcuts and not point.assigned and block.body.variables.bit_count() > 1:
            return self._in_turns(covering)
        return covering.find(point)

    def _in_turns(self, covering: Covering) -> Model | Lemma:
        """Give each way twice its last turn's work, until one decides. Counted work keeps runs reproducible."""
        work = FIRST_TURN
        if isinstance(found := self._turn(covering.attempt, work), Model | Lemma):
            return found
        ways: dict[Callable[[Goal], Way], Way | None] = dict.fromkeys(_shortcuts())
        while ways:
            work *= 2
            for make, way in list(ways.items()):
                way = ways[make] = way or make(covering.goal)
                if (found := self._turn(way.attempt, work)) is None:
                    del ways[make]
                elif not isinstance(found, Exhausted):
                    return found
            if ways and isinstance(found := self._turn(covering.attempt, work), Model | Lemma):
                return found
        return covering.attempt()

    def _turn(self, attempt: Callable[[], Model | Lemma | None], work: int) -> Model | Lemma | Exhausted | None:
        budget = self.ring.budget
        is_last = budget.left <= work
        try:
            with budget.limited(work):
                return attempt()
        except Exhausted as spent:
            if is_last:
                raise
            return spent

    def decide(self, block: Block, point: Point) -> Lemma:
        """A lemma that gives the quantifier's value at the point, and at as many others as come cheaply."""
        for lemma in block.lemmas:
            if lemma.reason.holds_at(point):
                return lemma
        found = self.find(block, point)
        block.lemmas.append(self._generalise(block, found, point) if isinstance(found, Model) else found)
        return block.lemmas[-1]

    def _generalise(self, block: Block, model: Model, outer: Point) -> Lemma:
        point, reason = model.point, model.reason
        while point.assigned != outer.assigned:
            if reason.mentions(point.variable):
                builder = self.builder(point.variable, point.parent)
                builder.exhibit(point.values[point.variable], reason)
                reason = builder.lemma(block.number, True).as_reason()
            point = point.parent
        return reason.as_lemma(block.number, True)
