"""Deciding quantifiers: the ways of proving take turns, and the lemmas that they find serve again."""

from collections.abc import Callable
from importlib import import_module

from ..algebra.budget import Exhausted
from ..algebra.points import Point
from ..algebra.polynomials import indices
from ..bkr.conditions import Literals
from ..bkr.queries import Queries
from ..bkr.reasons import Lemma, Reason
from ..bkr.systems import Method
from ..ways.covering import Covering, Splitters
from .evaluation import Evaluation
from .expansion import Expander
from .formulas import QUANTIFIER_COST, Block, atom, junction
from .goal import Goal, Model, Way
from .lemmas import LemmaBuilder

__all__ = ["Model", "Solver"]

# Root systems get this much work to themselves, which is enough for most problems. In the units of `Budget`.
FIRST_TURN = 30_000
# The modules of the other ways, each with the round in which it joins and its share of a round's work.
SHORTCUTS = {"linearisation": (1, 1.0), "inequalities": (1, 1.0), "nesting": (1, 16.0), "descent": (3, 1.0)}
LAST_TO_JOIN = max(first for first, _ in SHORTCUTS.values())


def _shortcut(name: str, goal: Goal) -> Way | None:
    """The way, if it suits the goal. It is imported late, as most runs end without it."""
    way: Way | None = import_module(f"..ways.{name}", __package__).way_for(goal)
    return way


def _covering_share(variables: int) -> float:
    """Root systems mostly win with a few variables, and seldom with many."""
    return min(max(36 / max(variables, 1), 0.3), 4)


class Solver:
    def __init__(self, expander: Expander, method: Method, shortcuts: bool = True) -> None:
        self.ring, self.expander, self.method = expander.ring, expander, method
        self.has_shortcuts = shortcuts and method == "bkr" and not self.ring.single
        self.origin = Point(self.ring)
        self.queries = Queries()
        self.coverings: dict[Block, Covering] = {}
        self.splitters: Splitters = {}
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
        has_choice = block.body.variables.bit_count() > 1 or block.body.cost >= QUANTIFIER_COST
        if self.has_shortcuts and has_choice and not point.assigned:
            return self._in_turns(self._covering(block))
        return self.cover(block, point)

    def cover(self, block: Block, point: Point) -> Model | Lemma:
        """The same, by covering alone."""
        return self._covering(block).find(point)

    def find_given(self, block: Block, given: Literals) -> Model | Lemma:
        """A point that satisfies the literals and the block's body, or a lemma that assumes just those literals.

        The block's parameters are searched like its own variables, so any of them may be eliminated first.
        """
        body = junction(False, [*(atom(f, signs) for f, signs in given.items()), block.body])
        own = Solver(self.expander, self.method)
        own.queries = self.queries
        found = own.find(Block(block.number, list(indices(body.variables)), body), own.origin)
        if isinstance(found, Model):
            return found
        # Where the search found one of the literals false, the case is empty for a lemma that assumes them.
        pending = [found]
        while pending:
            lemma = pending.pop()
            if lemma.quantifier == block.number and not lemma.given:
                lemma.given = given
                pending += lemma.premises()
        return Lemma(block.number, False, Reason(dict(given), lemmas={found: None}, pole=found.reason.pole))

    def _covering(self, block: Block) -> Covering:
        if block not in self.coverings:
            means = self.evaluation, self.builder, self.find_given
            goal = Goal(block, self.origin, self.expander, self.has_shortcuts, *means)
            self.coverings[block] = Covering(goal, self.splitters)
        return self.coverings[block]

    def _in_turns(self, covering: Covering) -> Model | Lemma:
        """Give each way twice its last turn's work, until one decides. Counted work keeps runs reproducible."""
        shares: dict[Way, float] = {}
        round_number = 0
        while shares or round_number <= LAST_TO_JOIN:
            for name, (first, share) in SHORTCUTS.items():
                if first == round_number and (way := _shortcut(name, covering.goal)):
                    shares[way] = share
            own_share = _covering_share(len(covering.order)) if round_number else 1
            for way, share in [*shares.items(), (covering, own_share)]:
                found = self._turn(way.attempt, share * (FIRST_TURN << round_number))
                if found is None:
                    del shares[way]
                elif not isinstance(found, Exhausted):
                    return found
            round_number += 1
        return covering.attempt()

    def _turn(self, attempt: Callable[[], Model | Lemma | None], work: float) -> Model | Lemma | Exhausted | None:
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
                if equation := model.equations.get(point.variable):
                    builder.exhibit_root(equation, reason)
                else:
                    builder.exhibit(point.values[point.variable], reason)
                reason = builder.lemma(block.number, True).as_reason()
            point = point.parent
        return reason.as_lemma(block.number, True)
