"""The checker of bkr-cert. `VERIFIED` depends on every module but those in `untrusted`."""

from .untrusted.errors import CheckError, LimitReached, Malformed, Rejected, Undecided
from .untrusted.limits import Limits
from .verdict import Verdict, verify

__all__ = ["CheckError", "LimitReached", "Limits", "Malformed", "Rejected", "Undecided", "Verdict", "verify"]
