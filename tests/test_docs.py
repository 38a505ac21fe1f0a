"""The examples in the manual and in docstrings do what they show."""

import doctest
import json
import os
import re
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

from bkr_producer import decide
from bkr_producer.api import deciding, paper

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
COMMANDS = (
    f'produce() {{ "{sys.executable}" -m bkr_producer "$@"; }}; check() {{ "{sys.executable}" -m bkr_checker "$@"; }}'
)


def pages_with(marker):
    return pytest.mark.parametrize("page", [p for p in PAGES if marker in p.read_text()], ids=lambda page: page.name)


@pytest.fixture(scope="module")
def matplotlib_cache():
    """A folder with the fonts listed. Matplotlib would list them for each page, and say so on a busy machine."""
    import_module("matplotlib.font_manager")
    return import_module("matplotlib").get_cachedir()


@pages_with("```console")
def test_shell_examples(page, tmp_path, matplotlib_cache):
    (tmp_path / "certificates").symlink_to(ROOT / "certificates")
    environment = {**os.environ, "XDG_CACHE_HOME": str(tmp_path / "cache"), "MPLCONFIGDIR": matplotlib_cache}
    for block in re.findall(r"```console\n(.*?)```", page.read_text(), re.DOTALL):
        for example in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
            command, expected = example.split("\n", 1)
            # A page gives an input file by showing it.
            if (given := re.fullmatch(r"cat (\w+\.txt)", command)) and not (tmp_path / given[1]).exists():
                (tmp_path / given[1]).write_text(expected)
                continue
            script = f"{COMMANDS}; {{ {command}; }} 2>&1"
            shown = subprocess.run(
                ["bash", "-c", script], cwd=tmp_path, env=environment, capture_output=True, text=True
            )
            assert doctest.OutputChecker().check_output(expected, shown.stdout, doctest.ELLIPSIS), (
                command,
                shown.stdout,
            )


def test_the_walkthrough_quotes_its_certificate():
    page = (ROOT / "docs" / "walkthrough.md").read_text()
    [problem] = re.findall(r"\$ cat signs.txt\n(.*?)^\$", page, re.DOTALL | re.MULTILINE)
    certificate = decide(problem).to_json()
    quoted = "".join(re.findall(r"```json\n(.*?)```", page, re.DOTALL)).replace(",\n", ",").splitlines()
    assert len(quoted) == 9
    lines = iter(certificate.splitlines())
    for quotation in quoted:
        pattern = ".*".join(map(re.escape, quotation.split("...")))
        assert any(re.search(pattern, line) for line in lines), quotation

    [system] = json.loads(certificate)["answers"][0]["lemmas"][0]["systems"]
    combined, reduced = system["steps"][-2:]
    values = {tuple(query["factors"]): query["value"] for query in system["queries"]}
    queries = [values[tuple(combined["polynomials"][place] for place in subset)] for subset in combined["subsets"]]
    rows = [
        [*row, count, query] for row, count, query in zip(combined["matrix"], reduced["counts"], queries, strict=True)
    ]
    shown = re.findall(r"^(\[.*\]) +N\(", page, re.MULTILINE)
    assert [list(map(int, re.findall(r"-?\d+", row))) for row in shown] == rows


@pages_with("```pycon")
def test_python_examples(page):
    outcome = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert outcome.attempted and not outcome.failed


@pytest.mark.parametrize("module", [deciding, paper])
def test_docstrings(module):
    outcome = doctest.testmod(module)
    assert outcome.attempted and not outcome.failed


@pytest.mark.parametrize("page", [*PAGES, *sorted((ROOT / "spec").glob("*.md"))], ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\(([\w./-]+)(?:#[\w-]+)?\)", page.read_text())
    targets += re.findall(r'<img src="(.*?)"', page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []
