"""What a question gives to draw: a set of points, and perhaps a term with its optimum."""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np
from attrs import evolve, frozen
from flint import fmpq

from ... import syntax
from ...answers.optima import Optimum
from ...answers.results import Answer, Options, Result
from ...answers.sets import SolutionSet
from ...answers.values import Number
from ...errors import InputError
from ...limits import Limits
from ...questions import answer_question
from ...reading.build import negative, variable_term
from ...reading.decoding import is_smtlib
from ...reading.plain import read_plain
from ...scope import OUT_OF_SCOPE, is_sampled, picture_variables
from ...signs import AT_LEAST, AT_MOST, NEGATIVE, POSITIVE, ZERO
from ...syntax import And, Compare, Formula, Monomial, Or, Quotient, Term, Variable
from .sampling import Array, Sampler, root_of, sampled_nodes, stated, to_float

_ZERO = Monomial(fmpq(0))
_NEITHER = Compare(Quotient(_ZERO, _ZERO), _ZERO, POSITIVE)


@frozen(slots=False)
class Scene:
    """`formula` is true on the set, and undefined where the question's formula or term is."""

    title: str
    answer: Answer
    variables: list[Variable]
    formula: Formula
    term: Term | None = None

    @property
    def optimum(self) -> Optimum | None:
        return self.answer.optimum

    @property
    def is_infeasible(self) -> bool:
        """Whether the answer, and not just the samples, says that the set is empty."""
        solutions = self.answer.solutions
        return self.optimum.kind == "infeasible" if self.optimum else solutions is not None and not solutions.intervals

    @property
    def levels(self) -> list[float]:
        """The finite ends of the range, or of the optimum. Of those, the one that a point reaches comes first."""
        ends: list[Number | float | None] = []
        if self.optimum:
            ends += [self.optimum.upper, self.optimum.lower][:: -1 if self.optimum.is_maximum else 1]
        elif self.answer.solutions:
            ends += [end for part in self.answer.solutions.intervals for end in (part.lower, part.upper)]
        return list(filter(math.isfinite, (to_float(end) for end in ends if end is not None)))

    @cached_property
    def points(self) -> Array:
        """Those that the answer names: the best point, or all the solutions. One in each row."""
        named = [self.optimum.point] if self.optimum and self.optimum.point else self.answer.points or []
        rows = [[to_float(point[variable.name]) for variable in self.variables] for point in named]
        points = np.array(rows).reshape(-1, len(self.variables))
        return points[np.isfinite(points).all(axis=1)]

    @cached_property
    def borders(self) -> list[Term]:
        """Terms at whose zeros the truth value may change: factors of comparisons, denominators and radicands."""
        terms: list[Term] = []
        for node in sampled_nodes([self.formula]):
            if isinstance(node, Compare) and node.left is not node.right:
                is_zero = isinstance(node.right, Monomial) and not node.right.coefficient
                terms += _factors(node.left) if is_zero else [syntax.Sum([node.left, negative(node.right)])]
            elif isinstance(node, Quotient):
                terms += _factors(node.denominator)
            elif (root := root_of(node)) and root.radicand:
                terms += _factors(root.radicand)
        return list(dict.fromkeys(terms))

    def on_grid(self, ticks: Sequence[Array]) -> Sampler:
        """Its arrays have an axis for each variable, in their order."""
        return Sampler(self.variables, np.meshgrid(*ticks, indexing="ij", sparse=True))

    def at(self, points: Array) -> Sampler:
        """For points whose coordinates lie along the last axis."""
        return Sampler(self.variables, list(np.moveaxis(points, -1, 0)))


def _factors(term: Term) -> list[Term]:
    """As they are written, so that a square has a factor which changes its sign."""
    match term:
        case syntax.Product(factors):
            return [part for factor in factors for part in _factors(factor)]
        case syntax.Power(base) | Quotient(base):
            return _factors(base)
        case Monomial(variable=variable):
            return [variable_term(variable)] if variable else []
    return [term]


def scene_of(result: Result, options: Options) -> Scene | None:
    """That of the last question with a sampled picture."""
    # Without an answer, only a formula that was out of scope is drawn. Any other may not even have been read.
    if not (result.has_claims or str(result.reason).startswith(OUT_OF_SCOPE)):
        return None
    for (title, question), answer in reversed(list(zip(_questions(result, options), result.answers, strict=False))):
        if is_sampled(question) and (answer.optimum or not question.objective):
            return _scene(title, question, answer, options)
    return None


def _questions(result: Result, options: Options) -> list[tuple[str, syntax.Question]]:
    """Each with its title."""
    if not is_smtlib(result.statement):
        title = "\n".join(line.partition("#")[0] for line in result.statement.splitlines())
        if result.range_term is not None:
            title = f"the values of {result.range_term}" + f" where {title}" * (title != "true")
        return [(title, read_plain(result.statement, options.limits, result.range_term))]
    if not any(answer.optimum for answer in result.answers):
        return []
    from ...reading.smtlib import read_script

    commands = read_script([result.statement], options.limits)
    asked = [(command.objective, command.question) for command in commands if command.question]
    return [(f"{_direction(question)} {objective}", question) for objective, question in asked]


def _direction(question: syntax.Question) -> str:
    return "maximize" if question.objective and question.objective.is_maximum else "minimize"


def _scene(title: str, question: syntax.Question, answer: Answer, options: Options) -> Scene:
    """The question without quantifiers, so that it can be sampled. Those in a constraint are eliminated here."""
    variables = picture_variables(question)
    if all(variable.name[:1] in "xyz" for variable in variables):
        variables = sorted(variables, key=lambda variable: variable.name)
    asked = question.objective or question.range
    if asked is None:
        formula = question.formula
        # An equivalent is made of irreducible polynomials, whose zeros are easier to find.
        if answer.equivalent or _holds_quantifier(formula):
            formula = _without_quantifiers(answer, variables)
        return Scene(title, answer, variables, formula)
    points, term = question.range.feasible if question.range else question.formula, asked.term
    assert isinstance(points, syntax.Exists)
    constraint: Formula = And(stated(points))
    if _holds_quantifier(term):
        raise InputError("--plot cannot sample a term that holds a quantifier")
    if _holds_quantifier(constraint):
        roots = [variable for variable in points.block if variable.hidden]
        opened = evolve(points, block=roots) if roots else points.body
        feasible = evolve(question, formula=opened, free=picture_variables(question), objective=None, range=None)
        constraint = _without_quantifiers(answer_question(feasible, False, evolve(options, plot=False)), variables)
    is_defined = Compare(term, term, ZERO)
    return Scene(title, answer, variables, And([constraint, is_defined]), term)


def _holds_quantifier(start: Formula | Term) -> bool:
    """Whether it binds a variable of the user's. Those that stand for roots do not count."""
    blocks = (node.block for node in sampled_nodes([start]) if isinstance(node, syntax.Exists))
    return any(not variable.hidden for block in blocks for variable in block)


def _without_quantifiers(answer: Answer, variables: list[Variable]) -> Formula:
    """A formula in these variables that is true, false and undefined where the answer says."""
    true = answer.equivalent or answer.solutions
    if true is None:
        raise InputError(f"--plot cannot sample a quantifier that was not eliminated: {answer.reason}")
    parts = [_formula(part, variables) if part else Or([]) for part in (true, answer.undefined)]
    return Or([parts[0], And([parts[1], _NEITHER])])


def _formula(points: str | SolutionSet, variables: list[Variable]) -> Formula:
    """A set, or the text of an equivalent, as a formula in these very variables."""
    if isinstance(points, SolutionSet):
        return _intervals(points, variable_term(variables[0]))
    question, named = read_plain(str(points), Limits.unbounded()), {variable.name: variable for variable in variables}
    for node in sampled_nodes([question.formula]):
        if isinstance(node, Monomial) and node.variable and not node.variable.hidden:
            node.variable = named[node.variable.name]
    return question.formula


def _intervals(points: SolutionSet, x: Term) -> Formula:
    """A formula that puts x in the set, whose ends are rounded to floating point."""
    intervals: list[Formula] = []
    for part in points.intervals:
        ends = [
            (part.lower, AT_LEAST if part.lower_closed else POSITIVE),
            (part.upper, AT_MOST if part.upper_closed else NEGATIVE),
        ]
        finite = [(fmpq(*float(end).as_integer_ratio()), relation) for end, relation in ends if end is not None]
        intervals.append(And([Compare(x, Monomial(end), relation) for end, relation in finite]))
    return Or(intervals)
