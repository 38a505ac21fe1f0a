"""Sets of signs, as bit masks. A relation to zero is the set of signs that satisfy it."""

NEGATIVE, ZERO, POSITIVE = 1, 2, 4
NONZERO = NEGATIVE | POSITIVE
AT_LEAST, AT_MOST = ZERO | POSITIVE, NEGATIVE | ZERO
ANY = NONZERO | ZERO

RELATIONS = {
    "<": NEGATIVE,
    "<=": AT_MOST,
    "=": ZERO,
    "!=": NONZERO,
    ">=": AT_LEAST,
    ">": POSITIVE,
}
SYMBOLS = {mask: symbol for symbol, mask in RELATIONS.items()}

# Indexed by a sign: 0, 1 or -1.
ONLY = (ZERO, POSITIVE, NEGATIVE)


def mirrored(mask: int) -> int:
    """The signs that -f has when f has these."""
    return mask & ZERO | (mask & NEGATIVE) << 2 | (mask & POSITIVE) >> 2


def product_signs(left: int, right: int, exponent: int = 1) -> int:
    """The signs that f * g^exponent can have when f and g have these."""
    if exponent % 2 == 0:
        right = right & ZERO | (POSITIVE if right & NONZERO else 0)
    signs = ZERO if right & ZERO else 0
    if right & POSITIVE:
        signs |= left
    return signs | mirrored(left) if right & NEGATIVE else signs
