"""What each name means at a place, and the names that would mislead (spec/plain.md, "What is ambiguous")."""

from collections import defaultdict
from collections.abc import Sequence

from ..builder import Builder, Value
from ..text import Refusal, Source, quoted
from ..variables import Symbol
from .definitions import Definition
from .groups import REALS
from .tokens import Token, Vocabulary

INFINITIES = ("inf", "infinity", "oo")

_CONSTANTS = ("pi", "π", "nan", *INFINITIES)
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


class Binding:
    """A quantifier's variable, or a parameter with its argument."""

    def __init__(self, name: str, value: Value, is_parameter: bool = False) -> None:
        self.name = name
        self.value = value
        self.is_parameter = is_parameter
        self.is_used = False  # some name that was read means it


class Scope:
    """The names of one problem. A definition's body is read in the scope of its use, so there is just this one."""

    def __init__(
        self, builder: Builder, vocabulary: Vocabulary, definitions: dict[str, Definition], source: Source
    ) -> None:
        self.builder = builder
        self.vocabulary = vocabulary
        self.definitions = definitions
        self.source = source  # the text that holds the definitions
        self.open_definitions: set[str] = set()  # those whose bodies are being read
        self.free: dict[str, Symbol] = {}
        self._bindings: defaultdict[str, list[Binding]] = defaultdict(list)  # of each name, the innermost last

    def binding(self, name: str) -> Binding | None:
        """The innermost enclosing variable or parameter of this name."""
        bindings = self._bindings[name]
        return bindings[-1] if bindings else None

    def bind(self, bindings: Sequence[Binding]) -> None:
        """Give the names these meanings, which hide any others."""
        for binding in bindings:
            self._bindings[binding.name].append(binding)

    def unbind(self, bindings: Sequence[Binding]) -> None:
        """End the meanings that were given last."""
        for binding in bindings:
            self._bindings[binding.name].pop()

    def variable(self, name: Token) -> Value:
        """What a name means that is no use of a definition: a bound variable, an argument or a free variable."""
        if binding := self.binding(name.text):
            binding.is_used = True
            return binding.value
        if name.text not in self.free:
            self._refuse_misleading_free_name(name)
            self.free[name.text] = self.builder.declare(name.text)
        return self.free[name.text]

    def _refuse_misleading_free_name(self, name: Token) -> None:
        """Refuse a free variable that a person would take for a constant, or for a product."""
        if name.is_word(*_CONSTANTS):
            raise Refusal(f"the constant {quoted(name.text)} is not supported as a number", name.offset)
        if len(name.text) > 1 and self.vocabulary.names.issuperset(name.text):
            product = "*".join(name.text)
            raise Refusal(f"{quoted(name.text)} is ambiguous: write {quoted(product)}, or rename it", name.offset)


def refuse_qualifiers(names: Sequence[Token], bindings: Sequence[Binding]) -> None:
    """Refuse an unused variable of a group that was surely meant to qualify another, as in `exists integer n`."""
    for position, name in enumerate(names):
        if bindings[position].is_used or name.text.lower() not in _QUALIFIERS:
            continue
        after = position + 1
        is_before_reals = after < len(names) and names[after].is_word(*REALS) and not bindings[after].is_used
        if not (name.is_word("in") and is_before_reals):  # `forall x in R` says nothing false
            cause = f"{quoted(name.text)} would be one more variable, and would not restrict the others"
            raise Refusal(f"{cause}: every variable ranges over all the reals", name.offset)
