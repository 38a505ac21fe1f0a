"""The search. A *way* is a procedure that finds a model of a formula, or lemmas that refute it.

`covering` is cylindrical algebraic covering, with BKR to prove its lemmas. It is complete. The *shortcuts* take
only formulas without inner quantifiers, and may give up:

    linearisation   CDCL(T) over the simplex method, with incremental linearisation of products   cdcl/
    inequalities    successive difference substitution, and sums of squares (SOS)                 positivity/
    branching       spatial branch and bound, with moment relaxations and Handelman bounds        boxes/
    descent         numerical search for a model, rounded to an exact point                       penalty

`nesting` merges like quantifiers, so that the shortcuts apply. `portfolio` shares the work among all these, and
`solver` is what the rest of the producer calls.

To add a way, write a module with a function `way_for(goal)`, and give it a line in `portfolio.SHORTCUTS`. Most ways
only need to decide one conjunction of literals: see `by_cases`.
"""
