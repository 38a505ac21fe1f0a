"""Questions with exp, ln, sin, cos, atan and π (spec/elementary.md).

Each *application*, such as sin(x), counts as a variable, and the certificate lists *facts* about these variables:
instances of Taylor's theorem, the addition theorems and a few more. Clause learning splits the formula into *cases*,
which are conjunctions of literals, and branch and bound refutes each case box by box. Taylor models refute most boxes.
The others go to *real algebra*, the solver for polynomial questions, with a few facts. Ball arithmetic only steers.

    layout     the division of a case's variables into free ones, which boxes span, and those that follow from them
    find       a point at which a case seems to hold, or around which the search is stuck
    tight      said of a case at a point where the two sides of one of its inequalities meet
    piece      a box with the Taylor models on it
    unit       in a Taylor model, a variable that runs from 0 to 1 across the box
    workspace  a small scratch ring in which sign conditions are derived, each by a lemma
    place      an index, mostly that of a variable in its ring; a set of places is a bit mask
    raw        a polynomial in any scale, unlike the normalised `Polynomial` of a literal
    side       mostly 1 or -1, for a lower or an upper bound; but a `Side` is one interval of a box, and `Sides` are
               the side conditions of a case

Read `sentences`, `search` and `attempts` first, for the main loop, and then `layout`. From there `models` and `pieces`
lead into Taylor models, and `tight` into real algebra. Each module imports only from those above it in this list:

    balls        values at a point, in ball arithmetic
    facts        applications with polynomial arguments, and the clauses of each fact
    workspace    deriving sign conditions step by step
    models       Taylor model arithmetic
    implicit     the Taylor model of a quotient or a root
    functions    the Taylor model of an application and the bounds on a constant, by argument reduction
    problem      a formula, rewritten so that all arguments are polynomials
    sides        the signs that a case must fix before it can be evaluated
    layout       a case's free variables, and its value at a point
    boxes        boxes, and where to split them
    compass      compass search for a local minimum
    finds        the points that the search reports
    pieces       refuting a case on a box by Taylor models
    instances    facts for real algebra: signs and monotonicity
    identities   more facts: the addition theorems, with integer relations by LLL
    series       more facts: Taylor's theorem
    tight        refuting a case by real algebra with those facts
    attempts     what to try on one box
    search       branch and bound over all cases
    writing      the certificate's record of facts and applications
    witnesses    exact values and terms for a find
    sentences    the answer to a sentence
    regions      the solution set of a formula in one variable
    optima       points and bounds for an optimum
"""
