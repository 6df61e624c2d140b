"""Measures as they go into a CSV file."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np


def cell_of(value: Any) -> Any:
    """What cannot be given is empty. An apostrophe keeps a spreadsheet from taking text for a formula."""
    if isinstance(value, str):
        return f"'{value}" if value.startswith(tuple("=+-@\t\r")) else value
    return value if math.isfinite(value) else None


def with_unit(measures: Mapping[str, Any], dimension: int) -> dict[str, Any]:
    """For an array whose spacing is known to be in millimetres."""
    unit = np.full(len(measures["unit"]), "mm")
    return {**measures, "unit": unit, **({"volume_ml": measures["volume"] / 1000} if dimension == 3 else {})}
