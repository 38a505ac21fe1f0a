"""Each way of proving and each sizeable heuristic, with a stand-in that behaves as the code would without it.

A switch is a name, a function of the producer, and the stand-in. Only the problems that call it are run again.
"""

from types import SimpleNamespace

from flint import fmpq

from bkr_producer.algebra.points import Point
from bkr_producer.algebra.polynomials import indices
from bkr_producer.algebra.reals import simplest_between
from bkr_producer.prover import Prover
from bkr_producer.signs import AT_LEAST
from bkr_producer.solving import conditions, systems
from bkr_producer.ways.boxes.conditions import Condition
from bkr_producer.ways.boxes.monomials import divisors, face_products
from bkr_producer.ways.positivity import gram


def nothing(*_, **__):
    return None


def no_items(*_, **__):
    return iter(())


def unchanged(first, *_):
    return first


def one_lemma_for_the_whole_cover(covering, line, variable, point):
    builder = covering.host.builder(variable, point)
    builder.refute(line.cover())
    return builder.lemma(covering.block.number, False)


def learning_without_activities(cases, conflict):
    learnt, level, _ = cases.trail.learn(conflict)
    cases._undo(level)
    cases.waiting.append(learnt)
    return learnt


def squares_at_the_first_try(target, weights, bases, budget):
    scale, *scales = (max(map(abs, f.coeffs())) for f in (target, *weights))
    identity = gram.Identity(target / scale, [weight / own for weight, own in zip(weights, scales, strict=True)], bases)
    budget.spend(5000 + len(identity.columns) * (100 + len(identity.columns) / 5))
    margin, entries = identity.solve()
    if margin > gram.INSIDE and (sums := gram._exact(identity, entries, margin, bases)) is not None:
        return [[(c * scale / own, root) for c, root in found] for found, own in zip(sums, scales, strict=True)]
    return None


def bisection(tree):
    """Try the centre of a box, and else halve its widest side."""

    def examine(box):
        tree.ring.budget.spend(100)
        point = Point(tree.ring)
        for variable in sorted({v for f in tree.literals for v in indices(f.variables)}):
            point = point.extend(variable, box.middle(variable))
        if point.satisfies(tree.literals):
            return point
        widest = max(box.variables, key=box.width)
        return (tree.ring.with_root(widest, box.middle(widest)), AT_LEAST) if box.width(widest) else None

    return SimpleNamespace(examine=examine)


def linear_conditions(self):
    self.basis, self.monomials = [0], divisors(self.multiplied)
    self.places = {monomial: place for place, monomial in enumerate(self.monomials)}
    yield Condition(None, (), {0: 1.0})
    for monomial in self.multiplied:
        yield from (Condition(None, faces, terms) for faces, terms in face_products(monomial))
    for literal in range(len(self.tops)):
        yield from self._of_literal(literal)


def no_back_substitution(formula, unknowns, given, known):
    cases = systems._joined(list(systems._triangular(formula, unknowns, known)), given, known)
    return sorted(systems._joined(list(systems._apart(cases, known)), given, known), key=systems._equations)


def rational_points(side):
    return [*sorted((side.low, side.high), key=fmpq.height_bits), simplest_between(side.low, side.high)]


SWITCHES = [
    ("covering: small conflict cores", "ways.covering:Covering._refute", one_lemma_for_the_whole_cover),
    ("covering: solved variables last", "formulas.ordering:_solvable", nothing),
    ("covering: Euclid's algorithm on equations", "projection.equations:Consequences.lowest", nothing),
    ("covering: divided differences", "projection.equations:_is_difference", nothing),
    ("covering: reduction modulo equations", "projection.modulo:_divided", lambda f, moduli: (f.rational, {})),
    ("covering: signs of terms", "projection.term_signs:without_evident", unchanged),
    ("covering: Bernstein bounds", "projection.bernstein:near_root", unchanged),
    ("linearisation", "ways.linearisation:way_for", nothing),
    ("linearisation: VSIDS and restarts", "ways.cdcl.search:Cases._learn", learning_without_activities),
    ("linearisation: Luby restarts", "ways.cdcl.search:_is_luby_end", nothing),
    ("linearisation: signs of products", "ways.cdcl.products:Products.mend_sign", nothing),
    ("linearisation: McCormick envelopes", "ways.cdcl.products:Products.enclose", nothing),
    ("linearisation: guessed factors", "ways.linearisation:Linearisation._guess", nothing),
    ("linearisation: abs as a root", "reading.absolutes:_is_absolute", lambda _: False),
    ("inequalities", "ways.inequalities:way_for", nothing),
    ("inequalities: eliminating equations", "ways.positivity.reduction:Reduction.stages", lambda _, case: iter([case])),
    ("inequalities: difference substitution", "ways.positivity.difference_substitution:refute_by_cones", nothing),
    ("inequalities: sums of squares", "ways.positivity.squares:refute_by_squares", nothing),
    ("inequalities: facial reduction", "ways.positivity.gram:squares_for", squares_at_the_first_try),
    ("branching", "ways.branching:way_for", nothing),
    ("branching: moment relaxation", "ways.boxes.tree:Tree._relaxer", bisection),
    ("branching: semidefinite blocks", "ways.boxes.conditions:Conditions.__iter__", linear_conditions),
    ("branching: Handelman bounds", "ways.boxes.handelman:from_corner", nothing),
    ("branching: range reduction", "ways.boxes.frame:Frame.evident_cut", nothing),
    ("branching: derived bounds", "ways.boxes.bounds:bounding_cut", nothing),
    ("branching: bounding ball", "ways.boxes.bounds:ball_cut", nothing),
    ("branching: change of axes", "ways.boxes.axes:Axes.shorter_literals", nothing),
    ("descent", "ways.descent:way_for", nothing),
    ("nesting", "ways.nesting:way_for", nothing),
    ("optima: exact value by covering", "optima.walk:Walk.finish", nothing),
    ("optima: SLSQP", "optima.examples:Examples._program", nothing),
    ("optima: simple points", "optima.examples:Examples._simple", nothing),
    ("optima: objective of squares", "optima.squares:refute_by_own_squares", nothing),
    ("ranges: from their ends", "optima.ranges:RangeProver._sweep", Prover._sweep),
    ("ranges: one refutation for many points", "claims.sweep:_refute_stretch", nothing),
    ("systems: clearing denominators and radicals", "claims.restating:restate", nothing),
    ("solved forms: shorter conditions", "solving.conditions:Conditions.shortened", lambda _, c: conditions._merged(c)),
    ("solved forms: back-substitution", "solving.systems:solved", no_back_substitution),
    ("solved forms: merging cases", "solving.systems:_joined", unchanged),
    ("solved forms: merging radicals", "solving.systems:polished", unchanged),
    ("elementary: Taylor models", "elementary.attempts:Case._by_models", nothing),
    ("elementary: models of quotients and roots", "elementary.implicit:_corrected", nothing),
    ("elementary: roots at a double zero", "elementary.implicit:_at_double_zero", nothing),
    ("elementary: substituting a root", "elementary.layout:Layout._roots_at_ends", lambda *_, **__: {}),
    ("elementary: Taylor's theorem as facts", "elementary.tight:by_series", no_items),
    ("elementary: monotone thresholds", "elementary.tight:by_thresholds", no_items),
    ("elementary: points such as π/2", "elementary.tight:_simple_numbers", rational_points),
    ("elementary: addition theorems", "elementary.identities:Identities.add_identities", nothing),
    ("elementary: integer relations", "elementary.identities:Identities._add_sums", nothing),
    ("elementary: sampling", "elementary.search:Search._sampled", no_items),
    ("elementary: compass search", "elementary.compass:descend", lambda start, cost_at, *_: (start, cost_at(start))),
]
