"""The exceptions that the producer raises."""


class BkrError(Exception):
    """The base of every error that the producer raises on purpose."""


class InputError(BkrError):
    """The problem cannot be read. Lines and columns count from 1, and are 0 where there is no place."""

    def __init__(self, cause: str, line: int = 0, column: int = 0) -> None:
        super().__init__(cause, line, column)
        self.cause, self.line, self.column = cause, line, column

    def __str__(self) -> str:
        return f"{self.line}:{self.column}: {self.cause}" if self.line else self.cause


class LimitError(BkrError):
    """The problem is past the limit called `limit`."""

    def __init__(self, limit: str, cause: str) -> None:
        super().__init__(limit, cause)
        self.limit, self.cause = limit, cause

    def __str__(self) -> str:
        return f"limit '{self.limit}' reached: {self.cause}"
