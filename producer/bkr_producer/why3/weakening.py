"""Weakens a task's formulas by Skolemisation and instantiation, until only arithmetical quantifiers are left.

Negations are pushed inwards on the way. A contradiction among the results shows that the task's formulas have one.
"""

from collections import defaultdict
from functools import cache

from .abstraction import is_arithmetical
from .terms import (
    BOOL,
    FALSE,
    INT,
    TRUE,
    Bound,
    Symbol,
    Term,
    formula,
    junction,
    make,
    number,
    substituted,
    subterms,
    unfolded,
)


class Weakening:
    """Replaces a false `forall` by its body at Skolem constants, and a true one by the instances chosen for it.

    A true one that real arithmetic can express is kept as well.
    """

    def __init__(self) -> None:
        # Each quantifier that was met as true, with its instances.
        self.instances: dict[Term, dict[Term, None]] = defaultdict(dict)
        self._known: dict[tuple[Term, bool], Term] = {}

    def instantiate(self, quantifier: Term, values: dict[Term, Term]) -> None:
        """Choose an instance. Any closed terms of the right sorts are sound."""
        *variables, body = quantifier.arguments
        if all(values[variable].sort == variable.sort and not values[variable].free for variable in variables):
            self.instances[quantifier][substituted(body, values)] = None
            self._known.clear()

    def facts(self, assertion: Term) -> list[Term]:
        """Formulas that hold if the assertion does."""
        whole = self._consequence(assertion, True)
        return [fact for fact in (whole.arguments if whole.head == "and" else [whole]) if fact is not TRUE]

    def _consequence(self, term: Term, truth: bool) -> Term:
        """A formula that holds if the closed term has this truth value."""
        if (term, truth) not in self._known:
            self._known[term, truth] = self._derive(term, truth)
        return self._known[term, truth]

    def _derive(self, term: Term, truth: bool) -> Term:
        """`_consequence` without the cache, by the term's outermost operator."""
        if meaning := unfolded(term):
            return self._consequence(meaning, truth)
        match term.head, term.arguments:
            case "true" | "false", _:
                return TRUE if (term is TRUE) == truth else FALSE
            case "not", [operand]:
                return self._consequence(operand, not truth)
            case "and" | "or", operands:
                operator = "and" if (term.head == "and") == truth else "or"
                return junction(operator, (self._consequence(operand, truth) for operand in operands))
            case "ite", [condition, then, otherwise]:
                return self._by_cases(condition, self._consequence(then, truth), self._consequence(otherwise, truth))
            case "=", [left, right] if left.sort == BOOL:
                return self._by_cases(left, self._consequence(right, truth), self._consequence(right, not truth))
            case "forall", _ if truth:
                instances = [self._consequence(instance, True) for instance in self.instances[term]]
                return junction("and", [term, *instances] if is_arithmetical(term) else instances)
            case "forall", _:
                return self._consequence(_counterexample(term), False)
        return junction("and", [_literal(term, truth), *map(self._links, _inexact_conditions(term))])

    def _links(self, condition: Term) -> Term:
        """A true formula that says what follows from the condition, and what from its negation."""
        if_true = junction("or", [formula("not", condition), self._consequence(condition, True)])
        if_false = junction("or", [condition, self._consequence(condition, False)])
        return junction("and", [if_true, if_false])

    def _by_cases(self, condition: Term, if_true: Term, if_false: Term) -> Term:
        """A formula that holds if `if_true` does under the condition, and `if_false` does otherwise."""
        first = junction("or", [self._consequence(condition, False), if_true])
        second = junction("or", [self._consequence(condition, True), if_false])
        return junction("and", [first, second])


@cache
def _counterexample(quantifier: Term) -> Term:
    """The body at new Skolem constants, which name a counterexample if there is one."""
    *variables, body = quantifier.arguments
    names = {variable: variable.head.name for variable in variables if isinstance(variable.head, Bound)}
    constants = {variable: make(Symbol(name, variable.sort), (), variable.sort) for variable, name in names.items()}
    return substituted(body, constants)


@cache
def _inexact_conditions(atom: Term) -> list[Term]:
    """The closed conditions inside an atom that say more than their abstractions do."""
    conditions = [part.arguments[0] for part in subterms([atom]) if part.head == "ite" and not part.free]
    return [condition for condition in conditions if any(map(_is_inexact, subterms([condition])))]


def _is_inexact(term: Term) -> bool:
    """Whether the term is a quantifier or a comparison of integers, of which an abstraction may lose something."""
    return term.head == "forall" or (term.head in ("<", "<=", "=") and term.arguments[0].sort == INT)


def _literal(atom: Term, truth: bool) -> Term:
    """The atom or its negation, using that distinct integers differ by at least 1."""
    match atom.head, atom.arguments, truth:
        case "<", [left, right], True if left.sort == INT:
            return _below(left, right)
        case "<=", [left, right], False if left.sort == INT:
            return _below(right, left)
        case "=", [left, right], False if left.sort == INT:
            return formula("or", _below(left, right), _below(right, left))
    return atom if truth else formula("not", atom)


def _below(left: Term, right: Term) -> Term:
    """left < right for integers, as left + 1 <= right, which stays that strong over the reals."""
    return formula("<=", make("+", (left, number(1, INT)), INT), right)
