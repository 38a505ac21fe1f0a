"""One answer, from its question to its conclusion."""

from ...formula import FORMULA
from ...records import Factorisation
from ...rules.answers import CheckedAnswer
from ...rules.charts import Point
from ...rules.signs import Case
from ...verdict import Verdict
from ..details import counted
from .lemmas import lemmas_lines
from .notation import Notation, case_lines, indented, inline, number, some, truth
from .reasons import Reasons
from .systems import systems_lines

_MOST_FACTORISATIONS = 10
_MOST_CHARTS = 6
_MOST_POINTS = 10
_MOST_CELLS = 15
_LONGEST_ANSWER = 200


def answer_lines(verdict: Verdict, position: int, notation: Notation) -> list[str]:
    result, text = verdict.results[position], verdict.answers[position]
    lines = [_question(result, notation)]
    if result.record.answer == "unknown":
        return [*lines, "The answer is unknown, so nothing is claimed and nothing was checked."]
    if factorisations := result.record.factorisations:
        lines.append("Factorisations, up to a constant (∝). The signs of the factors give the sign of the product:")
        lines += indented(
            some(factorisations, _MOST_FACTORISATIONS, "factorisation", lambda f: _factorisation(f, result, notation))
        )
    lines += some(range(len(result.charts)), _MOST_CHARTS, "chart", lambda i: _chart(i, result, notation))
    if result.witness:
        lines.append("Witness:" if result.record.answer in ("true", "sat") else "Counterexample:")
        lines += indented(some(list(result.witness), _MOST_POINTS, "value", lambda x: _value(x, result, notation)))
    lines += lemmas_lines(result.proved, notation)
    shown = text if len(text) <= _LONGEST_ANSWER else "the one on its verdict line"
    return [*lines, "Conclusion:", *indented([*_conclusion(result, notation), f"So the answer is {shown}."])]


def _question(result: CheckedAnswer, notation: Notation) -> str:
    formula, free = notation.formula(result.question), [v.index for v in result.statement.free.values()]
    if free:
        return f"Question: for which {notation.variables(free)} is {formula} true?"
    return f"Question: is {formula} true?" + (" If so the answer is sat." if result.statement.is_smtlib else "")


def _factorisation(record: Factorisation, result: CheckedAnswer, notation: Notation) -> list[str]:
    table = result.context.polynomials
    factors = [f"({notation.polynomial(table[index])})^{power}".removesuffix("^1") for index, power in record.factors]
    return [f"{notation.polynomial(table[record.polynomial])} ∝ {inline(factors, str, 5, '·')}"]


def _chart(position: int, result: CheckedAnswer, notation: Notation) -> list[str]:
    record, chart, x = result.record.charts[position], result.charts[position], result.charts[position].variable
    members = inline(chart.members, notation.polynomial, 4) or "no polynomial"
    lines = systems_lines(record.systems, x, Case(result.context), notation)
    points = [f"point {i}: {_point(point, notation)}" for i, point in enumerate(chart.points, 1)]
    lines.append(f"Evaluation finds {counted(len(points), 'root')}, and by these counts there is no other.")
    lines += indented(some(points, _MOST_POINTS, "point", lambda line: [line]))
    lines.append(f"That leaves {counted(len(chart.cells), 'cell')}, points and intervals, in which no sign changes.")
    if record.columns:
        count = counted(len(set(map(tuple, record.rows))), "consistent sign assignment")
        lines.append(f"The sign chart above has a row for each, and so lists all {count}.")
    return [f"Chart {position + 1} orders the real roots in {notation.names[x]} of {members}.", *indented(lines)]


def _point(point: Point, notation: Notation) -> str:
    if point.lower == point.upper:
        return number(point.lower)
    return f"the root of {notation.polynomial(point.vanishing[0])} in ({number(point.lower)}, {number(point.upper)})"


def _value(x: int, result: CheckedAnswer, notation: Notation) -> list[str]:
    point, is_boolean = result.witness[x], result.statement.variables[x].sort == FORMULA
    return [f"{notation.names[x]} = {truth(point.lower > 0) if is_boolean else _point(point, notation)}"]


def _conclusion(result: CheckedAnswer, notation: Notation) -> list[str]:
    record, empty = result.record, Case(result.context)
    reasons = Reasons(record.uses, result.proved, notation)
    if record.solutions is not None:
        return _cells(result, reasons)
    if record.witness is None and record.equivalent is None:
        return [f"In the question, {reasons.why(result.question, empty)}."]
    claim = next(lemma.quantifier for lemma in reasons.uses.values() if lemma.lemma.quantifier is None)
    lemma = reasons.applying(claim, record.equivalent is None, empty, is_whole=True)
    if record.equivalent is not None:
        return [f"By lemma {lemma}, the question and the answer have the same truth value everywhere."]
    effect = "satisfy" if record.answer in ("true", "sat") else "refute"
    return [f"By lemma {lemma}, the values above {effect} the question's formula."]


def _cells(result: CheckedAnswer, reasons: Reasons) -> list[str]:
    chart = result.charts[0]
    ends = [number(p.lower) if p.lower == p.upper else f"point {i}" for i, p in enumerate(chart.points, 1)]
    ends = ["-∞", *ends, "+∞"]

    def cell(i: int) -> list[str]:
        name = f"at {ends[(i + 1) // 2]}" if i % 2 else f"in ({ends[i // 2]}, {ends[i // 2 + 1]})"
        facts = inline(chart.members, lambda member: reasons.notation.fact(member, chart.cells[i].possible(member)), 5)
        return case_lines(name, facts, reasons.why(result.question, chart.cells[i]))

    return ["The cells of chart 1 cover the line:", *some(range(len(chart.cells)), _MOST_CELLS, "cell", cell)]
