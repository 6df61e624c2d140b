"""The images that can be painted from a result."""

from enum import Enum, auto
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from itk_icseg import _engine
from itk_icseg.arrays import shape_of


class Content(Enum):
    LABELS = auto()
    MEANS = auto()
    BIAS_FIELD = auto()
    FRACTIONS = auto()


class Painting(NamedTuple):
    content: Content
    dtype: np.dtype[Any]
    dimension: int
    components: tuple[int, ...]  # The size of a last axis, if it has one.

    def paint(
        self, found: _engine.Segmentation, box: _engine.Box, readers: _engine.Readers | None, threads: int
    ) -> NDArray[Any]:
        """Only fractions need the readers."""
        pixels = np.empty(shape_of(box, self.dimension) + self.components, self.dtype)
        if self.content is Content.LABELS:
            found.paint_labels(box, pixels, threads)
        elif self.content is Content.MEANS:
            found.paint_means(box, pixels, threads)
        elif self.content is Content.BIAS_FIELD:
            found.paint_bias_field(box, pixels)
        else:
            assert readers is not None
            found.paint_fractions(box, pixels, readers, threads)
        return pixels


def painting_of(content: Content, found: _engine.Segmentation, dimension: int, real: Any = np.float32) -> Painting:
    if content is Content.LABELS:
        is_narrow = found.largest_label <= np.iinfo(np.uint16).max
        return Painting(content, np.dtype(np.uint16 if is_narrow else np.uint32), dimension, ())
    if content is Content.FRACTIONS:
        return Painting(content, np.dtype(real), dimension, (found.summary.number_of_regions,))
    channels = found.summary.number_of_channels
    return Painting(content, np.dtype(real), dimension, (channels,) if channels > 1 else ())
