"""Conflict-driven clause learning (CDCL) on the signs of polynomials, modulo linear arithmetic, as in DPLL(T).

- An *atom* is a number that stands for a polynomial or a subformula, and a *literal* allows it a set of signs. So an
  atom has three values, not two, and may lose them one at a time.
- A *cube* is a conjunction of literals that no model satisfies: a nogood, or the negation of a clause. The search keeps
  cubes where a SAT solver keeps clauses, since a lemma of the certificate says just what a cube does. So a conflict is
  a cube whose literals are all true.
- A *case* is a conjunction of literals that makes the formula true, as far as `circuit` encodes it, and that linear
  arithmetic cannot refute. The caller finds a model of it or rules it out.

`search` is the main loop, and `trail` propagates and learns. `linear` and `simplex` are the theory solver, to which
`products` and `absolutes` add facts on nonlinear terms. In the proof, a resolution step is a branch, and a theory
conflict is a sum.
"""
