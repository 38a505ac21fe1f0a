"""A trivial run loads only what it needs, since loading is most of its time."""

import subprocess
import sys
import typing

import pytest

import bkr_producer

LIBRARIES = ["cattrs", "importlib.metadata", "mpmath", "multiprocessing", "numpy", "psutil", "shutil", "sympy", "tqdm"]
FEATURES = ["batch", "claims.equivalents", "claims.ranges", "elementary", "output.plot", "solving", "why3"]
FEATURES += ["claims.solutions", "claims.tables", "bkr.identities", "projection.splitting", "ways.cdcl"]


@pytest.mark.parametrize(
    ("problem", "answer", "other_reader"),
    [
        ("forall x. x^2 + 1 > 0", "true", "reading.smtlib"),
        ("(declare-const x Real) (assert (< (* x x) 0)) (check-sat)", "unsat", "reading.plain"),
    ],
)
def test_a_trivial_run_loads_only_what_it_needs(problem, answer, other_reader, tmp_path):
    # Unlike `sys.modules`, this also lists what the forked search imports.
    command = [sys.executable, "-X", "importtime", "-m", "bkr_producer", "-e", problem, "-o", tmp_path / "proof.json"]
    result = subprocess.run(command, capture_output=True, text=True, check=True)
    loaded = set(result.stderr.split())
    assert result.stdout.split() == [answer] and "bkr_producer.prover" in loaded
    assert not loaded & {*LIBRARIES, *(f"bkr_producer.{name}" for name in [*FEATURES, other_reader])}


@pytest.mark.parametrize("name", ["Answer", "Result"])
def test_loading_late_leaves_the_annotations_readable(name):
    assert typing.get_type_hints(getattr(bkr_producer, name))
