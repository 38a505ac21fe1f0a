"""What a quantifier's groups mean (spec/plain.md, "Quantifiers"), and the words that cannot be idle variables."""

from itertools import pairwise

from ..text import Refusal, quoted
from ..variables import Symbol
from .groups import REALS, Group
from .phrases import Bound, Phrase
from .scope import Binding, Scope

_SORTS = """int integer integral whole nat natural rat rational irrational algebraic transcendental complex imaginary
    bool boolean prop bit binary digit float double uint unsigned vector matrix function ℕ ℤ ℚ ℂ 𝔹
    posint posnat posreal negreal nnreal nzreal"""
_PROPERTIES = """positive negative nonnegative nonpositive nonzero pos neg nonneg non even odd prime small large
    distinct different"""
_DOMAINS = "in notin of from over on within between inside outside above below except with where such satisfying"
_MULTIPLICITIES = """unique uniquely exactly precisely only single no one two three several multiple many
    infinitely finitely least most almost"""
_SINGULAR_QUALIFIERS = f"{_SORTS} {_PROPERTIES} {_DOMAINS} {_MULTIPLICITIES}".split()
_QUALIFIERS = frozenset(word + ending for word in _SINGULAR_QUALIFIERS for ending in ("", "s"))
_LETTERS_LIKE_IN = ("ε", "ϵ", "є")


class Quantifier:
    """One quantifier while it is read: group by group, and then its body."""

    def __init__(self, kind: str, scope: Scope) -> None:
        self._kind = kind
        self._scope = scope
        self._block: list[Symbol] = []
        self._groups: list[tuple[Group, list[Binding]]] = []
        self._restrictions: list[Phrase] = []
        scope.builder.open_quantifier()

    def declare(self, group: Group) -> None:
        """Make the variables of the next group, and bring them into scope."""
        bindings = []
        for name in group.names:
            # The second `x` of `forall x > 0, x < 1.` would be a new variable, and the first would be lost.
            if group.is_later and (self._scope.binding(name.text) or name.text in self._scope.free):
                raise Refusal(f"{quoted(name.text)} already means a variable here", name.offset)
            symbol = self._scope.builder.declare(name.text, "term" if group.is_real else None)
            self._block.append(symbol)
            bindings.append(Binding(name, symbol))
        self._scope.bind(bindings)
        self._groups.append((group, bindings))

    def restrict(self, bounds: list[Bound]) -> None:
        """Confine each variable of the newest group to these bounds, which were read since it was declared."""
        _, bindings = self._groups[-1]
        for binding in bindings:
            if binding.is_used:
                raise Refusal(f"{quoted(binding.name.text)} cannot stand in its own bound", binding.name.offset)
            variable = Phrase(binding.value, binding.name.offset)
            self._restrictions.append(self._scope.phrases.within(variable, bounds))

    def close(self, body: Phrase, offset: int) -> Phrase:
        """The whole formula. Restrictions are premises of a `forall`, and conjuncts of an `exists`."""
        phrases = self._scope.phrases
        for group, bindings in self._groups:
            self._scope.unbind(bindings)
            _refuse_qualifiers(group, bindings)
        if self._restrictions:
            restriction = phrases.connect("and", self._restrictions)
            body = phrases.connect("=>" if self._kind == "forall" else "and", [restriction, body])
        return Phrase(self._scope.builder.quantify(self._kind, self._block, phrases.formula(body)), offset)


def _refuse_qualifiers(group: Group, bindings: list[Binding]) -> None:
    """Refuse an unused variable that was surely meant to qualify another, as in `exists integer n`."""
    unused = [None if binding.is_used else binding.name for binding in bindings]
    for position, (name, after) in enumerate(pairwise([*unused, None])):
        if name is None:
            continue
        is_like_in = name.text in _LETTERS_LIKE_IN and position > 0 and after is not None
        is_qualifier = name.text.lower() in _QUALIFIERS or is_like_in
        says_in_reals = (name.is_word("in") or is_like_in) and after is not None and after.is_word(*REALS)
        # `forall x in R` says nothing false. But in `forall x in R, y > 0` the bound would hold for x too.
        is_harmless = says_in_reals and not group.restriction
        if is_qualifier and not is_harmless:
            cause = f"{quoted(name.text)} would be one more variable, and would not restrict the others"
            raise Refusal(f"{cause}: every variable ranges over all the reals", name.offset)
