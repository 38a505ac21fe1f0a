"""Is the prover that Why3 runs on a task. It prints one line, which the driver whole.drv reads."""

import os
import re
import sys
from argparse import ArgumentParser
from hashlib import sha256
from pathlib import Path
from tempfile import TemporaryDirectory

from ..answers.results import Result
from ..errors import LimitError
from ..failures import as_failure
from ..limits import Limits
from ..output.files import write_whole
from ..reading.sources import read_file
from .proving import NotProved, refutation, verify
from .selection import problems
from .tasks import read_task

DEEPEST_RECURSION = 10_000
LONGEST_NAME = 150


def answer(task: Path, seconds: float, kept: Path | None) -> str:
    """`verified` if the goal is valid and `check` agrees. Otherwise, why not."""
    try:
        result = refutation(problems(read_task(read_file(str(task), Limits()))), seconds)
        with TemporaryDirectory(prefix="bkr-why3-") as folder:
            verify(*_store(result, task, Path(folder)))
        if kept:
            kept.mkdir(parents=True, exist_ok=True)
            _store(result, task, kept)
    except RecursionError:
        return "unknown: the task is nested too deeply"
    except OSError as error:
        return f"error: {error}"
    except Exception as error:
        failure = as_failure(error)
        kind = "unknown" if isinstance(failure, NotProved | LimitError) else "error"
        return f"{kind}: {' '.join(str(failure).split())}"
    return "verified"


def _store(result: Result, task: Path, folder: Path) -> tuple[Path, Path]:
    """Write the problem and its certificate. The digest tells apart the parts of a split goal, which share a name."""
    goal = re.sub(r"^why_[0-9a-f]+_", "", task.stem)[-LONGEST_NAME:]
    problem = folder / f"{goal}-{sha256(result.statement.encode()).hexdigest()[:12]}.smt2"
    certificate = problem.with_name(f"{problem.name}.json")
    write_whole(str(problem), result.statement)
    write_whole(str(certificate), result.to_json())
    return problem, certificate


def main() -> None:
    """Print the answer for the task that the command line names."""
    parser = ArgumentParser(prog="python -m bkr_producer.why3", description="Prove a task of Why3, and verify that.")
    parser.add_argument("task", type=Path)
    parser.add_argument("--timeout", type=float, default=0, metavar="SECONDS")
    parser.add_argument("--keep", type=Path, metavar="FOLDER")
    arguments = parser.parse_args()
    # Idle BLAS threads would spin on the other cores, and take address space, which Why3 caps.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    sys.setrecursionlimit(DEEPEST_RECURSION)
    sys.set_int_max_str_digits(Limits().digits)
    print(answer(arguments.task, arguments.timeout, arguments.keep))


if __name__ == "__main__":
    main()
