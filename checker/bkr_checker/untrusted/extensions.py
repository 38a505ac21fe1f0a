"""Where options from `usage` extend `check`, so that the trusted part of the command need not grow.

`data` and `lines` run once the verdict's own lines are fixed, and before anything is printed. They may add
details, or raise a CheckError in place of the verdict. A run that uses `takeover`, or another map than the
built-in one, relies on that code as well.
"""

from argparse import Namespace
from collections.abc import Callable

from ..rules import Map
from ..verdict import Verdict
from . import report
from .details import Data


def takeover(options: Namespace) -> Callable[[Namespace], int] | None:
    """What runs in place of `cli.check` and returns the exit status, if the options ask for more than one check."""
    return None


def map_systems(options: Namespace) -> Map:
    """The loop over each list of root systems."""
    return map


def data(verdict: Verdict, options: Namespace) -> Data:
    """The `details` of the JSON output."""
    return report.data(verdict)


def lines(verdict: Verdict, options: Namespace) -> list[str]:
    """The lines below the verdict's own, which the command indents and escapes."""
    return report.lines(verdict)
