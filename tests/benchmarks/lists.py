"""The lists in public/, and the files that they name in a folder of clones."""

import hashlib
import os
import subprocess
from pathlib import Path

from attrs import frozen

from .problems import BenchmarkFailure, Problem, problem_from, read_rows

LISTS = Path(__file__).with_name("public")


@frozen
class Absent:
    """A listed file that the folder does not hold."""

    file: str
    path: str
    """Within the folder of clones."""
    reason: str


def list_names() -> list[str]:
    return sorted(path.stem for path in LISTS.glob("*.tsv"))


def blob_id(content: bytes) -> str:
    """What `git hash-object` prints."""
    return hashlib.sha1(b"blob %d\0%b" % (len(content), content)).hexdigest()


def read_list(name: str, clones: Path) -> list[Problem | Absent]:
    listing = LISTS / f"{name}.tsv"
    rows = read_rows(listing)
    if not all("blob" in row for row in rows):
        raise BenchmarkFailure(f"{name} was restated by us, and its originals cannot be run; {listing} names them")
    if not clones.is_dir():
        raise BenchmarkFailure(f"{clones} is not a folder")
    return [_find(row, clones) for row in rows]


def _find(row: dict[str, str], clones: Path) -> Problem | Absent:
    file, path, clone = f"{row['name']}.smt2", f"{row['repository']}/{row['path']}", clones / row["repository"]
    try:
        content, reason = (clones / path).read_bytes(), "differs"
    except OSError:
        content, reason = b"", "missing" if clone.is_dir() else "not cloned"
    if blob_id(content) != row["blob"]:
        content = _from_history(clone, row["blob"])
    return problem_from(file, content, row) if blob_id(content) == row["blob"] else Absent(file, path, reason)


def _from_history(clone: Path, blob: str) -> bytes:
    """Empty if it is not there. No protocol is allowed, or a partial clone would download it."""
    if not (clone / ".git").exists():
        return b""
    command = ["git", "-C", str(clone), "cat-file", "blob", blob]
    try:
        return subprocess.run(command, capture_output=True, env={**os.environ, "GIT_ALLOW_PROTOCOL": ""}).stdout
    except OSError:
        return b""
