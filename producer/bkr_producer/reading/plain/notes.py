"""What may surprise in a text that is accepted (spec/plain.md, "Notes")."""

LONGEST_NAME = 60

UNUSED_VARIABLE = "the variable '{}' is never used"
UNUSED_DEFINITION = "the definition '{}' is never used"
CAPTURE = "'{}' in the definition of '{}' means the parameter of '{}'"
IMAGINARY_UNIT = "'{}' is a free variable, not the imaginary unit"
SEAM = "a line that starts with a sign continues the chain of comparisons before it"
OWN_FUNCTION = "'{}' is defined by the text, and is not the usual function"
NOT_EULERS = "'{}' is a free variable, not Euler's number: write exp(x) for e^x"
NOT_THE_FUNCTION = "'{}' is a free variable, not the function"
NOT_PI = "'{}' is a variable, and does not stand for π or a multiple of it"
REAL_POWER = "a power whose exponent is not a rational number is undefined unless its base is positive"
END_OF_EXPONENT = "an exponent ends before a product without '*': 2^3x is (2^3)*x"
POINT_OF_NUMBER = "'{}' is a number, and is multiplied by what follows it"
OWN_BOUNDS = "the comma between '{}' and '{}' means 'and', so they do not share their bounds"
_KINDS = (
    *(UNUSED_VARIABLE, UNUSED_DEFINITION, CAPTURE, IMAGINARY_UNIT, SEAM),
    *(OWN_FUNCTION, NOT_EULERS, NOT_THE_FUNCTION, NOT_PI, REAL_POWER),
    *(END_OF_EXPONENT, POINT_OF_NUMBER, OWN_BOUNDS),
)


class Notes:
    """The notes on one text, gathered while it is read."""

    def __init__(self) -> None:
        self._by_kind: dict[str, set[str]] = {kind: set() for kind in _KINDS}

    def add(self, kind: str, *names: str) -> None:
        """Note one of the sentences above, about these names."""
        shown = [name if len(name) <= LONGEST_NAME else f"{name[:LONGEST_NAME]}..." for name in names]
        self._by_kind[kind].add(kind.format(*shown))

    def lines(self) -> tuple[str, ...]:
        """Each note once, in the specification's order."""
        return tuple(line for lines in self._by_kind.values() for line in sorted(lines))
