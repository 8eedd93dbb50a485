"""The manual's Python examples run outside the checkout, after their page's commands, and type-check."""

import doctest
import re
import shlex
import subprocess
import sys

import pytest
import sdors
from mypy import api as mypy


@pytest.mark.filterwarnings("ignore::sdors.PlanWarning")
@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_examples(page, checkout, tmp_path, monkeypatch):
    text = (checkout / page).read_text()
    monkeypatch.chdir(tmp_path)
    for command in re.findall(r"^sdors .*", text, re.MULTILINE):
        subprocess.run([sys.executable, "-m", *shlex.split(command, comments=True)], check=True)
    examples = re.findall(r"```python\n(.*?)```", text, re.DOTALL)
    names = {}
    exec("\n".join(examples), names)
    assert names["result"].bound <= names["result"].objective

    (tmp_path / "examples.py").write_text("\n".join(examples))
    cache = checkout / "target/mypy-examples"
    report, _, status = mypy.run(["--ignore-missing-imports", "--cache-dir", str(cache), "examples.py"])
    assert status == 0, report


def test_the_packages_own_example():
    assert doctest.testmod(sdors) == (0, 3)
