"""The checker of bkr-cert. A verdict rests on `kernel`, `reading` and `verdict`, and on nothing else here."""

from .kernel.errors import CheckError, LimitReached, Malformed, Rejected
from .kernel.limits import Limits
from .verdict import Undecided, Verdict, verify

__all__ = ["CheckError", "LimitReached", "Limits", "Malformed", "Rejected", "Undecided", "Verdict", "verify"]
