"""The grammar of spec/plain.md, with a method for each production. Operations are made as their operands end."""

from collections.abc import Sequence
from typing import NamedTuple

from ...kernel.formula import Formula, Term
from ..builder import Value
from ..sugar import RELATIONS, wrong_count
from ..text import Refusal, placed_at, quoted
from ..variables import Symbol
from .cursor import Cursor, decimal_comma
from .definitions import KEYWORD_FUNCTIONS, NAMED_FUNCTIONS, Definition
from .groups import Group, read_prefix
from .scope import INFINITIES, Binding, Scope, refuse_qualifiers
from .tokens import CLOSING, OPENING, QUANTIFIERS, Token

_RADICALS = {"√": "sqrt", "∛": "cbrt"}
_FACTOR_STARTS = ("(", "name", *_RADICALS, *KEYWORD_FUNCTIONS)
_LOOSER_THAN_A_LIST = ("or", "->", "<->")
_SUPERSCRIPT_DIGITS = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")


class Phrase(NamedTuple):
    """What some tokens mean, and where they start."""

    value: Value
    offset: int


class Bound(NamedTuple):
    """A comparison that lacks one side."""

    relation: str
    end: Phrase
    is_lower: bool  # the end stands on the left


class Reader:
    """Reads the tokens of one bracket, of one definition's body, or of a text."""

    def __init__(self, scope: Scope, cursor: Cursor) -> None:
        self._scope = scope
        self._builder = scope.builder
        self._cursor = cursor

    def whole_list(self, last: str = "end") -> Phrase:
        """All the tokens as a `list`. `last` is the kind of the token that ends them."""
        phrase = self._list()
        self._cursor.finish(last)
        return phrase

    def whole_expression(self) -> Phrase:
        """All the tokens as an `expression`."""
        phrase = self._expression()
        self._cursor.finish("end")
        return phrase

    def formula(self, phrase: Phrase) -> Formula:
        """The phrase, which must be a formula."""
        with placed_at(phrase.offset):
            return self._builder.formula(phrase.value)

    def term(self, phrase: Phrase) -> Term:
        """The phrase, which must be a term."""
        with placed_at(phrase.offset):
            return self._builder.term(phrase.value)

    # Formulas. Whether a list has commas shows only after its first conjunction, so that is read beforehand.
    # A quantifier's body must not stop at a connective or a comma: an outer production would go on with it.

    def _list(self) -> Phrase:
        """list = expression | conjunction "," conjunction { "," conjunction }"""
        members = [self._conjunction()]
        while self._cursor.next.kind == ",":
            self._refuse_shared_bounds()
            self._cursor.take_comma()
            members.append(self._conjunction())
        phrase = self._expression(members[0]) if len(members) == 1 else self._members(members)
        if self._cursor.next.kind in (",", *_LOOSER_THAN_A_LIST):
            raise self._ambiguous("a list with 'or', '->' or '<->' is ambiguous: add parentheses")
        return phrase

    def _members(self, members: list[Phrase]) -> Phrase:
        """The conjunction of a list's members."""
        for member in members:
            if isinstance(member.value, Symbol):
                raise Refusal("a member of a list cannot be a bare name", member.offset)
        return self._connect("and", members)

    def _refuse_shared_bounds(self) -> None:
        """Refuse the comma of `0 < x, y < 1`, which is often meant to bound both variables on both sides."""
        number, below, first, _, second, above = [self._cursor.peek(distance) for distance in range(-3, 3)]
        has_two_names = first.kind == second.kind == "name" and first.text != second.text
        if number.kind == "number" and below.kind in ("<", "<=") and has_two_names and above.kind in ("<", "<="):
            raise self._ambiguous("a comma between two bounded names is ambiguous: write 'and'")

    def _expression(self, first: Phrase | None = None) -> Phrase:
        """expression = implication [ "<->" implication ]"""
        left = self._implication(first or self._conjunction())
        if not self._cursor.accept("<->"):
            return left
        right = self._implication(self._conjunction())
        if self._cursor.next.kind == "<->":
            raise self._ambiguous("a chain of '<->' is ambiguous: add parentheses, or join its links with 'and'")
        return self._connect("iff", [left, right])

    def _implication(self, first: Phrase) -> Phrase:
        """implication = disjunction [ "->" implication ]"""
        operands = [self._disjunction(first)]
        while self._cursor.accept("->"):
            operands.append(self._disjunction(self._conjunction()))
        return self._connect("=>", operands)

    def _disjunction(self, first: Phrase) -> Phrase:
        """disjunction = conjunction { "or" conjunction }"""
        operands = [first]
        while self._cursor.accept("or"):
            operands.append(self._conjunction())
        return self._connect("or", operands)

    def _conjunction(self) -> Phrase:
        """conjunction = negation { "and" negation }"""
        operands = [self._negation()]
        while self._cursor.accept("and"):
            operands.append(self._negation())
        return self._connect("and", operands)

    def _negation(self) -> Phrase:
        """negation = "not" negation | comparison"""
        if token := self._cursor.accept("not"):
            return self._apply("not", [self._negation()], token.offset)
        return self._comparison()

    def _comparison(self) -> Phrase:
        """comparison = sum { relation sum } | sum "∈" interval"""
        left = self._sum()
        if self._cursor.accept("∈"):
            return self._within(left, self._interval())
        links: list[Phrase] = []
        has_unequal = False
        while relation := self._cursor.accept(*RELATIONS):
            has_unequal = has_unequal or relation.kind == "!="
            if links and has_unequal:
                raise Refusal("a chain of comparisons cannot hold '!='", relation.offset)
            right = self._sum()
            links.append(self._calculate(relation.kind, [left, right]))
            left = right
        return self._connect("and", links) if links else left

    # Intervals

    def _interval(self) -> list[Bound]:
        """The bounds of the interval that is next."""
        bracket = self._cursor.accept(*OPENING)
        if bracket is None:
            raise self._cursor.expected("an interval")
        return self._inside(bracket, in_argument=True)._ends(bracket)

    def _ends(self, opening: Token) -> list[Bound]:
        """interval = ("(" | "[") ("-" infinity | sum) "," ([ "+" ] infinity | sum) (")" | "]")"""
        lower = None if self._accept_infinity(sign="-") else self._sum()
        self._cursor.take(",")
        upper = None if self._accept_infinity(sign="+") or self._accept_infinity(sign=None) else self._sum()
        closing = self._cursor.finish(*CLOSING)
        bounds = []
        if lower is not None:
            bounds.append(Bound("<=" if opening.kind == "[" else "<", lower, is_lower=True))
        if upper is not None:
            bounds.append(Bound("<=" if closing.kind == "]" else "<", upper, is_lower=False))
        return bounds

    def _accept_infinity(self, sign: str | None) -> bool:
        """Pass an infinity with this sign before it, if one is next."""
        if sign is not None and self._cursor.next.kind != sign:
            return False
        token = self._cursor.peek(0 if sign is None else 1)
        has_other_meaning = self._scope.binding(token.text) is not None or token.text in self._scope.definitions
        if token.kind != "∞" and (has_other_meaning or not token.is_word(*INFINITIES)):
            return False
        if sign is not None:
            self._cursor.advance()
        self._cursor.advance()
        return True

    def _within(self, term: Phrase, bounds: list[Bound]) -> Phrase:
        """The term meets the bounds. With none, t = t is left, so that the formula is undefined where t is."""
        if not bounds:
            return self._calculate("=", [term, term])
        comparisons = []
        for relation, end, is_lower in bounds:
            comparisons.append(self._calculate(relation, [end, term] if is_lower else [term, end]))
        return Phrase(self._connect("and", comparisons).value, term.offset)

    # Terms

    def _sum(self) -> Phrase:
        """sum = product { ("+" | "-") product }"""
        summands = [self._product()]
        while sign := self._cursor.accept("+", "-"):
            summand = self._product()
            summands.append(summand if sign.kind == "+" else self._calculate("-", [summand]))
        return summands[0] if len(summands) == 1 else self._calculate("+", summands)

    def _product(self) -> Phrase:
        """product = unary { ("*" | "/") unary | power }"""
        factors = [self._unary()]
        while True:
            if self._cursor.accept("*"):
                factors.append(self._unary())
            elif self._cursor.accept("/"):
                factors = [self._calculate("/", [self._multiply(factors), self._unary()])]
                if self._is_at_bare_factor():
                    raise self._ambiguous("a product without '*' after a divisor is ambiguous: add parentheses")
            elif self._is_at_bare_factor():
                if self._cursor.peek(-1).kind == self._cursor.next.kind == "name":
                    raise self._ambiguous("a name follows a name: add '*', or put an argument in parentheses")
                factors.append(self._power())
            else:
                return self._multiply(factors)

    def _multiply(self, factors: list[Phrase]) -> Phrase:
        """The product. A single factor stays as it is, and may be of either sort."""
        return factors[0] if len(factors) == 1 else self._calculate("*", factors)

    def _is_at_bare_factor(self) -> bool:
        """Whether the next token, which follows an operand, starts a product without `*`."""
        token = self._cursor.next
        return token.kind in _FACTOR_STARTS and not token.starts_line and not token.text.startswith("_")

    def _unary(self) -> Phrase:
        """unary = ("-" | "+") unary | power"""
        if sign := self._cursor.accept("-", "+"):
            return self._apply(sign.kind, [self._unary()], sign.offset)
        return self._power()

    def _power(self) -> Phrase:
        """power = primary [ "^" unary | superscript ]"""
        base = self._primary()
        if self._cursor.accept("^"):
            return self._calculate("^", [base, self._unary()])
        if token := self._cursor.accept("superscript"):
            exponent = self._builder.number(token.text.translate(_SUPERSCRIPT_DIGITS))
            return self._calculate("^", [base, Phrase(exponent, token.offset)])
        return base

    def _primary(self) -> Phrase:
        """primary, by its first token."""
        if self._cursor.next.kind in QUANTIFIERS:
            return self._quantified()
        if token := self._cursor.accept("name"):
            return self._name(token)
        if token := self._cursor.accept("number"):
            return Phrase(self._builder.number(token.text), token.offset)
        if token := self._cursor.accept("("):
            return Phrase(self._inside(token).whole_list(last=")").value, token.offset)
        if token := self._cursor.accept("true", "false"):
            return self._apply(token.kind, [], token.offset)
        if token := self._cursor.accept(*KEYWORD_FUNCTIONS):
            return self._apply(token.kind, self._arguments(token), token.offset)
        if token := self._cursor.accept(*_RADICALS):
            return self._radical(token)
        if token := self._cursor.accept("if"):
            return self._conditional(token)
        raise self._cursor.expected("a term or a formula")

    def _radical(self, sign: Token) -> Phrase:
        """("√" | "∛") primary"""
        radicand = self._primary()
        if self._is_at_bare_factor() or self._cursor.next.kind in ("^", "superscript"):
            raise self._ambiguous(f"it is ambiguous how far '{sign.text}' reaches: add parentheses")
        return self._apply(_RADICALS[sign.kind], [radicand], sign.offset)

    def _conditional(self, token: Token) -> Phrase:
        """The rest of: "if" expression "then" expression "else" (sum | expression)"""
        condition = self._expression()
        self._cursor.take("then")
        then = self._expression()
        self._cursor.take("else")
        otherwise = self._expression() if isinstance(then.value, Formula) else self._sum()
        return self._apply("ite", [condition, then, otherwise], token.offset)

    # Names and functions

    def _name(self, name: Token) -> Phrase:
        """A variable, a parameter, a use of a definition, or a function that is no keyword."""
        binding = self._scope.binding(name.text)
        definition = self._scope.definitions.get(name.text)
        if self._cursor.next.kind != "(":
            if definition and not binding:
                return self._use(definition, name, [])
            return Phrase(self._scope.variable(name), name.offset)
        # The four cases of "Functions". A plain name that is bound hides a definition, and any plain name hides `sqrt`.
        if name.text in self._scope.vocabulary.plain and (binding or not definition):
            return Phrase(self._scope.variable(name), name.offset)
        if definition:
            return self._use(definition, name, self._arguments(name))
        if name.is_word("diff"):
            return self._inside(self._cursor.advance(), in_argument=True)._derivative(name)
        if name.is_word(*NAMED_FUNCTIONS):
            return self._apply(name.text.lower(), self._arguments(name), name.offset)
        raise Refusal(f"unknown function {quoted(name.text)}", name.offset)

    def _arguments(self, function: Token) -> list[Phrase]:
        """The arguments in the parentheses that are next."""
        reader = self._inside(self._cursor.take("("), in_argument=True)
        cursor = reader._cursor
        arguments = [reader._expression()]
        decimal_commas = []
        while cursor.next.kind == ",":
            if cursor.is_at_decimal_comma():
                decimal_commas.append(cursor.next)
            cursor.advance()
            arguments.append(reader._expression())
        cursor.finish(")")
        # Every other function has a fixed number of arguments, which shows what the commas are.
        if decimal_commas and function.kind in ("min", "max") and len(arguments) > 2:
            raise decimal_comma(decimal_commas[0])
        return arguments

    def _use(self, definition: Definition, name: Token, arguments: list[Phrase]) -> Phrase:
        """The body, read anew. The arguments are read already, so no quantifier in it can capture their names."""
        scope = self._scope
        if len(arguments) != len(definition.parameters):
            with placed_at(name.offset):
                raise wrong_count(name.text, len(arguments))
        if name.text in scope.open_definitions:
            raise Refusal(f"{quoted(name.text)} is used in its own definition", name.offset)
        self._builder.charge_expansion(definition.size)
        pairs = zip(definition.parameters, arguments, strict=True)
        parameters = [Binding(parameter, argument.value, is_parameter=True) for parameter, argument in pairs]
        scope.bind(parameters)
        scope.open_definitions.add(name.text)
        with scope.source.reporting_refusals():  # the use may be in a range term, which is another text
            body = Reader(scope, Cursor(definition.body)).whole_expression()
        scope.open_definitions.remove(name.text)
        scope.unbind(parameters)
        return Phrase(body.value, name.offset)

    def _derivative(self, diff: Token) -> Phrase:
        """The inside of `diff(t, x)`. How t is read depends on what x means, so x is looked at first."""
        name = self._cursor.last_but_one()
        binding = self._scope.binding(name.text)
        if name.kind != "name" or (binding is None and name.text in self._scope.definitions):
            raise Refusal("the second argument of 'diff' must be the name of a variable", name.offset)
        if binding and binding.is_parameter:
            term, by = self._varied_argument(name)
        else:
            term = self.term(self._expression())
            by = self.term(Phrase(self._scope.variable(name), name.offset))
        self._cursor.take(",")
        self._cursor.take("name")
        self._cursor.finish(")")
        with placed_at(diff.offset):
            return Phrase(self._builder.derivative(term, by), diff.offset)

    def _varied_argument(self, parameter: Token) -> tuple[Term, Term]:
        """The next term, read with a + ε for a parameter whose argument is a; and that ε."""
        argument = self.term(Phrase(self._scope.variable(parameter), parameter.offset))
        increment = self._builder.open_increment()
        varied = Binding(parameter.text, self._builder.apply("+", [argument, increment]), is_parameter=True)
        self._scope.bind([varied])
        term = self.term(self._expression())
        self._scope.unbind([varied])
        if not varied.is_used:  # as in `let D(t, x) = diff(t, x)`, where t was read before x had a meaning
            cause = f"the first argument of 'diff' does not name the parameter {quoted(parameter.text)}"
            raise Refusal(cause, parameter.offset)
        return term, increment

    # Quantifiers

    def _quantified(self) -> Phrase:
        """quantified = ("forall" | "exists") group { "," group } ("." body | "," body | quantified)"""
        offset = self._cursor.next.offset
        prefix = read_prefix(self._cursor, self._scope.definitions)
        self._builder.open_quantifier()
        block: list[Symbol] = []
        bindings_of_groups: list[list[Binding]] = []
        restrictions: list[Phrase] = []
        for group in prefix.groups:
            symbols = self._declare(group)
            bindings = [Binding(symbol.name, symbol) for symbol in symbols]
            self._scope.bind(bindings)
            restrictions += self._restrictions(group, bindings)
            block += symbols
            bindings_of_groups.append(bindings)
        body = self._body(may_be_list=prefix.kind == "exists" and prefix.ends_with_stop)
        for group, bindings in zip(prefix.groups, bindings_of_groups, strict=True):
            self._scope.unbind(bindings)
            refuse_qualifiers(group.names, bindings)
        if restrictions:
            body = self._connect("and" if prefix.kind == "exists" else "=>", [self._connect("and", restrictions), body])
        return Phrase(self._builder.quantify(prefix.kind, block, self.formula(body)), offset)

    def _declare(self, group: Group) -> list[Symbol]:
        """The variables of a group. A later group must not pass for a condition on a variable that there is."""
        for name in group.names:
            if group.is_later and (self._scope.binding(name.text) or name.text in self._scope.free):
                raise Refusal(f"{quoted(name.text)} already means a variable here", name.offset)
        return [self._builder.declare(name.text, "term" if group.is_real else None) for name in group.names]

    def _restrictions(self, group: Group, bindings: Sequence[Binding]) -> list[Phrase]:
        """What the group's relation or interval says of each of its variables."""
        if not group.restriction:
            return []
        reader = Reader(self._scope, Cursor(group.restriction))
        sign = reader._cursor.advance()
        bounds = reader._interval() if sign.kind == "∈" else [Bound(sign.kind, reader._sum(), is_lower=False)]
        reader._cursor.finish("end")
        for binding in bindings:
            if binding.is_used:
                raise Refusal(f"{quoted(binding.name)} cannot stand in its own bound", sign.offset)
        return [self._within(Phrase(binding.value, sign.offset), bounds) for binding in bindings]

    def _body(self, may_be_list: bool) -> Phrase:
        """A quantifier's body."""
        if self._cursor.in_argument:
            return self._expression()
        if may_be_list:
            return self._list()
        body = self._expression()
        if self._cursor.next.kind == ",":
            raise self._ambiguous("a comma after this quantifier's body is ambiguous: write 'and' or '->'")
        return body

    # Making operations

    def _inside(self, bracket: Token, in_argument: bool = False) -> "Reader":
        """A reader of the tokens in a bracket."""
        return Reader(self._scope, Cursor(bracket.inside, in_argument))

    def _connect(self, connective: str, operands: list[Phrase]) -> Phrase:
        """A connective between formulas. A single operand stays as it is, and may be of either sort."""
        if len(operands) == 1:
            return operands[0]
        formulas = [self.formula(operand) for operand in operands]
        return Phrase(self._builder.apply(connective, formulas), operands[0].offset)

    def _calculate(self, operator: str, operands: list[Phrase]) -> Phrase:
        """An operator between terms."""
        terms = [self.term(operand) for operand in operands]
        with placed_at(operands[-1].offset):  # only an exponent can be at fault
            return Phrase(self._builder.apply(operator, terms), operands[0].offset)

    def _apply(self, operator: str, operands: list[Phrase], offset: int) -> Phrase:
        """An operator that stands at this offset, before its operands."""
        with placed_at(offset):
            return Phrase(self._builder.apply(operator, [operand.value for operand in operands]), offset)

    def _ambiguous(self, cause: str) -> Refusal:
        """A refusal at the next token."""
        return Refusal(cause, self._cursor.next.offset)
