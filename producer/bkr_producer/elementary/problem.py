"""A formula prepared for the search, so that every application has a polynomial argument.

This is purification: an argument with a quotient or a branch gets a new variable, its *name*, and the application gets
a *twin* on that name. Two facts tie these to the original, and join the formula. From then on the original's variable
is just one that an equation defines.
"""

from collections.abc import Iterable

from flint import fmpq_mpoly

from .. import syntax
from ..algebra.polynomials import Ring
from ..formulas.compiler import Compiler
from ..formulas.nodes import QUANTIFIER_COST, Block
from ..limits import Limits
from ..reading.build import implication, variable_term
from ..signs import ZERO
from ..syntax import And, Application, Compare, Exists, Formula, Monomial, Not, Or, Variable, is_polynomial, walk
from .facts import FUNCTIONS, Applied, Fact, Made
from .functions import Constants

# Each application may need a name, a constant at its centre, one near the series' centre, and two at its ends.
ROOM_PER_APPLICATION, SPARE_ROOM = 8, 4


def variables_in(start: Formula | syntax.Term) -> set[Variable]:
    """The variables that occur in the formula or term, or in the argument of an application that does."""
    found: set[Variable] = set()
    pending = [start]
    while pending:
        for node in walk(pending.pop()):
            if isinstance(node, Monomial) and node.variable and node.variable not in found:
                found.add(node.variable)
                if application := node.variable.application:
                    found.update(application.variables)
                    pending.append(application.argument)
    return found


def applications_of(variables: Iterable[Variable]) -> list[Application]:
    """The applications that these variables belong to, in the order in which they were made."""
    ordered = sorted(variables, key=lambda variable: variable.number)
    return list(dict.fromkeys(variable.application for variable in ordered if variable.application))


def opening(formula: Formula, is_positive: bool = True) -> Formula:
    """The formula without the existential quantifiers that a point can witness (spec/elementary.md, "The claim")."""
    known: dict[tuple[Formula, bool], Formula] = {}

    def opened(part: Formula, positive: bool) -> Formula:
        if (part, positive) not in known:
            result = part
            if isinstance(part, Not):
                result = Not(opened(part.operand, not positive))
            elif isinstance(part, And | Or):
                result = type(part)([opened(operand, positive) for operand in part.operands])
            elif isinstance(part, Exists) and positive:
                result = opened(part.body, positive)
            known[part, positive] = result
        return known[part, positive]

    return opened(formula, is_positive)


def captured(formula: Formula) -> Variable | None:
    """A variable that breaks the rule `reach`: a quantifier of the formula binds it, and an argument holds it."""
    bound = {variable for node in walk(formula) if isinstance(node, Exists) for variable in node.block}
    for application in applications_of(variables_in(formula)):
        if both := bound & variables_in(application.argument):
            return min(both, key=lambda variable: variable.number)
    return None


class Problem:
    """A formula with its ring, its applications, and the facts (`links`) that tie twins to their originals.

    In the ring, a root or an application comes after the variables that it follows from. `room` is the number of
    variables that a workspace for this problem needs.
    """

    def __init__(self, formula: Formula, limits: Limits) -> None:
        self.limits = limits
        self.links: list[Fact] = []
        self.applied: dict[int, Applied] = {}  # by the places of their variables
        occurring = variables_in(formula)
        applications = applications_of(occurring)
        twins = {own: _twin_variables(own) for own in applications if not is_polynomial(own.argument)}
        own_pi = next((own.variables for own in applications if own.kind == "pi"), None)
        pi = own_pi or [Made(-1, "pi", hidden=True)]
        ordered = [*pi, Made(-1, "", hidden=True)]  # with one variable alone, a ring would be dense
        for variable in sorted(occurring.difference(pi), key=lambda variable: (variable.hidden, variable.number)):
            if variable.application in twins and variable is variable.application.variables[0]:
                ordered += twins[variable.application]
            ordered.append(variable)
        self.ring = Ring(ordered)
        self.compiler = Compiler(self.ring, limits)
        self.constants = Constants(self.ring)
        self.pi = self._apply(Applied("pi", pi, self.ring, self.ring.rationals.constant(0)))
        conjuncts = [formula]
        for own in applications:
            if own in twins:
                conjuncts += self._link(own, twins[own])
            elif own.kind != "pi":
                self._apply(Applied(own.kind, own.variables, self.ring, self._polynomial(own.argument)))
        self.formula = And(conjuncts)
        self.block = Block(None, list(range(len(ordered))), self.compiler.formula(self.formula))
        self.has_quantifiers = self.block.body.cost >= QUANTIFIER_COST
        self.room = 2 * len(ordered) + ROOM_PER_APPLICATION * len(applications) + SPARE_ROOM

    def _polynomial(self, term: syntax.Term) -> fmpq_mpoly:
        raw = self.compiler.term(term)
        assert isinstance(raw, fmpq_mpoly)
        return raw

    def _apply(self, applied: Applied) -> Applied:
        """Register the application under its variables, and among the constants if it is one."""
        self.applied.update({self.ring.index[variable]: applied for variable in applied.variables})
        if applied.argument.is_constant():
            self.constants.applications.setdefault((applied.kind, applied.argument.leading_coefficient()), applied)
        return applied

    def _link(self, own: Application, variables: list[Variable]) -> list[Formula]:
        """Make the application's twin, and return the two facts that tie them as formulas."""
        name, *values = variables
        zero, source = self.ring.rationals.constant(0), own.variables[0]
        self.links.append(Fact("name", (Applied("name", [name], self.ring, zero, source=source),)))
        twin = self._apply(Applied(own.kind, values, self.ring, self._polynomial(variable_term(name))))
        self.links.append(Fact("congruence", (Applied(own.kind, own.variables, self.ring, zero, source=source), twin)))
        is_named = Compare(variable_term(name), own.argument, ZERO)
        pairs = zip(own.variables, values, strict=True)
        are_equal = And([Compare(variable_term(first), variable_term(second), ZERO) for first, second in pairs])
        return [is_named, implication([is_named], are_equal)]


def _twin_variables(own: Application) -> list[Variable]:
    """New variables for the argument's name, and then for the twin's values."""
    return [Made(-1, name, hidden=True) for name in ("name", *FUNCTIONS[own.kind])]
