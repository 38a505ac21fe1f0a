"""Answers: from checked lemmas and charts to the question (spec/certificate.md, "Answers")."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import NamedTuple, cast

from .charts import CheckedChart
from .claims import check_core, check_points, check_witness, equivalence_claim
from .definedness import Definedness
from .errors import Malformed, Rejected, check_at, check_each, lookup, require
from .evaluation import Context, Evaluator
from .formula import Exists, Formula
from .junctions import Junctions
from .lemmas import Lemmas
from .limits import Budget
from .pairs import Expansion
from .records import Answer, AnswerKind, Natural, Solutions, Value
from .signs import Case
from .solutions import check_solutions
from .statement import Conjunct, Question, Statement
from .systems import MapSystems
from .table import Integer, Table
from .values import Equivalent, Real, Result, SolutionSet


class Setting(NamedTuple):
    """What all the answers of one certificate share."""

    statement: Statement
    read_equivalent: Callable[[str], Formula]  # raises Malformed unless the text obeys the rule `equivalent`
    budget: Budget
    expansion: Expansion
    integer: Integer
    map_systems: MapSystems


class CheckedAnswer:
    """Building one checks an answer. Then `result` is true of the question."""

    def __init__(self, setting: Setting, question: Question, record: Answer) -> None:
        self._setting = setting
        self._statement = setting.statement
        self.question = question
        self.record = record
        _check_answer_kind(self._statement, record)

        table = Table(record, len(self._statement.variables), setting.budget, setting.integer)
        self.context = Context(table, setting.expansion, Junctions(setting.budget), setting.map_systems)
        self.charts = check_each("charts", partial(CheckedChart, self.context), record.charts)

        # Lemmas may be about the claim, so it comes first. By `answer-kind`, at most one of these three sets it.
        self.definedness = Definedness()
        self.claim: Exists | None = None
        witness = None if record.witness is None else check_at("witness", self._claim_witness, record.witness)
        equivalent = None if record.equivalent is None else self._claim_equivalent(record.equivalent)
        core = None if record.core is None else check_at("core", self._claim_core, record.core)

        self.lemmas = Lemmas(self.context, self.quantifier)
        check_each("lemmas", self.lemmas.check, record.lemmas)
        self.uses = self.lemmas.uses(record.uses)

        solutions = None
        if record.solutions is not None:
            solutions = check_at("solutions", self._check_solutions, record.solutions)
        elif record.answer != "unknown":
            self._check_truth()
        sign_charts = [chart.sign_chart() for chart in self.charts if chart.has_columns()]
        self.result = Result(record.answer, witness, solutions, equivalent, core, sign_charts)

    def quantifier(self, number: int | None) -> Exists:
        """Rule `index`: the quantifier of a lemma. After the statement's own come two translations of each."""
        if number is None:
            if self.claim is None:
                raise Rejected("index", "the answer has no claim")
            return self.claim
        quantifiers = self._statement.quantifiers
        count = 3 * len(quantifiers) if _has_undefined(self.record) else len(quantifiers)
        lookup(range(count), number, "quantifier")
        if number < len(quantifiers):
            return quantifiers[number]
        # Of Q quantifiers, number q gives Q + 2q to surely(q), and Q + 2q + 1 to possibly(q).
        original, remainder = divmod(number - len(quantifiers), 2)
        translate = self.definedness.surely if remainder == 0 else self.definedness.possibly
        return cast(Exists, translate(quantifiers[original]))

    def _claim_witness(self, values: list[Value]) -> dict[int, Real | bool]:
        """Make the claim that these values are a witness, and return them."""
        truth = _is_affirmative(self.record.answer)
        self.claim, assignment = check_witness(self._statement, self.question.formula, truth, self.charts, values)
        witness: dict[int, Real | bool] = {}
        for x, value in assignment.items():
            if self._statement.variables[x].is_boolean:
                witness[x] = cast(Fraction, value) > 0  # a Boolean's value has no chart
            else:
                witness[x] = value
        return witness

    def _claim_equivalent(self, text: str) -> Equivalent:
        """Make the claim that the equivalent is wrong somewhere, and return it."""
        equivalent = check_at("equivalent", self._read, text)
        undefined = None
        if self.record.undefined is not None:
            undefined = check_at("undefined", self._read, self.record.undefined)
        points = None
        if self.record.points is not None:
            points = check_at("points", partial(check_points, self._statement, self.charts), self.record.points)
        question = self.question.formula
        self.claim = equivalence_claim(self._statement, question, equivalent, undefined, points, self.definedness)
        return Equivalent(text, self.record.undefined, points)

    def _read(self, text: str) -> Formula:
        """Rule `equivalent`: the text is a formula in the question's free variables."""
        try:
            return self._setting.read_equivalent(text)
        except Malformed as error:
            raise Rejected("equivalent", str(error)) from None

    def _claim_core(self, positions: list[Natural]) -> list[Conjunct]:
        """Make the claim that these conjuncts can be satisfied, and return them."""
        self.claim, core = check_core(self.question, positions)
        return core

    def _check_solutions(self, record: Solutions) -> SolutionSet:
        """Rule `solutions`, on the first chart."""
        [free] = self._statement.free
        has_chart = len(self.charts) > 0 and self.charts[0].variable == free
        require(has_chart, "solutions", "no first chart of the variable")
        return check_solutions(self.context, self.uses, self.definedness, self.question.formula, self.charts[0], record)

    def _check_truth(self) -> None:
        """Rule `truth`: the question or the claim has its value in the empty case, which holds everywhere."""
        everywhere = Evaluator(self.context, Case(self.context.table), self.uses)
        if self.claim is None:
            is_shown = everywhere.shows(self.question.formula, _is_affirmative(self.record.answer))
        elif self.record.witness is not None:  # the body is true at the witness
            is_shown = everywhere.shows(self.claim, True)
        else:  # the equivalent is wrong nowhere, or nothing satisfies the core
            is_shown = everywhere.shows(self.claim, False)
        require(is_shown, "truth", "the lemmas in use do not give the answer")


def _check_answer_kind(statement: Statement, record: Answer) -> None:
    """Rule `answer-kind`: the answer fits its question, and has no part that would go unchecked."""
    kind = record.answer
    fitting = _fitting_kinds(statement)
    require(kind in fitting or kind == "unknown", "answer-kind", f"the answer must be {' or '.join(fitting)}")
    require((record.solutions is not None) == (kind == "solutions"), "answer-kind", "'solutions' does not fit")
    require((record.equivalent is not None) == (kind == "equivalent"), "answer-kind", "'equivalent' does not fit")
    if record.witness is not None:
        require(kind in ("true", "false", "sat"), "answer-kind", "no witness fits the answer")
    if record.undefined is not None or record.points is not None:
        require(kind == "equivalent", "answer-kind", "'undefined' and 'points' go only with an equivalent")
    if record.core is not None:
        require(kind == "unsat", "answer-kind", "a core goes only with unsat")
    if kind == "unknown":
        evidence = [record.polynomials, record.factorisations, record.lemmas, record.uses, record.charts]
        require(not any(evidence), "answer-kind", "an unknown answer has evidence")


def _fitting_kinds(statement: Statement) -> list[AnswerKind]:
    """The answers that decide a question of this statement."""
    if statement.is_smtlib:
        return ["sat", "unsat"]
    free = [statement.variables[x] for x in statement.free]
    if not free:
        return ["true", "false"]
    if len(free) == 1 and not free[0].is_boolean:
        return ["solutions"]
    return ["equivalent"]


def _is_affirmative(kind: AnswerKind) -> bool:
    """Whether the answer says that the question is true."""
    return kind in ("true", "sat")


def _has_undefined(record: Answer) -> bool:
    """Whether the answer says where the question is undefined."""
    if record.solutions is not None:
        return record.solutions.undefined is not None
    return record.undefined is not None
