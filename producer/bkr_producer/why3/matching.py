"""Chooses instances of a quantifier by matching its triggers against known terms, a simple form of E-matching.

There is no congruence closure: a term also matches as any term that an equation sets beside it. No verdict rests on the
choice.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache

from .abstraction import is_arithmetical
from .terms import BOOL, INT, REAL, Bound, Head, Symbol, Term, subterms

Values = dict[Term, Term]


class KnownTerms:
    """The closed terms of some formulas."""

    def __init__(self, formulas: Iterable[Term]) -> None:
        self.terms = [term for term in subterms(formulas) if not term.free]
        self.by_head: dict[Head, list[Term]] = defaultdict(list)
        # The terms that an equation, true or not, sets beside each term.
        self.aliases: dict[Term, list[Term]] = defaultdict(list)
        for term in self.terms:
            self.by_head[term.head].append(term)
            if term.head == "=":
                left, right = term.arguments
                self.aliases[left].append(right)
                self.aliases[right].append(left)

    def values_for(self, quantifier: Term) -> Iterator[Values]:
        """Values of the quantifier's variables that turn one of its triggers into known terms."""
        for trigger in _triggers(quantifier):
            yield from self._find(trigger, {})

    def _find(self, patterns: Sequence[Term], values: Values) -> Iterator[Values]:
        """The extensions of the values under which every pattern is a known term."""
        if not patterns:
            yield values
            return
        first, *rest = patterns
        for term in self.terms if isinstance(first.head, Bound) else self.by_head[first.head]:
            for extended in self.match([(first, term)], values):
                yield from self._find(rest, extended)

    def match(self, pairs: list[tuple[Term, Term]], values: Values) -> Iterator[Values]:
        """The extensions of the values under which each pattern is its term, or an alias of it."""
        if not pairs:
            yield values
            return
        (pattern, term), *rest = pairs
        if pattern.sort != term.sort:
            return
        if isinstance(pattern.head, Bound) and pattern not in values:
            yield from self.match(rest, values | {pattern: term})
            return
        for alias in [term, *self.aliases[term]]:
            if pattern in values:
                if alias is values[pattern]:
                    yield from self.match(rest, values)
            elif alias is pattern and not pattern.free:
                yield from self.match(rest, values)
            elif alias.head == pattern.head != "forall" and len(alias.arguments) == len(pattern.arguments):
                yield from self.match([*zip(pattern.arguments, alias.arguments, strict=True), *rest], values)


@cache
def _triggers(quantifier: Term) -> list[list[Term]]:
    """The quantifier's triggers: lists of patterns from its body, each of which holds all of its variables."""
    *variables, body = quantifier.arguments
    wanted = {variable.head for variable in variables}
    parts = [part for part in subterms([body]) if part.free and part.free <= wanted]
    patterns = [part for part in parts if isinstance(part.head, Symbol)]
    if is_arithmetical(quantifier):
        sides = [side for part in parts if part.head in ("=", "<", "<=") for side in part.arguments]
        patterns += [side for side in sides if side.free and side.arguments]
    if whole := [pattern for pattern in patterns if pattern.free == wanted]:
        # In `cos (x + pi) = - cos x`, the trigger `cos x` would make a new term from every cosine, round after round.
        return [[pattern] for place, pattern in enumerate(whole) if not _generalises(pattern, whole[:place])]
    patterns.sort(key=lambda pattern: -len(pattern.free))
    patterns += [variable for variable in variables if variable.sort not in (BOOL, INT, REAL)]
    trigger = []
    for pattern in patterns:
        if not pattern.free.isdisjoint(wanted):
            trigger.append(pattern)
            wanted -= pattern.free
    return [] if wanted else [trigger]


def _generalises(pattern: Term, others: list[Term]) -> bool:
    """Whether one of the others is an instance of the pattern."""
    return any(any(KnownTerms([]).match([(pattern, other)], {})) for other in others)
