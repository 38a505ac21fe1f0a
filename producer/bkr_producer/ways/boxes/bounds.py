"""Refuting a box without a relaxation, and thereby finding bounds for the variables that lack one.

Each new bound is a *cut*, which comes with the lemma that refutes the literals beyond it.
"""

from bisect import bisect_left
from collections.abc import Callable
from functools import partial
from itertools import product

from attrs import define
from flint import fmpq, fmpq_mpoly

from ...algebra.polynomials import Polynomial, indices
from ...bkr.conditions import Literals
from ...bkr.identities import Product, contradiction, inequalities_of, zero_sum
from ...bkr.reasons import Lemma
from ...numerics import can_load
from ...signs import ANY, AT_LEAST, AT_MOST, NEGATIVE, POSITIVE
from ..cdcl.cubes import lemma_of
from ..cdcl.linear import Linear
from ..cdcl.trail import Event
from ..positivity.newton import lattice_classes
from ..positivity.squares import MOST_ROWS
from .box import Box
from .handelman import from_corner

# A new bound lies one of these steps beyond the opposite one, or beyond 0.
STEPS = [fmpq(2) ** exponent for exponent in (*range(-8, 32), 48, 64, 128)]
RADII = (8, 128, 4096)


@define
class Cut:
    """The lemma refutes the literals wherever the pivot has none of the signs that are `kept`."""

    pivot: Polynomial
    kept: int
    lemma: Lemma


def refute_evidently(literals: Literals, box: Box, quantifier: int | None) -> Lemma | None:
    """The lemma that one of the literals fails all over the box, if its coefficients show that."""
    centre = box.centre()
    for g in inequalities_of(literals):
        products = from_corner(-g.raw, box) if g.raw(*centre) <= 0 else None
        if products is not None and (lemma := box.refutation([(1, [(g.raw, 1)]), *products], literals, quantifier)):
            return lemma
    return None


def refute_linearly(literals: Literals, box: Box, quantifier: int | None) -> Lemma | None:
    """The lemma from a Farkas combination of the literals and the faces, with each monomial taken for an unknown."""
    linear, known = Linear(box.ring.budget), literals | box.literals()
    box.ring.budget.spend(100 * len(known))
    for atom, f in enumerate(known):
        linear.register(atom, f)
    cube = linear.check([Event(atom, ANY, signs, None, 0, atom) for atom, signs in enumerate(known.values())])
    return lemma_of(cube, list(known), quantifier) if cube else None


def bounding_cut(literals: Literals, box: Box, quantifier: int | None) -> Cut | None:
    """A bound that the box lacks. One literal mostly gives it, and else a linear combination may."""
    for refuter, variable in product((refute_evidently, refute_linearly), box.unbounded()):
        own = {f: signs for f, signs in literals.items() if f.variables >> variable & 1}
        refute = partial(refuter, own if refuter is refute_evidently else literals, quantifier=quantifier)
        for outwards, faces in (1, box.upper), (-1, box.lower):
            if variable not in faces and (cut := _nearest_cut(box, variable, outwards, refute)):
                return cut
    return None


def _nearest_cut(box: Box, variable: int, outwards: int, refute: Callable[[Box], Lemma | None]) -> Cut | None:
    """An upper (`outwards` is 1) or lower (-1) bound beyond which `refute` succeeds, by bisection on `STEPS`."""
    opposite = (box.lower if outwards > 0 else box.upper).get(variable)
    kept, beyond = (AT_MOST, POSITIVE) if outwards > 0 else (AT_LEAST, NEGATIVE)
    cuts: list[Cut] = []

    def is_far_enough(step: fmpq) -> bool:
        value = outwards * step + (opposite.value if opposite else 0)
        pivot = box.ring.with_root(variable, outwards * (outwards * value / step).ceil() * step)
        if lemma := refute(box.within(pivot, beyond)):
            cuts.append(Cut(pivot, kept, lemma))
        return lemma is not None

    if not is_far_enough(STEPS[-1]):
        return None
    bisect_left(STEPS, True, hi=len(STEPS) - 1, key=is_far_enough)
    return cuts[-1]


def ball_cut(literals: Literals, box: Box, quantifier: int | None) -> Cut | None:
    """A ball for some unbounded variables, outside which one literal fails by a sum of squares."""
    ring, unbounded = box.ring, set(box.unbounded())
    one = ring.rationals.constant(1)
    for f, signs in literals.items():
        if f.degree % 2 or unbounded.isdisjoint(f.degrees()) or min(f.degrees().values()) < 2:
            continue
        norm = sum((ring.rationals.gen(variable) ** 2 for variable in indices(f.variables)), 0 * one)
        if not (basis := _half_support(f, norm)) or not can_load("ways.positivity.gram"):
            continue
        from ..positivity.gram import squares_for

        for g, radius in product(inequalities_of({f: signs}), RADII):
            excess = norm - radius**2
            if (sums := squares_for(-g.raw, [one, excess], [basis, [one]], ring.budget)) and sums[1]:
                products: list[Product] = [(1, [(g.raw, 1)]), *((c, [(root, 2)]) for c, root in sums[0])]
                products += [(c, [(root, 2), (excess, 1)]) for c, root in sums[1]]
                pivot = ring.of_raw(excess)
                outside = {f: signs, pivot: POSITIVE}
                return Cut(pivot, AT_MOST, contradiction(outside, zero_sum(products, ring), quantifier))
    return None


def _half_support(f: Polynomial, norm: fmpq_mpoly) -> list[fmpq_mpoly]:
    """The monomials whose squares may add up to f and a multiple of the norm, or none if they are too many.

    They are those in half the Newton polytope.
    """
    support = [tuple(map(int, monomial)) for monomial in (*f.rational.monoms(), *(norm + 1).monoms())]
    f.ring.budget.spend(2000 + 100 * len(support))
    points = [point for members in lattice_classes(support, range(len(support[0]))).values() for point in members]
    halves = [f.ring.rationals.from_dict({tuple(exponent // 2 for exponent in point): 1}) for point in points]
    return halves if len(halves) <= MOST_ROWS else []
