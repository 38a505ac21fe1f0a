"""The CDCL main loop, which yields one at a time the cases of a formula that linear arithmetic cannot refute.

It decides atoms in the order of their VSIDS activity, and restarts by Luby's sequence. A decision agrees with the
simplex's current values or, for an atom that the simplex lacks, with its last signs (phase saving).
"""

from heapq import heapify, heappop, heappush

from ...algebra.polynomials import Polynomial
from ...bkr.conditions import Literals
from ...bkr.reasons import Lemma
from ...formulas.unfolding import Unfolder
from ...signs import ANY, NEGATIVE, NONZERO, ONLY, POSITIVE
from ..goal import Goal
from .circuit import Circuit
from .cubes import Cube, Literal, lemma_of
from .linear import Linear
from .trail import OPEN, Trail

RESTART_CONFLICTS = 60
ACTIVITY_GROWTH = 1 / 0.92
HUGE_ACTIVITY = 1e100


class Cases:
    """The search on one goal.

    Ask for `next_case`, rule it out with `exclude`, and ask again, until the cube without literals is learnt.
    """

    def __init__(self, goal: Goal) -> None:
        self.goal, self.budget = goal, goal.ring.budget
        self.trail, self.linear = Trail(), Linear(self.budget)
        self.atoms: dict[Polynomial, int] = {}
        self.polynomials: list[Polynomial | None] = []
        self.questions: list[list[int]] = []  # for each atom, the sets of signs that a case must tell apart
        self.activity: list[float] = []
        self.last_signs: list[int] = []
        self.queue: list[tuple[float, int]] = []
        self.is_queued: list[bool] = []
        self.increment, self.conflicts = 1.0, 0
        self.waiting: list[Cube] = []
        self.circuit = Circuit(goal.block.body, self.trail, Unfolder(goal.expander), self.literal, self._new_atom)
        self.waiting += self.circuit.cubes()
        self.budget.charge(20 * len(self.waiting))

    def literal(self, polynomial: Polynomial, signs: int, is_linear: bool = True) -> Literal:
        """The literal, which every case from now on decides. With `is_linear`, linear arithmetic takes it in."""
        atom = self.atoms.get(polynomial)
        if atom is None:
            atom = self.atoms[polynomial] = self._new_atom(polynomial)
            self.budget.charge(30 + 3 * len(polynomial.terms))
            if is_linear and not self.goal.ring.variables[polynomial.variables.bit_length() - 1].boolean:
                self.waiting += self.linear.register(atom, polynomial)
        if signs not in self.questions[atom] and ANY ^ signs not in self.questions[atom]:
            self.questions[atom].append(signs)
            self._enqueue(atom)
        return atom * 8 + signs

    def _new_atom(self, polynomial: Polynomial | None = None) -> int:
        """A new atom for the polynomial, or for a subformula if that is None."""
        self.polynomials.append(polynomial)
        self.questions.append([])
        self.activity.append(0.0)
        self.last_signs.append(NEGATIVE)
        self.is_queued.append(False)
        return self.trail.new_atom(is_subformula=polynomial is None)

    def exclude(self, cube: Cube) -> None:
        """Add a cube, which takes effect in the next call of `next_case`."""
        self.waiting.append(cube)

    def exclude_by(self, lemma: Lemma) -> None:
        """Add the cube of the assumptions under which a lemma shows that the body is false."""
        literals = [self.literal(f, signs) for f, signs in lemma.reason.literals.items()]
        self.exclude(Cube(literals, lemma=lemma))

    def lemma(self, cube: Cube) -> Lemma:
        """The cube's proof, as a lemma about the goal's quantifier."""
        return lemma_of(cube, self.polynomials, self.goal.block.number)

    def signs(self, polynomial: Polynomial) -> int:
        """The signs that the current case leaves to a polynomial."""
        return self.trail.signs[self.atoms[polynomial]] if polynomial in self.atoms else ANY

    def next_case(self) -> Literals | Cube:
        """Literals that make the circuit true and that `linear` satisfies, or else the empty cube."""
        trail = self.trail
        while True:
            work, trail.work = trail.work, 0
            self.budget.spend(10 + work)
            conflict = self._add_waiting() or trail.propagate() or self.linear.check(trail.events)
            if conflict:
                if not (learnt := self._learn(conflict)).literals:
                    return learnt
            elif (denied := self._denial()) is not None:
                trail.exclude(denied, None)
            else:
                support = self.circuit.support()
                self.budget.charge(5 * len(support))
                if not self._split_disequations(support):
                    return {f: literal & ANY for literal in support if (f := self.polynomials[literal >> 3])}

    def _add_waiting(self) -> Cube | None:
        """Put the waiting cubes on watch, up to the first that is a conflict, which is returned."""
        while self.waiting:
            if conflict := self.trail.add(self.waiting.pop()):
                return conflict
        return None

    def _split_disequations(self, support: list[Literal]) -> bool:
        """Ask for the sign of each polynomial that must not be 0 but is 0 in the simplex. Say whether there is one."""
        found = False
        for atom in [literal >> 3 for literal in support if self.trail.signs[literal >> 3] == NONZERO]:
            if atom in self.linear.atoms and not self.linear.sign(atom):
                self.questions[atom].append(POSITIVE)
                self._enqueue(atom)
                found = True
        return found

    def _learn(self, conflict: Cube) -> Cube:
        """Learn a cube from the conflict, raise the activity of the atoms involved, and backjump or restart."""
        learnt, level, involved = self.trail.learn(conflict)
        for atom in involved:
            self.activity[atom] += self.increment
            self.is_queued[atom] = False
        self.increment *= ACTIVITY_GROWTH
        if self.increment > HUGE_ACTIVITY:
            self._rescale()
        self.conflicts += 1
        self.goal.progress["lemmas"] += 1
        is_restart = self.conflicts % RESTART_CONFLICTS == 0 and _is_luby_end(self.conflicts // RESTART_CONFLICTS)
        self._undo(0 if is_restart else level)
        for atom in involved:
            self._enqueue(atom)
        self.waiting.append(learnt)
        return learnt

    def _rescale(self) -> None:
        """Scale all the activities down, before they overflow."""
        self.activity = [activity / HUGE_ACTIVITY for activity in self.activity]
        self.increment /= HUGE_ACTIVITY
        self.queue = [(-self.activity[atom], atom) for atom, is_queued in enumerate(self.is_queued) if is_queued]
        heapify(self.queue)

    def _undo(self, level: int) -> None:
        """Backjump to a decision level. The atoms that lose their signs remember them, and are queued again."""
        for event in reversed(self.trail.undo(level)):
            if self.questions[event.atom]:
                self.last_signs[event.atom] = event.after
                self._enqueue(event.atom)
        self.linear.undo(len(self.trail.events))

    def _enqueue(self, atom: int) -> None:
        """Put the atom on the heap of those to decide. An entry with an outdated activity is skipped later."""
        if not self.is_queued[atom]:
            self.is_queued[atom] = True
            heappush(self.queue, (-self.activity[atom], atom))

    def _denial(self) -> Literal | None:
        """The next decision, as an open literal to make false, or None if all are decided.

        It is on the most active atom, and agrees with the values at hand, so that they stay good.
        """
        while self.queue:
            activity, atom = self.queue[0]
            if -activity == self.activity[atom]:
                for signs in self.questions[atom]:
                    if self.trail.values[atom * 8 + signs] == OPEN:
                        wish = ONLY[self.linear.sign(atom)] if atom in self.linear.atoms else self.last_signs[atom]
                        return atom * 8 + (ANY ^ signs if wish & signs else signs)
                self.is_queued[atom] = False
            heappop(self.queue)
        return None


def _is_luby_end(count: int) -> bool:
    """Whether a run of Luby's sequence 1, 1, 2, 1, 1, 2, 4, ... ends after this many units."""
    place, length = 1, 1
    while count > 0:
        count -= length
        place, length = (place + 1, 1) if place & -place == length else (place, 2 * length)
    return count == 0
