"""From boxes and points as users write them to the engine's."""

import operator
from collections.abc import Iterable, Sequence
from typing import Any

from itk_icseg import _engine
from itk_icseg.arrays import three
from itk_icseg.kinds import Picture

Boxes = Iterable[Sequence[slice]]
Points = Iterable[Sequence[int]]


def _box(given: Any, picture: Picture) -> _engine.Box:
    if hasattr(given, "GetUpperIndex"):
        return _engine.Box(three(given.GetIndex(), 0), three((last + 1 for last in given.GetUpperIndex()), 1))
    try:
        spans = picture.in_itk_order(list(given))
        if len(spans) != picture.dimension or any(span.step not in (None, 1) for span in spans):
            raise TypeError
        geometry = picture.geometry()
        ends = [
            (first if span.start is None else span.start, first + size if span.stop is None else span.stop)
            for span, first, size in zip(spans, picture.start, geometry.grid.size, strict=False)
        ]
        begin, end = (map(operator.index, side) for side in zip(*ends, strict=True))
        return _engine.Box(three(begin, 0), three(end, 1))
    except (AttributeError, TypeError):
        raise ValueError(
            f"The box {given!r} must be {picture.dimension} slices of whole numbers, as np.s_ gives, or an ImageRegion."
        ) from None


def _point(given: Any, picture: Picture) -> list[int]:
    try:
        indices = picture.in_itk_order([operator.index(each) for each in given])
    except TypeError:
        indices = []
    if len(indices) != picture.dimension:
        raise ValueError(f"The point {given!r} must be {picture.dimension} whole numbers.")
    return three(indices, 0)


def prompts_for(picture: Picture, boxes: Boxes, inside: Points, outside: Points) -> _engine.Prompts:
    points = ([_point(each, picture) for each in kind] for kind in (inside, outside))
    return _engine.Prompts([_box(each, picture) for each in boxes], next(points), next(points), picture.start)
