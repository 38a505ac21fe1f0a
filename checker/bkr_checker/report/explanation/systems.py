"""Root systems: the base, combination and reduction steps, and their matrix equations."""

from collections.abc import Sequence

from ...kernel.records import Step, System
from ...kernel.signs import Case
from ..numbers import counted
from ..wording import indented
from .notation import Notation, assignment, inline, some, table
from .queries import RootSystem, query_lines

_MOST_SYSTEMS, _FEWEST_SYSTEMS = 6, 3
_MOST_POLYNOMIALS = 8
_MOST_STEPS = 10
_LARGEST_MATRIX = 9
_LARGEST_INLINE_MATRIX = 4
_WIDEST_HEADING = 60


def systems_lines(records: list[System], x: int, assumed: Case, notation: Notation) -> list[str]:
    def explain(number: int) -> list[str]:
        record = records[number]
        indices = [*record.steps[-1].polynomials]
        indices += [index for step in record.steps for index in step.polynomials]
        indices += [index for query in record.queries for index in query.factors]
        numbers: dict[int, int] = {index: k for k, index in enumerate(dict.fromkeys(indices), 1)}
        return _system(number + 1, RootSystem(record, x, assumed, numbers), notation)

    return some(range(len(records)), _MOST_SYSTEMS if notation.room > 0 else _FEWEST_SYSTEMS, "root system", explain)


def _system(number: int, system: RootSystem, notation: Notation) -> list[str]:
    record = system.record
    polynomials = system.assumed.table.polynomials
    title = f"Root system {number}: the roots of {notation.p} = {notation.polynomial(polynomials[record.p])}"
    lines = some(
        list(system.numbers),
        _MOST_POLYNOMIALS,
        "polynomial",
        lambda index: [f"{notation.q}{system.numbers[index]} = {notation.polynomial(polynomials[index])}"],
    )
    if notation.room > 0:
        lines += query_lines(system, notation)
        if system.numbers:  # or else the steps only restate N(p, 1)
            lines += some(range(len(record.steps)), _MOST_STEPS, "step", lambda i: _step(i, system, notation))
        notation.room -= len(lines)
    else:
        lines.append(f"… {counted(len(record.queries), 'Tarski query')} and {counted(len(record.steps), 'step')} …")
    return [title, *indented([*lines, _result(system, notation)])]


def _result(system: RootSystem, notation: Notation) -> str:
    last = system.record.steps[-1]
    if not last.signs:
        return f"So {notation.p} has no real root."
    roots = f"So {notation.p} has {counted(sum(last.counts), 'real root')}"
    if not last.polynomials:
        return f"{roots}."
    columns = list(zip(last.signs, filter(None, last.counts), strict=True))
    tally = inline(columns, lambda column: f"{assignment(column[0])} at {counted(column[1], 'root')}", 5)
    return f"{roots}. Signs of {_names(last, system, notation)}: {tally}."


def _step(position: int, system: RootSystem, notation: Notation) -> list[str]:
    step = system.record.steps[position]
    label = position + 1
    names = _names(step, system, notation)
    if step.kind == "base":
        reason = f"is coprime with {notation.p}" if len(step.signs) == 2 else "may be 0 at a root"
        title = f"Step {label}, base case for {names}, which {reason}: M{label} = {_matrix(step)}"
        return [title, _lists(step, system)]
    if step.kind == "combine":
        kronecker = inline(step.of, lambda child: f"M{child + 1}", separator=" ⊗ ") or "[1]"
        return [f"Step {label}, combination for {names}: M{label} = {kronecker}", _lists(step, system)]
    title = f"Step {label}, reduction for {names}: M{step.of[0] + 1}·w = v"
    if not step.signs:
        kept = ["Every w is 0, so no sign assignment is consistent."]
    elif dropped := len(step.counts) - len(step.signs):
        dropping = f"Dropping {counted(dropped, 'column')} with w = 0, and as many rows"
        kept = [f"{dropping}, leaves the invertible M{label} = {_matrix(step)}", _lists(step, system).lstrip()]
    else:
        kept = [f"No w is 0, so every candidate is consistent, and M{label} = {_matrix(step)}"]
    return [title, *indented([*_equation(step, system, notation), *kept])]


def _equation(step: Step, system: RootSystem, notation: Notation) -> list[str]:
    child = system.record.steps[step.of[0]]
    values = {tuple(query.factors): query.value for query in system.record.queries}
    products = [sorted(child.polynomials[k] for k in subset) for subset in child.subsets]
    v = [values[tuple(factors)] for factors in products]
    if not 0 < len(v) <= _LARGEST_MATRIX:
        return [f"M is {len(v)}×{len(v)}, w = ({inline(step.counts, str, 16)}), v = ({inline(v, str, 16)})"]
    heads = ["(" + "".join("-0+"[s + 1] for s in signs) + ")" for signs in child.signs]
    if sum(map(len, heads)) > _WIDEST_HEADING:
        heads = [f"σ{j + 1}" for j in range(len(v))]
    rows = [["I", "", *heads, "", "", "", "w", "", "", "", "v", ""]]
    queries = [""]
    for i, subset in enumerate(child.subsets):
        times, equals = "·=" if i == len(v) // 2 else "  "
        vectors = [times, "[", str(step.counts[i]), "]", equals, "[", str(v[i]), "]"]
        rows.append([_subset(subset, child, system), "[", *map(str, child.matrix[i]), "]", *vectors])
        queries.append("  " + system.query_name(products[i], notation))
    return [row + query for row, query in zip(table(rows), queries, strict=True)]


def _names(step: Step, system: RootSystem, notation: Notation) -> str:
    names = inline(step.polynomials, lambda index: f"{notation.q}{system.numbers[index]}", 5)
    return names if len(step.polynomials) == 1 else f"({names})"


def _lists(step: Step, system: RootSystem) -> str:
    subsets = inline(step.subsets, lambda subset: _subset(subset, step, system), 6)
    return f"  subsets {subsets or 'none'}; sign assignments {inline(step.signs, assignment, 6) or 'none'}"


def _subset(subset: Sequence[int], step: Step, system: RootSystem) -> str:
    return "{" + inline(sorted(system.numbers[step.polynomials[k]] for k in subset), str, separator=",") + "}"


def _matrix(step: Step) -> str:
    if len(step.matrix) > _LARGEST_INLINE_MATRIX:
        return f"[… {len(step.matrix)}×{len(step.matrix)} …]"
    return "[" + "; ".join(" ".join(map(str, row)) for row in step.matrix) + "]"
