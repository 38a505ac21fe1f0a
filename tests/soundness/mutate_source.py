"""Run mutmut on the rules, in a scratch copy, and classify the mutants that survive.

Run it as `PYTHONPATH=tests python -m soundness.mutate_source FOLDER`, with mutmut 3 installed. A second run in the
same folder reuses what has not changed. It fails if a survivor is not listed, with the reason why it is equivalent,
in equivalent_mutants.tsv.
"""

import ast
import csv
import os
import re
import resource
import shutil
import subprocess
import sys
from collections import Counter
from difflib import ndiff
from pathlib import Path

ROOT = Path(__file__).parents[2]
EQUIVALENT = Path(__file__).with_name("equivalent_mutants.tsv")
SPARED = ("errors.py", "limits.py", "loading.py")  # they hold no rule
PAYMENTS = ("spend", "need", "hold", "release", "_pay", "_pay_for_products")
FIRST_WORDS = {"require": 1, "lookup": 2, "Rejected": 0}  # the position from which a call's arguments are text
MEMORY = 3 * 2**30  # a mutant has no budget
CONFIGURATION = """
[tool.pytest.ini_options]
pythonpath = ["tests"]
addopts = "--import-mode=importlib"

[tool.mutmut]
source_paths = ["src"]
only_mutate = {files}
also_copy = ["certificates", "spec"]
timeout_multiplier = 5.0
pytest_add_cli_args = [
    "-p", "no:cacheprovider", "-p", "no:cov", "-p", "no:xdist", "-p", "no:hypothesispytest",
    "--tb=no", "--assert=plain",
]
pytest_add_cli_args_test_selection = [
    "tests/soundness/in_bulk.py", "tests/checker/test_polynomial.py", "tests/checker/test_verify.py",
    "tests/checker/test_limits.py", "-k", "not (test_split or auditors or pool or skips or refused or test_accepted)",
]
"""


class RulesAlone(ast.NodeTransformer):
    """Leaves mutmut just what decides a verdict, and lets it switch off each `require`."""

    def __init__(self):
        self.words = []

    def visit_FunctionDef(self, node):
        """mutmut skips a function that has a decorator."""
        if node.name in PAYMENTS:
            return None
        node.decorator_list = [each for each in node.decorator_list if ast.unparse(each) != "cache"]
        return self.generic_visit(node)

    def visit_Expr(self, node):
        is_payment = isinstance(node.value, ast.Call) and getattr(node.value.func, "attr", None) in PAYMENTS
        return ast.Pass() if is_payment else self.generic_visit(node)

    def visit_Call(self, node):
        self.generic_visit(node)
        name = getattr(node.func, "id", None)
        if name == "require":
            node.args[0] = ast.BoolOp(ast.Or(), [node.args[0], ast.Constant(False)])
        if name in FIRST_WORDS:
            texts = node.args[FIRST_WORDS[name] :]
            self.words.append([getattr(text, "value", None) or ast.unparse(text) for text in texts])
            node.args[FIRST_WORDS[name] :] = [ast.Starred(ast.Name(f"WORDS_{len(self.words)}"))]
        return node


def copy_into(folder):
    """mutmut finds a package only at the top or in src/."""
    for source, target in ("checker", "src"), ("tests", "tests"), ("certificates", "certificates"), ("spec", "spec"):
        ignored = shutil.ignore_patterns("__pycache__", "producer", "*.egg-info")
        shutil.copytree(ROOT / source, folder / target, ignore=ignored, dirs_exist_ok=True)
    package = folder / "src" / "bkr_checker"
    paths = [package / "verdict.py", *(path for path in (package / "kernel").glob("*.py") if path.name not in SPARED)]
    for path in paths:
        transformer = RulesAlone()
        text = ast.unparse(transformer.visit(ast.parse(path.read_text())))
        path.write_text(text + "".join(f"\nWORDS_{i} = {words}" for i, words in enumerate(transformer.words, 1)) + "\n")
    files = sorted(str(path.relative_to(folder)) for path in paths)
    (folder / "pyproject.toml").write_text(CONFIGURATION.format(files=files))


def functions(folder):
    """Each mutant, and each original, by mutmut's name for it."""
    found = {}
    for path in (folder / "mutants" / "src").rglob("*.py"):
        module = ".".join(path.relative_to(folder / "mutants" / "src").with_suffix("").parts).removesuffix(".__init__")
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.FunctionDef) and "__mutmut_" in node.name:
                found[f"{module}.{node.name}"], node.name = node, "f"
    return found


def difference(original, mutant):
    """The changed lines of the mutant, which name it better than its number does."""
    texts = (re.sub(r", \*WORDS_\d+", "", ast.unparse(node)).splitlines() for node in (original, mutant))
    lines = list(ndiff(*texts))
    added = [line[2:].strip() for line in lines if line[0] == "+"]
    return " ".join(added or [f"- {line[2:].strip()}" for line in lines if line[0] == "-"])


def main(folder):
    copy_into(folder)
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    mutmut = [sys.executable, "-m", "mutmut"]
    options = {"cwd": folder, "env": os.environ | {"PYTHONPATH": ""}, "check": True, "text": True}
    subprocess.run([*mutmut, "run", "--max-children", "1"], **options)
    results = subprocess.run([*mutmut, "results", "--all", "true"], capture_output=True, **options).stdout
    rows = csv.DictReader(EQUIVALENT.read_text().splitlines(), delimiter="\t", quoting=csv.QUOTE_NONE)
    known, sources, counts = {(r["function"], r["mutant"]): r["kind"] for r in rows}, functions(folder), Counter()
    for name, status in re.findall(r"^ *(\S+__mutmut_\d+): (.*)$", results, re.MULTILINE):
        if status not in ("killed", "timeout"):
            stem = name.partition("__mutmut_")[0]
            function = re.sub(r".*\.x[_ǁ]", "", stem).replace("ǁ", ".")
            change = difference(sources[f"{stem}__mutmut_orig"], sources[name])
            status += ": " + known.get((function, change), "UNEXPLAINED")
            if "UNEXPLAINED" in status:
                print(f"{function}\t{change}")
        counts[status] += 1
    print(f"{counts.total():6} mutants", *(f"{n:6} {status}" for status, n in counts.most_common()), sep="\n")
    return any("UNEXPLAINED" in status for status in counts)


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
