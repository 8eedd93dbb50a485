"""Random instances and weeks."""

import csv
import io
import pathlib
import re
import tomllib
from typing import Any, Literal, overload

from . import _core
from ._arguments import Arguments, Kind
from ._instance import Instance
from ._tables import Path, Record

NUMBER = re.compile(r"\d+(\.\d+)?")


@overload
def generate(
    size: str,
    *,
    kind: Literal["paper", "mixed", "short"] = ...,
    seed: int = ...,
    scenarios: int = ...,
    out: None = ...,
) -> Instance: ...
@overload
def generate(
    size: str,
    *,
    kind: Literal["alike", "pooled", "blocks", "own", "open", "trust"],
    seed: int = ...,
    out: None = ...,
) -> dict[str, Any]: ...
@overload
def generate(
    size: str, *, kind: Kind = ..., seed: int = ..., scenarios: int = ..., out: Path
) -> pathlib.Path: ...
def generate(
    size: str, *, kind: Kind = "paper", seed: int = 0, scenarios: int = 100, out: Path | None = None
) -> Instance | dict[str, Any] | pathlib.Path:
    """Makes a random plan with these patients, hospitals, days and rooms, such as "25-2-3-3".

    The kinds are those of `sdors generate`. `paper`, `mixed` and `short` give an `Instance`, and the others
    a dict of settings and tables. With `out`, the command's files are written there, and the path returned.
    """
    check = Arguments()
    recipe = {
        "size": check.text("size", size),
        "kind": check.choice("kind", kind, Kind),
        "seed": check.whole("seed", seed),
        "scenarios": check.whole("scenarios", scenarios, 1),
    }
    check.check()
    if out is not None:
        _core.write_generated(recipe, out)
        return pathlib.Path(out)
    made = _core.generate(recipe)
    if made["arrays"] is not None:
        return Instance(**made["arrays"])
    files: dict[str, str] = made["files"]
    settings = tomllib.loads(files["plan.toml"])
    return {name: records(files[value]) if value in files else value for name, value in settings.items()}


def records(table: str) -> list[Record]:
    def typed(text: str) -> object:
        if NUMBER.fullmatch(text):
            return float(text) if "." in text else int(text)
        return text or None

    rows = csv.DictReader(io.StringIO(table))
    return [{heading: typed(text) for heading, text in row.items()} for row in rows]
