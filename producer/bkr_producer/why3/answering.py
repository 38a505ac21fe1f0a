"""Lets `produce` answer a task that `why3 prove -P bkr-cert -o FOLDER` has written."""

import sys

from attrs import evolve

from ..answers.results import Options, Result, unknown
from ..api.deciding import answer_problem
from ..errors import LimitError
from .proving import AllSatisfiable, NotProved, refutation
from .selection import problems
from .tasks import read_task


def answer_task(text: str, options: Options) -> Result:
    """`unsat` if the goal is valid. The certificate's statement is the problem that was refuted, and not the task.

    If every problem is satisfiable, the answer is the first one's, `sat`. That does not refute the goal.
    """
    sys.set_int_max_str_digits(max(options.limits.digits, sys.int_info.default_max_str_digits))
    with options.limits.deep_recursion():
        task = read_task(text)
        try:
            return refutation(problems(task), options.timeout or 0, options)
        except AllSatisfiable:
            result = answer_problem(next(problems(task), "(check-sat)"), None, options)
            return evolve(result, answers=(evolve(result.answers[0], witness=None),))
        except (NotProved, LimitError) as error:
            return Result(text, None, (unknown(str(error)),))
