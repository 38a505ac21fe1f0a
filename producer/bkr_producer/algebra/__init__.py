"""Exact polynomials, real algebraic numbers and sample points, on python-flint.

A variable is its place in a `Ring`, and a set of variables is a bit mask. A *sample point* gives real algebraic values
to some of the variables. Nothing here knows of formulas or of proofs.
"""
