"""The records of spec/certificate.md."""

from fractions import Fraction
from typing import Literal, NewType

from attrs import frozen

Index = NewType("Index", int)
Sign = NewType("Sign", int)
Terms = NewType("Terms", dict[str, int])  # a polynomial as it is written


@frozen
class Division:
    a: Terms
    quotient: Terms
    b: Terms


@frozen
class Query:
    factors: list[Index]
    sequence: list[Division] | None
    value: int


@frozen
class Step:
    kind: Literal["base", "combine", "reduce"]
    of: list[Index]
    counts: list[Index]
    polynomials: list[Index]
    subsets: list[list[Index]]
    signs: list[list[Sign]]
    matrix: list[list[Sign]]
    inverse: list[list[int]]
    denominator: int


@frozen
class System:
    p: Index
    queries: list[Query]
    steps: list[Step]


@frozen
class Assumption:
    polynomial: Index
    relation: Literal["<", "<=", "=", "!=", ">=", ">"]


@frozen
class Lemma:
    quantifier: Index | None
    holds: bool
    assumptions: list[Assumption]
    uses: list[Index]
    variable: Index | None
    members: list[Index]
    bound: int | None
    systems: list[System]


@frozen
class Factorisation:
    polynomial: Index
    factors: list[tuple[Index, Index]]


@frozen
class Chart:
    variable: Index
    systems: list[System]
    points: list[tuple[Fraction, Fraction]]
    columns: list[Index]
    rows: list[list[Sign]]


@frozen
class Value:
    variable: Index
    lower: Fraction
    upper: Fraction
    chart: Index | None


@frozen
class Solutions:
    cells: list[bool]
    multiplicities: list[Index] | None


@frozen
class Answer:
    answer: Literal["true", "false", "sat", "unsat", "solutions", "equivalent", "unknown"]
    witness: list[Value] | None
    solutions: Solutions | None
    equivalent: str | None
    polynomials: list[Terms]
    factorisations: list[Factorisation]
    lemmas: list[Lemma]
    uses: list[Index]
    charts: list[Chart]


@frozen
class Certificate:
    format: Literal["bkr-cert"]
    version: Index
    statement: str
    range: str | None
    answers: list[Answer]
