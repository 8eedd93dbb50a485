"""Frames and lists of dicts as the rows that the core reads."""

import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Protocol, TypeAlias, runtime_checkable

from ._cells import cell
from ._errors import Faults

Path: TypeAlias = str | os.PathLike[str]
Record: TypeAlias = dict[str, Any]


@runtime_checkable
class Frame(Protocol):
    """A pandas DataFrame."""

    def itertuples(self, index: bool = ..., name: None = ...) -> Iterable[tuple[Any, ...]]: ...


@runtime_checkable
class PolarsFrame(Protocol):
    """A polars DataFrame."""

    @property
    def columns(self) -> Sequence[str]: ...

    def iter_rows(self) -> Iterable[tuple[Any, ...]]: ...


Table: TypeAlias = Path | Frame | PolarsFrame | Sequence[Mapping[str, object]]


def is_path(value: object) -> bool:
    return isinstance(value, str | os.PathLike)


def is_held(value: object) -> bool:
    """Whether it is meant as a table in memory."""
    return isinstance(value, Frame | PolarsFrame | list | tuple)


def given(name: str, table: object, faults: Faults) -> dict[str, object]:
    """A path or a table as the core takes it."""
    if is_path(table):
        return {"path": table}
    if isinstance(table, Frame):
        rows = of_frame(table)
    elif isinstance(table, PolarsFrame):
        rows = [table.columns, *table.iter_rows()]
    elif isinstance(table, Sequence) and all(isinstance(record, Mapping) for record in table):
        rows = of_records(table)
    else:
        faults.add(name, f"must be a path, a frame or a list of dicts, not this {type(table).__name__}")
        return {}

    def checked(value: object, number: int, heading: object) -> str | float:
        try:
            return cell(value)
        except ValueError as error:
            faults.add(name, str(error), number, str(heading))
            return ""

    header = rows[0]
    return {
        "rows": [
            [checked(value, number, heading) for value, heading in zip(row, header, strict=True)]
            for number, row in enumerate(rows, start=1)
        ]
    }


def of_frame(frame: Any) -> list[Sequence[object]]:  # noqa: ANN401
    """An index with a name of its own is a column too."""
    levels = [name for name in frame.index.names if name is not None and name not in frame.columns]
    frame = frame.reset_index(levels) if levels else frame
    return [list(frame.columns), *frame.itertuples(index=False, name=None)]


def of_records(records: Sequence[Mapping[str, object]]) -> list[Sequence[object]]:
    header = list(dict.fromkeys(heading for record in records for heading in record))
    return [header, *([record.get(heading) for heading in header] for record in records)]
