"""Certified global optimisation: least and greatest values (spec/optima.md), and the ends of a range.

An optimum is certified by two ordinary answers, one that a value is reached and one that nothing is better.

    cost        the objective's value for a minimum, and its negative for a maximum; `side` is that factor, 1 or -1
    example     a feasible point, with the proof that it costs at most some number
    refutation  the proof that no feasible point costs less than some number
    challenge   the question whether some point costs less than a number, which ends in an example or a refutation
    means       what finds those: `AlgebraicMeans` here, or `elementary.optima` for exp, sin and their kin
    walk        the search along the objective's values for the exact optimum
    guarded     said of a refutation that leaves out the points at which a term is undefined

Read the modules in this order:

    findings    the results, and the interface of the means
    sentences   the sentences that examples and refutations answer
    driver      the loop that closes the gap between the best example and the best refutation
    answering   the entry point, which turns the driver's results into an answer
    algebraic   the means without elementary functions, built from the next five
    challenges  deciding a challenge
    squares     a shortcut for an objective that is written as a sum of squares
    examples    multistart local optimisation, rounded to exact points
    local       one descent, by SLSQP in floating point
    walk        the exact optimum, by cylindrical algebraic covering
    ranges      the range of a term
    ends        guesses at the ends of a range
    decimals    short decimals
"""
