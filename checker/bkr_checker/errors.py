"""The ways in which a check can fail."""

from typing import Any

from attrs import define


class CheckError(Exception):
    """The certificate is not verified."""


class Malformed(CheckError):
    """The certificate, or the statement in it, cannot be read."""


@define(slots=False)
class Rejected(CheckError):
    rule: str
    reason: str
    path: str = "$"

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
