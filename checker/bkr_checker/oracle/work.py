"""The cap on work. Costs are estimated from operand sizes, never timed, so every machine gives the same opinion."""

# A unit is of the order of a nanosecond.
DEFAULT_MAX_WORK = 16_000_000_000

_DIGIT_BITS = 30
_INTEGER_OVERHEAD = 150
_OBJECT_OVERHEAD = 5_000


class OutOfWork(Exception):
    """The next operation would pass the cap."""


class Work:
    """An allowance that is charged before each operation, so that one too large is never started."""

    def __init__(self, units: int, whole: "Work | None" = None) -> None:
        self.left = units
        self._whole = whole

    def share(self, units: int) -> "Work":
        """A part of this allowance, which can run out and leave the rest."""
        return Work(min(units, self.left), self)

    def spend(self, units: int) -> None:
        if units > self.left:
            raise OutOfWork
        self.left -= units
        if self._whole is not None:
            self._whole.spend(units)

    def on_integers(self, operations: int, bits: int, other_bits: int = 0) -> None:
        """Pay for multiplications of integers of these two sizes, each with an addition."""
        self.spend(operations * (_INTEGER_OVERHEAD + _digit_products(bits, other_bits)))

    def on_objects(self, operations: int, bits: int) -> None:
        """Pay for operations on fractions or mpmath intervals of this size."""
        self.spend(operations * (_OBJECT_OVERHEAD + _digit_products(bits, bits)))


def _digit_products(bits: int, other_bits: int) -> int:
    shorter, longer = sorted((bits // _DIGIT_BITS + 1, other_bits // _DIGIT_BITS + 1))
    return longer * (shorter + 1)
