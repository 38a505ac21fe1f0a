"""Time bkr-cert and print the figures as Markdown. Exit 1 on a wrong answer or a broken run."""

import argparse
import math
import sys
from collections.abc import Callable, Collection
from pathlib import Path

if not __package__:
    # As a script, import the package that holds this file, and not its siblings as top-level modules.
    sys.path[0] = str(Path(__file__).resolve().parents[1])

from benchmarks import machine
from benchmarks.families import hard_problems
from benchmarks.lists import list_names
from benchmarks.problems import BenchmarkFailure, write_folder
from benchmarks.sections import batch, jobs, peers, scaling, solved, table1
from bkr_producer import BkrError

SECTIONS = {
    "peers": peers,
    "table1": table1,
    "scaling": scaling,
    "jobs": jobs,
    "batch": batch,
    "solved": solved,
}
PEERS = ("z3", "cvc5", "yices", "qepcad", "scip", "interval")


def _list_of(choices: Collection[str]) -> Callable[[str], list[str]]:
    def read(text: str) -> list[str]:
        if not set(names := text.split(",")) <= set(choices):
            raise argparse.ArgumentTypeError(f"choose from {', '.join(choices)}, with commas between")
        return list(dict.fromkeys(names))

    return read


def _positive(kind: type) -> Callable[[str], float]:
    def positive_number(text: str) -> float:
        if not 0 < kind(text) < math.inf:
            raise ValueError(text)
        return kind(text)

    return positive_number


def list_of_limits(text: str) -> list[float]:
    return [_positive(float)(word) for word in text.split(",")]


def parse(words: list[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog="sections:\n" + "\n".join(f"  {name:9}{module.__doc__}" for name, module in SECTIONS.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("folders", nargs="*", type=Path, metavar="FOLDER", help="problems (default: the hard families)")
    add("--list", type=_list_of(list_names()), metavar="NAME,...", help="run lists of public/ on a FOLDER of clones")
    add("--only", type=_list_of(SECTIONS), metavar="SECTION,...", help="default: peers, or with --list, solved")
    add("--peers", type=_list_of(PEERS), default=PEERS, metavar="PEER,...", help="default: all")
    add("--match", default="", metavar="TEXT", help="only the problems with this in their file's name")
    add("--repeats", type=_positive(int), default=7, metavar="N", help="runs for a median (default: 7)")
    add("--limit", type=_positive(float), default=60, metavar="SECONDS", help="for our runs, but see --seconds (60)")
    add("--details", action="store_true", help="print a row for each problem too, in peers and solved")
    add("--seed", type=int, default=0, help="chooses the generated coefficients")
    add("--scale", type=_positive(float), default=1, help="multiplies the generated degrees and counts")
    add("--generate", type=Path, metavar="FOLDER", help="only write the hard families, with an expected.tsv")
    add = parser.add_argument_group("options of the section solved").add_argument
    add("--seconds", type=list_of_limits, default=[10], metavar="S,...", help="one limit, or one for each set (10)")
    add("--at-once", type=_positive(int), default=1, metavar="N", help="problems at a time (default: 1)")
    add("--keep", type=Path, metavar="FOLDER", help="save our verified certificates there")
    arguments = parser.parse_intermixed_args(words)
    if arguments.list and len(arguments.folders) != 1:
        parser.error("--list takes one FOLDER, which holds clones as OWNER/REPOSITORY")
    arguments.only = arguments.only or ["solved" if arguments.list else "peers"]
    return arguments


def main(words: list[str] | None = None) -> int:
    arguments = parse(words)
    try:
        if arguments.generate:
            problems = hard_problems(arguments.seed, arguments.scale)
            write_folder(arguments.generate, (p for p in problems if arguments.match in p.file))
            return 0
        print(machine.describe())
        for name in arguments.only:
            for block in SECTIONS[name].report(arguments):
                print(f"\n{block}", flush=True)
    except (BenchmarkFailure, BkrError, OSError) as failure:
        print(f"benchmark failed: {failure}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    return 0


if __name__ == "__main__":
    sys.exit(main())
