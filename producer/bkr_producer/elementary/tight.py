"""Refuting a case by real algebra and a few exact facts, where Taylor models cannot.

That is on an unbounded box, for an identity, and at a point where the case is *tight*: the two sides of an inequality
meet, so that any error in a bound is too much. Each application counts as a variable. A *choice* adds some facts about
them, and the choices are tried from the cheapest.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial, reduce
from itertools import chain, islice, product
from operator import or_

from flint import arb, ctx, fmpq

from ..algebra.polynomials import indices
from ..algebra.reals import simplest_between
from ..bkr.conditions import Literals
from ..bkr.reasons import Lemma, Reason
from ..formulas.compiler import Compiler
from ..formulas.nodes import Node, compared, junction
from ..signs import ANY
from ..syntax import Kind
from .balls import PRECISION, SIMPLE_BITS, as_rational
from .boxes import LARGEST_DENOMINATOR, Box, Side
from .finds import Symbol
from .layout import Layout, Values
from .series import Series
from .workspace import Citing, OutOfReach, restated

ORDERS = (1, 3, 5, 7, 11)
MOST_ANCHORS = 64
INVERSES: dict[Kind, Callable[[arb], arb]] = {"pi": lambda x: x / arb.pi(), "exp": arb.log, "ln": arb.exp}

Choice = Callable[[Series], None]


class Anchor:
    """A point about which to expand the functions, with the case's values and margin there."""

    def __init__(self, layout: Layout, numbers: dict[int, fmpq | Symbol]) -> None:
        self.symbols = {place: own for place, own in numbers.items() if isinstance(own, Symbol)}
        balls = {place: own.ball() if isinstance(own, Symbol) else own for place, own in numbers.items()}
        self.point = {place: as_rational(own) if isinstance(own, arb) else own for place, own in balls.items()}
        self.values = Values(layout, balls)
        self.margin = layout.margin(self.values)


def tight_point(layout: Layout, box: Box) -> Anchor | None:
    """A simple point of the box at which the case holds or is tight, if one is found."""
    places = [side.place for side in box]
    candidates = islice(product(*map(_simple_numbers, box)), MOST_ANCHORS)
    anchors = (Anchor(layout, dict(zip(places, numbers, strict=True))) for numbers in candidates)
    return next((anchor for anchor in anchors if not anchor.margin.polynomial), None)


def _simple_numbers(side: Side) -> list[fmpq | Symbol]:
    """The ends of a bounded side, and the simplest rational, multiple of π, power of e and logarithm between them."""
    assert side.low is not None and side.high is not None
    ends = side.low, side.high
    numbers: list[fmpq | Symbol] = [*sorted(ends, key=fmpq.height_bits), simplest_between(*ends)]
    for kind, inverse in INVERSES.items():
        with ctx.workprec(PRECISION):
            low, high = (inverse(arb(end)) for end in ends)
        if low < high and all(end.is_zero() or 2.0**-SIMPLE_BITS < abs(end) < 2**SIMPLE_BITS for end in (low, high)):
            simple = simplest_between(as_rational(low), as_rational(high))
            numbers += [Symbol(kind, simple)] if simple.q <= LARGEST_DENOMINATOR else []
    return numbers


def nearest_end(layout: Layout, box: Box) -> Anchor:
    """The point with each side's finite end that is nearest to 0, or with 0 if the side has none."""
    ends = {side.place: [end for end in (side.low, side.high) if end is not None] for side in box}
    return Anchor(layout, {place: min(own, key=abs, default=fmpq(0)) for place, own in ends.items()})


def by_identities(layout: Layout, box: Box) -> Iterator[Choice]:
    """Choices of the signs of cos and sin, of the addition theorems, and of both.

    On an unsplit box in several variables, tangent lines follow.
    """
    yield _add_circle_signs
    yield lambda instances: instances.add_identities(Values(layout, box.inner_point()))
    yield partial(_add_signs_and_identities, generic=Values(layout, box.inner_point()))
    if len(box) > 1 and not box.depth:
        yield lambda instances: instances.add_tangents(1)


def by_series(layout: Layout, anchor: Values, is_far: bool) -> Iterator[Choice]:
    """Choices of Taylor's theorem in rising orders: for all kinds of function, and then for each kind alone."""
    applications = layout.applications()
    varying = [own for own in applications if not own.argument.is_constant()]
    kinds = list(dict.fromkeys(own.kind for own in varying or applications))
    for order in ORDERS:
        for chosen in [kinds, *([kind] for kind in kinds if len(kinds) > 1)]:
            yield partial(_add_series, kinds=chosen, anchor=anchor, order=order, is_far=is_far)


def by_thresholds(layout: Layout) -> Iterator[Choice]:
    """The choice of `Series.add_thresholds`, if just one application varies and its function is increasing."""
    varying = [own for own in layout.applications() if not own.argument.is_constant()]
    if len(varying) == 1 and varying[0].kind != "circle":
        yield lambda instances: instances.add_thresholds(varying[0])


def _add_circle_signs(instances: Series) -> None:
    """Add sin² + cos² = 1 and the signs of cos and sin, for each angle."""
    for own in instances.applications:
        if own.kind == "circle":
            instances.add("pythagoras", own)
            instances.add("circle-signs", own, instances.problem.pi)


def _add_signs_and_identities(instances: Series, generic: Values) -> None:
    _add_circle_signs(instances)
    instances.add_identities(generic)


def _add_series(instances: Series, kinds: Sequence[str], anchor: Values, order: int, is_far: bool) -> None:
    """Add Taylor's theorem for the applications of these kinds.

    An angle gets just sin² + cos² = 1 if its kind is left out, if it is constant, or if it varies with `is_far`.
    """
    for own in instances.applications:
        is_roaming = is_far and any(own.argument.degrees()[place] > 0 for place in instances.layout.free)
        if own.kind == "circle" and (is_roaming or own.kind not in kinds or own.argument.is_constant()):
            instances.add("pythagoras", own)
        elif own.kind in kinds:
            instances.add_series(own, anchor, order, is_far)


def refute_by_facts(layout: Layout, box: Box, choices: Iterable[Choice], work: float) -> Lemma | None:
    """A lemma that refutes the case on the box, from the first choice that suffices. Each gets this much work.

    Later choices are dearer, so the attempt ends once one has run out of work, or two on a bounded box.
    """
    tried, patience = set(), 1 + box.is_bounded
    for choose in choices:
        try:
            instances = Series(layout)
            choose(instances)
            schemas = tuple((fact.schema, fact.order) for fact in instances.clauses)
            found = schemas not in tried and _refute(instances, [layout.literals, box.literals(layout.ring)], work)
        except OutOfReach:
            continue
        if isinstance(found, Lemma):
            return found
        tried.add(schemas)
        if not (patience := patience - found):
            break
    return None


def _refute(instances: Series, given: list[Literals], work: float) -> Lemma | bool:
    """Refute the given literals together with the chosen facts. Without a lemma, whether the work ran out."""
    problem, space = instances.problem, instances.space
    relevant = instances.layout.relevant
    for f, signs in chain(*(literals.items() for literals in given)):
        if not f.variables & ~relevant:
            claim = space.adopted(f.rational, problem.ring), signs
            if lemma := space.clash(claim):
                return restated(lemma, problem.ring)
            space.assume(claim)
    own = {problem.ring.variables[place] for place in indices(relevant)}
    assumed = sum(1 << place for place, variable in enumerate(space.ring.variables) if variable in own)
    formulas: list[Node] = []
    for clauses in instances.clauses.values():
        for hypotheses, conclusion in clauses:
            failures = [(raw, ANY ^ signs) for raw, signs in hypotheses if not space.knows((raw, signs))]
            ways = [compared(*claim, space.ring) for claim in (*failures, conclusion)]
            formulas.append(junction(True, ways) if failures else ways[0])
    if problem.has_quantifiers:
        for variable in problem.ring.variables:
            space.variable(variable)
        formulas.append(Compiler(space.ring, problem.limits).formula(problem.formula))
    # What was derived of other variables only led to these literals.
    shown = reduce(or_, (formula.variables for formula in formulas), assumed)
    literals = {f: signs for f, signs in space.known.items() if not f.variables & ~shown}
    found = space.refute(literals, formulas, problem.limits, work)
    if not isinstance(found, Lemma):
        return found
    last = Citing(None, False, Reason(found.reason.literals, lemmas={found: None}), facts=list(instances.clauses))
    return restated(space.closed(last), problem.ring)
