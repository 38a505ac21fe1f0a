"""CoqInterval's attempt at a sentence with elementary functions.

The tactic in interval_header.v splits the goal into comparisons. CoqInterval then bisects every variable, to a depth of
50, in four settings: Taylor models of degree 10 in machine floats, those of degree 20 with 120 bits, automatic
differentiation, and plain intervals. The time includes `Qed`. It gets `asin` and `acos` in terms of `atan`.
"""

from functools import cache
from pathlib import Path
from statistics import median

from attrs import evolve

from bkr_checker.coq.printing import Printer
from bkr_checker.coq.written import Written, make
from bkr_checker.kernel.limits import Budget, Limits

from .attempts import Attempt
from .commands import run_command, scratch_folder
from .measuring import Run
from .problems import BenchmarkFailure, Problem
from .reading import Sentence, read

HEADER = Path(__file__).with_name("interval_header.v").read_text()
SETTINGS = (
    "along i_taylor (i_depth 50, i_degree 10)",
    "along i_taylor (i_depth 50, i_degree 20, i_prec 120)",
    "along i_autodiff (i_depth 50)",
    "bisecting (i_depth 50)",
)
_PI = make("Apply", ("Pi",), 0, make("Integer", 0))
_PROVED, _FAILED = "proved by interval", "interval has failed"


def interval_attempt(problem: Problem, limit: float, folder: Path) -> Attempt | None:
    """Each setting has the whole limit beyond loading, and only the one that succeeds is timed. It refutes nothing."""
    if not isinstance(sentence := read(problem), Sentence):
        return None
    printer = Printer(sentence.variables, Budget(Limits()), has_functions=True)
    goal = printer.text(_by_atan(sentence.formula))
    if printer.needs_root:
        return None
    loading = loading_seconds()
    for setting in SETTINGS:
        proof = f'tryif solve [prepare; finish ltac:(idtac; {setting})] then idtac "{_PROVED}" else idtac "{_FAILED}"'
        run = _compile(f"Goal {goal}.\nProof. {proof}. Qed.\n", limit + loading, folder)
        if run.finished and _PROVED in run.output:
            return Attempt(evolve(run, seconds=max(run.seconds - loading, 0.01)), ("true",), solved=True)
        if not run.cut_off and _FAILED not in run.output:
            raise BenchmarkFailure(f"giving {problem.name} to Coq: {run.error}")
    return Attempt(run, (), solved=False)


def _by_atan(node: Written) -> Written:
    """CoqInterval has neither asin nor acos, so they become what the checker reads them as."""
    two = make("Integer", 2)
    match node:
        case "Through", [("Asin" | "Acos" as function, *_), _, _, variable, half_tangent]:
            asin = make("Times", two, make("Apply", ("Atan",), variable, _by_atan(half_tangent)))
            return asin if function == "Asin" else make("Minus", make("Divide", _PI, two), asin)
    return make(node.constructor, *(_by_atan(part) if isinstance(part, Written) else part for part in node.arguments))


@cache
def loading_seconds() -> float:
    """What `coqc` takes for a file without a goal."""
    with scratch_folder() as folder:
        runs = [_compile("", 600, folder) for _ in range(3)]
    if runs[0].error:
        raise BenchmarkFailure(f"CoqInterval does not load (Debian has libcoq-interval): {runs[0].error}")
    return median(run.seconds for run in runs)


def _compile(text: str, limit: float, folder: Path) -> Run:
    path = folder / "ForInterval.v"
    path.write_text(HEADER + text, encoding="utf-8")
    return run_command(limit, "coqc", "-q", "-noglob", path)
