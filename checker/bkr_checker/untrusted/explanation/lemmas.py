"""Lemmas: what each says, and the cases that prove it."""

from collections.abc import Iterator
from typing import NamedTuple

from ...formula import Node
from ...rules.lemmas import CheckedLemma
from ...rules.signs import Case
from .notation import Notation, assignment, case_lines, indented, inline, number, some, truth
from .reasons import Reasons
from .systems import systems_lines

_MOST_LEMMAS = 24
_MOST_CASES = 17
_MOST_FACTS = 5


class _Place(NamedTuple):
    name: str
    polynomials: list[int]  # those whose signs the case is about
    case: Case


def lemmas_lines(proved: list[CheckedLemma], notation: Notation) -> list[str]:
    return some(range(len(proved)), _MOST_LEMMAS, "lemma", lambda i: _lemma(i, proved, notation))


def _lemma(position: int, proved: list[CheckedLemma], notation: Notation) -> list[str]:
    checked = proved[position]
    lemma, reasons = checked.lemma, Reasons(checked.lemma.uses, proved, notation)
    lines = systems_lines(lemma.systems, checked.x, checked.assumed, notation)
    places = list(_places(checked))
    if lemma.holds:
        settled = next(place for place in places if _settling(place.case, checked, reasons))
        lines += ["One case is enough:", *_case(settled, checked, reasons)]
    else:
        lines += _covering(checked, len(places), notation)
        lines += some(places, _MOST_CASES, "case", lambda place: _case(place, checked, reasons))
    return [f"Lemma {position + 1}. {_sentence(checked, notation)}", *indented(lines)]


def _body(checked: CheckedLemma) -> tuple[Node, bool]:
    """The formula that the lemma is about and its value, without the `not` that `forall` brings."""
    body, value = checked.quantifier.operands[0], checked.holds
    return (body.operands[0], not value) if body.operator == "not" else (body, value)


def _sentence(checked: CheckedLemma, notation: Notation) -> str:
    (body, value), block = _body(checked), checked.quantifier.block
    if not checked.holds:
        block = block.difference(*(p.variables() for p, _ in checked.assumptions))
    scope = f" for {'some' if checked.holds else 'all'} {notation.variables(block)}" if block else ""
    claim = f"{notation.formula(body)} is {truth(value)}{scope}."
    assumptions = inline(checked.assumptions, lambda fact: notation.fact(*fact), 12, " and ")
    return f"If {assumptions}, then {claim}" if assumptions else claim


def _covering(checked: CheckedLemma, count: int, notation: Notation) -> list[str]:
    if count == 1:
        return ["One case covers every value:"]
    x, bound = notation.names[checked.x], checked.lemma.bound
    if bound is None:
        return [f"These {count} cases cover the line, as {x} is left of all these roots, at one, or right of one:"]
    members = inline(list(checked.members), lambda i: notation.polynomial(checked.context.polynomials[i]), 4)
    return [
        f"The roots of {members} lie between -B and B, for Cauchy's bound B = {number(bound)}.",
        f"The last system's {notation.p} is {x}^2 - B^2 times the derivative of their product.",
        f"It has a root in each interval between or beyond theirs, so these {count} cases cover the line:",
    ]


def _places(checked: CheckedLemma) -> Iterator[_Place]:
    """Name the cases, in the order in which the rules list them."""
    cases, members = (case for _, case in checked.cases()), checked.members
    is_sampled, systems = checked.lemma.bound is not None, checked.lemma.systems
    if not is_sampled:
        has_roots = any(system.steps[-1].signs for system in systems)
        yield _Place("far left" if has_roots or checked.holds else "everywhere", list(members), next(cases))
    for position, system in enumerate(systems, 1):
        listed = system.steps[-1].polynomials
        for column in system.steps[-1].signs:
            root = f"a root of system {position}" + (f" with the signs {assignment(column)}" if column else "")
            if is_sampled and position == len(systems):
                yield _Place(f"in the interval around {root}", [i for i in listed if i in members], next(cases))
                continue
            yield _Place(f"at {root}", [system.p, *listed], next(cases))
            if not is_sampled:
                yield _Place(
                    "from there to the next root", [i for i in (system.p, *listed) if i in members], next(cases)
                )


def _case(place: _Place, checked: CheckedLemma, reasons: Reasons) -> list[str]:
    def fact(index: int) -> str:
        p = checked.context.polynomials[index]
        return reasons.notation.fact(p, place.case.possible(p))

    facts = inline(list(dict.fromkeys(place.polynomials)), fact, _MOST_FACTS)
    return case_lines(place.name, facts, str(_settling(place.case, checked, reasons)))


def _settling(case: Case, checked: CheckedLemma, reasons: Reasons) -> str | None:
    body, value = _body(checked)
    if reasons.evaluator.evaluate(body, case) is value:
        return reasons.why(body, case)
    lemma = reasons.applying(checked.quantifier, checked.holds, case, is_whole=False)
    return None if lemma is None else f"lemma {lemma} covers this case"
