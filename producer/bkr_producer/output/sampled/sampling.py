"""Terms and formulas at many points at once, in floating point."""

import math
from collections.abc import Iterator, Sequence
from functools import reduce
from typing import Any

import numpy as np
from flint import fmpq, fmpq_poly

from ... import syntax
from ...signs import NEGATIVE, POSITIVE, ZERO
from ...syntax import Formula, Term, Variable

Array = Any
# In this order, Kleene's `and` is the minimum and `or` the maximum.
FALSE, UNDEFINED, TRUE = 0, 1, 2
_FUNCTIONS = {"exp": np.exp, "atan": np.arctan}


def to_float(number: Any) -> float:
    """A number beyond floating point becomes infinite."""
    try:
        return int(number.p) / int(number.q) if isinstance(number, fmpq) else float(number)
    except OverflowError:
        return math.inf if number > 0 else -math.inf


def real_roots(polynomial: fmpq_poly) -> list[float]:
    """In rising order, without repeats."""
    roots: Any = polynomial.complex_roots()
    return sorted(float(root.real) for root, _ in roots if root.imag == 0)


def root_of(node: Term | Formula) -> Variable | None:
    """The variable of the root that this node is, if it is one."""
    if isinstance(node, syntax.Ite) and isinstance(node.then, syntax.Monomial):
        root, condition = node.then.variable, node.condition
        equation = condition.operands[-1] if isinstance(condition, syntax.And) and condition.operands else condition
        if root and isinstance(equation, syntax.Compare) and equation.right is root.radicand:
            return root
    return None


def stated(node: syntax.Exists) -> list[Formula]:
    """The conjuncts of the body, without the definitions of roots."""
    conjuncts = node.body.operands if isinstance(node.body, syntax.And) else [node.body]
    return [conjunct for conjunct in conjuncts if conjunct not in node.definitions]


def sampled_nodes(starts: Sequence[Term | Formula]) -> Iterator[Term | Formula]:
    """All that these are computed from, each once: also radicands and arguments, but no definition of a root."""
    pending, seen = list(starts), set(starts)
    for node in pending:
        yield node
        parts = stated(node) if isinstance(node, syntax.Exists) else syntax.parts(node)
        if (root := root_of(node)) and root.radicand:
            parts = [root.radicand]
        elif isinstance(node, syntax.Monomial) and node.variable and node.variable.application:
            parts = [node.variable.application.argument]
        pending += [part for part in dict.fromkeys(parts) if part not in seen]
        seen.update(parts)


class Sampler:
    """An undefined term is NaN. The only quantifiers that a formula may hold are those of its roots."""

    def __init__(self, variables: Sequence[Variable], coordinates: Sequence[Array]) -> None:
        self.coordinates = dict(zip(variables, coordinates, strict=True))
        self.shape = np.broadcast_shapes(*map(np.shape, coordinates))
        self.has_overflowed = False
        self._known: dict[Term | Formula, Array] = {}

    def values(self, term: Term) -> Array:
        with np.errstate(all="ignore", over="call", call=self._note_overflow):
            return np.broadcast_to(self._term(term), self.shape)

    def truths(self, formula: Formula) -> Array:
        """TRUE, FALSE or UNDEFINED at each point."""
        with np.errstate(all="ignore", over="call", call=self._note_overflow):
            return np.broadcast_to(self._formula(formula), self.shape)

    def _note_overflow(self, *_: object) -> None:
        self.has_overflowed = True

    def _rounded(self, values: Array) -> Array:
        """Unchanged here. `BorderSampler` rounds small values to 0."""
        return values

    def _term(self, term: Term) -> Array:
        if term not in self._known:
            self._known[term] = self._rounded(self._new_term(term))
        return self._known[term]

    def _new_term(self, term: Term) -> Array:
        match term:
            case syntax.Monomial(coefficient, variable, exponent):
                power = self._variable(variable) ** exponent if variable else np.float64(1)
                factor = to_float(coefficient)
                self.has_overflowed |= math.isinf(factor)
                return factor * power
            case syntax.Sum(terms):
                return reduce(np.add, map(self._term, terms))
            case syntax.Product(factors):
                return reduce(np.multiply, map(self._term, factors))
            case syntax.Power(base, exponent):
                return self._term(base) ** to_float(exponent)
            case syntax.Quotient(numerator, denominator):
                below = self._term(denominator)
                return np.where(below == 0, np.nan, self._term(numerator) / below)
            case syntax.Ite(condition, then, otherwise):
                if root := root_of(term):
                    return self._variable(root)
                truth = self._formula(condition)
                return np.where(
                    truth == TRUE, self._term(then), np.where(truth == FALSE, self._term(otherwise), np.nan)
                )

    def _variable(self, variable: Variable) -> Array:
        """A coordinate, or the value of the root or the application that the variable stands for."""
        if variable.radicand:
            radicand = self._term(variable.radicand)
            sign = np.sign(radicand) if variable.degree % 2 else np.where(radicand < 0, np.nan, 1)
            return sign * np.abs(radicand) ** (1 / variable.degree)
        if variable.root_object:
            coefficients, place = variable.root_object
            return np.float64(real_roots(fmpq_poly(list(coefficients)))[place - 1])
        if variable.application is None:
            return self.coordinates[variable]
        argument = self._term(variable.application.argument)
        match variable.application.kind:
            case "pi":
                return np.float64(np.pi)
            case "ln":
                return np.where(argument > 0, np.log(argument), np.nan)
            case "circle":
                return np.cos(argument) if variable is variable.application.variables[0] else np.sin(argument)
            case kind:
                return _FUNCTIONS[kind](argument)

    def _formula(self, formula: Formula) -> Array:
        if formula not in self._known:
            self._known[formula] = np.asarray(self._new_formula(formula), np.int8)
        return self._known[formula]

    def _new_formula(self, formula: Formula) -> Array:
        match formula:
            case syntax.Compare(left, right, relation):
                difference = self._rounded(self._term(left) - self._term(right))
                signs = np.where(difference > 0, POSITIVE, np.where(difference < 0, NEGATIVE, ZERO))
                return np.where(np.isnan(difference), UNDEFINED, np.where(signs & relation, TRUE, FALSE))
            case syntax.Not(operand):
                return TRUE - self._formula(operand)
            case syntax.And(operands):
                return reduce(np.minimum, map(self._formula, operands), np.int8(TRUE))
            case syntax.Or(operands):
                return reduce(np.maximum, map(self._formula, operands), np.int8(FALSE))
            case syntax.Iff(left, right):
                first, second = self._formula(left), self._formula(right)
                return np.maximum(np.minimum(first, second), TRUE - np.maximum(first, second))
            case syntax.Exists():
                return self._new_formula(syntax.And(stated(formula)))


class BorderSampler(Sampler):
    """For points that are meant to lie on a curve, which floating point misses.

    Each point is sampled with its neighbours at a tiny distance. A term smaller than its change among them is 0.
    """

    def __init__(self, variables: Sequence[Variable], points: Array, distances: Array) -> None:
        steps = np.diag(distances)
        clusters = points + np.vstack([0 * distances, steps, -steps])[:, None, :]
        super().__init__(variables, list(np.moveaxis(clusters, -1, 0)))

    def values(self, term: Term) -> Array:
        return super().values(term)[0]

    def truths(self, formula: Formula) -> Array:
        return super().truths(formula)[0]

    def _rounded(self, values: Array) -> Array:
        if np.ndim(values) == 0:
            return values
        change = np.fmax.reduce(values) - np.fmin.reduce(values)
        return np.where(np.abs(values[0]) <= change, 0.0, values)
