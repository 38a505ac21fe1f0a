"""Replay the certificates for folders of problems in Coq, and report shares and times.

PYTHONPATH=tests python -m coq.measure FOLDER...
"""

import json
import subprocess
import tempfile
from argparse import ArgumentParser
from pathlib import Path
from statistics import median

from bkr_checker.coq.replay import HEADER
from bkr_checker.kernel.errors import CheckError
from coq.running import Run, compile_each, environment, exported


def certificates(folder, output, seconds):
    """The certificates that decide something: the folder's own, or else those that `produce` makes in time."""
    if not any(folder.glob("*.json")):
        command = ["produce", str(folder), "-o", output, "--timeout", str(seconds), "--jobs", "1"]
        subprocess.run(command, env=environment(), capture_output=True)
        folder = Path(output)
    texts = {str(path.relative_to(folder)): path.read_text(encoding="utf-8") for path in sorted(folder.rglob("*.json"))}
    return {name: text for name, text in texts.items() if is_decided(text)}


def is_decided(text):
    return any(answer["answer"] != "unknown" for answer in json.loads(text)["answers"])


def replayed(texts, seconds):
    """A `Run` for each name. A certificate that cannot be exported has failed."""
    runs, sources = {}, {}
    for name, text in texts.items():
        try:
            sources[name] = exported(text).removeprefix(HEADER)
        except CheckError as error:
            runs[name] = Run(False, 0, str(error))
    return runs | dict(zip(sources, compile_each(HEADER, list(sources.values()), seconds), strict=True))


def report(folder, runs, seconds, list_each):
    for name, run in runs.items():
        if not run.compiled:
            reason = "out of time" if run.seconds > seconds else " ".join(run.output.split())[:200]
            print(f"  FAILED {name}: {reason}")
        elif list_each:
            print(f"  {run.seconds:6.2f} s {name}")
    times = [run.seconds for run in runs.values() if run.compiled]
    summary = f"; median {median(times):.2f} s, longest {max(times):.2f} s" if times else ""
    print(f"{folder}: {len(times)} of {len(runs)} certificates replay within {seconds:g} s{summary}", flush=True)


def main(arguments=None):
    parser = ArgumentParser(description="Times are CPU seconds of coqc, without loading the libraries.")
    parser.add_argument("folders", nargs="+", type=Path, metavar="FOLDER", help="of problems, or of certificates")
    parser.add_argument("--seconds", type=float, default=60, help="for each replay (default: 60)")
    parser.add_argument("--produce-seconds", type=float, default=10, help="for each problem (default: 10)")
    parser.add_argument("--each", action="store_true", help="list every certificate's time")
    options = parser.parse_args(arguments)
    for folder in options.folders:
        if not folder.is_dir():
            parser.error(f"{folder} is no folder")
        with tempfile.TemporaryDirectory() as output:
            texts = certificates(folder, output, options.produce_seconds)
        report(folder, replayed(texts, options.seconds), options.seconds, options.each)


if __name__ == "__main__":
    main()
