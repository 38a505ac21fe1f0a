"""Refuting a conjunction by writing one of its polynomials as a sum whose sign is evident."""
