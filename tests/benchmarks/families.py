"""Generators of the hard families. Each returns a sentence and whether it is true."""

from collections.abc import Iterator
from math import factorial, isqrt, prod
from random import Random

from flint import fmpq_poly, fmpz_poly

from .oracles import are_positive_together, has_root_between
from .problems import Problem, sentence

Claim = tuple[str, bool]

X = fmpz_poly([0, 1])
SMALLEST_SIZE = 4


def show(p: fmpz_poly) -> str:
    terms = [f"{c}" if k == 0 else f"{c}*x" if k == 1 else f"{c}*x^{k}" for k, c in enumerate(p.coeffs()) if c]
    return " + ".join(reversed(terms)).replace("+ -", "- ") or "0"


def _random_polynomial(random: Random, degree: int, bits: int) -> fmpz_poly:
    lower = [random.randint(-(2**bits), 2**bits) for _ in range(degree)]
    return fmpz_poly([*lower, random.choice((-1, 1)) * random.randint(1, 2**bits)])


def _even(n: int) -> int:
    return n + n % 2


def chebyshev_bound(_: Random, degree: int) -> Claim:
    """T(cos t) = cos(nt) is at most 1, and touches 1 in double roots."""
    return f"forall x. x >= -1 and x <= 1 -> {show(fmpz_poly.chebyshev_t(degree))} <= 1", True


def cover(random: Random, count: int) -> Claim:
    """Open intervals around 1, ..., count, each of a radius between 1/2 and 3/4, so that all are needed."""
    intervals = [100 * (X - centre) ** 2 - random.randint(26, 50) for centre in range(1, count + 1)]
    union = " or ".join(f"{show(p)} < 0" for p in intervals)
    return f"forall x. x >= 1 and x <= {count} -> {union}", True


def exp_taylor(_: Random, degree: int) -> Claim:
    """The Taylor polynomials of exp that have even degree have no real root."""
    n = _even(degree)
    return f"forall x. {show(fmpz_poly([factorial(n) // factorial(k) for k in range(n + 1)]))} > 0", True


def interlace(_: Random, degree: int) -> Claim:
    """At each root of a Legendre polynomial, its derivative has the sign of the one before it."""
    p, previous = (fmpq_poly.legendre_p(n).numer() for n in (degree, degree - 1))
    return f"forall x. {show(p)} = 0 -> {show(p.derivative() * previous)} > 0", True


def mignotte(random: Random, degree: int, bits: int) -> Claim:
    """Two roots lie very close to 1/a, one on either side."""
    a = random.randint(2 ** (bits - 1), 2**bits)
    return f"exists x. x^{degree} - 2*({a}*x - 1)^2 = 0 and {a}*x > 1 and {a}*x < 2", True


def mignotte_positive(random: Random, degree: int, bits: int) -> Claim:
    """The two close roots have just left the real line."""
    a = random.randint(2 ** (bits - 1), 2**bits)
    return f"forall x. x^{_even(degree)} + 2*({a}*x - 1)^2 > 0", True


def sparse(random: Random, degree: int) -> Claim:
    """A quadratic in a high power, with a negative discriminant."""
    half, constant = _even(degree) // 2, random.randint(2, 20)
    return f"forall x. x^{2 * half} - {isqrt(4 * constant - 1)}*x^{half} + {constant} > 0", True


def squares(random: Random, degree: int) -> Claim:
    """One more than a sum of two squares, expanded."""
    half = _even(degree) // 2
    p, q = _random_polynomial(random, half, 15), _random_polynomial(random, half - 1, 15)
    return f"forall x. {show(p**2 + q**2 + 1)} > 0", True


def system(random: Random, count: int, degree: int) -> Claim:
    """Random strict inequalities, which seldom have a common solution."""
    polynomials = [_random_polynomial(random, degree, 10) for _ in range(count)]
    conjunction = " and ".join(f"{show(p)} > 0" for p in polynomials)
    return f"exists x. {conjunction}", are_positive_together(polynomials)


def turan(_: Random, degree: int) -> Claim:
    """Turán's inequality for Legendre polynomials, which is strict inside (-1, 1)."""
    previous, p, following = (fmpq_poly.legendre_p(degree + step) for step in (-1, 0, 1))
    return f"forall x. x > -1 and x < 1 -> {show((p**2 - previous * following).numer())} > 0", True


def wilkinson(_: Random, degree: int) -> Claim:
    """Wilkinson's polynomial, its second coefficient lowered by 2^-23, which makes some roots complex."""
    p = 2**23 * prod(X - k for k in range(1, degree + 1)) - X ** (degree - 1)
    return f"exists x. {show(p)} = 0 and x > 10 and x < 11", has_root_between(p, 10, 11)


# The scale multiplies the first parameter of each member.
MEMBERS = {
    chebyshev_bound: [(40,), (100,)],
    cover: [(25,), (100,)],
    exp_taylor: [(20,), (60,)],
    interlace: [(12,), (30,)],
    mignotte: [(32, 32), (64, 16), (128, 7)],
    mignotte_positive: [(32, 32), (64, 16), (128, 7)],
    sparse: [(1000,)],
    squares: [(50,), (100,), (200,)],
    system: [(10, 20), (30, 6), (100, 4)],
    turan: [(20,), (50,)],
    wilkinson: [(20,), (40,)],
}


def member(family, seed: int, *parameters: int) -> Problem:
    """Its coefficients depend on its name and the seed alone, whatever else is generated."""
    name = f"{family.__name__}_{'x'.join(map(str, parameters))}"
    return sentence(name, *family(Random(f"{seed} {name}"), *parameters))


def scaled(size: int, scale: float) -> int:
    return max(SMALLEST_SIZE, round(size * scale))


def hard_problems(seed: int = 0, scale: float = 1) -> Iterator[Problem]:
    for family, members in MEMBERS.items():
        # At a small scale, members coincide.
        for parameters in dict.fromkeys((scaled(size, scale), *rest) for size, *rest in members):
            yield member(family, seed, *parameters)


def small_problems(seed: int, count: int) -> Iterator[Problem]:
    """Obligations of an everyday size, true and false. Random coefficients make repeats rare."""
    kinds = [(squares, 4), (system, 3, 2), (mignotte, 5, 16), (mignotte_positive, 4, 16), (system, 2, 3)]
    random = Random(seed)
    for number in range(count):
        family, *parameters = kinds[number % len(kinds)]
        yield sentence(f"small_{number:06}", *family(random, *parameters))
