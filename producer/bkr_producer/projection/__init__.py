"""One level of a cylindrical algebraic covering: cover one variable's values with intervals, and prove a lemma.

The *line* is the real axis of the next variable, above a sample point that gives values to the earlier ones, the
*parameters*. The search takes a sample on the line and finds a *reason*, sign conditions under which the formula is
false there. The interval around the sample in which these hold is a *piece*. Once pieces cover the line, a *lemma* says
that the formula is false for every value of the variable. Where CAD would project with resultants and discriminants,
the lemma has BKR root systems, and assumes the signs of the coefficients that their remainder sequences rely on. A
polynomial or a literal is *moving* if it mentions the line's variable.

- `line` keeps the pieces and chooses the samples, and `lemmas` turns a cover, or one true sample, into a lemma.
- `splitting`, with `table`, proves a large cover by case splits and several small lemmas.
- `equations` finds equational constraints, which leave only their roots to be sampled.
- `term_signs`, `bernstein` and `modulo` simplify a lemma's assumptions.
"""
