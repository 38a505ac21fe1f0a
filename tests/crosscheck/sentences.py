"""Random sentences through the producer, the checker, the oracle and z3.

python tests/crosscheck/sentences.py [COUNT [FIRST_SEED]]
"""

import json
import random
import sys
from collections import Counter
from contextlib import contextmanager, nullcontext, suppress
from importlib import import_module
from pathlib import Path
from unittest.mock import patch

import z3

from bkr_checker import verify
from bkr_checker.oracle import consult
from bkr_producer import decide
from bkr_producer.algebra.budget import Exhausted
from bkr_producer.formulas.nodes import QUANTIFIER_COST
from bkr_producer.supervision import Stopped, Supervisor
from bkr_producer.ways.portfolio import SHORTCUTS, Portfolio

sys.path.insert(0, str(Path(__file__).parents[1]))
from crosscheck.formulas import ConstraintGenerator, ExtremeGenerator, Generator, plain, smtlib  # noqa: E402

# z3's own measure of work, so that where it gives up does not depend on the machine.
Z3_WORK = 3_000_000
# For the test suite. With the full work, z3 decides one more sentence in a hundred and takes several times as long.
Z3_QUICK_WORK = 100_000
Z3_SECONDS = 1
SHORTCUT_WORK = 300_000
RULES = ("systems", "sums", "branches", "values")


def z3_decides(script, context=None, work=Z3_WORK):
    """True for sat, False for unsat, None if z3 gives up."""
    context = context or z3.Context()
    # The first is complete for polynomials, but does not take division.
    for solver in z3.Then("simplify", "nlqsat", ctx=context).solver(), z3.Solver(ctx=context):
        solver.set(rlimit=work, timeout=10_000)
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


def rules_used(certificate):
    """How often each rule stands in the certificate's lemmas."""
    lemmas = [lemma for answer in json.loads(certificate)["answers"] for lemma in answer["lemmas"]]
    return {rule: sum(len(lemma.get(rule, ())) for lemma in lemmas) for rule in RULES}


@contextmanager
def going_first(name):
    """Let one shortcut go before the root systems, which would decide such small sentences in their first turn."""
    in_turns = Portfolio.attempt

    def own_turn_first(portfolio):
        goal, module = portfolio.goal, import_module(f"bkr_producer.ways.{name}")
        if name == "nesting":
            way = module.way_for(goal, portfolio.covering.host)
        else:
            way = goal.block.body.cost < QUANTIFIER_COST and module.way_for(goal)
        with suppress(Exhausted), portfolio.budget.limited(SHORTCUT_WORK):
            if way and (found := way.attempt()):
                return found
        return in_turns(portfolio)

    with patch.object(Portfolio, "attempt", own_turn_first):
        yield


def cross_check(generator, timeout=None):
    """Raise if any two of the four differ. Return counts of the outcomes, and of the rules used."""
    sentence = generator.formula()
    script = f"(assert {smtlib(sentence)})(check-sat)"
    text = script if generator.random.random() < 0.25 else plain(sentence)
    method = "bkr" if isinstance(generator, ConstraintGenerator) else generator.random.choice(["bkr", "bkr", "renegar"])
    result = decide(text, method=method, timeout=timeout)
    if not result.decided:
        assert result.reason.startswith("limit "), (text, result.reason)
        return Counter(["producer out of time or memory"])
    verdict = verify(result.to_json(), text)
    assert verdict.answer == result.answer, text
    opinion = consult(verdict.certificate)
    assert opinion.status != "disagrees", (text, opinion)
    expected = z3_decides_in_time(script) if timeout else z3_decides(script, work=Z3_QUICK_WORK)
    assert expected in (None, result.answer in ("true", "sat")), text
    outcomes = Counter(["verified", f"oracle {opinion.status}", "z3 gave up" if expected is None else "z3 agrees"])
    for rule, uses in rules_used(result.to_json()).items():
        outcomes.update({f"{rule}: certificates": int(uses > 0), f"{rule}: uses": uses})
    return outcomes


def generator_for(seed):
    """A generator, and the shortcut that is to go first on its sentence, if any."""
    chance = random.Random(seed)
    if chance.random() < 0.35:
        return ConstraintGenerator(chance, chance.choice(["xy", "xyz", "xyz", "wxyz"])), chance.choice(list(SHORTCUTS))
    kind = chance.choice([Generator, Generator, ExtremeGenerator])
    first_ways = [None, None, "nesting", *SHORTCUTS]
    return kind(chance, chance.choice(["x", "x", "xy", "xy", "xyz"])), chance.choice(first_ways)


def main(count=20_000, first=0):
    outcomes = Counter()
    z3.main_ctx()  # made once, for every forked process to inherit
    for seed in range(first, first + count):
        generator, shortcut = generator_for(seed)
        outcomes.update([f"in {len(generator.names)} variables", f"from {type(generator).__name__}"])
        try:
            with going_first(shortcut) if shortcut else nullcontext():
                outcomes.update(cross_check(generator, 10))
        except Exception as error:
            outcomes["FAULT"] += 1
            print(f"seed {seed}: {error!r}"[:400], flush=True)
    for outcome, number in sorted(outcomes.items()):
        print(f"{number:7} {outcome}")
    return 1 if outcomes["FAULT"] else 0


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
