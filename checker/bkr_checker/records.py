"""The records of spec/certificate.md, from JSON.

Loading is lenient, as the rules judge the records however they were written. `untrusted.form` refuses the rest.
"""

from fractions import Fraction
from typing import Literal, NamedTuple, NewType

from cattrs import Converter
from cattrs.cols import is_namedtuple, namedtuple_dict_structure_factory

Index = NewType("Index", int)
Sign = NewType("Sign", int)
Terms = dict[str, int]  # a polynomial as it is written


class Division(NamedTuple):
    a: Terms
    quotient: Terms
    b: Terms


class Query(NamedTuple):
    factors: list[Index]
    sequence: list[Division] | None
    value: int


class Step(NamedTuple):
    kind: Literal["base", "combine", "reduce"]
    of: list[Index]
    counts: list[Index]
    polynomials: list[Index]
    subsets: list[list[Index]]
    signs: list[list[Sign]]
    matrix: list[list[Sign]]
    inverse: list[list[int]]
    denominator: int


class System(NamedTuple):
    p: Index
    queries: list[Query]
    steps: list[Step]


class Assumption(NamedTuple):
    polynomial: Index
    relation: Literal["<", "<=", "=", "!=", ">=", ">"]


class Lemma(NamedTuple):
    quantifier: Index | None
    holds: bool
    assumptions: list[Assumption]
    uses: list[Index]
    variable: Index | None
    members: list[Index]
    bound: int | None
    systems: list[System]


class Factorisation(NamedTuple):
    polynomial: Index
    factors: list[tuple[Index, Index]]


class Chart(NamedTuple):
    variable: Index
    systems: list[System]
    points: list[tuple[Fraction, Fraction]]
    columns: list[Index]
    rows: list[list[Sign]]


class Value(NamedTuple):
    variable: Index
    lower: Fraction
    upper: Fraction
    chart: Index | None


class Solutions(NamedTuple):
    cells: list[bool]
    multiplicities: list[Index] | None


class Answer(NamedTuple):
    answer: Literal["true", "false", "sat", "unsat", "solutions", "equivalent", "unknown"]
    witness: list[Value] | None
    solutions: Solutions | None
    equivalent: str | None
    polynomials: list[Terms]
    factorisations: list[Factorisation]
    lemmas: list[Lemma]
    uses: list[Index]
    charts: list[Chart]


class Certificate(NamedTuple):
    format: Literal["bkr-cert"]
    version: Index
    statement: str
    range: str | None
    answers: list[Answer]


LOADER = Converter(detailed_validation=False)
LOADER.register_structure_hook(int, lambda value, _: int(value, 16) if type(value) is str else int(value))
LOADER.register_structure_hook(bool, lambda value, _: bool(value))  # or the hook for `int` would take it
LOADER.register_structure_hook(Fraction, lambda value, _: Fraction(*LOADER.structure(value, list[int])))
LOADER.register_structure_hook_factory(is_namedtuple, namedtuple_dict_structure_factory)
