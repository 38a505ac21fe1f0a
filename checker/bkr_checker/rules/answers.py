"""Answers: from checked lemmas and charts to the question."""

from functools import partial

from ..formula import FORMULA, SPACE, TERM, Node, Statement, connect, rational
from ..plain import read_plain
from ..polynomial import ONE, ZERO
from ..records import Answer, Index, Lemma, Solutions, Value
from . import Integer, Map, check_each, lookup, require
from .charts import CheckedChart, Point
from .lemmas import CheckedLemma, Evaluator
from .signs import Case, Context


class CheckedAnswer:
    def __init__(self, statement: Statement, integer: Integer, mapper: Map, pair: tuple[Answer, Node]) -> None:
        answer, question = pair
        self.record, self.question, self.statement = answer, question, statement
        self.witness: dict[int, Point] = {}  # the value of each variable, by its number
        self.proved: list[CheckedLemma] = []
        self.check_answer_kind(answer)
        self.context = context = Context(answer, len(statement.variables), statement.limits.for_proof(), integer)
        self.charts = check_each("charts", partial(CheckedChart, context, mapper), answer.charts)
        claim = question if answer.witness is None else self.check_witness(answer.witness)
        claim = claim if answer.equivalent is None else self.check_equivalent(answer.equivalent)
        check_each("lemmas", partial(self.check_lemma, claim, mapper), answer.lemmas)
        self.evaluator = Evaluator([lookup(self.proved, index, "lemma") for index in answer.uses], statement.limits)
        if answer.solutions is not None:
            self.check_solutions(answer.solutions)
        elif answer.answer != "unknown":
            wanted = answer.witness is not None or answer.answer in ("true", "sat")
            value = self.evaluator.evaluate(claim, Case(context))
            require(value is wanted, "truth", "the lemmas in use do not give the answer")

    def check_answer_kind(self, answer: Answer) -> None:
        sorts = [variable.sort for variable in self.statement.free.values()]
        decisions = ["sat", "unsat"] if self.statement.is_smtlib else ["true", "false"]
        fitting = ["solutions" if sorts == [TERM] else "equivalent"] if sorts else decisions
        require(answer.answer in [*fitting, "unknown"], "answer-kind", f"the answer must be {' or '.join(fitting)}")
        for part in "solutions", "equivalent":
            require((getattr(answer, part) is None) != (answer.answer == part), "answer-kind", f"'{part}' does not fit")
        require(answer.witness is None or answer.answer in decisions, "answer-kind", "no witness fits the answer")

    def check_lemma(self, claim: Node, mapper: Map, lemma: Lemma) -> None:
        number, statement = lemma.quantifier, self.statement
        require(number is not None or claim is not self.question, "index", "the answer has no claim")
        quantifier = claim if number is None else lookup(statement.quantifiers, number, "quantifier")
        evaluator = Evaluator([lookup(self.proved, index, "earlier lemma") for index in lemma.uses], statement.limits)
        self.proved.append(CheckedLemma(lemma, quantifier, evaluator, self.context, mapper))

    def check_witness(self, values: list[Value]) -> Node:
        """Return the claim."""
        question, truth, statement, pins = self.question, True, self.statement, []
        while question.operator == "not":
            question, truth = question.operands[0], not truth
        fits = question.operator == "exists" and truth == (self.record.answer in ("true", "sat"))
        require(fits, "witness", "no witness can give this answer to this question")
        variables = [lookup(statement.variables, value.variable, "variable", "$.witness") for value in values]
        require([v.index for v in variables] == sorted(question.block), "witness", "wrong list of variables")
        for v, value in zip(variables, values, strict=True):
            lower, upper = rational(*value.lower.as_integer_ratio()), rational(*value.upper.as_integer_ratio())
            if value.chart is None:
                require(value.lower == value.upper, "witness", "a value without a chart is not one rational")
                self.witness[v.index] = Point(value.lower, value.upper, [])
                pins.append(statement.compare("=", v.term, lower))
                continue
            chart = lookup(self.charts, value.chart, "chart", "$.witness")
            require(chart.variable == v.index and v.sort != FORMULA, "witness", "the chart does not fit the variable")
            points = [p for p in chart.points if p.lower == value.lower < value.upper == p.upper]
            require(points, "witness", "a value is not one of its chart's intervals")
            self.witness[v.index], member = points[0], Node(TERM, "polynomial", (), (points[0].vanishing[0], ONE))
            pins += [statement.compare("=", member, rational(0)), statement.apply("<", [lower, v.term, upper])]
        return Node(FORMULA, "exists", [connect("and", *question.operands, *pins)], block=question.block)

    def check_equivalent(self, text: str) -> Node:
        """Return the claim."""
        require(set(text) & set(SPACE + "#") <= {" "}, "equivalent", "it has a comment or an unusual space")
        known = len(self.statement.variables)
        formula = read_plain("equivalent", text, FORMULA, self.statement, " + ".join(self.statement.free))
        require(len(self.statement.variables) == known, "equivalent", "it makes a variable or a quantifier")
        free = frozenset(variable.index for variable in self.statement.free.values())
        return Node(FORMULA, "exists", [connect("not", connect("iff", self.question, formula))], block=free)

    def check_solutions(self, solutions: Solutions) -> None:
        (free,) = self.statement.free.values()
        require(self.charts and self.charts[0].variable == free.index, "solutions", "no first chart of the variable")
        values = [self.evaluator.evaluate(self.question, cell) for cell in self.charts[0].cells]
        require(solutions.cells == values, "solutions", "the cells are not the values of the question")
        if solutions.multiplicities is not None:
            self.check_multiplicity(solutions.multiplicities, self.charts[0])

    def check_multiplicity(self, multiplicities: list[Index], chart: CheckedChart) -> None:
        require(self.question.operator == "=", "multiplicity", "the question is not an equation")
        n, d = self.evaluator.evaluate(self.question.operands[2], Case(self.context)) or (ZERO, ONE)
        require(n and d.is_constant(), "multiplicity", "the two sides do not differ by a non-zero polynomial")
        orders = [0 if n.is_constant() else chart.order(n.normal[0], point) for point in chart.points]
        require(multiplicities == orders, "multiplicity", f"the orders are {orders}")
