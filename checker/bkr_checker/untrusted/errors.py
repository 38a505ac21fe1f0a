"""The ways in which a check can fail, and their wording."""

from typing import Any

from attrs import Factory, define

# These rules are about the value under one key of the record that is being checked.
_KEYS = {"problem": "statement"} | {rule: rule for rule in ("answers", "witness", "equivalent", "solutions")}
_KEYS |= {"multiplicity": "solutions"}


class CheckError(Exception):
    """The certificate is not verified."""


class Malformed(CheckError):
    """The certificate, or the statement in it, cannot be read."""


@define(slots=False)
class Rejected(CheckError):
    rule: str
    reason: str
    path: str = Factory(lambda self: f"$.{_KEYS[self.rule]}" if self.rule in _KEYS else "$", takes_self=True)

    def inside(self, place: str) -> "Rejected":
        """The same rejection, as the record around this one sees it."""
        return Rejected(self.rule, self.reason, f"$.{place}{self.path[1:]}")

    def __str__(self) -> str:
        return f"{self.path}: rule {self.rule}: {self.reason}"


@define(slots=False)
class LimitReached(CheckError):
    name: str

    def __str__(self) -> str:
        return f"the limit '{self.name}' is reached; --limit {self.name}=VALUE raises it"


@define(slots=False)
class Undecided(CheckError):
    verdict: Any  # a Verdict in which every rule holds, but some answer is `unknown`

    def __str__(self) -> str:
        return "an answer is unknown"
