"""The formulas of the plain language, but for quantifiers (spec/plain.md), by recursive descent."""

from abc import abstractmethod

from ...signs import NONZERO, RELATIONS, ZERO
from ...syntax import And, Compare, Formula, Iff, Not, Or, Term
from .. import build
from ..build import FORMULAS
from . import errors, notes
from .cursor import Binding, Parsed
from .terms import TermParser
from .tokens import CLOSING, OPENING, QUANTIFIERS, folded

_IFF, _IMPLIES, _OR, _AND, _NOT = range(1, 6)
_CONNECTIVES = {"<->": _IFF, "->": _IMPLIES, "or": _OR, "and": _AND}
_INFINITIES = frozenset(("∞", "inf", "infinity", "oo"))
_DIRECTIONS = ({"<", "<="}, {">", ">="})

# What confines a term: the signs that it may have, less each of some others.
Bounds = list[tuple[Term, int]]


def within(term: Term, bounds: Bounds) -> Formula:
    """The formula that the term is defined and meets all the bounds."""
    if not bounds:
        return Compare(term, term, ZERO)  # an undefined term is in no interval
    return build.all_of([Compare(term, bound, relation) for bound, relation in bounds])


class FormulaParser(TermParser):
    """Each method reads the rule of its name."""

    @abstractmethod
    def quantified(self, depth: int) -> Formula: ...

    def listing(self, depth: int) -> Parsed:
        """An expression, or several with commas that mean `and`. Refuses a comma beside a looser connective."""
        start = self.at
        node = self.expression(depth, _AND)
        if self.words[self.at] == ",":
            node = self._members(node, start, depth)
            if self.words[self.at] in _CONNECTIVES:
                raise errors.mixed_list(self.tokens, self.at)
        elif self.words[self.at] in _CONNECTIVES:
            node = self._connected(node, start, depth, _IFF)
            if self.words[self.at] == ",":
                raise errors.mixed_list(self.tokens, self.at)
        return node

    def _members(self, node: Parsed, start: int, depth: int) -> Formula:
        """The conjunction of a list, whose first member has been read. Refuses a bare name and a decimal comma."""
        members = []
        while True:
            if self.tokens.looks_like_decimal_comma(self.at):
                raise errors.decimal_comma(self.tokens, self.at)
            if isinstance(node, Binding):
                raise errors.bare_member(self.tokens, start)
            members.append(self.as_formula(node, start))
            if self.words[self.at] != ",":
                return And(members)
            self._judge_shared_bounds()
            start = self.at = self.at + 1
            node = self.expression(depth, _AND)

    def _judge_shared_bounds(self) -> None:
        """Refuse the comma of `0 < x, y < 1`, and note that of `-a < x, y < a`."""
        match self.words[max(self.at - 3, 0) : self.at + 3]:
            case [bound, first, left, ",", right, second] if any({first, second} <= d for d in _DIRECTIONS):
                if left != right and {left, right} <= self.tokens.names:
                    if bound in self.numbers:
                        raise errors.shared_bounds(self.tokens, self.at)
                    self.notes.add(notes.OWN_BOUNDS, left, right)

    def formula(self, depth: int, loosest: int = _IFF) -> Formula:
        """An expression that must be a formula."""
        start = self.at
        return self.as_formula(self.expression(depth, loosest), start)

    def expression(self, depth: int, loosest: int = _IFF) -> Parsed:
        """An expression whose connectives bind at least as tightly as `loosest`."""
        words, start = self.words, self.at
        node: Parsed
        if words[start] == "not":
            self.limits.require("nesting", depth + 1)
            self.at += 1
            node = Not(self.formula(depth + 1, _NOT))
        else:
            node = self.sum(depth)
            if words[self.at] in RELATIONS:
                node = self.comparison(self.as_term(node, start), depth)
            elif words[self.at] == "∈":
                node = within(self.as_term(node, start), self.interval(depth + 1))
        return self._connected(node, start, depth, loosest) if words[self.at] in _CONNECTIVES else node

    def _connected(self, node: Parsed, start: int, depth: int, loosest: int) -> Parsed:
        """Reads on after a first operand, while the connectives are as tight as `loosest`. Refuses a chain of `<->`."""
        words = self.words
        while (level := _CONNECTIVES.get(words[self.at], 0)) >= loosest:
            connective = words[self.at]
            operands = [self.as_formula(node, start)]
            while words[self.at] == connective:
                if level == _IFF and len(operands) > 1:
                    raise errors.chain_of_equivalences(self.tokens, self.at)
                self.at += 1
                operands.append(self.formula(depth, level + 1))
            node = _connect(level, operands)
        return node

    def comparison(self, left: Term, depth: int) -> Formula:
        """The rest of a chain such as `a < b <= c`, as the conjunction of its links. Refuses `!=` in a chain."""
        links: list[Formula] = []
        unequal = False
        while relation := RELATIONS.get(self.words[self.at]):
            unequal = unequal or relation == NONZERO
            if unequal and links:
                raise self.tokens.error("a chain of comparisons cannot hold !=; join them with 'and'", self.at)
            start = self.at = self.at + 1
            right = self.as_term(self.sum(depth), start)
            if self.words[self.at] in RELATIONS:
                self._judge_seam(start - 1, self.at)
            links.append(Compare(left, right, relation))
            left = right
        return build.all_of(links)

    def _judge_seam(self, first: int, second: int) -> None:
        """Between these relations of a chain, refuse a seam if it may part two comparisons, and else note it."""
        tokens, open_conditionals = self.tokens, 0
        for at in tokens.outside_brackets(first):
            if at >= second:
                return
            word = self.words[at]
            open_conditionals += (word == "if") - (word == "else")
            if word in ("+", "-") and not open_conditionals and tokens.is_after_gap(at):
                if tokens.is_mid_line(first) and tokens.is_mid_line(second):
                    raise errors.chain_across_lines(tokens, at)
                self.notes.add(notes.SEAM)

    def interval(self, depth: int) -> Bounds:
        """Reads the `∈` too."""
        words = self.words
        self.at += 1
        opening = words[self.at]
        if opening not in OPENING:
            raise errors.not_an_interval(self.tokens, self.at)
        self.at += 1
        outer, self.in_argument = self.in_argument, True
        lower = self._end(("-",), depth)
        self.expect(",")
        upper = self._end(("+", ""), depth)
        self.in_argument = outer
        closing = words[self.at]
        if closing not in CLOSING:
            raise self.unexpected("']' or ')' to end the interval")
        self.at += 1
        ends = (lower, ">=" if opening == "[" else ">"), (upper, "<=" if closing == "]" else "<")
        return [(end, RELATIONS[relation]) for end, relation in ends if end is not None]

    def _end(self, signs: tuple[str, ...], depth: int) -> Term | None:
        """None for an infinity with one of these signs."""
        start = self.at
        sign = self.words[start] if self.words[start] in ("+", "-") else ""
        word = self.words[start + len(sign)]
        if sign in signs and folded(word) in _INFINITIES and word not in self.scope and word not in self.definitions:
            self.at += len(sign) + 1
            return None
        return self.as_term(self.sum(depth), start)

    def logical_primary(self, depth: int) -> Parsed:
        """A quantified formula, a conditional, `true` or `false`. Any other token starts no primary, and is refused."""
        token = self.words[self.at]
        if token in QUANTIFIERS:
            return self.quantified(depth)
        if token == "if":
            return self.conditional(depth)
        if token in ("true", "false"):
            self.at += 1
            return build.truth(token == "true")
        raise self.unexpected("a term or a formula")

    def conditional(self, depth: int) -> Parsed:
        """`if c then a else b`. After a formula, the `else` takes a whole expression, and otherwise just a sum."""
        self.at += 1
        condition = self.formula(depth)
        self.expect("then")
        then_start, then = self.at, self.expression(depth)
        self.expect("else")
        otherwise_start = self.at
        otherwise = self.expression(depth) if isinstance(then, FORMULAS) else self.sum(depth)
        return self.branches(condition, (then, then_start), (otherwise, otherwise_start))


def _connect(level: int, operands: list[Formula]) -> Formula:
    """The operands joined by the connective of this level. Implications group to the right."""
    if level == _AND:
        return And(operands)
    if level == _OR:
        return Or(operands)
    return build.implication(operands[:-1], operands[-1]) if level == _IMPLIES else Iff(*operands)
