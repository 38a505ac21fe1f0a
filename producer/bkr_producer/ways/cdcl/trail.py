"""The CDCL trail: the signs left to each atom, unit propagation by two watched literals, and first-UIP learning."""

from ...signs import ANY
from .cubes import Cube, Literal, merged

TRUE, OPEN, FALSE = 1, 0, -1
# For the signs that are left to an atom, the value of each of its literals.
VALUES = [[TRUE if not left & ~signs else OPEN if left & signs else FALSE for signs in range(8)] for left in range(8)]
# The literals that come true as an atom's signs shrink from the first set to the second.
COME_TRUE = [
    [[signs for signs in range(1, ANY) if before & ~signs and not after & ~signs] for after in range(8)]
    for before in range(8)
]


class Event:
    """An entry of the trail: an atom loses signs, by a decision or as all the other literals of a cube are true."""

    __slots__ = ("after", "atom", "before", "cause", "grounds", "level", "place")

    def __init__(self, atom: int, before: int, after: int, cause: Cube | None, level: int, place: int) -> None:
        self.atom, self.before, self.after, self.cause = atom, before, after, cause
        self.level, self.place = level, place
        self.grounds: Cube | None = None  # the cause, with the atoms of subformulas explained away


class Trail:
    """The events so far, in order, and the cubes that watch each literal.

    An atom is a polynomial, or it stands for a subformula. The certificate's rules cannot speak of the second kind, so
    those are never decided and never occur in a learnt cube.
    """

    def __init__(self) -> None:
        self.signs: list[int] = []
        self.values: list[int] = []
        self.is_subformula: list[bool] = []
        self.history: list[list[Event]] = []
        self.watchers: list[list[Cube]] = []
        self.events: list[Event] = []
        self.decisions: list[int] = []  # their places among the events
        self.head = 0
        self.work = 0
        self.evaluated: dict[frozenset[Literal], Cube] = {}

    def new_atom(self, is_subformula: bool = False) -> int:
        """The number of a new atom, which may still have any sign."""
        self.signs.append(ANY)
        self.values += VALUES[ANY]
        self.is_subformula.append(is_subformula)
        self.history.append([])
        self.watchers += [[] for _ in range(8)]
        return len(self.signs) - 1

    def exclude(self, literal: Literal, cause: Cube | None) -> None:
        """Make an open literal false. Without a cause, that is a decision."""
        atom = literal >> 3
        before = self.signs[atom]
        after = self.signs[atom] = before & ~literal
        self.values[atom * 8 : atom * 8 + 8] = VALUES[after]
        if cause is None:
            self.decisions.append(len(self.events))
        event = Event(atom, before, after, cause, len(self.decisions), len(self.events))
        self.events.append(event)
        self.history[atom].append(event)

    def undo(self, level: int) -> list[Event]:
        """Keep just that many decisions, and return what is taken back."""
        if level >= len(self.decisions):
            return []
        self.head = self.decisions[level]
        undone = self.events[self.head :]
        del self.events[self.head :], self.decisions[level:]
        for event in reversed(undone):
            atom = event.atom
            self.signs[atom] = event.before
            self.values[atom * 8 : atom * 8 + 8] = VALUES[event.before]
            self.history[atom].pop()
        self.work += len(undone)
        return undone

    def add(self, cube: Cube) -> Cube | None:
        """Watch two of the cube's literals from now on. Propagate if it is unit, and return it if it is a conflict."""
        literals = cube.literals
        literals.sort(key=self._since, reverse=True)
        for literal in literals[:2]:
            self.watchers[literal].append(cube)
        if not literals or self.values[literals[0]] == TRUE:
            return cube
        if self.values[literals[0]] == OPEN and (len(literals) == 1 or self.values[literals[1]] == TRUE):
            self.exclude(literals[0], cube)
        return None

    def _since(self, literal: Literal) -> int:
        """The place of the event that made the literal true, or one past the end."""
        for event in self.history[literal >> 3]:
            if not event.after & ~literal:
                return event.place
        return len(self.events)

    def propagate(self) -> Cube | None:
        """Unit propagation: falsify the last open literal of each cube whose others are true. Return any conflict."""
        events, values, watchers = self.events, self.values, self.watchers
        while self.head < len(events):
            event = events[self.head]
            self.head += 1
            for signs in COME_TRUE[event.before][event.after]:
                true = event.atom * 8 + signs
                watching = watchers[true]
                if not watching:
                    continue
                self.work += len(watching)
                kept = watchers[true] = []
                for place, cube in enumerate(watching):
                    literals = cube.literals
                    other = literals[0]
                    if other == true and len(literals) > 1:
                        other = literals[0] = literals[1]
                        literals[1] = true
                    if values[other] == FALSE:
                        kept.append(cube)
                        continue
                    for spare in range(2, len(literals)):
                        if values[literals[spare]] != TRUE:
                            literals[1], literals[spare] = literals[spare], true
                            watchers[literals[1]].append(cube)
                            break
                    else:
                        kept.append(cube)
                        if values[other] == TRUE:
                            kept += watching[place + 1 :]
                            self.head -= 1
                            return cube
                        self.exclude(other, cube)
        return None

    def learn(self, conflict: Cube) -> tuple[Cube, int, list[int]]:
        """Resolve a conflict until one literal is left of its latest level, the first unique implication point (UIP).

        Return the learnt cube, the level at which it propagates, and the atoms that took part. If the conflict rests on
        no decision, the learnt cube is empty.
        """
        last = self._explained(conflict.literals, conflict)
        needed: dict[Event, int] = {}  # the lost signs that matter
        self._need(last, -1, needed)
        level = max([event.level for event in needed], default=0)
        place = max([event.place for event in needed], default=0)
        waiting = sum([event.level == level for event in needed])
        resolved: list[Event] = []
        while level and waiting > 1:
            event = self.events[place]
            place -= 1
            if event in needed:
                resolved.append(event)
                new = self._need(self._grounds(event), event.atom, needed)
                waiting += sum([other.level == level for other in new]) - 1
        involved = [event.atom for event in needed if event.level]
        for event in resolved:
            del needed[event]
        resolved += self._drop_implied(needed, level)
        resolved.sort(key=lambda event: event.place)
        literals = merged([event.atom * 8 + (ANY ^ lost) for event, lost in needed.items()])
        latest = max(needed, key=lambda event: event.place, default=None)
        back = max([event.level for event in needed if latest and event.atom != latest.atom], default=0)
        steps = [(self._grounds(event), event.atom) for event in resolved]
        self.work += 10 * len(steps) + 3 * len(involved)
        return Cube(literals, steps=steps, last=last), back, involved

    def _need(self, cube: Cube, skipped: int, needed: dict[Event, int]) -> list[Event]:
        """Note the events that make the cube's literals true, but for one atom's. Return the new ones."""
        new = []
        for literal in cube.literals:
            if literal >> 3 != skipped:
                for event in self.history[literal >> 3]:
                    if lost := event.before & ~event.after & ~literal:
                        if event not in needed:
                            new.append(event)
                        needed[event] = needed.get(event, 0) | lost
        return new

    def _drop_implied(self, needed: dict[Event, int], level: int) -> list[Event]:
        """Clause minimisation: remove, and return, the earlier events that follow from the others or from level 0."""
        dropped = []
        for event in sorted(needed, key=lambda event: -event.place):
            if event.cause and event.level < max(level, 1):
                wanted: dict[Event, int] = {}
                self._need(self._grounds(event), event.atom, wanted)
                if all(not other.level or not lost & ~needed.get(other, 0) for other, lost in wanted.items()):
                    del needed[event]
                    dropped.append(event)
                    for other, lost in wanted.items():
                        if not other.level and other not in needed:
                            needed[other] = lost
        for event in [event for event in needed if not event.level]:
            del needed[event]
            dropped.append(event)
        return list(dict.fromkeys(dropped))

    def _grounds(self, event: Event) -> Cube:
        """The event's antecedent, as a cube on polynomials alone. At level 0 it is resolved down to one literal."""
        if event.grounds is None:
            if event.cause is None:
                raise RuntimeError("a decision has no grounds")
            event.grounds = cube = self._explained(event.cause.literals, event.cause)
            if not event.level and len(cube.literals) > 1:
                wanted: dict[Event, int] = {}
                self._need(cube, event.atom, wanted)
                steps = []
                for other in wanted:
                    steps.append((self._grounds(other), other.atom))
                own = [literal for literal in cube.literals if literal >> 3 == event.atom]
                event.grounds = Cube(own, steps=steps, last=cube)
        return event.grounds

    def _explained(self, literals: list[Literal], cube: Cube) -> Cube:
        """The cube, with each literal on a subformula replaced by the literals on polynomials that it comes from.

        A subformula is required from above or falsified from below, so evaluating the body proves the new cube.
        """
        is_subformula = self.is_subformula
        if not any(is_subformula[literal >> 3] for literal in literals):
            return cube
        found, seen, pending = [], set(), list(literals)
        while pending:
            literal = pending.pop()
            atom = literal >> 3
            if not is_subformula[atom]:
                found.append(literal)
            elif atom not in seen:
                seen.add(atom)
                cause = self.history[atom][0].cause
                pending += cause.literals if cause else ()
        self.work += len(seen) + len(found)
        found = merged(found)
        return self.evaluated.setdefault(frozenset(found), Cube(found))
