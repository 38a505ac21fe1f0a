"""The rules of spec/certificate.md. A function that enforces a rule is named after it.

The constructor of a `Checked...` class checks one record, so an instance is the evidence that it obeys the rules.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeVar

from ..untrusted.errors import Rejected

T = TypeVar("T")
Integer = Callable[[int], int]  # the type of the coefficients: `int` or `gmpy2.mpz`
Map = Callable[[Callable[[Any], Any], Sequence[Any]], Iterator[Any]]  # works like `map`, perhaps in other processes


def require(condition: object, rule: str, reason: str) -> None:
    if not condition:
        raise Rejected(rule, reason)


def lookup(items: Sequence[T], index: int, what: str, path: str = "$") -> T:
    """Rule `index`."""
    if not 0 <= index < len(items):
        raise Rejected("index", f"there is no {what} {index}", path)
    return items[index]


def check_each(key: str, check: Callable[[Any], T], items: Sequence[Any], mapper: Map = map) -> list[T]:
    """Check every item of the list under `key`, in order. A rejection gains its JSON path as it travels outwards."""
    results, outcomes = list[T](), mapper(check, items)
    try:
        while len(results) < len(items):
            results.append(next(outcomes))
    except Rejected as error:
        raise error.inside(f"{key}[{len(results)}]") from None
    return results
