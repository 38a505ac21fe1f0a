"""Tarski queries: the remainder sequences, which a certificate only implies, and their sign changes."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from ...polynomial import add, product
from ...records import Index, Query, System
from ...rules.signs import Case, Trimmed
from .. import hints
from ..details import counted
from .notation import Notation, indented, inline, number, sign, some

_MOST_QUERIES = 10
_MOST_REMAINDERS = 7
_MOST_REPLAYED_BITS = 2_500_000


class RootSystem(NamedTuple):
    """A record, with what it was checked under."""

    record: System
    x: int
    assumed: Case
    numbers: dict[Index, int]  # the k of each q_k, by its index among the answer's polynomials

    def query_name(self, factors: Sequence[Index], notation: Notation) -> str:
        names = inline(sorted(self.numbers[index] for index in factors), lambda k: f"{notation.q}{k}", separator="·")
        return f"N({notation.p}, {names or 1})"


def query_lines(system: RootSystem, notation: Notation) -> list[str]:
    return some(system.record.queries, _MOST_QUERIES, "Tarski query", lambda query: _query(query, system, notation))


def _query(query: Query, system: RootSystem, notation: Notation) -> list[str]:
    claim = f"{system.query_name(query.factors, notation)} = {query.value}"
    if query.sequence is None:
        return _split(claim, query, system, notation)
    sequence, is_whole = _replay(query, system)
    texts = [f"{notation.f}{i} = {notation.polynomial(f.polynomial)}" for i, f in enumerate(sequence)]
    lines = some(texts, _MOST_REMAINDERS, "remainder", lambda text: [text])
    if is_whole:
        left, right = [f.far_left for f in sequence], [f.far_right for f in sequence]
        difference = f"{_changes(left)} - {_changes(right)} = {query.value}"
        lines.append(f"signs at -∞: {_signs(left)}; at +∞: {_signs(right)}; {difference}")
    else:
        lines.append(f"… and so on, for {counted(len(query.sequence), 'division')} in all …")
    return [f"{claim}, by the sequence", *indented(lines)]


def _split(claim: str, query: Query, system: RootSystem, notation: Notation) -> list[str]:
    context = system.assumed.context
    linear = [f for index in query.factors if (f := context.polynomials[index]).total_degree() == 1]
    others = [index for index in query.factors if context.polynomials[index].total_degree() != 1]
    roots = sorted({Fraction(-int(f.get(0, 0)), int(f[max(f)])) for f in linear})
    sequence, is_whole = _replay(next(q for q in system.record.queries if q.factors == others), system)
    title = f"{claim}, by the sequence of {system.query_name(others, notation)}, cut at each linear factor's root"
    if not is_whole:
        return [title]

    def changes_at(root: Fraction) -> str:
        return f"{_changes([f.polynomial.sign_at(root, context.limits) for f in sequence])} at {number(root)}"

    left, right = _changes([f.far_left for f in sequence]), _changes([f.far_right for f in sequence])
    return [title, f"  sign changes: {left} at -∞, {inline(roots, changes_at)}, {right} at +∞"]


def _replay(query: Query, system: RootSystem) -> tuple[list[Trimmed], bool]:
    """The f(i) that are not zero, as far as they come cheaply, and whether that is all of them."""
    case, x, context = system.assumed, system.x, system.assumed.context
    sequence, bits = [case.trim(context.polynomials[system.record.p], x)], 0
    factors = [context.polynomials[index] for index in query.factors]
    previous = product([sequence[0].polynomial.derivative(x).scale(-1), *factors], context.limits)
    for division in query.sequence or ():
        if bits > _MOST_REPLAYED_BITS:
            return sequence, False
        (a, quotient, b), current = map(context.load, division), sequence[-1].polynomial
        multiple = add(quotient.times(current, context.limits), a.scale(-1).times(previous, context.limits))
        remainder = context.load(hints.quotient(multiple.items(), b.items(), context.limits))
        sequence.append(case.trim(remainder, x))
        previous, bits = current, bits + sum(c.bit_length() for c in remainder.values())
    return [f for f in sequence if f.polynomial], True


def _changes(signs: list[int]) -> int:
    return sum(s != t for s, t in pairwise(filter(None, signs)))


def _signs(signs: list[int]) -> str:
    return f"{inline(signs, sign, 16, ' ')} ({counted(_changes(signs), 'change')})"
