"""The arithmetic of the plain language (spec/plain.md), by recursive descent."""

from abc import abstractmethod

from ...signs import RELATIONS
from ...syntax import Monomial, Term
from ..build import ONE, negative
from . import errors, notes
from .cursor import Binding, Parsed
from .functions import FunctionParser
from .tokens import folded
from .words import WELL_KNOWN_FUNCTIONS

_FUNCTIONS = frozenset(("abs", "min", "max", "ite"))
_RADICALS = {"√": 2, "∛": 3}
_STARTS_FACTOR = frozenset(("(", *_FUNCTIONS, *_RADICALS))
_ENDS_PRODUCT = frozenset(("+", "-", ")", "]", ",", "then", "else", "", *RELATIONS, "<->", "->", "or", "and"))
_ENDS_FACTOR = _ENDS_PRODUCT | {"*", "/"}
_COMMON_DEGREES = {str(degree): degree for degree in range(1, 257)}


class TermParser(FunctionParser):
    """Each method reads the rule of its name."""

    @abstractmethod
    def listing(self, depth: int) -> Parsed: ...

    @abstractmethod
    def logical_primary(self, depth: int) -> Parsed: ...

    def sum(self, depth: int) -> Parsed:
        """Products with `+` or `-` between them."""
        words, start = self.words, self.at
        node = self.product(depth)
        sign = words[self.at]
        if sign != "+" and sign != "-":
            return node
        terms = [self.as_term(node, start)]
        while sign == "+" or sign == "-":
            start = self.at = self.at + 1
            node = self.product(depth)
            term = node if type(node) is Monomial else self.as_term(node, start)
            terms.append(term if sign == "+" else negative(term))
            sign = words[self.at]
        return self.builder.sum(terms)

    def product(self, depth: int) -> Parsed:
        """Factors with `*`, `/` or nothing between them, grouped to the left."""
        words, start = self.words, self.at
        node = self.monomial(start) or self.unary(depth)
        operator = words[self.at]
        if operator in _ENDS_PRODUCT or operator not in _ENDS_FACTOR and not self.multiplies():
            return node
        factors = [node if type(node) is Monomial else self.as_term(node, start)]
        divisions = 0
        while True:
            start = self.at = self.at + (operator in _ENDS_FACTOR)
            if words[start] in self.numbers and words[start + 1] in _ENDS_FACTOR:
                factor: Term = self.numbers[words[start]]
                self.at += 1
            else:
                factor = self.as_term(self.unary(depth), start)
            if operator == "/":
                numerator = self.builder.product(factors) if len(factors) > 1 else factors[0]
                factors = [self.builder.quotient(numerator, factor)]
                if type(factors[0]) is not Monomial:
                    divisions += 1
                    self.limits.require("nesting", depth + divisions)
            else:
                factors.append(factor)
            after_divisor, operator = operator == "/", words[self.at]
            if operator in _ENDS_PRODUCT or operator not in _ENDS_FACTOR and not self.multiplies(after_divisor):
                return self.builder.product(factors) if len(factors) > 1 else factors[0]

    def monomial(self, at: int) -> Monomial | None:
        """A shortcut for c, and for c*x, c*x^k and x^k with or without parentheses. Else it reads nothing."""
        words = self.words
        bracketed = words[at] == "("
        at += bracketed
        number = self.numbers.get(words[at])
        if number is not None:
            if words[at + 1] != "*":
                if bracketed or words[at + 1] not in _ENDS_FACTOR:
                    return None
                self.at = at + 1
                return number
            at += 2
        binding = self.scope.get(words[at])
        if type(binding) is not Binding or type(binding.node) is not Monomial:
            return None
        if words[at + 1] == "^" and words[at + 2] in _COMMON_DEGREES:
            degree = _COMMON_DEGREES[words[at + 2]]
            at += 3
        elif number is not None:
            degree = 1
            at += 1
        else:
            return None
        if bracketed and words[at] != ")" or words[at + bracketed] not in _ENDS_FACTOR or degree > self.limits.degree:
            return None
        self.at, binding.used = at + bracketed, True
        return Monomial(ONE if number is None else number.coefficient, binding.variable, degree)

    def multiplies(self, after_divisor: bool = False) -> bool:
        """Whether a product without `*` goes on here."""
        tokens, token = self.tokens, self.words[self.at]
        is_name = token in tokens.names
        if not (token in _STARTS_FACTOR or is_name and token[0] != "_") or tokens.starts_a_line(self.at):
            return False
        if is_name and self.words[self.at - 1] in tokens.names:
            raise errors.not_a_product(tokens, self.at - 1)
        if after_divisor:
            cause = "a product without '*' after a divisor is ambiguous; write 1/2x as (1/2)*x or as 1/(2*x)"
            raise tokens.error(cause, self.at)
        if (before := self.words[self.at - 1]).endswith("."):
            self.notes.add(notes.POINT_OF_NUMBER, before)
        return True

    def unary(self, depth: int) -> Parsed:
        """The rules `unary` and `power`."""
        words, start = self.words, self.at
        sign = words[start]
        if sign == "-" or sign == "+":
            self.limits.require("nesting", depth + 1)
            self.at += 1
            operand = self.as_term(self.unary(depth + 1), start + 1)
            return operand if sign == "+" else negative(operand)
        node = self.primary(depth)
        if words[self.at] != "^" and words[self.at] not in self.tokens.superscripts:
            return node
        base = words[start]
        like_function = self.at == start + 1 and self.is_free(base) and folded(base) in WELL_KNOWN_FUNCTIONS
        power = self.power(self.as_term(node, start), start, depth + 1)
        if like_function and self.multiplies():
            raise errors.power_of_function(self.tokens, start)
        if (base == "e" or base in self.numbers) and words[start + 1] == "^" and self.multiplies():
            self.notes.add(notes.END_OF_EXPONENT)
        return power

    def power(self, base: Term, start: int, depth: int) -> Term:
        """The rest of a power that starts at token `start`."""
        token = self.words[self.at]
        first = self.at = self.at + 1
        if token == "^":
            term = self.as_term(self.unary(depth), first)
        else:
            literal = self.tokens.superscripts[token]
            term = self.builder.number(literal.lstrip("-"))
            term = negative(term) if literal[0] == "-" else term
        exponent = self.applications.constant(term)
        if exponent is None:
            self.refuse_quantifier(base, "in the base of a real power", start)
            self.refuse_quantifier(term, "in an exponent", first)
            if self.words[start] not in self.numbers:
                self.notes.add(notes.REAL_POWER)
            written = self.tokens.quotation(start, first - 1), self.tokens.quotation(first, self.at)
            return self.applications.power(base, term, written)
        if exponent.q != 1:
            base = self.root(base, int(exponent.q), start)
        return self.builder.power(base, int(exponent.p))

    def primary(self, depth: int) -> Parsed:
        """A list or expression in parentheses, a number, a name, a call, a radical or a logical primary."""
        if depth > self.limits.nesting:
            raise self.limits.exceeded("nesting")
        token = self.words[self.at]
        if token == "(":
            self.at += 1
            outer, self.in_argument = self.in_argument, False
            node = self.listing(depth + 1)
            self.in_argument = outer
            self.expect(")")
            return node
        if token in self.numbers:
            self.at += 1
            return self.numbers[token]
        if token in self.tokens.names:
            return self.name(depth + 1)
        if token in _FUNCTIONS:
            return self.call(depth + 1)
        return self.radical(depth + 1) if token in _RADICALS else self.logical_primary(depth + 1)

    def radical(self, depth: int) -> Term:
        """`√` or `∛` before a primary. Refuses a power or a product without `*` after it, as in `√2x`."""
        start = self.at
        self.at += 1
        radicand = self.as_term(self.primary(depth), start + 1)
        if self.words[self.at] == "^" or self.words[self.at] in self.tokens.superscripts or self.multiplies():
            sign = self.words[start]
            cause = f"it is not clear how far {sign} reaches; write {sign}(2x) or {sign}2*x, {sign}(x^2) or ({sign}x)^2"
            raise self.tokens.error(cause, self.at)
        return self.root(radicand, _RADICALS[self.words[start]], start)
