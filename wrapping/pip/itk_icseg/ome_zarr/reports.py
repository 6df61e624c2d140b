"""The report and the table of icseg-zarr. With a time axis, there is a report for each point, and a column `time`."""

import csv
import json
import math
import os
import uuid
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TextIO

from itk_icseg.ome_zarr.image import Image
from itk_icseg.tables import cell_of


@contextmanager
def staged_file(name: str | None, inputs: Sequence[Image]) -> Iterator[TextIO | None]:
    """The file appears under its name only if all goes well."""
    if name is None:
        yield None
        return
    path = Path(name).resolve()
    if path.is_dir() or not path.parent.is_dir() or any(path.is_relative_to(each.path.resolve()) for each in inputs):
        raise ValueError(f"{name} must name a file in a folder that exists, outside the image and the other inputs.")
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


def placed(table: Mapping[str, Any], image: Image, per_own_unit: float) -> dict[str, Any]:
    offsets = zip("xyz", image.in_usual_order(image.finest.translation)[::-1], strict=False)
    return {**table, **{f"centroid_{axis}": table[f"centroid_{axis}"] + at * per_own_unit for axis, at in offsets}}


def in_own_unit(table: Mapping[str, Any], per_own_unit: float) -> dict[str, Any]:
    centroids = {name: column / per_own_unit for name, column in table.items() if name.startswith("centroid_")}
    return {**table, **centroids, "volume": table["volume"] / per_own_unit ** len(centroids)}


def append_table(file: TextIO, columns: Mapping[str, Any], time: int, image: Image) -> None:
    extra = {"time": time} if image.size_along("time") > 1 else {}
    writer = csv.writer(file, lineterminator="\n")
    if time == 0:
        writer.writerow([*columns, *extra])
    rows = zip(*(each.tolist() for each in columns.values()), strict=True)
    writer.writerows([*map(cell_of, row), *extra.values()] for row in rows)
    file.flush()
