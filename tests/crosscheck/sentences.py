"""Random sentences through the producer, the checker, the oracle and z3.

python tests/crosscheck/sentences.py [COUNT [FIRST_SEED]]
"""

import random
import sys
from collections import Counter
from pathlib import Path

import z3

from bkr_checker import verify
from bkr_checker.oracle import consult
from bkr_producer import decide
from bkr_producer.supervision import Stopped, Supervisor

sys.path.insert(0, str(Path(__file__).parents[1]))
from crosscheck.formulas import Generator, plain, smtlib  # noqa: E402

# z3's own measure of work, so that where it gives up does not depend on the machine.
Z3_WORK = 3_000_000
Z3_SECONDS = 1


def z3_decides(script, context=None):
    """True for sat, False for unsat, None if z3 gives up."""
    context = context or z3.Context()
    # The first is complete for polynomials, but does not take division.
    for solver in z3.Then("simplify", "nlqsat", ctx=context).solver(), z3.Solver(ctx=context):
        solver.set(rlimit=Z3_WORK, timeout=10_000)
        solver.from_string(script)
        if (answer := solver.check()) != z3.unknown:
            return answer == z3.sat
    return None


def z3_decides_in_time(script):
    """z3 can overrun its own limits without end, so a long run stops it from outside."""
    try:
        return Supervisor(Z3_SECONDS, memory=0, jobs=1, show=None).run(lambda: z3_decides(script, z3.main_ctx()))
    except Stopped:
        return None


def cross_check(generator, timeout=None):
    """Raise if any two of the four differ. Return the outcomes, for counting."""
    sentence = generator.formula()
    script = f"(assert {smtlib(sentence)})(check-sat)"
    text = script if generator.random.random() < 0.25 else plain(sentence)
    result = decide(text, method=generator.random.choice(["bkr", "bkr", "renegar"]), timeout=timeout)
    if not result.decided:
        assert "limit 'time'" in result.reason, (text, result.reason)
        return ["producer out of time"]
    verdict = verify(result.to_json(), text)
    assert verdict.answer == result.answer, text
    opinion = consult(verdict.certificate)
    assert opinion.status != "disagrees", (text, opinion)
    expected = z3_decides_in_time(script) if timeout else z3_decides(script)
    assert expected in (None, result.answer in ("true", "sat")), text
    return ["verified", f"oracle {opinion.status}", "z3 gave up" if expected is None else "z3 agrees"]


def main(count=20_000, first=0):
    outcomes = Counter()
    z3.main_ctx()  # made once, for every forked process to inherit
    for seed in range(first, first + count):
        names = ["x", "x", "xy", "xy", "xyz"][seed % 5]
        try:
            outcomes.update([f"in {len(names)} variables", *cross_check(Generator(random.Random(seed), names), 10)])
        except Exception as error:
            outcomes["FAULT"] += 1
            print(f"seed {seed}: {error!r}", flush=True)
    for outcome, number in sorted(outcomes.items()):
        print(f"{number:7} {outcome}")
    return 1 if outcomes["FAULT"] else 0


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
