"""Exact polynomials, real algebraic numbers and sample points, on python-flint."""
