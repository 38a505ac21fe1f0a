"""The grammar, sorts and scopes of the plain language (spec/plain.md), by recursive descent."""

from attrs import define

from ..signs import NONZERO, RELATIONS
from ..syntax import And, Compare, Formula, Iff, Ite, Monomial, Not, Or, Term, Variable
from . import build, plain_errors
from .build import FORMULAS, ONE, TERMS, Builder, negative
from .places import excerpt
from .plain_tokens import Tokens, names_a_constant

_IFF, _IMPLIES, _OR, _AND, _NOT = range(1, 6)
_CONNECTIVES = {"<->": _IFF, "->": _IMPLIES, "or": _OR, "and": _AND}
_FUNCTIONS = frozenset(("abs", "min", "max", "ite"))
_ENDS_PRODUCT = frozenset(("+", "-", ")", ",", "then", "else", "", *RELATIONS, *_CONNECTIVES))
_ENDS_FACTOR = _ENDS_PRODUCT | {"*", "/"}
_COMMON_DEGREES = {str(degree): degree for degree in range(1, 257)}


@define(eq=False)
class Binding:
    """A variable, with its node once a use has fixed its sort. As a parse result it is a bare name."""

    variable: Variable
    node: Monomial | Compare | None = None


Parsed = Term | Formula | Binding


class Parser:
    """Reads one text. `free` gains its new free variables.

    Each method reads the rule of its name at token `self.at`. `depth` counts the enclosing brackets and
    operators.
    """

    def __init__(self, text: str, builder: Builder, free: dict[str, Binding]) -> None:
        self.limits = builder.limits
        self.limits.require("input", len(text))
        self.builder, self.free = builder, free
        self.tokens = Tokens(text)
        self.words = self.tokens.list
        self.numbers = {literal: builder.number(literal) for literal in self.tokens.numbers}
        self.degrees = _COMMON_DEGREES if self.limits.degree >= len(_COMMON_DEGREES) else {}
        self.scope: dict[str, Binding] = {}
        self.at = 0

    def whole_formula(self) -> Formula:
        return self.as_formula(self.whole_text(), 0)

    def whole_term(self) -> Term:
        return self.as_term(self.whole_text(), 0)

    def whole_text(self) -> Parsed:
        with self.limits.deep_recursion():
            node = self.expression(0)
        if self.words[self.at]:
            raise plain_errors.unexpected(self.tokens, self.at, "an operator or the end of the text")
        return node

    def expect(self, token: str) -> None:
        if self.words[self.at] != token:
            raise plain_errors.unexpected(self.tokens, self.at, f"'{token}'")
        self.at += 1

    # Sorts. `start` is the node's first token.

    def as_term(self, node: Parsed, start: int) -> Term:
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
        raise plain_errors.term_for_formula(self.tokens, start, self.at, cause)

    # Formulas.

    def formula(self, depth: int, loosest: int = _IFF) -> Formula:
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
        while (level := _CONNECTIVES.get(words[self.at], 0)) >= loosest:
            connective = words[self.at]
            operands = [self.as_formula(node, start)]
            while words[self.at] == connective:
                self.at += 1
                operands.append(self.formula(depth, level + 1))
            node = self.connect(level, operands, depth)
        return node

    def connect(self, level: int, operands: list[Formula], depth: int) -> Formula:
        if level == _AND:
            return And(operands)
        if level == _OR:
            return Or(operands)
        if level == _IMPLIES:
            return build.implication(operands[:-1], operands[-1])
        self.limits.require("nesting", depth + len(operands) - 1)
        node = operands[0]
        for operand in operands[1:]:
            node = Iff(node, operand)
        return node

    def comparison(self, left: Term, depth: int) -> Formula:
        links: list[Formula] = []
        unequal = False
        while relation := RELATIONS.get(self.words[self.at]):
            unequal = unequal or relation == NONZERO
            if unequal and links:
                raise self.tokens.error("a chain of comparisons cannot hold !=; join them with 'and'", self.at)
            start = self.at = self.at + 1
            right = self.as_term(self.sum(depth), start)
            links.append(Compare(left, right, relation))
            left = right
        return build.all_of(links)

    def quantified(self, depth: int) -> Formula:
        words, kind = self.words, self.words[self.at]
        block: list[Variable] = []
        hidden: list[Binding | None] = []
        while words[self.at] == kind:
            self.at += 1
            for name in self.name_list():
                block.append(self.builder.variable(name))
                hidden.append(self.scope.get(name))
                self.scope[name] = Binding(block[-1])
            if words[self.at] not in ("forall", "exists"):
                if words[self.at] != ".":
                    expected = f"'.' after the variables, as in '{kind} x, y. x > 0 -> ...'"
                    raise plain_errors.unexpected(self.tokens, self.at, expected)
                self.at += 1
        body = self.formula(depth)
        for variable, outer in zip(reversed(block), reversed(hidden), strict=True):
            if outer is None:
                del self.scope[variable.name]
            else:
                self.scope[variable.name] = outer
        return build.quantified(kind == "forall", self.builder.next_quantifier(), block, body)

    def name_list(self) -> dict[str, None]:
        names: dict[str, None] = {}
        while True:
            name = self.words[self.at]
            if name not in self.tokens.names:
                raise plain_errors.unexpected(self.tokens, self.at, "the name of a variable")
            if name in names:
                cause = f"{excerpt(name)} stands twice in this list of variables; a '.' ends the list"
                raise self.tokens.error(cause, self.at)
            names[name] = None
            self.at += 1
            if self.words[self.at] == ",":
                self.at += 1
            elif self.words[self.at] not in self.tokens.names:
                return names

    # Terms.

    def sum(self, depth: int) -> Parsed:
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
        if binding is None or type(binding.node) is not Monomial:
            return None
        if words[at + 1] == "^" and words[at + 2] in self.degrees:
            degree = self.degrees[words[at + 2]]
            at += 3
        elif number is not None:
            degree = 1
            at += 1
        else:
            return None
        if bracketed and words[at] != ")" or words[at + bracketed] not in _ENDS_FACTOR:
            return None
        self.at = at + bracketed
        return Monomial(ONE if number is None else number.coefficient, binding.variable, degree)

    def multiplies(self, after_divisor: bool = False) -> bool:
        """Whether a product without `*` goes on here."""
        tokens, token, before = self.tokens, self.words[self.at], self.words[self.at - 1]
        is_name = token in tokens.names
        if not (token == "(" or token in _FUNCTIONS or is_name and token[0] != "_"):
            return False
        if tokens.starts_a_line(self.at):
            return False
        if before in tokens.names and (is_name or token == "(" and before not in tokens.names_without_parenthesis):
            raise plain_errors.not_a_product(tokens, self.at - 1)
        if after_divisor:
            cause = "a product without '*' after a divisor is ambiguous; write 1/2x as (1/2)*x or as 1/(2*x)"
            raise tokens.error(cause, self.at)
        return True

    def unary(self, depth: int) -> Parsed:
        """The rules `unary`, `power` and `primary` in one call, which is what most tokens cost."""
        if depth > self.limits.nesting:
            raise self.limits.exceeded("nesting")
        words, start = self.words, self.at
        token = words[start]
        node: Parsed
        if token == "(":
            self.at += 1
            node = self.expression(depth + 1)
            self.expect(")")
        elif token in self.numbers:
            node = self.numbers[token]
            self.at += 1
        elif token in self.tokens.names:
            node = self.scope.get(token) or self.free_variable(token)
            self.at += 1
        elif token == "-" or token == "+":
            self.at += 1
            operand = self.as_term(self.unary(depth + 1), start + 1)
            return operand if token == "+" else negative(operand)
        else:
            node = self.keyword_primary(depth + 1)
        if words[self.at] == "^" or words[self.at] in self.tokens.superscripts:
            return self.builder.power(self.as_term(node, start), self.exponent(depth + 1))
        return node

    def exponent(self, depth: int) -> int:
        token = self.words[self.at]
        start = self.at = self.at + 1
        if token == "^":
            term = self.as_term(self.unary(depth), start)
        else:
            literal = self.tokens.superscripts[token]
            term = self.builder.number(literal.lstrip("-"))
            term = negative(term) if literal[0] == "-" else term
        exponent = build.as_integer(term)
        if exponent is None:
            raise self.tokens.error(build.NOT_AN_EXPONENT, start)
        return exponent

    def free_variable(self, name: str) -> Binding:
        """The first use in this text of a name that no quantifier binds."""
        tokens = self.tokens
        if self.words[self.at + 1] == "(" and name not in tokens.names_without_parenthesis:
            raise plain_errors.not_a_product(tokens, self.at)
        if names_a_constant(name):
            raise plain_errors.constant(tokens, self.at)
        if len(name) > 1 and tokens.names.issuperset(name):
            raise plain_errors.run_together(tokens, self.at)
        if name not in self.free:
            self.free[name] = Binding(self.builder.variable(name))
        self.scope[name] = self.free[name]
        return self.free[name]

    # Primaries that start with a keyword.

    def keyword_primary(self, depth: int) -> Parsed:
        token = self.words[self.at]
        if token in ("forall", "exists"):
            return self.quantified(depth)
        if token in _FUNCTIONS:
            return self.call(depth)
        if token == "if":
            return self.conditional(depth)
        if token in ("true", "false"):
            self.at += 1
            return build.truth(token == "true")
        raise plain_errors.unexpected(self.tokens, self.at, "a term or a formula")

    def conditional(self, depth: int) -> Parsed:
        self.at += 1
        condition = self.formula(depth)
        self.expect("then")
        then_start, then = self.at, self.expression(depth)
        self.expect("else")
        otherwise_start = self.at
        otherwise = self.expression(depth) if isinstance(then, FORMULAS) else self.sum(depth)
        return self.branches(condition, (then, then_start), (otherwise, otherwise_start))

    def branches(self, condition: Formula, then: tuple[Parsed, int], otherwise: tuple[Parsed, int]) -> Parsed:
        deciding = otherwise[0] if isinstance(then[0], Binding) else then[0]
        if isinstance(deciding, FORMULAS):
            return build.formula_ite(condition, self.as_formula(*then), self.as_formula(*otherwise))
        return Ite(condition, self.as_term(*then), self.as_term(*otherwise))

    def call(self, depth: int) -> Parsed:
        name, start = self.words[self.at], self.at
        self.at += 1
        self.expect("(")
        arguments: list[tuple[Parsed, int]] = []
        while not arguments or self.words[self.at] == ",":
            first = self.at = self.at + bool(arguments)
            arguments.append((self.expression(depth), first))
        self.expect(")")
        if name != "ite" and (name == "abs" or len(arguments) > 2):
            for _, first in arguments[1:]:
                if self.tokens.looks_like_decimal_comma(first - 1):
                    raise plain_errors.decimal_comma(self.tokens, first - 1)
        if name == "abs" and len(arguments) == 1:
            return build.absolute(self.as_term(*arguments[0]))
        if name == "ite" and len(arguments) == 3:
            return self.branches(self.as_formula(*arguments[0]), arguments[1], arguments[2])
        if name in ("min", "max") and len(arguments) > 1:
            return self.builder.extremum(name, [self.as_term(*argument) for argument in arguments])
        wanted = {"abs": "one argument", "ite": "three arguments"}.get(name, "two or more arguments")
        raise self.tokens.error(f"{name} takes {wanted}, not {len(arguments)}", start)
