"""The ways in which a check fails, and how a rejection finds its place in the certificate."""

from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")


class CheckError(Exception):
    """The certificate is not verified."""


class Malformed(CheckError):
    """The certificate, or the statement in it, cannot be read."""


class Rejected(CheckError):
    """The record at the JSON path `path` breaks a rule of spec/certificate.md."""

    def __init__(self, rule: str, reason: str, path: str = "$") -> None:
        super().__init__(rule, reason, path)
        self.rule = rule
        self.reason = reason
        self.path = path

    def inside(self, place: str) -> "Rejected":
        """The same rejection, as seen from the record that holds the faulty one at `place`."""
        return Rejected(self.rule, self.reason, f"$.{place}{self.path.removeprefix('$')}")

    def __str__(self) -> str:
        return f"{self.path}: rule {self.rule}: {self.reason}"


class LimitReached(CheckError):
    """The check was given up, so the certificate may be right or wrong."""

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.name = name

    def __str__(self) -> str:
        return f"the limit '{self.name}' is reached; --limit {self.name}=VALUE raises it"


def require(condition: bool, rule: str, reason: str, path: str = "$") -> None:
    """Reject unless the condition holds. Unlike `assert`, this does not vanish under `python -O`."""
    if not condition:
        raise Rejected(rule, reason, path)


def lookup(items: Sequence[Item], index: int, what: str) -> Item:
    """Rule `index`: the item exists. Python alone would count a negative index from the end."""
    if not 0 <= index < len(items):
        raise Rejected("index", f"there is no {what} {index}")
    return items[index]


def check_at(key: str, check: Callable[[Item], Outcome], item: Item) -> Outcome:
    """Check the item under `key` in a record. A rejection gains that step of its path."""
    try:
        return check(item)
    except Rejected as rejection:
        raise rejection.inside(key) from None


def check_each(key: str, check: Callable[[Item], Outcome], items: Iterable[Item]) -> list[Outcome]:
    """Check in order every item of the list under `key` in a record. A rejection gains that step of its path."""
    outcomes = []
    for position, item in enumerate(items):
        try:
            outcomes.append(check(item))
        except Rejected as rejection:
            raise rejection.inside(f"{key}[{position}]") from None
    return outcomes
