"""Run against the installed package, beside the Rust binary of `cargo test`."""

import csv
import json
import os
import subprocess
import tomllib
from pathlib import Path

import pytest

CHECKOUT = Path(__file__).parents[2]
BINARY = os.environ.get("SDORS_TEST_BINARY", CHECKOUT / "target/debug/sdors")


@pytest.fixture
def checkout():
    return CHECKOUT


@pytest.fixture
def rust(tmp_path):
    """Runs the Rust binary in the test's folder."""

    def run(*arguments, check=True):
        command = [BINARY, *map(str, arguments)]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=check)

    return run


@pytest.fixture
def rust_json(rust):
    return lambda *arguments: json.loads(rust(*arguments, "--json").stdout)


@pytest.fixture(params=[[], ["--sessions"]], ids=["suites", "sessions"])
def starter(request, rust, tmp_path):
    rust("init", "week", *request.param)
    return tmp_path / "week"


@pytest.fixture
def as_dict():
    """A plan's folder as a dict, with each table read by `read`."""

    def as_records(path):
        with path.open(newline="") as file:
            return list(csv.DictReader(file))

    def convert(folder, read=as_records):
        plan = tomllib.loads((folder / "plan.toml").read_text())
        return {
            name: read(folder / value) if str(value).endswith(".csv") else value
            for name, value in plan.items()
        }

    return convert


@pytest.fixture
def untimed():
    """A result's JSON without what depends on the clock."""
    return lambda data: {name: value for name, value in data.items() if name not in ("seconds", "stats")}
