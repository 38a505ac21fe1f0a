"""Problems, and folders of them with an optional expected.tsv."""

import csv
import re
from collections.abc import Iterable
from pathlib import Path

from attrs import frozen

from bkr_producer.reading.decoding import decode

# Comments, quoted symbols and strings are matched only so that nothing inside them is.
_STATUS_OR_QUESTION = re.compile(
    rb';[^\r\n]*|\|[^|]*\||"[^"]*"|\(\s*(?:set-info\s+:status\s+(sat|unsat|unknown)|(check-sat|exit))\b'
)


class BenchmarkFailure(Exception):
    """A wrong answer or a broken run: the figures must not be used."""


@frozen
class Problem:
    file: str
    source: bytes
    expected: tuple[str, ...] | None = None
    """One answer for each question, or None if any answer will do that is verified."""
    unknown_allowed: bool = False
    options: tuple[str, ...] = ()
    """For both `produce` and `check`."""
    for_qepcad: bytes | None = None
    optimum: float | None = None
    """The expected value, good to about nine digits."""

    @property
    def name(self) -> str:
        return Path(self.file).stem

    @property
    def text(self) -> str:
        return decode(self.source)

    @property
    def is_script(self) -> bool:
        return not self.file.endswith(".txt")

    @property
    def must_be_refused(self) -> bool:
        return self.expected == ("refused",)

    def save_in(self, folder: Path) -> Path:
        path = folder / Path(self.file).name
        path.write_bytes(self.source)
        return path


def sentence(name: str, text: str, is_true: bool) -> Problem:
    return Problem(f"{name}.txt", f"{text}\n".encode(), ("true" if is_true else "false",))


def read_rows(listing: Path) -> list[dict[str, str]]:
    with listing.open(newline="", encoding="utf-8") as stream:
        return list(csv.DictReader(stream, delimiter="\t"))


def read_folder(folder: Path) -> list[Problem]:
    """Without an expected.tsv, a script is expected to have the status that it declares."""
    listing = folder / "expected.tsv"
    if listing.exists():
        rows = read_rows(listing)
        if not all(row.get("file") and row.get("answer") for row in rows):
            raise BenchmarkFailure(f"each row of {listing} needs the columns file and answer")
        if missing := [row["file"] for row in rows if not (folder / row["file"]).is_file()]:
            raise BenchmarkFailure(f"{folder} lacks {len(missing)} of its {len(rows)} files: {', '.join(missing)}")
    else:
        paths = sorted(path for path in folder.iterdir() if path.suffix in (".txt", ".smt2") and path.is_file())
        rows = [{"file": path.name, "answer": _declared_answer(path.read_bytes())} for path in paths]
    if not rows:
        raise BenchmarkFailure(f"{folder} holds no .txt or .smt2 file; for a folder of clones, give --list")
    return [_read_problem(folder, row) for row in rows]


def _declared_answer(source: bytes) -> str:
    """A status holds for the next `check-sat` only."""
    answers, status = [], "unknown"
    for declared, command in _STATUS_OR_QUESTION.findall(source):
        if command == b"exit":
            break
        if command:
            answers.append(status)
            status = "unknown"
        elif declared:
            status = declared.decode()
    return ",".join(answers) if set(answers) - {"unknown"} else "any"


def _read_problem(folder: Path, row: dict[str, str]) -> Problem:
    path = folder / row["file"]
    for_qepcad = path.with_suffix(".qepcad")
    return problem_from(row["file"], path.read_bytes(), row, for_qepcad.read_bytes() if for_qepcad.exists() else None)


def problem_from(file: str, source: bytes, row: dict[str, str], for_qepcad: bytes | None = None) -> Problem:
    answer = row["answer"]
    expected = (answer,) if file.endswith(".txt") else tuple(answer.split(","))
    optimum = float(answer.split()[1]) if answer.startswith("optimum ") else None
    return Problem(
        file,
        source,
        None if answer == "any" or optimum is not None else expected,
        row.get("unknown_allowed") == "yes" or answer == "unknown",
        tuple((row.get("options") or "").split()),
        for_qepcad,
        optimum,
    )


def write_folder(folder: Path, problems: Iterable[Problem]) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    rows = [f"{problem.save_in(folder).name}\t{','.join(problem.expected)}\n" for problem in problems]
    (folder / "expected.tsv").write_text("".join(["file\tanswer\n", *rows]), encoding="utf-8")
