"""Fits a short formula to sample points, so that it is true at some given ones and false at the others.

This is solution formula construction, as it follows a CAD, but from the signs of polynomials at samples that need not
meet every cell. The formula is a disjunction of cubes, which are conjunctions of literals. They are chosen by greedy
set cover, so it need not be the shortest.
"""

from collections.abc import Mapping

from attrs import define

from ..algebra.polynomials import Polynomial
from ..bkr.conditions import Literals
from ..signs import ANY, AT_MOST, POSITIVE, SYMBOLS

# A set of sample points, as a bit mask.
Samples = int
# For each polynomial, and each set of signs, where it has one of them.
Table = Mapping[Polynomial, list[Samples]]
SEEDS = 12


@define
class Fit:
    """The conjunction of the common literals and of the disjunction of the cubes."""

    common: Literals
    cubes: list[Literals]


def size(polynomial: Polynomial) -> int:
    """Roughly the length of a literal's text."""
    return 6 + sum(c.bit_length() // 3 + 3 * len(monomial) for monomial, c in polynomial.terms.items())


def fit(table: Table, true: Samples, false: Samples) -> Fit:
    """A short formula that holds at the `true` samples and at none of the `false` ones.

    No true sample may have the same signs as a false one.
    """
    if not true:
        return Fit({}, [])
    common = {f: min(s for s in _relations(f) if not true & ~table[f][s]) for f in table}
    common = {f: signs for f, signs in common.items() if signs != ANY}
    fits = [_fit_within(shared, table, true, false) for shared in (common, {})]
    return min(fits, key=lambda found: sum(map(_length, [found.common, *found.cubes])))


def _fit_within(common: Literals, table: Table, true: Samples, false: Samples) -> Fit:
    """A fit that starts from `common`, literals that hold at all true samples.

    Cubes are added, by most new samples for their length, until all true samples are covered. Then what is redundant is
    dropped.
    """
    rest = false & _holding(table, common)
    cubes: list[Literals] = []
    uncovered = true
    while uncovered:
        candidates = [_cube(table, seed, uncovered, rest) for seed in _seeds(uncovered)]
        cubes.append(max(candidates, key=lambda c: (uncovered & _holding(table, c)).bit_count() / (1 + _length(c))))
        uncovered &= ~_holding(table, cubes[-1])
    for cube in sorted(cubes, key=_length, reverse=True):
        others = [other for other in cubes if other is not cube]
        if not true & ~_anywhere(table, others):
            cubes = others
    return Fit(_widened(table, common, false & _anywhere(table, cubes)), cubes)


def is_boolean(f: Polynomial) -> bool:
    """Whether the polynomial stands for a Boolean variable, which is true where it is positive."""
    return f.ring.variables[f.variables.bit_length() - 1].boolean


def _relations(f: Polynomial) -> list[int]:
    """The sets of signs that a literal on f may allow."""
    return [POSITIVE, AT_MOST, ANY] if is_boolean(f) else [*SYMBOLS, ANY]


def _seeds(samples: Samples) -> list[Samples]:
    """At most `SEEDS` of the samples, evenly spaced, each as a set of its own."""
    singles = [1 << place for place in range(samples.bit_length()) if samples >> place & 1]
    return singles[:: 1 + len(singles) // SEEDS]


def _cube(table: Table, seed: Samples, wanted: Samples, unwanted: Samples) -> Literals:
    """A cube, grown greedily, that holds at the seed, at many wanted samples and at no unwanted one."""
    cube: Literals = {}
    left = unwanted
    while left:
        scores = {}
        for f, where in table.items():
            for signs in _relations(f):
                if where[signs] & seed and left & ~where[signs]:
                    kept = (wanted & where[signs]).bit_count()
                    scores[f, signs] = kept * kept * (left & ~where[signs]).bit_count(), -size(f)
        f, signs = max(scores, key=scores.__getitem__)
        cube[f] = cube.get(f, ANY) & signs
        wanted, left = wanted & table[f][signs], left & table[f][signs]
    return _widened(table, cube, unwanted)


def _widened(table: Table, cube: Literals, unwanted: Samples) -> Literals:
    """Drop the literals, the longest first, that are not needed to keep the unwanted samples out."""
    for f in sorted(cube, key=size, reverse=True):
        shorter = {other: signs for other, signs in cube.items() if other is not f}
        if not unwanted & _holding(table, shorter):
            cube = shorter
    return cube


def _length(cube: Literals) -> int:
    """Roughly the length of the cube's text."""
    return sum(map(size, cube))


def _holding(table: Table, cube: Literals) -> Samples:
    """The samples at which all the cube's literals hold."""
    samples = -1
    for f, signs in cube.items():
        samples &= table[f][signs]
    return samples


def _anywhere(table: Table, cubes: list[Literals]) -> Samples:
    """The samples at which at least one of the cubes holds."""
    samples = 0
    for cube in cubes:
        samples |= _holding(table, cube)
    return samples
