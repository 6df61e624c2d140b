"""The report and the table of icseg-zarr. With a time axis, there is a report for each point, and a column `time`."""

import csv
import json
import math
import os
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TextIO

from itk_icseg.ome_zarr.image import Image
from itk_icseg.result import Result


@contextmanager
def staged_file(name: str | None, image: Image) -> Iterator[TextIO | None]:
    """The file appears under its name only if all goes well."""
    if name is None:
        yield None
        return
    path = Path(name).resolve()
    if path.is_dir() or not path.parent.is_dir() or path.is_relative_to(image.path.resolve()):
        raise ValueError(f"{name} must name a file in a folder that exists, outside the image.")
    hidden = path.with_name(f".icseg-{uuid.uuid4().hex}")
    try:
        with hidden.open("x", encoding="utf-8", newline="") as file:
            yield file
        os.replace(hidden, path)
    finally:
        hidden.unlink(missing_ok=True)


def _finite(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _finite(each) for key, each in value.items()}
    if isinstance(value, list):
        return list(map(_finite, value))
    return None if isinstance(value, float) and not math.isfinite(value) else value


def write_report(file: TextIO, reports: list[dict[str, Any]], image: Image) -> None:
    print(json.dumps(_finite(reports if image.size_along("time") > 1 else reports[0]), indent=2), file=file, flush=True)


def append_table(file: TextIO, result: Result, time: int, image: Image) -> None:
    columns = dict(result.table)
    for axis, offset in zip("xyz", reversed(image.finest.translation), strict=False):
        columns[f"centroid_{axis}"] = columns[f"centroid_{axis}"] + offset
    extra = {"time": time} if image.size_along("time") > 1 else {}
    writer = csv.writer(file, lineterminator="\n")
    if time == 0:
        writer.writerow([*columns, *extra])
    writer.writerows([*row, *extra.values()] for row in zip(*(each.tolist() for each in columns.values()), strict=True))
    file.flush()
