"""Tarski queries: the remainder sequences, which a certificate only implies, and their sign changes."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from ...kernel.queries import Queries, root_of_linear, sign_changes
from ...kernel.records import Query, System
from ...kernel.signs import Case, Trimmed
from ..numbers import counted
from ..wording import indented
from .notation import Notation, inline, number, sign, some

_MOST_QUERIES = 10
_MOST_REMAINDERS = 7
_MOST_REPLAYED_BITS = 2_500_000


class RootSystem(NamedTuple):
    """A record, with what it was checked under."""

    record: System
    x: int
    assumed: Case
    numbers: dict[int, int]  # the k of each q_k, by its index among the answer's polynomials

    def query_name(self, factors: Sequence[int], notation: Notation) -> str:
        names = inline(sorted(self.numbers[index] for index in factors), lambda k: f"{notation.q}{k}", separator="·")
        return f"N({notation.p}, {names or 1})"


def query_lines(system: RootSystem, notation: Notation) -> list[str]:
    return some(system.record.queries, _MOST_QUERIES, "Tarski query", lambda query: _query(query, system, notation))


def _query(query: Query, system: RootSystem, notation: Notation) -> list[str]:
    claim = f"{system.query_name(query.factors, notation)} = {query.value}"
    if query.sequence is None:
        return _split(claim, query, system, notation)
    sequence = _replay(query, system)
    if sequence is None:
        return [f"{claim}, by a sequence of … {counted(len(query.sequence), 'division')} …"]
    texts = [f"{notation.f}{i} = {notation.polynomial(f.polynomial)}" for i, f in enumerate(sequence)]
    lines = some(texts, _MOST_REMAINDERS, "remainder", lambda text: [text])
    left = [f.far_left for f in sequence]
    right = [f.far_right for f in sequence]
    difference = f"{sign_changes(left)} - {sign_changes(right)} = {query.value}"
    lines.append(f"signs at -∞: {_signs(left)}; at +∞: {_signs(right)}; {difference}")
    return [f"{claim}, by the sequence", *indented(lines)]


def _split(claim: str, query: Query, system: RootSystem, notation: Notation) -> list[str]:
    polynomials = system.assumed.table.polynomials
    others = [index for index in query.factors if polynomials[index].degree != 1]
    roots = sorted({root_of_linear(polynomials[index]) for index in query.factors if index not in others})
    title = f"{claim}, by the sequence of {system.query_name(others, notation)}, cut at each linear factor's root"
    sequence = _replay(next(earlier for earlier in system.record.queries if earlier.factors == others), system)
    if sequence is None:
        return [title]

    def changes_at(root: Fraction) -> str:
        return f"{sign_changes(f.polynomial.sign_at(root) for f in sequence)} at {number(root)}"

    left = sign_changes(f.far_left for f in sequence)
    right = sign_changes(f.far_right for f in sequence)
    return [title, f"  sign changes: {left} at -∞, {inline(roots, changes_at)}, {right} at +∞"]


def _replay(query: Query, system: RootSystem) -> list[Trimmed] | None:
    """The f(i) that are not zero, unless they are long. The quotients have about a remainder's worth of bits."""
    divisions = query.sequence or []
    bits = sum(c.bit_length() for division in divisions for c in division.quotient.values())
    if bits * len(divisions) > _MOST_REPLAYED_BITS:
        return None
    queries = Queries(system.assumed.table.polynomial(system.record.p), system.x, system.assumed)
    return [f for f in queries.remainder_sequence(query.factors, divisions) if f.degree >= 0]


def _signs(signs: list[int]) -> str:
    return f"{inline(signs, sign, 16, ' ')} ({counted(sign_changes(signs), 'change')})"
