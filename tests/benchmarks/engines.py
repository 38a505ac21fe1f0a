"""What is timed inside a process. Each engine prepares off the clock, and calls `timed` once."""

import signal
import sys
import time
from collections.abc import Callable
from typing import Any

from .measuring import Run

# The errors with which the producer declines a problem on purpose.
REFUSALS = ("InputError", "LimitError")
WARM_UP = "(set-logic QF_NRA)(declare-fun w () Real)(assert (= (* w w) 2))(assert (> (* w w w) 3))(check-sat)"


def timed(limit: float, work: Callable[[], Any]) -> tuple[float, Any]:
    """At the limit the kernel ends this process, even inside native code where no handler would run."""
    signal.signal(signal.SIGALRM, signal.SIG_DFL)
    signal.setitimer(signal.ITIMER_REAL, limit)
    try:
        start = time.perf_counter()
        value = work()
        return time.perf_counter() - start, value
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)


def produce(limit: float, text: str, method: str = "bkr") -> Run:
    from bkr_producer import Limits, decide

    def work():
        # With a memory limit the work would move to a child, which the alarm does not end.
        result = decide(text, method=method, limits=Limits(memory=0))
        return result, result.to_json()

    _clear_caches("bkr_producer")
    seconds, (result, certificate) = timed(limit, work)
    return Run(seconds, result.answer, certificate=certificate, queries=result.stats["queries"])


def check(limit: float, certificate: str, with_gmpy2: bool = False) -> Run:
    from bkr_checker import verify

    integer = int
    if with_gmpy2:
        from gmpy2 import mpz as integer

    _clear_caches("bkr_checker")
    seconds, verdict = timed(limit, lambda: verify(certificate, integer=integer))
    return Run(seconds, verdict.answer)


def z3(limit: float, script: str) -> Run:
    """A new context shares nothing with earlier runs. Its creation and first use are not charged to z3."""
    from z3 import Context, Z3_eval_smtlib2_string

    context = Context()
    Z3_eval_smtlib2_string(context.ref(), f"{WARM_UP}(reset)")
    return Run(*timed(limit, lambda: Z3_eval_smtlib2_string(context.ref(), script)))


def cvc5(limit: float, script: str) -> Run:
    from .cvc5_command import new_solver

    responses = new_solver(needs_incremental_mode(script))
    return Run(*timed(limit, lambda: "".join(responses(script))))


def needs_incremental_mode(script: str) -> bool:
    """The mode turns off some preprocessing, so a peer gets it only when it must."""
    return script.count("(check-sat") > 1 or "(push" in script


def _clear_caches(package: str) -> None:
    """A bounded cache holds results that depend on the problem. The others hold set-up, which is part of starting."""
    for name, module in list(sys.modules.items()):
        if name.partition(".")[0] == package:
            for value in vars(module).values():
                if hasattr(value, "cache_info") and not isinstance(value, type) and value.cache_info().maxsize:
                    value.cache_clear()
