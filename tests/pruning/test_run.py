import subprocess
import sys
from pathlib import Path

from pruning import patching
from pruning.switches import SWITCHES


def test_every_switch_can_replace_its_function():
    for name, target, _ in SWITCHES:
        assert not patching.function_at(target).__closure__, name


def test_a_switch_is_charged_with_what_it_changes(tmp_path):
    (tmp_path / "expected.tsv").write_text("file\tanswer\toptions\nresonance.txt\tany\t--solve w\nplain.txt\ttrue\t\n")
    (tmp_path / "resonance.txt").write_text("L > 0, C > 0, w > 0, w*L = 1/(w*C)")
    (tmp_path / "plain.txt").write_text("forall x. x^2 >= 0")
    command = [sys.executable, "-m", "pruning.run", tmp_path, "--only", "shorter conditions", "--details"]
    printed = subprocess.check_output(command, cwd=Path(__file__).parents[1], text=True).splitlines()
    assert printed[0].startswith("2 of 2 problems")
    assert printed[-1].startswith("| solved forms: shorter conditions | 0 |") and "resonance.txt" in printed[-1]
    assert "plain.txt" not in printed[-1]
