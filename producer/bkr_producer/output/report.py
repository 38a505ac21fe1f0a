"""An answer's details, for people and as JSON."""

from collections.abc import Iterator
from typing import Any

from ..answers.results import Answer, Result
from ..answers.values import (
    AlgebraicNumber,
    Number,
    SignChart,
    SolutionSet,
    show_polynomial,
    show_rational,
    show_value,
)


def details(answer: Answer, is_range: bool) -> Iterator[str]:
    if answer.witness:
        yield "counterexample:" if answer.text == "false" else "witness:"
        for name, value in answer.witness.items():
            yield f"  {name} = {show_value(value, name)}"
    if answer.solutions:
        yield from _solutions(answer.solutions, is_range)
    yield from charts(answer)


def _solutions(solutions: SolutionSet, is_range: bool) -> Iterator[str]:
    names, variable = solutions.names(), solutions.variable

    def show(number: Number) -> str:
        return names[number] if isinstance(number, AlgebraicNumber) else show_rational(number)

    for number, name in names.items():
        yield f"{name} = {number.describe(variable)}"
    if solutions.roots is not None:
        count, total = len(solutions.roots), sum(multiplicity for _, multiplicity in solutions.roots)
        yield f"{count} real root{'s' * (count != 1)}, {total} counting multiplicity"
        for root, multiplicity in solutions.roots:
            yield f"  {variable} = {show(root)}, multiplicity {multiplicity}"
    if is_range and solutions.intervals:
        first, last = solutions.intervals[0], solutions.intervals[-1]
        for word, end, closed, infinite in (
            ("infimum", first.lower, first.lower_closed, "-inf"),
            ("supremum", last.upper, last.upper_closed, "inf"),
        ):
            yield f"{word} {infinite if end is None else show(end)}, {'attained' if closed else 'not attained'}"


def charts(answer: Answer) -> Iterator[str]:
    for chart in answer.charts:
        names = point_names(chart)
        yield f"sign chart in {chart.variable}, from left to right:"
        for place, polynomial in enumerate(chart.polynomials, 1):
            yield f"  q{place} = {show_polynomial(polynomial, chart.variable)}"
        for name, point in zip(names, chart.points, strict=True):
            if isinstance(point, AlgebraicNumber):
                yield f"  {name} = {point.describe(chart.variable)}"
        ends = ["-inf", *names, "inf"]
        cells = [f"({ends[0]}, {ends[1]})"]
        for left, right in zip(ends[1:], ends[2:], strict=False):
            cells += [left, f"({left}, {right})"]
        heads = [f"q{place}" for place in range(1, len(chart.polynomials) + 1)]
        width = max(map(len, [chart.variable, *cells]))
        yield f"  {chart.variable:{width}}  {' '.join(heads)}"
        for cell, row in zip(cells, chart.rows, strict=True):
            signs = ("0+-"[sign].rjust(len(head)) for sign, head in zip(row, heads, strict=True))
            yield f"  {cell:{width}}  {' '.join(signs)}"
        yield f"{len(chart.assignments)} consistent sign assignments"


def point_names(chart: SignChart) -> list[str]:
    """Rationals stand for themselves, and the other points are a1, a2, and so on."""
    numbers = iter(range(1, len(chart.points) + 1))
    return [f"a{next(numbers)}" if isinstance(x, AlgebraicNumber) else show_rational(x) for x in chart.points]


def as_json(result: Result) -> dict[str, Any]:
    """The last answer's details are at the top; `answers` has every answer's. Exact numbers are strings."""
    answers = [_answer(answer) for answer in result.answers]
    return {
        **answers[-1],
        "answer": result.answer,
        "reason": result.reason,
        "answers": answers,
        "stats": result.stats,
    }


def _answer(answer: Answer) -> dict[str, Any]:
    witness, solutions = answer.witness, answer.solutions
    return {
        "answer": answer.text,
        "reason": answer.reason,
        "witness": None if witness is None else {name: _value(x, name) for name, x in witness.items()},
        "solutions": solutions and _solution_set(solutions),
        "equivalent": answer.equivalent,
        "charts": [
            {
                "variable": chart.variable,
                "polynomials": [show_polynomial(f, chart.variable) for f in chart.polynomials],
                "points": [_value(point, chart.variable) for point in chart.points],
                "rows": chart.rows,
                "assignments": chart.assignments,
            }
            for chart in answer.charts
        ],
    }


def _solution_set(solutions: SolutionSet) -> dict[str, Any]:
    name, roots = solutions.variable, solutions.roots
    return {
        "variable": name,
        "intervals": [
            {
                "lower": _value(interval.lower, name),
                "upper": _value(interval.upper, name),
                "lower_closed": interval.lower_closed,
                "upper_closed": interval.upper_closed,
            }
            for interval in solutions.intervals
        ],
        "roots": None if roots is None else [{"value": _value(x, name), "multiplicity": m} for x, m in roots],
    }


def _value(value: Number | bool | None, name: str) -> Any:
    if isinstance(value, AlgebraicNumber):
        return {
            "polynomial": show_polynomial(value.coefficients, name),
            "lower": show_rational(value.lower),
            "upper": show_rational(value.upper),
            "approximation": value.approximate(),
        }
    return value if value is None or isinstance(value, bool) else show_rational(value)
