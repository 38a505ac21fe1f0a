"""Switch off each way of proving and each heuristic in turn, and print what the problems lose by it.

    PYTHONPATH=tests python -m pruning.run FOLDER... [--only WORD] [--details]

A folder holds problems and an `expected.tsv` that lists them, and so may the folders within it.
"""

import argparse
import multiprocessing
from functools import partial
from pathlib import Path

from benchmarks.problems import read_rows
from pruning import patching
from pruning.switches import SWITCHES
from pruning.trials import Problem, load_search, trial

SECONDS = 5
# Times below this are mostly noise.
NEGLIGIBLE = 0.1
# So many lost problems settle it, and each more would cost the whole limit.
ENOUGH_LOST = 10


def problems_in(folder):
    for table in sorted(folder.rglob("expected.tsv")):
        for row in read_rows(table):
            if "answer" in row:
                yield Problem(table.parent / row["file"], tuple((row.get("options") or "").split()))


def watch_all():
    seen = set()
    for _, target, _ in SWITCHES:
        patching.watch(target, seen)
    return seen


def switch_off(target, stand_in):
    patching.replace(target, stand_in)
    return set()


def measure(baseline, place):
    """The switch's name, and the problems that are lost, that take twice as long, and that get a longer answer."""
    name, target, stand_in = SWITCHES[place]
    lost, slower, longer = [], [], []
    for problem, before in baseline.items():
        if before.decided and target in before.calls and len(lost) < ENOUGH_LOST:
            after = trial(problem, max(SECONDS, 2 * before.seconds), partial(switch_off, target, stand_in))
            if after.decided < before.decided:
                lost.append(problem)
            elif after.seconds > 2 * before.seconds + NEGLIGIBLE:
                slower.append(problem)
            elif after.answer_length > before.answer_length:
                longer.append(problem)
    return name, lost, slower, longer


def row(name, lost, slower, longer):
    counts = [f"{ENOUGH_LOST} or more", "", ""] if len(lost) == ENOUGH_LOST else map(len, (lost, slower, longer))
    return f"| {' | '.join(map(str, [name, *counts]))} |"


def main(words=None):
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folders", nargs="+", type=Path, metavar="FOLDER")
    parser.add_argument("--only", default="", metavar="WORD", help="just the switches that have this in their name")
    parser.add_argument("--details", action="store_true", help="name the problems")
    arguments = parser.parse_args(words)
    problems = [problem for folder in arguments.folders for problem in problems_in(folder)]
    if not problems:
        parser.error("no expected.tsv lists a problem")
    places = [place for place, (name, *_) in enumerate(SWITCHES) if arguments.only in name]

    load_search()
    with multiprocessing.get_context("fork").Pool() as pool:
        outcomes = pool.map(partial(trial, seconds=SECONDS, prepare=watch_all), problems, chunksize=1)
        solved = sum(outcome.decided > 0 for outcome in outcomes)
        print(f"{solved} of {len(problems)} problems are answered in {SECONDS} s each.\n")
        print("| switched off | lost | slower | longer |\n| --- | ---: | ---: | ---: |", flush=True)
        for name, *changes in pool.imap(partial(measure, dict(zip(problems, outcomes, strict=True))), places):
            details = "; ".join(", ".join(map(str, changed)) for changed in changes) if arguments.details else ""
            print(f"{row(name, *changes)} {details}".rstrip(), flush=True)


if __name__ == "__main__":
    main()
