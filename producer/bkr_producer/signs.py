"""Sets of signs, as bit masks. A relation to zero is the set of signs that satisfy it."""

NEGATIVE, ZERO, POSITIVE = 1, 2, 4
NONZERO = NEGATIVE | POSITIVE
ANY = NONZERO | ZERO

RELATIONS = {
    "<": NEGATIVE,
    "<=": NEGATIVE | ZERO,
    "=": ZERO,
    "!=": NONZERO,
    ">=": ZERO | POSITIVE,
    ">": POSITIVE,
}
SYMBOLS = {mask: symbol for symbol, mask in RELATIONS.items()}

# Indexed by a sign: 0, 1 or -1.
ONLY = (ZERO, POSITIVE, NEGATIVE)


def mirrored(mask: int) -> int:
    """The signs that -f has when f has these."""
    return mask & ZERO | (mask & NEGATIVE) << 2 | (mask & POSITIVE) >> 2
