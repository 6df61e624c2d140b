"""Sample data, which is generated so that nothing need be downloaded."""

from typing import Any

import numpy as np


def nuclei() -> list[tuple[Any, dict[str, Any], str]]:
    """A shaken lattice of discs, dim beside bright, of which some touch."""
    random = np.random.default_rng(0)
    y, x = np.indices((320, 320))
    image = np.zeros(y.shape)
    for row, column in np.mgrid[20:320:40, 20:320:40].reshape(2, -1).T + random.uniform(-9, 9, (64, 2)):
        depth = random.uniform(10, 15) - np.hypot(y - row, x - column)
        image = np.maximum(image, random.uniform(40, 120) * np.clip(depth / 3, 0, 1))
    pixels = random.poisson(image + 20 + x / 20).astype(np.uint16)
    return [(pixels, {"name": "generated nuclei", "scale": (0.4, 0.4), "units": ("um", "um")}, "image")]
