"""The quantifiers of the plain language, which complete its parser (spec/plain.md, "Quantifiers")."""

from attrs import Factory, define

from ...signs import RELATIONS
from ...syntax import And, Formula, Term
from ..build import implication
from ..places import excerpt
from . import errors, notes
from .cursor import Binding, Parameter
from .formulas import Bounds, FormulaParser, within
from .groups import Group
from .tokens import CLOSING, QUANTIFIERS, folded
from .words import REALS

_STOPS = frozenset((".", ",", "", *QUANTIFIERS, *CLOSING))


@define(eq=False, repr=False)
class _Head:
    """What a quantifier's groups have given so far."""

    groups: list[Group] = Factory(list)
    restrictions: list[Formula] = Factory(list)
    hidden: list[tuple[str, Binding | Parameter | None]] = Factory(list)


class Parser(FormulaParser):
    """The whole parser. Its bases add in turn the cursor, functions, terms and formulas."""

    def whole_formula(self) -> Formula:
        """Reads the rest of the text as a formula, which may be a list."""
        start = self.at
        with self.limits.deep_recursion():
            node = self.listing(0)
        self._expect_end()
        return self.as_formula(node, start)

    def whole_term(self) -> Term:
        """Reads the rest of the text as a term."""
        start = self.at
        with self.limits.deep_recursion():
            node = self.expression(0)
        self._expect_end()
        return self.as_term(node, start)

    def _expect_end(self) -> None:
        if self.words[self.at]:
            raise self.unexpected("an operator or the end of the text")

    def quantified(self, depth: int) -> Formula:
        """A run of quantifiers of one kind and their body, as one block whose restrictions become part of the body."""
        kind, head, start = self.words[self.at], _Head(), self.at
        self.roots.open_quantifier()
        while self.words[self.at] == kind:
            self.at += 1
            separator = self._groups(head, kind, depth)
        if len(head.groups) > 1 and separator != "." and start in self.top_of_constraint:
            raise errors.groups_or_constraints(self.tokens, start)
        body = self._body_after(separator, kind, depth)
        self.unbind(head.hidden)
        block = []
        for group in head.groups:
            group.refuse_loose_words(self.tokens)
            for binding in group.variables.values():
                block.append(binding.variable)
                if not binding.used:
                    self.notes.add(notes.UNUSED_VARIABLE, binding.variable.name)
        if head.restrictions:
            body = implication(head.restrictions, body) if kind == "forall" else And([*head.restrictions, body])
        return self.roots.close_quantifier().quantified(kind, self.builder.next_quantifier(), block, body)

    def _body_after(self, separator: str, kind: str, depth: int) -> Formula:
        """A quantifier's body. Only after `exists ... .` may it be a list. In an argument, a comma ends it."""
        start = self.at
        if self.in_argument:
            return self.formula(depth)
        node = self.listing(depth) if (kind, separator) == ("exists", ".") else self.expression(depth)
        if self.words[self.at] in (",", "."):
            raise errors.after_body(self.tokens, start, self.at)
        return self.as_formula(node, start)

    def _groups(self, head: _Head, kind: str, depth: int) -> str:
        """Reads up to the body. Gives what stands before it: `.`, `,` or nothing."""
        later = False
        while True:
            head.groups.append(Group(kind))
            self._names(head, later)
            if self._restriction(head, depth):
                return "."
            separator = self.words[self.at]
            if separator in QUANTIFIERS:
                return ""
            if separator not in (".", ",") or self.tokens.looks_like_decimal_comma(self.at):
                raise errors.unended_groups(self.tokens, self.at, kind)
            later = separator == "," and self._groups_go_on()
            self.at += 1
            if not later:
                return separator

    def _next_stop(self) -> int:
        """The next token outside brackets that may end a group, or a number that ends with a point."""
        words = self.words
        places = self.tokens.outside_brackets(self.at + 1)
        return next(at for at in places if words[at] in _STOPS or words[at].endswith("."))

    def _groups_go_on(self) -> bool:
        """Whether the comma here is followed by more of the groups, whatever the next token is."""
        return self.in_argument or self.words[self._next_stop()].endswith((".", ","))

    def _names(self, head: _Head, later: bool) -> None:
        """Reads the list of the last group, and binds its names."""
        words, names = self.words, self.tokens.names
        group: dict[str, Binding] = {}
        while True:
            name = words[self.at]
            if name not in names:
                raise errors.not_a_variable(self.tokens, self.at)
            if name in group:
                raise errors.twice_in_group(self.tokens, self.at)
            if name in self.definitions:
                raise self.tokens.error(f"{excerpt(name)} is defined above, so no quantifier can bind it", self.at)
            if later and name in self.scope:
                raise errors.bound_again(self.tokens, self.at)
            group[name] = head.groups[-1].variables[self.at] = Binding(self.builder.variable(name))
            head.hidden.append(self.bind(name, group[name]))
            self.at += 1
            if words[self.at] == ",":
                if not (self._new_name_follows(group) or self._groups_go_on()):
                    return
                self.at += 1
            elif words[self.at] not in names:
                return

    def _new_name_follows(self, group: dict[str, Binding]) -> bool:
        """Whether the comma here is followed by a name that can join the group, and that starts no call."""
        name, after = self.words[self.at + 1 : self.at + 3]
        return name in self.tokens.names and name not in group and name not in self.definitions and after != "("

    def _restriction(self, head: _Head, depth: int) -> bool:
        """Reads what follows a group's names. Says whether that took the `.` too, as the end of a number."""
        token, start, took_point = self.words[self.at], self.at, False
        bounds: Bounds
        if is_sort := self._at_reals():
            self.at += 2
            bounds = []
        elif token == "∈":
            bounds = self.interval(depth)
        elif token in RELATIONS:
            bound, took_point = self._bound(depth)
            bounds = [(bound, RELATIONS[token])]
        else:
            return False
        head.groups[-1].is_restricted = not is_sort
        for binding in head.groups[-1].variables.values():
            if binding.used:
                raise errors.bound_by_itself(self.tokens, start, binding.variable.name)
            term = self.as_term(binding, start)
            if bounds:
                head.restrictions.append(within(term, bounds))
        return took_point

    def _at_reals(self) -> bool:
        """Whether a sort such as `∈ R` or `: real` stands here."""
        words, at = self.words, self.at
        if words[at] not in ("∈", ".") or folded(words[at + 1]) not in REALS:
            return False
        after = words[at + 2]
        return words[at] == "∈" or after == "." or after in QUANTIFIERS or after == "," and not self.in_argument

    def _bound(self, depth: int) -> tuple[Term, bool]:
        """Reads a relation and its bound. Also says whether the bound took the `.`, as in `x > 0. ...`."""
        stop = self._next_stop()
        start = self.at = self.at + 1
        end = stop + (self.words[stop] in self.numbers)
        with self.replaced(end, "."):
            bound = self.as_term(self.sum(depth), start)
        return bound, self.at > stop
