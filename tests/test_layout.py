"""The two packages stay apart, and work once they are installed."""

import ast
import os
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]


def imported_by(paths):
    names = set()
    for path in paths:
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Import):
                names.update(alias.name.split(".")[0] for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and node.level == 0:
                names.add(node.module.split(".")[0])
    return names - sys.stdlib_module_names


@pytest.mark.parametrize(("folder", "other"), [("producer", "bkr_checker"), ("checker", "bkr_producer")])
def test_neither_package_names_the_other(folder, other):
    sources = list((ROOT / folder).rglob("*.py"))
    assert sources
    assert [path for path in sources if other in path.read_text()] == []


def test_the_trusted_part_needs_only_attrs_and_cattrs():
    trusted = [path for path in (ROOT / "checker").rglob("*.py") if "untrusted" not in path.parts]
    assert imported_by(trusted) == {"attrs", "cattrs"}


def test_the_producer_calls_no_solver():
    allowed = {"attrs", "cattrs", "flint", "tqdm", "distributed", "dask", "matplotlib", "sympy", "mpmath", "psutil"}
    assert imported_by((ROOT / "producer").rglob("*.py")) <= allowed


def run(*command, **options):
    return subprocess.run(list(map(str, command)), check=True, capture_output=True, text=True, **options).stdout


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_both_commands_work_when_installed_elsewhere(source, tmp_path):
    copy, target = tmp_path / "copy", tmp_path / "installed"
    for name in "producer", "checker":
        shutil.copytree(ROOT / name, copy / name, ignore=shutil.ignore_patterns("__pycache__", "*.egg-info"))
    for name in "pyproject.toml", "README.md":
        shutil.copy(ROOT / name, copy)
    if source == "wheel":
        run(sys.executable, "-m", "build", "--wheel", "--no-isolation", copy)
        [requirement] = (copy / "dist").glob("*.whl")
    else:
        for words in ["init"], ["add", "."], ["-c", "user.name=test", "-c", "user.email=test", "commit", "-m", "all"]:
            run("git", *words, cwd=copy)
        requirement = f"git+{copy.as_uri()}"
    pip = [sys.executable, "-m", "pip", "install", "--no-deps", "--no-index", "--no-build-isolation"]
    run(*pip, "--target", target, requirement)
    shutil.rmtree(copy)
    # Without `site`, the checkout's editable install is out of sight, and only the dependencies are borrowed.
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join([str(target), sysconfig.get_path("purelib")])}

    def installed(command, *words):
        return run(sys.executable, "-S", target / "bin" / command, *words, cwd=tmp_path, env=environment)

    assert installed("produce", "-e", "forall x. x^2 + 1 > x", "-o", "proof.json") == "true\n"
    assert installed("check", "proof.json").startswith("VERIFIED true\n")
