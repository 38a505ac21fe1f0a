"""A result as JSON."""

from collections.abc import Mapping
from typing import Any

from attrs import asdict

from ..answers.details import chart_lines
from ..answers.enclosures import Enclosure
from ..answers.results import Answer, Result
from ..answers.sets import Interval, SolutionSet
from ..answers.values import AlgebraicNumber, Expression, Value, show_polynomial, show_rational


def charts(answer: Answer) -> list[str]:
    """The answer's sign charts, as lines of text."""
    return [line for chart in answer.charts for line in chart_lines(chart)]


def cautions(answer: Answer) -> dict[str, Any]:
    """The keys which say that an answer is no truth value, or that its text may surprise. Others have none."""
    kind: dict[str, Any] = {"kind": answer.kind, "free_variables": list(answer.free_variables)} if answer.kind else {}
    if answer.optimum:
        lower, upper = answer.optimum.ends()
        kind = {"kind": "optimum", "optimum": answer.optimum.kind, "lower": lower, "upper": upper}
        kind |= {"free_variables": list(answer.free_variables)} if answer.free_variables else {}
    return {**kind, "notes": list(answer.notes)} if answer.notes else kind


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
    """One answer's keys. Those for an optimum, an enclosure or solved equations appear only with one."""
    witness, solutions, points = answer.witness, answer.solutions, answer.points
    value = answer.optimum.value if answer.optimum else None
    return {
        "answer": answer.text,
        **cautions(answer),
        "reason": answer.reason,
        "witness": None if witness is None else _values(witness),
        **({"value": None if isinstance(value, float) else _value(value, "value")} if answer.optimum else {}),
        "solutions": solutions and _solution_set(solutions),
        **({"enclosure": _enclosure(answer.enclosure)} if answer.enclosure else {}),
        "equivalent": answer.equivalent,
        **_solved(answer),
        "undefined": answer.undefined if answer.equivalent else None,
        "points": None if points is None else list(map(_values, points)),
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


def _solved(answer: Answer) -> dict[str, Any]:
    """The keys for equations that were solved for their unknowns, if any were."""
    if answer.solved is None:
        return {}
    return {
        "unknowns": list(answer.solved.unknowns),
        "cases": [case.text for case in answer.solved.cases],
        "implicit": list(dict(answer.solved.implicit)),
    }


def _solution_set(solutions: SolutionSet) -> dict[str, Any]:
    name, roots, undefined = solutions.variable, solutions.roots, solutions.undefined
    return {
        "variable": name,
        "intervals": [_interval(interval, name) for interval in solutions.intervals],
        "roots": None if roots is None else [{"value": _value(x, name), "multiplicity": m} for x, m in roots],
        "undefined": undefined and [_interval(interval, name) for interval in undefined.intervals],
    }


def _enclosure(enclosure: Enclosure) -> dict[str, Any]:
    sets = asdict(enclosure, recurse=False)
    return {key: own and [_interval(part, own.variable) for part in own.intervals] for key, own in sets.items()}


def _interval(interval: Interval, name: str) -> dict[str, Any]:
    return {
        "lower": _value(interval.lower, name),
        "upper": _value(interval.upper, name),
        "lower_closed": interval.lower_closed,
        "upper_closed": interval.upper_closed,
    }


def _values(values: Mapping[str, Value]) -> dict[str, Any]:
    return {name: _value(value, name) for name, value in values.items()}


def _value(value: Value | None, name: str) -> Any:
    """A rational is a string. An irrational is an object, with its exact description and a decimal."""
    if isinstance(value, Expression):
        return {"term": value.text, "approximation": value.approximation}
    if isinstance(value, AlgebraicNumber):
        return {
            "polynomial": show_polynomial(value.coefficients, name),
            "lower": show_rational(value.lower),
            "upper": show_rational(value.upper),
            "approximation": value.approximate(),
            **({"radical": radical} if (radical := value.radical()) else {}),
        }
    return value if value is None or isinstance(value, bool) else show_rational(value)
