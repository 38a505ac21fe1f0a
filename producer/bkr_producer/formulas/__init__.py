"""A question's formula as the search sees it, with its value at a sample point and the reason for that value.

`compiler` turns syntax into the `nodes` of a formula in negation normal form, in which every quantifier is an
existential *block* or the negation of one. `evaluation` gives such a formula a value and a *reason*: signs of
polynomials from which the checker gets the same value. `ordering` chooses the variable order, and `unfolding` rids
comparisons of quotients and if-then-else for the CDCL search.
"""
