"""Defines what a user gets back, and how it prints and converts to SymPy. Nothing here searches or proves.

results                   the options, one question's answer, and a problem's result
details                   the lines that are printed under an answer
values, radicals          exact numbers: rationals, real algebraic numbers, and their forms with a square root
sets, enclosures          solution sets, exact or with narrow gaps
equivalents, solved       formulas without quantifiers, and those that are solved for unknowns
optima                    least and greatest values, and tolerances
expressions, operations   terms with elementary functions
symbolic                  SymPy's numbers as ours
"""
