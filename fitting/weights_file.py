"""Writes fitted numbers as models/ holds them: a list with commas, which the engine's source includes."""

import textwrap
from collections.abc import Iterable
from pathlib import Path


def write_weights(path: Path, numbers: Iterable[str]) -> None:
    path.write_text(textwrap.fill(", ".join(numbers), 120, break_on_hyphens=False) + "\n", "utf-8")
