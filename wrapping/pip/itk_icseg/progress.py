"""Progress for the plain functions."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_WIDTH = 30


@contextmanager
def following(progress: bool | Callable[[float], None]) -> Iterator[Callable[[float], None]]:
    """Gives the engine's callback. Even a silent one lets Python notice Ctrl-C."""
    shown = -1

    def draw(fraction: float) -> None:
        nonlocal shown
        if progress and int(100 * fraction) > shown:
            shown = int(100 * fraction)
            print(f"\r[{'#' * int(_WIDTH * fraction):{_WIDTH}}] {shown:3d}%", end="", file=sys.stderr, flush=True)

    try:
        yield (lambda fraction: progress(fraction)) if callable(progress) else draw
    finally:
        if shown >= 0:
            print(file=sys.stderr)
