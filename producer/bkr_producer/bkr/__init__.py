"""Sign determination by the algorithm of Ben-Or, Kozen and Reif (BKR), and the proofs that are built on it.

BKR finds which signs some polynomials have at the real roots of another, from Tarski queries and linear algebra: see
`queries`, `steps` and `systems`. `conditions` and `reasons` hold what every part of the search proves with:

- A *literal* confines a polynomial to a set of signs, as in f >= 0.
- A *lemma* says of a quantifier "exists B. body" that it is true, or that its body is false, wherever some literals
  hold. These are its *assumptions*. It becomes one lemma of the certificate (spec/certificate.md, "Lemmas").
- A *reason* explains a formula's value at a sample point: literals that hold there, with the lemmas and factorisations
  by which the checker gets the same value wherever they hold.
- A *sum* is a polynomial identity in which the signs of the terms show the sign of the total. Farkas combinations, sums
  of squares and other Positivstellensatz certificates are all written as sums.
- A *branch* is a case split on the sign of a polynomial, its *pivot*, in which an earlier lemma settles one side.

`identities` makes lemmas from sums.
"""
