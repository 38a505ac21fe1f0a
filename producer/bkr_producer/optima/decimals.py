"""Choosing a short decimal in an interval, which keeps answers readable and proofs small."""

from flint import fmpq


def shortest_decimal(low: fmpq, high: fmpq) -> fmpq:
    """A number with the fewest decimal places in the closed interval, which must have more than one point."""
    size = max(abs(low), abs(high))
    step = fmpq(10) ** ((size.p.bit_length() - size.q.bit_length()) * 301 // 1000 + 2)
    while (number := (low / step).ceil() * step) > high:
        step /= 10
    return number
