"""The work in mpmath. Its intervals round outwards, so too little precision gives no answer, never a wrong one."""

from fractions import Fraction
from typing import Any

from mpmath.ctx_iv import MPIntervalContext

from .exact import Dense, bit_size, height_bits
from .work import Work

_GUARD_BITS = 64

# A context of our own leaves the precision of the caller's `mpmath.iv` alone.
_iv = MPIntervalContext()


class Imprecise(Exception):
    """Rounding has swamped the result."""


def sign_throughout(q: Dense, lower: Fraction, upper: Fraction, work: Work) -> int | None:
    """The sign of q on the whole closed interval, if its enclosure there excludes 0."""
    _set_precision(_resolution(lower, upper, work) + _GUARD_BITS, 3 * len(q), q, work)
    x = _iv.mpf([_enclose(lower).a, _enclose(upper).b])
    value = _iv.mpf(0)
    for coefficient in reversed(q):
        value = value * x + coefficient
    if value.a > 0:
        return 1
    return -1 if value.b < 0 else None


def newton_mark(
    p: Dense, lower: Fraction, upper: Fraction, cluster: int, marks: int, extra_bits: int, work: Work
) -> int | None:
    """Where a Newton step from the middle lands, on a scale from 0 at `lower` to `marks` at `upper`.

    The step is the one for a root of multiplicity `cluster`, which is what close roots look like from afar.
    None means that it lands far outside.
    """
    bits = 2 * (_resolution(lower, upper, work) + marks.bit_length()) + _GUARD_BITS + extra_bits
    _set_precision(bits, 5 * len(p), p, work)
    middle = _enclose((lower + upper) / 2)
    value = slope = _iv.mpf(0)
    for coefficient in reversed(p):
        slope = slope * middle + value
        value = value * middle + coefficient
    if slope == 0:
        return None
    mark = (1 - 2 * cluster * value / (slope * _enclose(upper - lower))) * (marks // 2)
    if mark.b < -marks or mark.a > 2 * marks:
        return None
    if mark.delta.b > 1:
        raise Imprecise
    return min(max(int((mark + 0.5).a), 0), marks)


def _set_precision(bits: int, operations: int, p: Dense, work: Work) -> None:
    work.on_objects(operations + 20, bits)
    work.on_integers(len(p), height_bits(p))
    _iv.prec = bits


def _resolution(lower: Fraction, upper: Fraction, work: Work) -> int:
    """About how many leading bits the two ends share."""
    work.on_objects(8, bit_size(lower, upper))
    return int(max(-lower, upper) / (upper - lower)).bit_length()


def _enclose(number: Fraction) -> Any:
    return _iv.mpf(number.numerator) / number.denominator
