"""A place in a plain text, the names that are in scope there, and the sorts of what is read (spec/plain.md)."""

from abc import ABC, abstractmethod
from collections.abc import Container, Iterator
from contextlib import contextmanager

from attrs import define

from ...errors import InputError
from ...syntax import Compare, Formula, Monomial, Term, Variable
from .. import build
from ..applications import Applications
from ..build import FORMULAS, TERMS, Builder
from ..places import excerpt
from ..roots import Roots
from . import errors, notes
from .definitions import Definition
from .tokens import PI, Tokens, folded, names_a_constant


@define(eq=False, repr=False)
class Binding:
    """A variable, with its node once a use has fixed its sort. As a parse result it is a bare name."""

    variable: Variable
    node: Monomial | Compare | None = None
    used: bool = False


Parsed = Term | Formula | Binding


@define(eq=False, repr=False)
class Parameter:
    """What a definition's parameter stands for, while the body is read for one use."""

    argument: Parsed
    definition: str
    used: bool = False


class Cursor(ABC):
    """Each method that reads starts at token `self.at`. `depth` counts the enclosing brackets and operators."""

    def __init__(self, tokens: Tokens, builder: Builder, definitions: dict[str, Definition]) -> None:
        self.limits = builder.limits
        self.builder, self.definitions = builder, definitions
        self.roots = Roots(builder)
        self.applications = Applications(self.roots)
        self.scope: dict[str, Binding | Parameter] = {}
        self.free: dict[str, Binding] = {}
        self.in_argument = False  # a comma then belongs to the function or interval around
        self.in_definition = ""  # the name of the one whose body is being read
        self.top_of_constraint: Container[int] = ()  # its tokens outside brackets, in an optimisation question
        self.notes = notes.Notes()
        self.move_to(tokens, 0)

    def move_to(self, tokens: Tokens, at: int) -> None:
        """Go on reading at this token, which may be of another text."""
        self.tokens, self.words, self.numbers, self.at = tokens, tokens.list, tokens.numbers, at

    @abstractmethod
    def expression(self, depth: int) -> Parsed: ...

    def unexpected(self, expected: str) -> InputError:
        """The error that something else was expected at the current token."""
        return errors.unexpected(self.tokens, self.at, expected)

    def expect(self, token: str) -> None:
        """Reads this token, and refuses any other."""
        if self.words[self.at] != token:
            raise self.unexpected(f"'{token}'")
        self.at += 1

    @contextmanager
    def replaced(self, index: int, token: str) -> Iterator[None]:
        """Let reading stop at a token, by putting another in its place."""
        words, original = self.words, self.words[index]
        words[index] = token
        yield
        words[index] = original

    # Names.

    def bind(self, name: str, meaning: Binding | Parameter) -> tuple[str, Binding | Parameter | None]:
        """What `unbind` needs to undo this."""
        hidden = self.scope.get(name)
        self.scope[name] = meaning
        return name, hidden

    def unbind(self, hidden: list[tuple[str, Binding | Parameter | None]]) -> None:
        """Undo these results of `bind`, so that each name has its outer meaning again."""
        for name, outer in reversed(hidden):
            if outer is None:
                del self.scope[name]
            else:
                self.scope[name] = outer

    def is_free(self, name: str) -> bool:
        """Whether the name means a free variable here."""
        return name in self.free and self.scope[name] is self.free[name]

    def variable_or_argument(self) -> Parsed:
        """Reads a name that has no definition and is no call: a variable, a parameter's argument, or π."""
        name = self.words[self.at]
        if name not in self.scope and folded(name) in PI:
            self.at += 1
            return self.applications.pi()
        meaning = self.scope.get(name) or self._free_variable(name)
        meaning.used = True
        self.at += 1
        if isinstance(meaning, Binding):
            return meaning
        if meaning.definition != self.in_definition:
            self.notes.add(notes.CAPTURE, name, self.in_definition, meaning.definition)
        return meaning.argument

    def _free_variable(self, name: str) -> Binding:
        """A new free variable. Refuses a name that is more likely a constant, a keyword or a product of other names."""
        if names_a_constant(name):
            raise errors.constant(self.tokens, self.at)
        if self.definitions and folded(name) == "in":
            raise errors.let_in(self.tokens, self.at)
        if len(name) > 1 and self.tokens.names.issuperset(name):
            raise errors.run_together(self.tokens, self.at)
        if name in ("i", "I"):
            self.notes.add(notes.IMAGINARY_UNIT, name)
        self.scope[name] = self.free[name] = Binding(self.builder.variable(name))
        return self.free[name]

    # Sorts. `start` is the node's first token.

    def as_term(self, node: Parsed, start: int) -> Term:
        """The node as a term. A bare name is a real variable from now on. Refuses a formula or a Boolean variable."""
        if isinstance(node, TERMS):
            return node
        if not isinstance(node, Binding):
            cause = "expected a term, found a formula; formulas are joined by and, or, -> and <->"
            raise self.tokens.error(cause, start)
        if node.node is None:
            node.node = build.variable_term(node.variable)
        if isinstance(node.node, Monomial):
            return node.node
        cause = f"{excerpt(node.variable.name)} is used as a formula elsewhere, so it cannot be a number here"
        raise self.tokens.error(cause, start)

    def as_formula(self, node: Parsed, start: int) -> Formula:
        """The node as a formula. A bare name is a Boolean variable from now on. Refuses a term or a real variable."""
        if isinstance(node, FORMULAS):
            return node
        cause = "expected a formula, such as a comparison, found a term"
        if isinstance(node, Binding):
            if node.node is None:
                node.variable.boolean = True
                node.node = build.variable_formula(node.variable)
            if isinstance(node.node, Compare):
                return node.node
            cause = f"{excerpt(node.variable.name)} is used as a number elsewhere, so it cannot be a formula here"
        raise errors.term_for_formula(self.tokens, start, self.at, cause)
