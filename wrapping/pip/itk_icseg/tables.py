"""Measures as they go into a CSV file."""

import math
from typing import Any


def cell_of(value: Any) -> Any:
    """What cannot be given is empty. An apostrophe keeps a spreadsheet from taking text for a formula."""
    if isinstance(value, str):
        return f"'{value}" if value.startswith(tuple("=+-@\t\r")) else value
    return value if math.isfinite(value) else None
