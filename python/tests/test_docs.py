"""The manual's Python examples run, and pass the type checker."""

import doctest
import re
import shutil

import pytest
import sdors
from mypy import api as mypy


@pytest.mark.filterwarnings("ignore::sdors.PlanWarning")
@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_examples(page, checkout, tmp_path, monkeypatch):
    examples = re.findall(r"```python\n(.*?)```", (checkout / page).read_text(), re.DOTALL)
    shutil.copytree(checkout / "data", tmp_path / "data")
    monkeypatch.chdir(tmp_path)
    names = {}
    exec("\n".join(examples), names)
    assert names["result"].bound <= names["result"].objective

    (tmp_path / "examples.py").write_text("\n".join(examples))
    cache = checkout / "target/mypy-examples"
    report, _, status = mypy.run(["--ignore-missing-imports", "--cache-dir", str(cache), "examples.py"])
    assert status == 0, report


def test_the_packages_own_example():
    assert doctest.testmod(sdors) == (0, 3)
