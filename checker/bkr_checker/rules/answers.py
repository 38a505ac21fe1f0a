"""Answers: from checked lemmas and charts to the question."""

from collections.abc import Sequence

from attrs import frozen

from ..errors import Malformed, Rejected
from ..formula import FORMULA, TERM, Node, Statement, connect, rational
from ..polynomial import ONE, Shape, is_constant
from ..reading import read_plain
from ..records import Answer, Solutions, Value
from ..text import SPACE
from . import at, lookup, require
from .charts import Line, Point, check_chart
from .evaluation import Evaluator, Proved
from .lemmas import check_lemma
from .signs import Case, Context, check_factorisation


@frozen
class Result:
    """One checked answer. `witness` gives the value of each variable by its number."""

    record: Answer
    witness: dict[int, Point]
    charts: list[Line]
    context: Context


def check_answer(answer: Answer, question: Node, statement: Statement, context: Context) -> Result:
    check_answer_kind(answer, statement)
    for i, terms in enumerate(answer.polynomials):
        with at(f"polynomials[{i}]"):
            context.polynomials.append(context.load(terms))
    for i, factorisation in enumerate(answer.factorisations):
        with at(f"factorisations[{i}]"):
            check_factorisation(factorisation, context)
    charts, proved, claim, witness = list[Line](), list[Proved](), None, dict[int, Point]()
    for i, chart in enumerate(answer.charts):
        with at(f"charts[{i}]"):
            charts.append(check_chart(chart, context))
    if answer.witness is not None:
        with at("witness"):
            claim, witness = check_witness(answer.witness, answer.answer, question, charts, statement)
    if answer.equivalent is not None:
        with at("equivalent"):
            claim = check_equivalent(answer.equivalent, question, statement)
    for i, lemma in enumerate(answer.lemmas):
        with at(f"lemmas[{i}]"):
            proved.append(check_lemma(lemma, claim, proved, statement, context))
    evaluator = Evaluator([lookup(proved, index, "lemma") for index in answer.uses], statement.limits)
    if answer.solutions is not None:
        with at("solutions"):
            check_solutions(answer.solutions, question, charts, statement, evaluator)
            check_multiplicity(answer.solutions.multiplicities, question, charts[0], context, evaluator)
    elif answer.answer != "unknown":
        wanted = answer.witness is not None or answer.answer in ("true", "sat")
        value = evaluator.evaluate(claim or question, Case(context))
        require(value is wanted, "truth", "the lemmas in use do not give the answer")
    return Result(answer, witness, charts, context)


def check_answer_kind(answer: Answer, statement: Statement) -> None:
    sorts = [variable.sort for variable in statement.free.values()]
    if answer.answer == "unknown":
        lists = answer.polynomials, answer.factorisations, answer.lemmas, answer.uses, answer.charts
        require(not any(lists), "answer-kind", "an unknown answer has evidence")
    elif sorts:
        require(answer.answer == ("solutions" if sorts == [TERM] else "equivalent"), "answer-kind", "wrong kind")
    else:
        fitting = ("sat", "unsat") if statement.is_smtlib else ("true", "false")
        require(answer.answer in fitting, "answer-kind", f"the answer must be one of {fitting}")
    for part in "solutions", "equivalent":
        is_given = getattr(answer, part) is not None
        require(is_given == (answer.answer == part), "answer-kind", f"'{part}' does not fit the answer")
    may_have_witness = not sorts and answer.answer != "unknown"
    require(answer.witness is None or may_have_witness, "answer-kind", "a witness does not fit the answer")


def check_witness(
    values: list[Value], answer: str, question: Node, charts: list[Line], statement: Statement
) -> tuple[Node, dict[int, Point]]:
    """Return the claim, and the numbers that it pins."""
    truth = True
    while question.operator == "not":
        question, truth = question.operands[0], not truth
    fits = question.operator == "exists" and truth == (answer in ("true", "sat"))
    require(fits, "witness", "no witness can give this answer to this question")
    variables = [lookup(statement.variables, value.variable, "variable") for value in values]
    require([v.index for v in variables] == sorted(question.block), "witness", "wrong list of variables")
    pins, witness = [], {}
    for v, value in zip(variables, values, strict=True):
        lower, upper = rational(*value.lower.as_integer_ratio()), rational(*value.upper.as_integer_ratio())
        if value.chart is None:
            require(value.lower == value.upper, "witness", "a value without a chart is not one rational")
            witness[v.index] = Point(value.lower, value.upper, [])
            pins.append(statement.compare("=", v.term, lower))
            continue
        chart = lookup(charts, value.chart, "chart")
        require(chart.variable == v.index and v.sort != FORMULA, "witness", "the chart does not fit the variable")
        points = [p for p in chart.points if p.lower == value.lower < value.upper == p.upper]
        require(points, "witness", "a value is not one of its chart's intervals")
        witness[v.index] = points[0]
        member = Node(TERM, "polynomial", (), (points[0].vanishing[0], ONE))
        pins += [statement.compare("=", member, rational(0)), statement.apply("<", [lower, v.term, upper])]
    return Node(FORMULA, "exists", [connect("and", *question.operands, *pins)], block=question.block), witness


def check_equivalent(text: str, question: Node, statement: Statement) -> Node:
    """Return the claim."""
    statement.limits.check("input", len(text))
    require(set(text) & set(SPACE + "#") <= {" "}, "equivalent", "it has a comment or an unusual space")
    known = len(statement.variables)
    try:
        formula = read_plain("equivalent", text, FORMULA, statement)
    except Malformed as error:
        raise Rejected("equivalent", str(error)) from None
    require(len(statement.variables) == known, "equivalent", "it makes a variable or a quantifier")
    free = frozenset(variable.index for variable in statement.free.values())
    return Node(FORMULA, "exists", [connect("not", connect("iff", question, formula))], block=free)


def check_solutions(
    solutions: Solutions, question: Node, charts: list[Line], statement: Statement, evaluator: Evaluator
) -> None:
    (free,) = statement.free.values()
    require(charts and charts[0].variable == free.index, "solutions", "no first chart of the free variable")
    values = [evaluator.evaluate(question, cell) for cell in charts[0].cells]
    require(solutions.cells == values, "solutions", "the cells are not the values of the question")


def check_multiplicity(
    multiplicities: Sequence[int] | None, question: Node, chart: Line, context: Context, evaluator: Evaluator
) -> None:
    if multiplicities is None:
        return
    pair = evaluator.evaluate(question.operands[2], Case(context)) if question.operator == "=" else None
    if pair is None or not pair[0] or not is_constant(pair[1]):
        raise Rejected("multiplicity", "the question is not an equation with a non-zero polynomial")
    members = {member.normal[0]: member for member in chart.members}

    def order(shape: Shape, point: Point) -> int:
        if shape in members:
            return int(members[shape] in point.vanishing)
        require(shape in context.factorisations, "multiplicity", "a factor is neither a member nor factored")
        return sum([exponent * order(factor, point) for factor, exponent in context.factorisations[shape]])

    orders = [0 if is_constant(pair[0]) else order(pair[0].normal[0], point) for point in chart.points]
    require(multiplicities == orders, "multiplicity", f"the orders are {orders}")
