"""`bkr` beside Coq's `nra` and `psatz` on the same goals. `psatz` needs csdp (Debian's coinor-csdp).

PYTHONPATH=tests python -m coq.benchmark [FOLDER...]
"""

import tempfile
from argparse import ArgumentParser
from pathlib import Path

from coq.measure import certificates
from coq.running import TACTIC_HEADER, compile_each, goal_of

HEADER = "From Coq Require Import Psatz.\n" + TACTIC_HEADER
TACTICS = {"bkr": "bkr 0", "nra": "intros; nra", "psatz": "intros; psatz R 4"}

GOALS = {
    "cubic": "forall x : R, x >= 0 -> x^3 + 1 > x",
    "Cauchy-Schwarz": "forall a b c d : R, (a*c + b*d)^2 <= (a^2 + b^2) * (c^2 + d^2)",
    "three squares": "forall a b c : R, a*b + b*c + c*a <= a^2 + b^2 + c^2",
    "Motzkin": "forall x y : R, x^4*y^2 + x^2*y^4 - 3*x^2*y^2 + 1 >= 0",
    "Nesbitt": "forall a b c : R, a > 0 -> b > 0 -> c > 0 -> a/(b + c) + b/(a + c) + c/(a + b) >= 3/2",
    "continuity": r"forall e : R, e > 0 -> exists d, d > 0 /\ forall x, Rabs (x - 1) < d -> Rabs (x^2 - 1) < e",
    "root of a cubic": "forall a b c : R, exists x, x^3 + a*x^2 + b*x + c = 0",
}


def goals_in(folder, seconds):
    """The theorem of each problem that `produce` decides."""
    with tempfile.TemporaryDirectory() as output:
        return {name.split(".")[0]: goal_of(text) for name, text in certificates(folder, output, seconds).items()}


def cell(run, seconds):
    if run.compiled:
        return f"{run.seconds:.2f}"
    return f"over {seconds:g}" if run.seconds > seconds else "fails"


def table(goals, seconds):
    """Lines of Markdown. A time includes `Qed` and the commands that the tactic runs."""
    columns = [
        compile_each(HEADER, [f"Goal {goal}. Proof. {tactic}. Qed." for goal in goals.values()], seconds)
        for tactic in TACTICS.values()
    ]
    rows = [["goal", *TACTICS], ["---", *["---:"] * len(TACTICS)]]
    rows += [[name, *[cell(run, seconds) for run in runs]] for name, *runs in zip(goals, *columns, strict=True)]
    rows.append(["proved", *[str(sum(run.compiled for run in runs)) for runs in columns]])
    return [f"| {' | '.join(row)} |" for row in rows]


def main():
    parser = ArgumentParser(description="Times are CPU seconds, without loading the libraries.")
    parser.add_argument("folders", nargs="*", type=Path, metavar="FOLDER", help="of further problems")
    parser.add_argument("--seconds", type=float, default=20, help="for each tactic on each goal (default: 20)")
    options = parser.parse_args()
    goals = dict(GOALS)
    for folder in options.folders:
        goals |= goals_in(folder, options.seconds)
    print("\n".join(table(goals, options.seconds)))


if __name__ == "__main__":
    main()
