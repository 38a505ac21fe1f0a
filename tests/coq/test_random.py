"""Random texts with every form of the two languages: whatever is answered and verified also replays.

For a longer run: PYTHONPATH=tests python -m coq.test_random COUNT
"""

import random
import sys

from bkr_checker import verify
from bkr_producer import BkrError, decide
from coq.running import needs_coq, replay_each
from crosscheck import texts


def certificates(count):
    """The certificates of the texts that are read and decided, by text."""
    found = {}
    for seed in range(count):
        chance = random.Random(seed)
        text = texts.generated(texts.SMTLIB if seed % 2 else texts.PLAIN, chance, depth=chance.randint(3, 6))
        try:
            result = decide(text, timeout=1)
        except BkrError:
            continue
        if result.decided:
            found[text] = result.to_json()
            verify(found[text])
    return found


def failures(found):
    runs = replay_each(found.values(), seconds=60)
    return {text: run.output for text, run in zip(found, runs, strict=True) if not run.compiled}


@needs_coq
def test_what_is_verified_replays():
    found = certificates(300)
    assert len(found) > 50
    assert failures(found) == {}


if __name__ == "__main__":
    found = certificates(int(sys.argv[1]))
    failed = failures(found)
    for text, output in failed.items():
        print(repr(text), " ".join(output.split())[:200], sep="\n    ")
    print(f"{len(found) - len(failed)} of {len(found)} replay")
