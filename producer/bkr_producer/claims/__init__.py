"""Finds and proves what an answer says beyond true or false, such as a witness, a solution set or an equivalent.

Most of these are certified through a *claim* (spec/certificate.md): an existential sentence that the checker builds
from the answer, and that the lemmas must decide. For a witness it says that the formula holds at that point, and is
proved. For an equivalent it says that the two formulas differ somewhere, and is refuted.

    chart       the real roots of some polynomials in one variable, isolated and in order; they are its *members*
    cell        one of those roots, or an open interval that they bound: a section or a sector, in the terms of CAD
    sweep       a walk along the line of one variable that decides a formula on one interval after another
    pin         the comparisons that fix a variable at one number: x = 3/2, or x^2 = 2 and 1 < x < 2
    pole        a point at which a term is undefined, such as a division by zero
    equivalent  a formula without quantifiers that is true exactly where the question is
    restating   clearing a conjunction of denominators and of radicals such as sqrt(2), one comparison at a time

The modules, by the kind of answer that they serve:

    proof, charts, printing   all kinds: the evidence, root isolation, and formulas as text
    witnesses                 a true `exists`, or a false `forall`
    cores                     an unsat core
    tables                    a sentence in one variable, decided as in the paper
    sweep, solutions          the solution set in one free variable
    ranges                    the values that a term takes
    equivalents               several free variables, by way of the next three lines:
    elimination, fitting      counterexample-guided quantifier elimination
    restating                 an equivalent by rewriting alone
    points                    the list of solutions, if they are finitely many
    poles                     the message for an answer that depends on an undefined term
"""
