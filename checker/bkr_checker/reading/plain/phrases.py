"""Terms and formulas together with their places in the text, so that a refusal points at the part that is at fault."""

from typing import NamedTuple

from ...kernel.formula import Formula, Term
from ..builder import Builder, Value
from ..text import placed_at


class Phrase(NamedTuple):
    """What some tokens mean, and where they start."""

    value: Value
    offset: int


class Bound(NamedTuple):
    """A comparison that lacks one side."""

    relation: str
    end: Phrase
    is_lower: bool  # the end stands on the left


class Phrases:
    """Makes phrases of phrases."""

    def __init__(self, builder: Builder) -> None:
        self._builder = builder

    def formula(self, phrase: Phrase) -> Formula:
        """The phrase, which must be a formula."""
        with placed_at(phrase.offset):
            return self._builder.formula(phrase.value)

    def term(self, phrase: Phrase) -> Term:
        """The phrase, which must be a term."""
        with placed_at(phrase.offset):
            return self._builder.term(phrase.value)

    def number(self, numeral: str, offset: int) -> Phrase:
        """The number that a numeral spells."""
        return Phrase(self._builder.number(numeral), offset)

    def connect(self, connective: str, operands: list[Phrase]) -> Phrase:
        """A connective between formulas. A single operand stays as it is, and may be of either sort."""
        if len(operands) == 1:
            return operands[0]
        formulas = [self.formula(operand) for operand in operands]
        return Phrase(self._builder.apply(connective, formulas), operands[0].offset)

    def combine(self, operator: str, operands: list[Phrase]) -> Phrase:
        """An operator or a relation between terms. A single operand stays as it is, and may be of either sort."""
        if len(operands) == 1:
            return operands[0]
        terms = [self.term(operand) for operand in operands]
        with placed_at(operands[-1].offset):  # only an exponent can be at fault
            return Phrase(self._builder.apply(operator, terms), operands[0].offset)

    def apply(self, operator: str, operands: list[Phrase], offset: int) -> Phrase:
        """An operator or a function that stands at this offset, before its operands."""
        with placed_at(offset):
            return Phrase(self._builder.apply(operator, [operand.value for operand in operands]), offset)

    def within(self, term: Phrase, bounds: list[Bound]) -> Phrase:
        """The term meets the bounds. With none, t = t is left, so that the formula is undefined where t is."""
        if not bounds:
            return self.combine("=", [term, term])
        comparisons = []
        for relation, end, is_lower in bounds:
            comparisons.append(self.combine(relation, [end, term] if is_lower else [term, end]))
        return Phrase(self.connect("and", comparisons).value, term.offset)
