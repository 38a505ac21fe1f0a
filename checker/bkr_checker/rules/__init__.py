"""The rules of spec/certificate.md. A function that enforces a rule is named after it."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TypeVar

from ..errors import Rejected

T = TypeVar("T")


def require(condition: object, rule: str, reason: str) -> None:
    if not condition:
        raise Rejected(rule, reason)


def lookup(items: Sequence[T], index: int, what: str) -> T:
    """Rule `index`."""
    if not 0 <= index < len(items):
        raise Rejected("index", f"there is no {what} {index}")
    return items[index]


@contextmanager
def at(place: str) -> Iterator[None]:
    """Build the JSON path of a rejection, as it travels outwards."""
    try:
        yield
    except Rejected as error:
        error.path = f"$.{place}{error.path[1:]}"
        raise
