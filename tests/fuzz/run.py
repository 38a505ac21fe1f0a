"""Fuzz one target with atheris. Print the number of inputs run, and exit 1 if any showed a fault."""

import argparse
import hashlib
import os
import re
import sys
import time
import traceback
from collections import Counter, deque
from collections.abc import Callable
from pathlib import Path
from random import Random

if not __package__:
    # As a script, import the package that holds this file, and not its siblings as top-level modules.
    sys.path[0] = str(Path(__file__).resolve().parents[1])

import atheris  # type: ignore[import-untyped, import-not-found, unused-ignore]

from fuzz import inputs

with atheris.instrument_imports(include=["bkr_checker", "bkr_producer"]):
    from fuzz.targets import SMALL, SUCCESSES, TARGETS

SECONDS_PER_INPUT = 20  # libFuzzer saves a slower input, and ends the run
LONGEST_CERTIFICATE = 32_000


class Campaign:
    """Counts outcomes, and goes on after a fault, so that one fault does not hide the others."""

    def __init__(self, target: Callable[[bytes], str], folder: Path, seconds: float) -> None:
        self.target, self.folder, self.deadline = target, folder, time.monotonic() + seconds
        self.outcomes: Counter[str] = Counter()
        self.kinds_of_fault: set[tuple[object, ...]] = set()
        self.recent_successes: deque[bytes] = deque(maxlen=500)

    def run(self, data: bytes) -> None:
        try:
            outcome = self.target(data)
        except Exception as error:
            outcome = "faults"
            self.record(error, data)
        self.outcomes[outcome] += 1
        if outcome in SUCCESSES:
            self.recent_successes.append(data)
        if time.monotonic() > self.deadline:
            self.finish()

    def record(self, error: Exception, data: bytes) -> None:
        """Save the first input of each kind. Numbers and quoted text do not tell kinds apart."""
        frame = traceback.extract_tb(error.__traceback__)[-1]
        kind = (frame.filename, frame.lineno, type(error), re.sub("'.*'|[0-9]+", "", str(error), flags=re.DOTALL))
        if kind not in self.kinds_of_fault:
            self.kinds_of_fault.add(kind)
            path = self.folder / f"fault-{hashlib.sha256(data).hexdigest()[:12]}"
            path.write_bytes(data)
            print(f"{path}: {error!a} at {Path(frame.filename).name}:{frame.lineno}", flush=True)

    def finish(self) -> None:
        counts = ", ".join(f"{count:,} {outcome}" for outcome, count in self.outcomes.most_common())
        print(f"{self.outcomes.total():,} inputs run: {counts}", flush=True)
        os._exit(1 if self.kinds_of_fault else 0)  # libFuzzer never returns to its caller


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("target", choices=TARGETS)
    parser.add_argument("--seconds", type=float, default=180, help="how long to run (default: %(default)s)")
    parser.add_argument("--seed", type=int, default=0, help="of the mutations (default: a random one)")
    parser.add_argument("--folder", type=Path, default="build/fuzz", help="for corpus and faults (%(default)s)")
    parser.add_argument("--replay", type=Path, metavar="FILE", help="run this one input, with any traceback")
    arguments = parser.parse_args()
    target: str = arguments.target
    if arguments.replay:
        print(TARGETS[target](arguments.replay.read_bytes()))
        return

    folder = arguments.folder / target
    corpus, dictionary = folder / "corpus", folder / "dictionary"
    corpus.mkdir(parents=True, exist_ok=True)
    dictionary.write_text(inputs.dictionary(target))
    seeds, campaign = inputs.seeds(target), Campaign(TARGETS[target], folder, arguments.seconds)
    for number, seed in enumerate(seeds):
        (corpus / f"seed-{number}").write_bytes(seed)

    def mutate(data: bytes, longest: int, seed: int) -> bytes:
        random = Random(seed)
        # Every new error message is new coverage, so libFuzzer's corpus is soon nearly all ill-formed.
        data = random.choice(random.choice([[data], seeds, campaign.recent_successes or seeds]))
        if random.random() < 0.3:
            return bytes(atheris.Mutate(data, longest))
        return inputs.mutate(target, data, random)[:longest]

    flags = {
        "dict": dictionary,
        "seed": arguments.seed,
        "max_len": LONGEST_CERTIFICATE if target == "certificate" else SMALL["input"],
        "mutate_depth": 1,  # after more changes, hardly any input is still well-formed
        "timeout": SECONDS_PER_INPUT,
        "artifact_prefix": f"{folder}{os.sep}",
        "verbosity": 0,
    }
    words = [sys.argv[0], str(corpus), *(f"-{name}={value}" for name, value in flags.items())]
    atheris.Setup(words, campaign.run, custom_mutator=mutate)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
