"""The records of spec/certificate.md, and their JSON text. Keys are written in the order they were given."""

import json
from collections.abc import Sequence
from typing import Any, NotRequired, TypedDict

from attrs import define

FORMAT, VERSION = "bkr-cert", 3

Integer = int | str
Polynomial = dict[str, Integer]
Rational = tuple[Integer, Integer]


@define
class Encoded:
    """A record that is JSON text already, so that it could be written in another process."""

    text: str


class Division(TypedDict):
    """One step of a remainder sequence: a · previous = quotient · current - b · remainder."""

    a: Polynomial
    quotient: Polynomial
    b: Polynomial


class Query(TypedDict):
    """A Tarski query on the product of these factors, with its value and the sequence that shows it."""

    factors: Sequence[int]
    sequence: list[Division] | None
    value: int


class Step(TypedDict):
    """One matrix equation of BKR: how many roots of p have each assignment of signs to these polynomials."""

    kind: str
    of: Sequence[int]
    polynomials: Sequence[int]
    subsets: Sequence[Sequence[int]]
    signs: Sequence[Sequence[int]]
    matrix: Sequence[Sequence[int]]
    inverse: Sequence[Sequence[Integer]]
    denominator: Integer
    counts: Sequence[int]


class System(TypedDict):
    """A root system: the signs that polynomials take at the roots of p, by queries and steps."""

    p: int
    queries: list[Query]
    steps: list[Step]


class Assumption(TypedDict):
    polynomial: int
    relation: str


class Term(TypedDict):
    coefficient: Integer
    factors: Sequence[tuple[int, int]]


class Sum(TypedDict):
    """A polynomial written as a sum of products, whose signs give its own."""

    polynomial: int
    terms: list[Term]


class Branch(TypedDict):
    lemma: int
    assumption: int


class Lemma(TypedDict):
    """That a quantifier holds or fails wherever the assumptions do, with the evidence for it."""

    quantifier: int | None
    holds: bool
    assumptions: list[Assumption]
    uses: Sequence[int]
    variable: int | None
    members: Sequence[int]
    bound: Integer | None
    systems: Sequence[Encoded]
    sums: NotRequired[list[Sum]]
    branches: NotRequired[list[Branch]]
    values: NotRequired[Sequence[tuple[int, Rational]]]


class Factorisation(TypedDict):
    polynomial: int
    factors: Sequence[tuple[int, int]]


class Chart(TypedDict):
    """A sign chart: the signs of polynomials in one variable, at their roots and between them."""

    variable: int
    points: Sequence[tuple[Rational, Rational]]
    columns: Sequence[int]
    rows: Sequence[Sequence[int]]
    systems: Sequence[Encoded]


class Value(TypedDict):
    """One variable's value in a witness: a rational, or a chart's root in this interval."""

    variable: int
    lower: Rational
    upper: Rational
    chart: int | None


class Solutions(TypedDict):
    """A solution set, by the cells of a chart that belong to it."""

    cells: Sequence[bool]
    multiplicities: Sequence[int] | None
    undefined: NotRequired[Sequence[bool]]


class Application(TypedDict):
    kind: str
    argument: Any  # two polynomials, or an application's variable


class Fact(TypedDict):
    """An instance of a schema about these applications, whose polynomials the checker writes out itself."""

    schema: str
    of: Sequence[int]
    order: int


class Regions(TypedDict):
    points: Sequence[Rational]
    cells: Sequence[str]


class Elementary(TypedDict):
    """What an answer with elementary functions adds (spec/elementary.md)."""

    applications: list[Application]
    facts: list[Fact]
    terms: Sequence[tuple[int, tuple[int, int]]]
    regions: Regions | None


class Optimum(TypedDict):
    """The two answers that prove an optimum: an example, and a refutation of anything better (spec/optima.md)."""

    kind: str
    example: Encoded | None
    refutation: Encoded | None
    bound: Rational | None
    guarded: bool


class Answer(TypedDict):
    """The answer to one question with all its evidence. Its records name polynomials by their places in its table."""

    answer: str
    witness: list[Value] | None
    solutions: Solutions | None
    equivalent: str | None
    polynomials: Sequence[Polynomial]
    factorisations: list[Factorisation]
    lemmas: list[Lemma]
    uses: Sequence[int]
    charts: list[Chart]
    undefined: NotRequired[str]
    points: NotRequired[Sequence[Sequence[int]]]
    core: NotRequired[Sequence[int]]
    elementary: NotRequired[Elementary]
    optimum: NotRequired[Optimum]


class Certificate(TypedDict):
    format: str
    version: int
    statement: str
    range: str | None
    answers: Sequence[Encoded]
    abs_as_roots: NotRequired[bool]


# Neither the marker nor a key in these places can occur inside a JSON string, where quotes are escaped.
_MARKER = '{"":0}'


def encode_system(system: System) -> Encoded:
    """The system's JSON, with a line for each query and step."""
    return _encode(system, {'{"p":': 4, '{"factors":': 6, '"steps":': 5, '{"kind":': 6})


def encode_answer(answer: Answer) -> Encoded:
    """The answer's JSON, with a line for each lemma."""
    indents = {'{"answer":': 0, '"polynomials":': 1, '"factorisations":': 1, '{"quantifier":': 2, '"charts":': 1}
    return _encode(answer, indents)


def bare_answer(word: str) -> Answer:
    """An answer without evidence."""
    return Answer(
        answer=word,
        witness=None,
        solutions=None,
        equivalent=None,
        polynomials=[],
        factorisations=[],
        lemmas=[],
        uses=[],
        charts=[],
    )


def certificate_text(
    statement: str, range_term: str | None, answers: Sequence[Encoded], abs_as_roots: bool = False
) -> str:
    """The whole certificate as it is written to a file."""
    certificate = Certificate(format=FORMAT, version=VERSION, statement=statement, range=range_term, answers=answers)
    if abs_as_roots:
        certificate["abs_as_roots"] = True
    return _encode(certificate, {'"answers":': 0}).text + "\n"


def _encode(record: System | Answer | Certificate, indents: dict[str, int]) -> Encoded:
    """Compact JSON, in which each key of `indents` starts a line: one for each lemma, system, query and step."""
    parts: list[str] = []

    def marker_for(part: Encoded) -> dict[str, int]:
        """Stands in for an encoded record, whose text is spliced in afterwards."""
        parts.append(part.text)
        return {"": 0}

    text = json.dumps(record, separators=(",", ":"), check_circular=False, default=marker_for)
    for start, indent in indents.items():
        text = text.replace(start, "\n" + " " * indent + start)
    if not parts:
        return Encoded(text)
    pieces = text.split(_MARKER)
    return Encoded("".join([piece for pair in zip(pieces, [*parts, ""], strict=True) for piece in pair]))
