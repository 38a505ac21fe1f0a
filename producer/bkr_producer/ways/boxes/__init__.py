"""Spatial branch and bound: refute a conjunction of literals by splitting a box, or find a point that satisfies it.

A *box* gives each variable an interval, and each of its bounds is a *face*. A box is refuted by one *sum*: products of
literals, distances from faces and squares that add up to 0, although none is negative and one is positive. This is a
Positivstellensatz certificate, which the checker verifies exactly. Each split is a branch of the proof.

- `tree` runs the search. `axes` may first change the coordinates, and `bounds` bounds the unbounded variables.
- `handelman` finds sums from a polynomial's coefficients alone (Handelman representations).
- `relaxer` finds the others by a moment relaxation with RLT products, which `frame`, `monomials`, `conditions` and
  `relaxation` set up and solve in floating point.
"""
