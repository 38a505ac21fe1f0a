"""Words the lines that `produce` prints under an answer."""

from collections.abc import Collection, Iterator, Mapping, Sequence

from .sets import Names, SolutionSet, root_names
from .values import AlgebraicNumber, Number, SignChart, Value, show_polynomial, show_value

KINDS = {
    "enclosure": "this encloses a solution set: the statement holds on the first set, and not outside the second",
    "equivalent": "this is an equivalent, not a proved claim: the statement holds exactly where this formula does",
    "solutions": "this is a solution set, not a proved claim: the statement holds exactly for these values",
}


def what_it_is(kind: str, free: Sequence[str]) -> str:
    """The line that names the kind of answer, lest the answer to a problem without its `forall` read as a theorem."""
    if kind == "range":
        return f"this is a range: the values that the term takes, called {free[0]} below"
    return f"{KINDS[kind]}; free variable{'s' * (len(free) != 1)}: {', '.join(free)}"


def what_is_optimised(free: Sequence[str]) -> str:
    """The line that lists an optimum's variables. None is declared, so nothing else shows that `x1x2` or `e` is one."""
    variables = f"variable{'s' * (len(free) != 1)}: {', '.join(free)}"
    return f"the objective ranges over all feasible values of the free {variables}"


def witness_lines(witness: Mapping[str, Value], refutes: bool) -> Iterator[str]:
    """The values of a witness, which is called a counterexample if it `refutes` the statement."""
    yield "counterexample:" if refutes else "witness:"
    for name, value in witness.items():
        yield f"  {name} = {show_value(value, name)}"


def set_lines(solutions: SolutionSet) -> Iterator[str]:
    """Where the formula is undefined, what the irrational ends are, and an equation's roots with multiplicities."""
    undefined = solutions.undefined.intervals if solutions.undefined else ()
    names = Names([*solutions.intervals, *undefined], solutions.taken)
    if undefined:
        yield f"undefined on {names.show_set(undefined)}"
    yield from names.definitions(solutions.variable)
    if solutions.roots is not None:
        count, total = len(solutions.roots), sum(multiplicity for _, multiplicity in solutions.roots)
        yield f"{count} real root{'s' * (count != 1)}, {total} counting multiplicity"
        for root, multiplicity in solutions.roots:
            yield f"  {solutions.variable} = {names.show(root)}, multiplicity {multiplicity}"


def range_lines(values: SolutionSet) -> Iterator[str]:
    """What the range's irrational ends are, and its infimum and supremum, each with whether it is attained."""
    names = Names(values.intervals, values.taken)
    if values.undefined:
        yield "points where the term or the constraint is undefined are left out"
    yield from names.definitions(values.variable)
    if values.intervals:
        first, last = values.intervals[0], values.intervals[-1]
        yield f"infimum {names.show(first.lower, '-inf')}, {'attained' if first.lower_closed else 'not attained'}"
        yield f"supremum {names.show(last.upper, 'inf')}, {'attained' if last.upper_closed else 'not attained'}"


def point_lines(points: Sequence[Mapping[str, Number]], taken: Collection[str]) -> Iterator[str]:
    """The list of solutions. Irrational values are called r1, r2, ... and defined after it."""
    names: dict[AlgebraicNumber, str] = {}
    definitions, unused = [], root_names(taken)
    yield f"{len(points)} solution{'s' * (len(points) != 1)}:"
    for point in points:
        shown = []
        for variable, value in point.items():
            if isinstance(value, AlgebraicNumber) and value not in names:
                names[value] = next(unused)
                definitions.append(f"{names[value]} = {value.describe(variable, brief=True)}")
            shown.append(f"{variable} = {names[value] if isinstance(value, AlgebraicNumber) else show_value(value)}")
        yield f"  {', '.join(shown)}"
    yield from definitions


def chart_lines(chart: SignChart) -> Iterator[str]:
    """The sign table, with a column for each polynomial and a row for each point or interval, after its legend."""
    names = chart.point_names()
    yield f"sign chart in {chart.variable}, from left to right:"
    for place, polynomial in enumerate(chart.polynomials, 1):
        yield f"  q{place} = {show_polynomial(polynomial, chart.variable)}"
    for name, point in zip(names, chart.points, strict=True):
        if isinstance(point, AlgebraicNumber):
            yield f"  {name} = {point.describe(chart.variable, brief=True)}"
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
