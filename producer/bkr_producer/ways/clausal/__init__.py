"""Conflict-driven search over the signs of a formula's polynomials. Its proofs are branches and sums."""
