"""The details of a verified answer: exact values, solution sets, extrema and sign charts."""

from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from fractions import Fraction
from typing import Any

from ..formula import FORMULA
from ..records import Solutions
from ..rules.answers import CheckedAnswer
from ..rules.charts import CheckedChart, Point
from ..verdict import Verdict, end_names, rational_text
from .errors import LimitReached
from .limits import Limits
from .printing import polynomial_text

Data = dict[str, Any]
_DIGITS = 12
_MOST_BISECTIONS = 2000


def answer_data(verdict: Verdict, number: int, names: list[str]) -> Data:
    """The details of one answer, ready for JSON. Exact numbers are strings, which no reader rounds."""
    result, data = verdict.results[number], Data()
    if result.witness:
        kind = "witness" if result.record.answer in ("true", "sat") else "counterexample"
        data[kind] = {
            names[x]: point.lower > 0 if verdict.statement.variables[x].sort == FORMULA else _number(point, names)
            for x, point in result.witness.items()
        }
    if result.record.solutions is not None:
        data |= _solutions(verdict, result.record.solutions, result.charts[0], names)
    if charts := [_sign_chart(result, i, names) for i, c in enumerate(result.record.charts) if c.columns]:
        data["sign_charts"] = charts
    return data


def _number(point: Point, names: list[str]) -> Data:
    if point.lower == point.upper:
        return {"exact": rational_text(point.lower)}
    return {
        "root_of": polynomial_text(point.vanishing[0], names),
        "interval": [rational_text(point.lower), rational_text(point.upper)],
        "approximate": approximate(point),
    }


def approximate(point: Point) -> str | None:
    """Twelve significant digits of a root, by exact bisection; None if they would take too long."""
    lower, upper, p, limits = point.lower, point.upper, point.vanishing[0], Limits()
    try:
        left_sign = p.sign_at(lower, limits)
        for _ in range(_MOST_BISECTIONS):
            if (upper - lower) * 10 ** (_DIGITS + 2) <= min(abs(lower), abs(upper)):
                context = Context(prec=_DIGITS, Emin=MIN_EMIN, Emax=MAX_EMAX)
                return f"{context.divide(Decimal(lower.numerator), Decimal(lower.denominator)):g}"
            middle = _between(lower, upper)
            side = p.sign_at(middle, limits) * left_sign
            lower, upper = middle if side >= 0 else lower, middle if side <= 0 else upper
    except LimitReached:
        pass
    return None


def _between(lower: Fraction, upper: Fraction) -> Fraction:
    """A short number near the middle, so that long ends do not make every step slow."""
    if lower < 0 < upper:
        return Fraction(0)
    width = upper - lower
    unit = Fraction(2) ** (width.numerator.bit_length() - width.denominator.bit_length() - 3)
    return (lower + upper) / 2 // unit * unit


def _solutions(verdict: Verdict, solutions: Solutions, line: CheckedChart, names: list[str]) -> Data:
    cells, ends = solutions.cells, end_names(line.points, solutions.cells)
    data: Data = {"variable": names[line.variable]}
    data["ends"] = {name: _number(line.points[i], names) for i, name in ends.items() if name.startswith("r")}
    if verdict.statement.questions[0].operator == "=" and not any(cells[::2]):
        orders = solutions.multiplicities
        data["roots"] = [{"root": name, "multiplicity": orders and orders[i]} for i, name in ends.items()]
    if verdict.certificate.range is not None:
        data["is_range"] = True
        if inside := [i for i, is_inside in enumerate(cells) if is_inside]:
            first, last = inside[0], inside[-1]
            data["infimum"] = {"value": ends.get((first - 1) // 2, "-inf"), "attained": first % 2 == 1}
            data["supremum"] = {"value": ends.get(last // 2, "inf"), "attained": last % 2 == 1}
    return data


def _sign_chart(result: CheckedAnswer, number: int, names: list[str]) -> Data:
    chart, points = result.record.charts[number], result.charts[number].points
    labels = [rational_text(p.lower) if p.lower == p.upper else f"p{i + 1}" for i, p in enumerate(points)]
    ends = ["-inf", *labels, "inf"]
    cells = [ends[(i + 1) // 2] if i % 2 else f"({ends[i // 2]}, {ends[i // 2 + 1]})" for i in range(len(chart.rows))]
    return {
        "variable": names[chart.variable],
        "columns": [polynomial_text(result.context.polynomials[i], names) for i in chart.columns],
        "points": {labels[i]: _number(p, names) for i, p in enumerate(points) if p.lower != p.upper},
        "cells": cells,
        "rows": chart.rows,
        "distinct": len({tuple(row) for row in chart.rows}),
    }


def answer_lines(data: Data) -> list[str]:
    """The same details, for people."""
    lines = []
    for kind in "witness", "counterexample":
        if kind in data:
            lines += [f"{kind}:", *(f"  {_value_text(name, value)}" for name, value in data[kind].items())]
    if "variable" in data:
        what = "the range of the term, whose value is called" if "is_range" in data else "the solutions for"
        lines.append(f"the set is {what} {data['variable']}")
        lines += [_value_text(name, value) for name, value in data["ends"].items()]
    if "roots" in data:
        lines.append(f"{counted(len(data['roots']), 'distinct real root')}")
        for root in data["roots"]:
            order = f", multiplicity {root['multiplicity']}" if root["multiplicity"] else ""
            lines.append(f"  {root['root']}{order}")
    for kind in "infimum", "supremum":
        if kind in data:
            lines.append(f"{kind} {data[kind]['value']}, {'' if data[kind]['attained'] else 'not '}attained")
    for chart in data.get("sign_charts", ()):
        lines += _chart_lines(chart)
    return lines


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s".replace("querys", "queries")


def _value_text(name: str, value: Data | bool) -> str:
    if isinstance(value, bool):
        return f"{name} = {str(value).lower()}"
    if "exact" in value:
        return f"{name} = {value['exact']}"
    decimal = f", approximately {value['approximate']}" if value["approximate"] else ""
    return f"{name} = the root of {value['root_of']} in ({', '.join(value['interval'])}){decimal}"


def _chart_lines(chart: Data) -> list[str]:
    heads = [f"q{k + 1}" for k in range(len(chart["columns"]))]
    lines = [f"{head} = {text}" for head, text in zip(heads, chart["columns"], strict=True)]
    lines += [_value_text(name, value) for name, value in chart["points"].items()]
    width = min(40, max(len(label) for label in [chart["variable"], *chart["cells"]]))
    lines.append("  ".join([chart["variable"].ljust(width), *heads]))
    for cell, row in zip(chart["cells"], chart["rows"], strict=True):
        signs = ["-0+"[s + 1].rjust(len(head)) for s, head in zip(row, heads, strict=True)]
        lines.append("  ".join([cell.ljust(width), *signs]))
    title = f"sign chart, {counted(chart['distinct'], 'distinct sign assignment')}:"
    return [title, *("  " + line for line in lines)]
