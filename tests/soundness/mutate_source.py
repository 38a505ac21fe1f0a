"""Run mutmut on the trusted rules, in a scratch copy, and classify the mutants that survive.

Run it as `PYTHONPATH=tests python -m soundness.mutate_source FOLDER`, with mutmut 3 installed. A second run in the
same folder reuses what has not changed. It fails if a survivor neither changes just a message's wording nor is
listed, with the reason why it is equivalent, in equivalent_mutants.tsv.
"""

import ast
import csv
import os
import re
import shutil
import subprocess
import sys
from collections import Counter
from difflib import ndiff
from pathlib import Path

ROOT = Path(__file__).parents[2]
EQUIVALENT = Path(__file__).with_name("equivalent_mutants.tsv")
MESSAGE_POSITION = {"require": 2, "lookup": 2, "Rejected": 1, "Malformed": 0}


def copy_into(folder):
    """mutmut finds a package only at the top or in src/, and skips every function that has a decorator."""
    for source, target in ("checker", "src"), ("tests", "tests"), ("certificates", "certificates"), ("spec", "spec"):
        ignored = shutil.ignore_patterns("__pycache__", "producer", "*.egg-info")
        shutil.copytree(ROOT / source, folder / target, ignore=ignored, dirs_exist_ok=True)
    shutil.copy(ROOT / "pyproject.toml", folder)
    for name in "polynomial.py", "rules/signs.py":
        path = folder / "src" / "bkr_checker" / name
        text = re.sub(r"^@(lru_)?cache.*\n", "", path.read_text(), flags=re.MULTILINE)
        text = re.sub(r"@cached_property\n    def (\w+)", r"\1 = property(lambda self: self._\1())\n    def _\1", text)
        path.write_text(text)


class WithoutMessages(ast.NodeTransformer):
    def visit_Call(self, node):
        position = MESSAGE_POSITION.get(getattr(node.func, "id", None))
        if position is not None and position < len(node.args):
            node.args[position] = ast.Constant("")
        return self.generic_visit(node)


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
    """The changed lines of the mutant, which name it better than its number does. Messages do not count."""
    texts = (ast.unparse(WithoutMessages().visit(node)).splitlines() for node in (original, mutant))
    lines = list(ndiff(*texts))
    added = [line[2:].strip() for line in lines if line[0] == "+"]
    return " ".join(added or [f"- {line[2:].strip()}" for line in lines if line[0] == "-"])


def main(folder):
    copy_into(folder)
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
            status += ": " + (known.get((function, change), "UNEXPLAINED") if change else "wording")
            if "UNEXPLAINED" in status:
                print(f"{function}\t{change}")
        counts[status] += 1
    print(f"{counts.total():6} mutants", *(f"{n:6} {status}" for status, n in counts.most_common()), sep="\n")
    return any("UNEXPLAINED" in status for status in counts)


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
