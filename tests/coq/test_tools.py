"""The set-up's message, and the two commands that measure."""

import shutil
import subprocess

from coq import benchmark, measure
from coq.running import LIBRARY, ROOT, compile_each, needs_coq


def test_missing_packages_are_named(tmp_path):
    checked = subprocess.run(
        [LIBRARY / "missing-packages"], env={"PATH": str(tmp_path)}, capture_output=True, text=True
    )
    assert checked.returncode == 1
    assert "apt-get install coq libcoq-bignums libcoq-elpi" in checked.stderr


@needs_coq
def test_a_text_that_fails_or_runs_on_stops_no_other():
    texts = ["Check 1.", "Check absent.", "Goal True. do 1000000000 idtac. Abort.", "Check 2."]
    runs = compile_each("", texts, seconds=1)
    assert [run.compiled for run in runs] == [True, False, False, True]
    assert "absent" in runs[1].output and runs[2].seconds > 1


@needs_coq
def test_a_folder_is_measured(tmp_path, capsys):
    for name in "v1/readme.txt.json", "forged/false_square.json":
        shutil.copy(ROOT / "certificates" / name, tmp_path)
    measure.main([str(tmp_path)])
    said = capsys.readouterr().out
    assert "FAILED false_square.json" in said and "1 of 2 certificates replay" in said


@needs_coq
def test_the_benchmark_tells_proved_from_failed():
    lines = benchmark.table({"square": "forall x : R, 0 <= x * x", "root": "exists x : R, x * x = 2"}, 60)
    assert lines[-1] == "| proved | 2 | 1 | 1 |"
