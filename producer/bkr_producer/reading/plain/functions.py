"""Functions, roots and the uses of definitions in the plain language (spec/plain.md)."""

from ...syntax import Formula, Ite, Sum, Term, Variable
from .. import build
from ..absolutes import as_root
from ..applications import FUNCTIONS
from ..build import FORMULAS
from ..links import NotDifferentiableError
from ..places import excerpt
from . import errors
from .cursor import Binding, Cursor, Parameter, Parsed
from .definitions import Definition
from .tokens import NAMED_FUNCTIONS, PI, folded

Argument = tuple[Parsed, int]  # with its first token

_ROOT_DEGREES = {"sqrt": 2, "cbrt": 3}
_WANTED = {"ite": "three arguments", "min": "two or more arguments", "max": "two or more arguments"}


class FunctionParser(Cursor):
    """Reads whatever starts with a name: a variable, a call, a derivative or the use of a definition."""

    def name(self, depth: int) -> Parsed:
        """A primary that starts with a name."""
        tokens, name = self.tokens, self.words[self.at]
        if name in self.definitions:
            return self.use(depth)
        if self.words[self.at + 1] != "(" or name in tokens.plain_names:
            return self.variable_or_argument()
        if folded(name) not in NAMED_FUNCTIONS and folded(name) not in FUNCTIONS:
            raise errors.unknown_function(tokens, self.at)
        return self.diff(depth) if folded(name) == "diff" else self.call(depth)

    def arguments(self, depth: int) -> list[Argument]:
        """One or more expressions in parentheses, with commas between them."""
        self.expect("(")
        outer, self.in_argument = self.in_argument, True
        arguments: list[Argument] = []
        while not arguments or self.words[self.at] == ",":
            first = self.at = self.at + bool(arguments)
            arguments.append((self.expression(depth), first))
        self.in_argument = outer
        self.expect(")")
        return arguments

    def call(self, depth: int) -> Parsed:
        """A built-in function other than `diff`, with its arguments. Refuses the wrong number of them."""
        name, start = folded(self.words[self.at]), self.at
        self.at += 1
        arguments = self.arguments(depth)
        if name == "ite" and len(arguments) == 3:
            return self.branches(self.as_formula(*arguments[0]), arguments[1], arguments[2])
        if name not in _WANTED or name != "ite" and len(arguments) > 2:
            for _, first in arguments[1:]:
                if self.tokens.looks_like_decimal_comma(first - 1):
                    raise errors.decimal_comma(self.tokens, first - 1)
        if self.builder.abs_as_roots and name in (("min", "max") if len(arguments) > 1 else ("abs",)):
            operands = [self.as_term(*argument) for argument in arguments]
            return as_root(name, operands, self.roots, self.tokens.quotation(start, self.at))
        if name in ("min", "max") and len(arguments) > 1:
            return self.builder.extremum(name, [self.as_term(*argument) for argument in arguments])
        if name in _WANTED or len(arguments) > 1:
            raise errors.argument_count(self.tokens, start, _WANTED.get(name, "one argument"), len(arguments))
        term = self.as_term(*arguments[0])
        if name in FUNCTIONS:
            self.refuse_quantifier(term, f"in the argument of {name}", start)
            return self.applications.call(name, term, self.tokens.quotation(start + 2, self.at - 1))
        return build.absolute(term) if name == "abs" else self.root(term, _ROOT_DEGREES[name], start)

    def branches(self, condition: Formula, then: Argument, otherwise: Argument) -> Parsed:
        """A conditional term or formula. The first branch that is no bare name says which. Two names are terms."""
        deciding = otherwise[0] if isinstance(then[0], Binding) else then[0]
        if isinstance(deciding, FORMULAS):
            return build.formula_ite(condition, self.as_formula(*then), self.as_formula(*otherwise))
        return Ite(condition, self.as_term(*then), self.as_term(*otherwise))

    def refuse_quantifier(self, term: Term, where: str, start: int) -> None:
        """Establish that the term holds no quantifier."""
        if self.roots.holds_quantifier(term):
            raise self.tokens.error(f"a quantifier cannot stand {where}", start)

    def root(self, radicand: Term, degree: int, start: int) -> Term:
        """The root that is written from token `start` up to here."""
        if self.roots.holds_quantifier(radicand):
            raise self.tokens.error("a quantifier cannot stand under a root", start)
        return self.roots.root(radicand, degree, self.tokens.quotation(start, self.at))

    # Derivatives.

    def diff(self, depth: int) -> Term:
        """`diff(term, name)`, as the derivative's term. The name is a variable or a definition's parameter."""
        tokens, words, start = self.tokens, self.words, self.at
        last = tokens.closers[start + 1] - 1
        name = words[last]
        if words[last - 1] != "," or name not in tokens.names or name in self.definitions:
            raise errors.bad_diff(tokens, start)
        if name not in self.scope and folded(name) in PI:
            raise tokens.error(f"{name} is a constant, and diff takes a variable here", last)
        parameter = self.scope.get(name)
        if isinstance(parameter, Parameter):
            return self._diff_by_parameter(name, parameter, last, depth)
        term = self._diff_operand(last, depth)
        self.as_term(self.variable_or_argument(), last)
        self.expect(")")
        binding = self.scope[name]
        assert isinstance(binding, Binding)
        return self._derivative(term, binding.variable, start)

    def _diff_by_parameter(self, name: str, parameter: Parameter, last: int, depth: int) -> Term:
        """The derivative by a parameter: the term is read with an increment added to the argument, which ends as 0."""
        start, increment = self.at, Variable(-1, name)
        argument = Sum([self.as_term(parameter.argument, last), build.variable_term(increment)])
        shifted = Parameter(argument, parameter.definition)
        hidden = self.bind(name, shifted)
        self.roots.links.increments.append(increment)
        try:
            term = self._diff_operand(last, depth)
        except NotDifferentiableError:
            raise errors.not_differentiable(self.tokens, start, name) from None
        self.unbind([hidden])
        if not shifted.used:
            cause = f"this term does not hold the parameter {excerpt(name)}; the variables of an argument are not it"
            raise self.tokens.error(cause, start + 2)
        self.variable_or_argument()
        self.expect(")")
        result = self._derivative(term, increment, start)
        self.roots.links.increments.pop()
        return result

    def _diff_operand(self, last: int, depth: int) -> Term:
        """Reads up to the variable, which is token `last`."""
        start = self.at
        self.at += 2
        outer, self.in_argument = self.in_argument, True
        abs_as_roots, self.builder.abs_as_roots = self.builder.abs_as_roots, False
        term = self.as_term(self.expression(depth), start + 2)
        self.in_argument, self.builder.abs_as_roots = outer, abs_as_roots
        self.expect(",")
        if self.at != last:
            raise errors.bad_diff(self.tokens, start)
        return term

    def _derivative(self, term: Term, variable: Variable, start: int) -> Term:
        """The derivative for the `diff` at token `start`. Refuses a term with a kink or a jump in the variable."""
        from ..derivatives import derivative

        try:
            return derivative(term, variable, self.roots.links, at_zero=variable.number < 0)
        except NotDifferentiableError:
            raise errors.not_differentiable(self.tokens, start, variable.name) from None

    # Definitions.

    def use(self, depth: int) -> Parsed:
        """A defined name with its arguments, as its body read anew for them. Refuses recursion."""
        name, start = self.words[self.at], self.at
        definition = self.definitions[name]
        self.at += 1
        if (self.words[self.at] == "(") != bool(definition.parameters):
            raise errors.misused_definition(self.tokens, start, len(definition.parameters))
        arguments = self.arguments(depth) if definition.parameters else []
        if len(arguments) != len(definition.parameters):
            raise errors.misused_definition(self.tokens, start, len(definition.parameters))
        if definition.being_read:
            raise self.tokens.error(f"{excerpt(name)} is defined by means of itself", start)
        hidden = [
            self.bind(parameter, Parameter(argument, name))
            for parameter, (argument, _) in zip(definition.parameters, arguments, strict=True)
        ]
        outer, self.in_definition = self.in_definition, name
        node = self._body(definition, depth)
        self.in_definition = outer
        self.unbind(hidden)
        return node

    def _body(self, definition: Definition, depth: int) -> Parsed:
        """Reads the definition's body in the present scope, charges for its tokens, and returns to the use."""
        self.builder.charge(definition.end - definition.start)
        tokens, at, in_argument = self.tokens, self.at, self.in_argument
        self.move_to(definition.tokens, definition.start)
        self.in_argument = False
        definition.being_read = definition.used = True
        with self.replaced(definition.end, ""):
            node = self.expression(depth)
            if self.at != definition.end:
                raise self.unexpected("an operator or the end of the definition")
        self.in_argument, definition.being_read = in_argument, False
        self.move_to(tokens, at)
        return node
