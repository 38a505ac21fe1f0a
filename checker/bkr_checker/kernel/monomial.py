"""A monomial as one integer, with the exponent of variable i in its i-th field of 32 bits.

So monomials multiply by adding, the monomial 1 is the integer 0, and `<` is a lexicographic order. This is right while
no field overflows: whoever makes a monomial first passes its total degree to `check_degree`.
"""

from .errors import LimitReached
from .records import Powers

Monomial = int

WIDTH = 32
FIELD = (1 << WIDTH) - 1
UNIT: Monomial = 0


def check_degree(degree: int) -> None:
    """Give up before a total degree fills a field. No option raises this limit."""
    if degree >= FIELD:
        raise LimitReached("degree")


def pack(powers: Powers) -> Monomial:
    """The product of these powers."""
    check_degree(sum(exponent for _, exponent in powers))
    return sum(exponent << (WIDTH * variable) for variable, exponent in powers)


def unpack(monomial: Monomial) -> Powers:
    """Each variable that occurs with its exponent, in rising order of variable."""
    powers = []
    while monomial != UNIT:
        variable = (monomial.bit_length() - 1) // WIDTH
        exponent = monomial >> (WIDTH * variable)
        powers.append((variable, exponent))
        monomial -= exponent << (WIDTH * variable)
    return tuple(reversed(powers))


def exponent_of(variable: int, monomial: Monomial) -> int:
    """The exponent of one variable."""
    return (monomial >> (WIDTH * variable)) & FIELD


def total_degree(monomial: Monomial) -> int:
    """The sum of the fields. It is found as in casting out nines, since 2^32 leaves the remainder 1."""
    return monomial % FIELD
