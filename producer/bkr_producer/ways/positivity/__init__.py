"""Refuting a conjunction of polynomial inequalities by Positivstellensatz certificates.

Such a certificate is a *sum*: products that add up to 0, although the literals make each of them at least 0 and one of
them positive. The checker has only to multiply out and read off the signs.

- `difference_substitution` finds sums of products of linear forms.
- `squares` finds sums of squares (SOS), with monomials from `newton` and Gram matrices from `gram`.
- `reduction` first eliminates equations, and `bkr.identities` turns what is found into lemmas.
"""
