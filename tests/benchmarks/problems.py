"""Problems, and folders of them with an optional expected.tsv."""

import csv
from collections.abc import Iterable
from pathlib import Path

from attrs import frozen

from bkr_producer.reading.decoding import decode


class BenchmarkFailure(Exception):
    """A wrong answer or a broken run: the figures must not be used."""


@frozen
class Problem:
    file: str
    source: bytes
    expected: tuple[str, ...] | None = None
    """One answer for each question."""
    unknown_allowed: bool = False

    @property
    def name(self) -> str:
        return Path(self.file).stem

    @property
    def text(self) -> str:
        return decode(self.source)

    def save_in(self, folder: Path) -> Path:
        path = folder / Path(self.file).name
        path.write_bytes(self.source)
        return path


def sentence(name: str, text: str, is_true: bool) -> Problem:
    return Problem(f"{name}.txt", f"{text}\n".encode(), ("true" if is_true else "false",))


def read_folder(folder: Path) -> list[Problem]:
    listing = folder / "expected.tsv"
    if not listing.exists():
        paths = sorted(path for path in folder.iterdir() if path.suffix in (".txt", ".smt2"))
        return [Problem(path.name, path.read_bytes()) for path in paths]
    with listing.open(newline="", encoding="utf-8") as stream:
        return [
            Problem(
                row["file"],
                (folder / row["file"]).read_bytes(),
                tuple(row["answer"].split(",")),
                row.get("unknown_allowed") == "yes",
            )
            for row in csv.DictReader(stream, delimiter="\t")
        ]


def write_folder(folder: Path, problems: Iterable[Problem]) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    rows = [f"{problem.save_in(folder).name}\t{','.join(problem.expected)}\n" for problem in problems]
    (folder / "expected.tsv").write_text("".join(["file\tanswer\n", *rows]), encoding="utf-8")
