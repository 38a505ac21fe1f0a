"""Names that people use for something other than a variable (spec/plain.md), in lower case."""

REALS = frozenset(("real", "reals", "r", "ℝ"))
LIKE_MEMBERSHIP = frozenset("εϵє")
# People write a power of these before the argument, as in sin^2(x).
WELL_KNOWN_FUNCTIONS = frozenset(
    ("sin", "cos", "tan", "cot", "sec", "csc", "sinh", "cosh", "tanh", "exp", "log", "ln", "sqrt", "cbrt")
)

# What may stand among a quantifier's names and would change the claim, were it understood.
_QUALIFIERS = {
    "sorts": """
        int integer integral whole nat natural rat rational irrational algebraic transcendental complex imaginary
        bool boolean prop bit binary digit float double uint unsigned vector matrix function ℕ ℤ ℚ ℂ 𝔹 posint posnat
        posreal negreal nnreal nzreal
    """,
    "properties": """
        positive negative nonnegative nonpositive nonzero pos neg nonneg non even odd prime small large distinct
        different
    """,
    "domains": """
        in notin of from over on within between inside outside above below except with where such satisfying
    """,
    "multiplicity": """
        unique uniquely exactly precisely only single no one two three several multiple many infinitely finitely
        least most almost
    """,
}
_KINDS = {word + ending: kind for kind, words in _QUALIFIERS.items() for word in words.split() for ending in ("", "s")}


def qualifier_kind(word: str) -> str | None:
    """The row of the specification's table that holds the word."""
    return _KINDS.get(word)
