"""Solves a formula for named unknowns in terms of its other free variables, the parameters (`--solve`).

The answer is a *solved form*, such as `a != 0 and x = -b/a or a = 0 and b = 0`: an equivalent that is a disjunction of
cases. A *case* is a condition on the parameters with a shape for each unknown. A *shape* describes that unknown's
solutions as points and intervals, whose ends are expressions in radicals. It is read off at one sample of the
parameters, and quantifier elimination then finds where else it is right.

    ratios      rational functions
    values      expressions with at most one radical, such as (-b + sqrt(b^2 - 4*a*c))/(2*a)
    shapes      the solutions for one unknown at a sample of the parameters, in such values
    conditions  quantifier elimination and simplification, for the conditions on the parameters
    cases       each shape with the condition under which it is right
    systems     several unknowns, by triangular decomposition and back-substitution
    wording     the text
    search      all of these for one question
    proving     the answer and its certificate

Only the last step proves anything. It reads the text anew, as a checker will.
"""
