"""The set of solutions of a question about one variable (spec/certificate.md, "Answers")."""

from collections.abc import Sequence
from itertools import groupby

from .charts import CheckedChart, Point
from .definedness import Definedness
from .errors import Rejected, require
from .evaluation import Context, Evaluator, Uses
from .formula import Comparison, Formula
from .polynomial import Polynomial, Shape
from .records import Natural, Solutions
from .signs import Case
from .values import Interval, Real, SolutionSet


def check_solutions(
    context: Context, uses: Uses, definedness: Definedness, question: Formula, chart: CheckedChart, record: Solutions
) -> SolutionSet:
    """Rule `solutions`: the question has the stated value on each cell, and the cells cover the line."""
    undefined = None
    if record.undefined is None:
        _check_cells(context, uses, chart, question, record.cells)
    else:
        require(len(record.undefined) == len(record.cells), "solutions", "the two lists differ in length")
        entries = list(zip(record.cells, record.undefined, strict=True))
        require((True, True) not in entries, "solutions", "a cell is both true and undefined")
        is_not_false = [is_true or is_undefined for is_true, is_undefined in entries]
        _check_cells(context, uses, chart, definedness.surely(question), record.cells)
        _check_cells(context, uses, chart, definedness.possibly(question), is_not_false)
        undefined = _intervals(chart, record.undefined)
    multiplicities = None
    if record.multiplicities is not None:
        multiplicities = _check_multiplicity(context, uses, chart, question, record.multiplicities)
    return SolutionSet(chart.variable, _intervals(chart, record.cells), undefined, multiplicities)


def _check_cells(context: Context, uses: Uses, chart: CheckedChart, formula: Formula, truths: list[bool]) -> None:
    """The formula evaluates to these truth values on the cells."""
    require(len(truths) == chart.cell_count(), "solutions", "there is not one entry for each cell")
    for position, (cell, truth) in enumerate(zip(chart.cells(), truths, strict=True)):
        is_shown = Evaluator(context, cell, uses).shows(formula, truth)
        require(is_shown, "solutions", f"the entry for cell {position} is not the question's value there")


def _check_multiplicity(
    context: Context, uses: Uses, chart: CheckedChart, question: Formula, stated: Sequence[Natural]
) -> dict[Real, int]:
    """Rule `multiplicity`: the question is a polynomial equation, whose roots have the stated orders."""
    if not isinstance(question, Comparison) or question.relation != "=":
        raise Rejected("multiplicity", "the question is not an equation")
    difference = Evaluator(context, Case(context.table), uses).pair(question.difference)
    if difference is None or difference.numerator.is_zero() or not difference.denominator.is_constant():
        raise Rejected("multiplicity", "the two sides do not differ by a non-zero polynomial")
    orders = [_order(context, chart, difference.numerator, point) for point in chart.points]
    require(list(stated) == orders, "multiplicity", f"the orders are {orders}")
    return {point.value: order for point, order in zip(chart.points, orders, strict=True) if order > 0}


def _order(context: Context, chart: CheckedChart, polynomial: Polynomial, point: Point) -> int:
    """How often the point is a root of a polynomial that is not zero. The roots of a member are simple."""
    if polynomial.is_constant():
        return 0
    members = {member.normal().shape for member in chart.members}
    vanishing = {chart.members[position].normal().shape for position in point.vanishing}
    orders = {shape: 1 if shape in vanishing else 0 for shape in members}

    def order_of(shape: Shape) -> int:
        if shape not in orders:  # factorisations may share factors, at any depth
            factors = context.table.factorisations.get(shape)
            if factors is None:
                raise Rejected("multiplicity", "a factor is no member, and has no factorisation")
            context.table.budget.spend(len(factors))
            orders[shape] = sum([exponent * order_of(base) for base, exponent in factors])
        return orders[shape]

    return order_of(polynomial.normal().shape)


def _intervals(chart: CheckedChart, is_inside: list[bool]) -> list[Interval]:
    """The maximal intervals of a union of cells. Cell 2i + 1 is point i, and the even cells are open intervals."""
    ends: list[Real | None] = [None, *(point.value for point in chart.points), None]
    intervals = []
    for is_run_inside, run in groupby(range(len(is_inside)), key=lambda cell: is_inside[cell]):
        if is_run_inside:
            cells = list(run)
            first = cells[0]
            last = cells[-1]
            lower = ends[(first + 1) // 2]
            upper = ends[last // 2 + 1]
            intervals.append(Interval(lower, upper, lower_closed=first % 2 == 1, upper_closed=last % 2 == 1))
    return intervals
