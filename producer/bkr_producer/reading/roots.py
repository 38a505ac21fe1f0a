"""Roots as variables with definitions (spec/statement.md, "Roots")."""

from collections.abc import Hashable

from attrs import Factory, define
from flint import fmpq

from ..definedness import TRUE, Definedness, conjunction
from ..signs import RELATIONS, ZERO
from ..syntax import And, Compare, Exists, Formula, Ite, Monomial, Not, Or, Quotient, Term, Variable, parts
from .build import ONE, Builder, variable_term
from .forms import Forms
from .links import Links

_ZERO_TERM = Monomial(fmpq(0))


@define(eq=False, repr=False)
class Joining:
    """What the roots under one quantifier add to its block and to its body."""

    definitions: dict[Variable, Formula] = Factory(dict)

    def exists(self, number: int | None, block: list[Variable], body: Formula) -> Exists:
        """The `exists`, with these roots added to its block and their definitions to its body."""
        if not self.definitions:
            return Exists(number, block, body)
        block = sorted([*block, *self.definitions], key=lambda variable: variable.number)
        return Exists(number, block, And([*self.definitions.values(), body]), list(self.definitions.values()))

    def quantified(self, kind: str, number: int | None, block: list[Variable], body: Formula) -> Formula:
        """The quantifier of this kind with these roots. A `forall` is written as `not exists not`."""
        return Not(self.exists(number, block, Not(body))) if kind == "forall" else self.exists(number, block, body)


class Roots:
    """The roots of the quantifiers that are being read. The outermost is the one around the question."""

    def __init__(self, builder: Builder) -> None:
        self.builder = builder
        self.outermost = Joining()
        self.uses = 0
        self._open = [self.outermost]
        self._terms: dict[Hashable, Term] = {}
        self._keys: dict[Variable, Hashable] = {}
        self.forms = Forms(builder.limits, builder.clock)
        self.links = Links(builder)
        self._definedness = Definedness(0)  # no quantifier stands under a root
        self._allowed: set[Term | Formula] = set()

    def open_quantifier(self) -> None:
        """From now on, new roots join an inner quantifier."""
        self._open.append(Joining())

    def close_quantifier(self) -> Joining:
        """The roots of the innermost quantifier, which no later term can share."""
        joining = self._open.pop()
        for variable in joining.definitions:
            del self._terms[self._keys.pop(variable)]
        return joining

    def close_all_quantifiers(self) -> None:
        """Leave only the outermost open, after an error has broken off the reading."""
        while self._open[-1] is not self.outermost:
            self.close_quantifier()

    def forget(self, variable: Variable) -> None:
        """One of the outermost."""
        del self.outermost.definitions[variable], self._terms[self._keys.pop(variable)]

    def find(self, key: Hashable) -> Term | None:
        """The term of the root with this key, if one is in scope. Either way it counts as a use."""
        self.uses += 1
        return self._terms.get(key)

    def add(self, key: Hashable, variable: Variable, term: Term, definition: Formula, joining: Joining) -> Term:
        """Keep a new root under its key, with its definition in this quantifier. Gives its term."""
        variable.hidden = True
        joining.definitions[variable] = definition
        self._keys[variable], self._terms[key] = key, term
        return term

    def holds_quantifier(self, radicand: Term) -> bool:
        """Whether a quantifier occurs in the term. If so the caller must refuse it, as no node is looked at twice."""
        pending: list[Term | Formula] = [radicand]
        for node in pending:
            if node in self._allowed:
                continue
            if isinstance(node, Exists):
                return True
            self._allowed.add(node)
            pending += parts(node)
        return False

    def root(self, radicand: Term, degree: int, written: str) -> Term:
        """The term for this root. It shares its variable with any in scope of the same degree and form."""
        self.builder.limits.require("degree", degree)
        settled = self.links.settled(radicand)
        form = self.forms.of(settled)
        key = (degree, object() if form is None else form)
        return self.links.use(self.find(key) or self._new_root(key, settled, degree, written), radicand)

    def _new_root(self, key: Hashable, radicand: Term, degree: int, written: str) -> Term:
        """Makes a variable that is the root wherever there is one, and a term that is undefined elsewhere."""
        variable = self.builder.variable(written)
        variable.radicand, variable.degree = radicand, degree
        value = variable_term(variable)
        is_root: Formula = Compare(Monomial(ONE, variable, degree), radicand, ZERO)
        has_root = self._definedness.defined(radicand)
        if degree % 2 == 0:
            is_root = And([Compare(value, _ZERO_TERM, RELATIONS[">="]), is_root])
            has_root = conjunction([has_root, Compare(radicand, _ZERO_TERM, RELATIONS[">="])])
        definition = is_root if has_root is TRUE else Or([Not(has_root), is_root])
        term = Ite(is_root, value, Quotient(Monomial(ONE), _ZERO_TERM))  # a node of its own tells which root failed
        self.forms.add_atom(term, variable)
        self.links.add(term, variable, radicand)
        return self.add(key, variable, term, definition, self._open[-1])
