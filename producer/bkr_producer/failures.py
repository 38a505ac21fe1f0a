"""Any exception as an error that a user can be told."""

from .errors import BkrError, LimitError

LONGEST_CAUSE = 300


class InternalError(BkrError):
    """A fault of the producer, not of the problem."""

    def __init__(self, cause: str) -> None:
        super().__init__(cause)
        self.cause = cause

    def __str__(self) -> str:
        return f"internal error: {self.cause}"


def as_failure(error: BaseException) -> BkrError:
    """The error itself if it is ours, a limit if memory ran out, and else an internal error."""
    if isinstance(error, BkrError):
        return error
    if isinstance(error, MemoryError):
        return LimitError("memory", "the machine's memory is used up")
    return InternalError(f"{type(error).__name__}: {error}"[:LONGEST_CAUSE])
