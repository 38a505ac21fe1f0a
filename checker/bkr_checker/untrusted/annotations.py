"""The rules `chart-rows` and `multiplicity`, on what a certificate says beside its answer.

No other rule reads rows or multiplicities, and they appear only in the details, never after `VERIFIED`.
"""

from ..polynomial import Shape
from ..records import Chart
from ..rules import check_each, require
from ..rules.answers import CheckedAnswer
from ..rules.charts import CheckedChart, Point
from ..rules.signs import Case, Context
from .errors import Rejected


def check(answer: CheckedAnswer) -> None:
    charts = list(zip(answer.record.charts, answer.charts, strict=True))
    check_each("charts", lambda pair: check_chart_rows(pair[0], pair[1], answer.context), charts)
    if answer.record.solutions is not None and answer.record.solutions.multiplicities is not None:
        check_multiplicity(list(answer.record.solutions.multiplicities), answer)


def check_chart_rows(chart: Chart, checked: CheckedChart, context: Context) -> None:
    columns = [context.polynomial(index) for index in chart.columns]
    require(all(c.variables() <= {chart.variable} for c in columns), "chart-rows", "a column has another variable")
    rows = [[cell.established(column) for column in columns] for cell in checked.cells] if columns else []
    require(chart.rows == rows, "chart-rows", "the rows are not the established signs of the columns")


def check_multiplicity(multiplicities: list[int], answer: CheckedAnswer) -> None:
    question, chart, factorisations = answer.question, answer.charts[0], answer.context.factorisations
    pair = answer.evaluator.evaluate(question.operands[2], Case(answer.context)) if question.operator == "=" else None
    if pair is None or not pair[0] or not pair[1].is_constant():
        raise Rejected("multiplicity", "the question is not an equation with a non-zero polynomial")
    members = {member.normal[0]: member for member in chart.members}

    def order(shape: Shape, point: Point) -> int:
        if shape in members:
            return int(members[shape] in point.vanishing)
        require(shape in factorisations, "multiplicity", "a factor is neither a member nor factored")
        return sum([exponent * order(factor, point) for factor, exponent in factorisations[shape]])

    orders = [0 if pair[0].is_constant() else order(pair[0].normal[0], point) for point in chart.points]
    require(multiplicities == orders, "multiplicity", f"the orders are {orders}")
