"""Root systems: Tarski queries, and the base, combine and reduce steps."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import chain, pairwise, product
from math import prod
from operator import mul
from typing import NamedTuple

from ..errors import Rejected
from ..polynomial import (
    Polynomial,
    add,
    derivative,
    divide,
    leading,
    multiply,
    scale,
    sign,
    sign_at,
    total_degree,
    variables,
)
from ..records import Division, Query, Step, System
from . import at, lookup, require
from .signs import Case, Trimmed, trim

Matrix = Sequence[Sequence[int]]


class Tarski(NamedTuple):
    value: int
    final_degree: int


Queries = dict[tuple[int, ...], Tarski]


def check_system(system: System, x: int, case: Case) -> Queries:
    """Check one root system, under the assumptions in `case`. The arguments and the result pickle."""
    p = trim(case.context.polynomial(system.p), x, case)
    require(p.degree >= 0, "leading", "the trimmed p is zero")
    queries: Queries = {}
    sequences: dict[tuple[int, ...], list[Trimmed]] = {}
    for i, query in enumerate(system.queries):
        with at(f"queries[{i}]"):
            require(query.factors == sorted(query.factors), "query", "the factors are not in rising order")
            require(tuple(query.factors) not in queries, "query", "an earlier query has the same factors")
            key = tuple(query.factors)
            if query.sequence is None:
                require(variables(case.context.polynomial(system.p)) <= {x}, "split", "p has another variable")
                queries[key] = check_split(query, sequences, x, case)
            else:
                sequences[key] = check_sequence_end(query, query.sequence, p, x, case)
                queries[key] = check_query_value(query, sequences[key])
    earlier: list[Step] = []
    for i, step in enumerate(system.steps):
        with at(f"steps[{i}]"):
            children = [lookup(earlier, child, "earlier step") for child in step.of]
            if step.kind == "base":
                check_base(step, queries, case)
            elif step.kind == "combine":
                check_combine(step, children)
            else:
                check_reduce(step, children, queries)
        earlier.append(step)
    require(earlier and earlier[-1].kind == "reduce", "system", "the last step is not a reduce step")
    return queries


def find_query(queries: Queries, factors: Sequence[int]) -> Tarski:
    if (key := tuple(sorted(factors))) not in queries:
        raise Rejected("query", f"the query with the factors {list(key)} is missing")
    return queries[key]


def check_sequence_end(query: Query, divisions: list[Division], p: Trimmed, x: int, case: Case) -> list[Trimmed]:
    """Replay the sequence, and return f(0), f(1), ..."""
    context, sequence, previous = case.context, [p], scale(derivative(p.polynomial, x), -1)
    for factor in query.factors:
        previous = multiply(previous, context.polynomial(factor), context.limits)
    for i, division in enumerate(divisions):
        with at(f"sequence[{i}]"):
            require(sequence[-1].degree > 0, "sequence-end", "the sequence goes on after its end")
            a, quotient, b = map(context.load, (division.a, division.quotient, division.b))
            check_multiplier(a, x, case)
            check_multiplier(b, x, case)
            scaled = multiply(scale(a, -1), previous, context.limits)
            previous = sequence[-1].polynomial
            difference = add(multiply(quotient, previous, context.limits), scaled)
            sequence.append(check_remainder(difference, b, sequence[-1].degree, x, case))
    require(sequence[-1].degree <= 0, "sequence-end", "the sequence stops early")
    return sequence


def check_multiplier(multiplier: Polynomial, x: int, case: Case) -> None:
    require(case.established(multiplier) == 1, "multiplier", "a or b does not have the established sign +")
    require(not derivative(multiplier, x), "multiplier", "a or b mentions the variable")


def check_remainder(difference: Polynomial, b: Polynomial, degree: int, x: int, case: Case) -> Trimmed:
    if (remainder := divide(difference, b, case.context.limits)) is None:
        raise Rejected("remainder", "b does not divide exactly")
    trimmed = trim(remainder, x, case)
    require(trimmed.degree < degree, "remainder", "the degree does not fall")
    return trimmed


def check_query_value(query: Query, sequence: list[Trimmed]) -> Tarski:
    nonzero = [f for f in sequence if f.polynomial]
    value = sum((f.far_left != g.far_left) - (f.far_right != g.far_right) for f, g in pairwise(nonzero))
    require(query.value == value, "query-value", f"the sequence gives the value {value}")
    return Tarski(value, nonzero[-1].degree)


def check_split(query: Query, sequences: dict[tuple[int, ...], list[Trimmed]], x: int, case: Case) -> Tarski:
    factors = [case.context.polynomial(index) for index in query.factors]
    others = tuple(index for index, f in zip(query.factors, factors, strict=True) if total_degree(f) != 1)
    require(all(variables(f) <= {x} for f in factors), "split", "a factor has another variable")
    require(others in sequences, "split", "no earlier query with a sequence has just the other factors")
    sequence = [f for f in sequences[others] if f.polynomial]
    require(all(variables(f.polynomial) <= {x} for f in sequence), "split", "the sequence has another variable")
    linear = [(int(leading(f, x)[1][0]), int(f.get(0, 0))) for f in factors if total_degree(f) == 1]
    roots = sorted(Fraction(-b, a) for a, b in linear)
    rows = [[sign_at(f.polynomial, c, case.context.limits) for f in sequence] for c in roots]
    require(all(row[0] for row in rows), "split", "a linear factor shares a root with p")
    rows = [[f.far_left for f in sequence], *rows, [f.far_right for f in sequence]]
    changes = [sum(s != t for s, t in pairwise(filter(None, row))) for row in rows]
    value = sum((-1) ** (len(roots) - j) * (v - w) for j, (v, w) in enumerate(pairwise(changes)))
    value *= prod(sign(a) for a, _ in linear)
    require(query.value == value, "split", f"the earlier sequence gives the value {value}")
    return Tarski(value, sequence[-1].degree)


def _is_square(matrix: Matrix, size: int) -> bool:
    return len(matrix) == size and all(len(row) == size for row in matrix)


def check_matrix(step: Step) -> None:
    size = len(step.signs)
    require(len(step.subsets) == size and _is_square(step.matrix, size), "matrix", "the sizes differ")
    expected = [[prod([signs[k] for k in subset]) for signs in step.signs] for subset in step.subsets]
    require(step.matrix == expected, "matrix", "the matrix does not belong to the subsets and signs")


def check_inverse(step: Step) -> None:
    require(step.denominator > 0, "inverse", "the denominator is not positive")
    require(_is_square(step.inverse, len(step.matrix)), "inverse", "its shape is not that of the matrix")
    columns = list(zip(*step.inverse, strict=True))
    for i, row in enumerate(step.matrix):
        expected = [step.denominator if i == j else 0 for j in range(len(columns))]
        require([sum(map(mul, row, c)) for c in columns] == expected, "inverse", "it does not invert the matrix")


def check_base(step: Step, queries: Queries, case: Case) -> None:
    require(len(step.polynomials) == 1, "base", "a base step has one polynomial")
    require(not step.of and not step.counts, "base", "a base step has no children and no counts")
    case.context.polynomial(step.polynomials[0])
    if (step.signs, step.subsets) == ([[1], [-1]], [[], [0]]):
        alone, with_q = find_query(queries, []), find_query(queries, step.polynomials)
        require(alone.final_degree == with_q.final_degree, "coprime", "p and q have a common factor")
    else:
        is_complete = (step.signs, step.subsets) == ([[1], [0], [-1]], [[], [0], [0, 0]])
        require(is_complete, "base", "the signs and subsets have neither of the two forms")
    check_matrix(step)
    check_inverse(step)


def check_combine(step: Step, children: list[Step]) -> None:
    require(not step.counts, "combine", "a combine step has no counts")
    # Sizes come first, so that a small step cannot ask for a huge product.
    require(len(step.signs) == prod(len(c.signs) for c in children), "combine", "wrong number of candidates")
    polynomials, shifted = list[int](), []
    for child in children:
        shifted.append([[k + len(polynomials) for k in subset] for subset in child.subsets])
        polynomials += child.polynomials
    require(step.polynomials == polynomials, "combine", "the polynomials are not those of the children")
    for given, lists in (step.subsets, shifted), (step.signs, [child.signs for child in children]):
        joined = [list(chain(*choice)) for choice in product(*lists)]
        require(given == joined, "combine", "the subsets or the signs are not the full product")
    check_mixed_product(step, children)


def check_mixed_product(step: Step, children: list[Step]) -> None:
    require(step.denominator == prod(c.denominator for c in children), "mixed-product", "wrong denominator")
    for name in "matrix", "inverse":
        require(_is_square(getattr(step, name), len(step.signs)), "mixed-product", f"the {name} has a wrong size")
        kronecker = [[1]] if step.signs else []
        for child in children:
            kronecker = [[a * b for a in r for b in s] for r in kronecker for s in getattr(child, name)]
        require(getattr(step, name) == kronecker, "mixed-product", f"the {name} is not the Kronecker product")


def check_equation(step: Step, children: list[Step], queries: Queries) -> Step:
    require(len(children) == 1, "equation", "a reduce step has one child")
    (child,) = children
    require(len(step.counts) == len(child.signs), "equation", "there is not one count for each candidate")
    values = [find_query(queries, [child.polynomials[k] for k in subset]).value for subset in child.subsets]
    products = [sum(map(mul, row, step.counts)) for row in child.matrix]
    require(products == values, "equation", "the matrix times the counts is not the values of the queries")
    return child


def check_reduce(step: Step, children: list[Step], queries: Queries) -> None:
    child = check_equation(step, children, queries)
    require(step.polynomials == child.polynomials, "reduce", "the polynomials are not those of the child")
    occurring = [signs for signs, count in zip(child.signs, step.counts, strict=True) if count]
    require(step.signs == occurring, "reduce", "the signs are not the candidates with a count")
    require(all(s in child.subsets for s in step.subsets), "reduce", "a subset is not one of the child's")
    check_matrix(step)
    check_inverse(step)
