"""Usage: fit_particles.py DIMENSION OUTPUT. Fits the network that sees particles, on generated specimens.

OUTPUT is the file of weights to write. It takes one core.
"""

import sys
from pathlib import Path

import numpy as np
import torch
from scipy import ndimage
from torch.nn import functional

import specimens
import unet
from canvas import Array

SEED = 0
WIDTHS = {2: (16, 32, 32, 32), 3: (8, 24, 24)}  # By level, as in icsegParticleNetwork.cxx.
SPECIMENS = {2: 6000, 3: 1800}
STEPS = {2: 13000, 3: 9000}
BATCH = {2: 8, 3: 3}
CROP = {2: 72, 3: 28}


def _smoothed(values: Array, deviation: float) -> Array:
    """As in icsegFilters.cxx."""
    return np.asarray(
        ndimage.gaussian_filter(values, deviation, mode="nearest", radius=int(np.ceil(2.8 * deviation)) - 1)
    )


def heights_of(brightness: Array) -> Array:
    radius = specimens.RADIUS[brightness.ndim]
    side = 2 * round(2.5 * radius) + 1
    soft, sharp = (
        ndimage.grey_opening(_smoothed(brightness, blur * radius), side, mode="nearest") for blur in (0.35, 0.1)
    )
    return np.asarray(brightness - np.maximum(_smoothed(soft, 0.5 * radius), sharp))


def views_of(brightness: Array, contrast: float) -> Array:
    """The network's inputs, as icsegParticleNetwork.cxx makes them."""
    heights, radius = (heights_of(brightness) / contrast).clip(-1.5, 16), specimens.RADIUS[brightness.ndim]
    top = ndimage.maximum_filter(_smoothed(heights, 0.35 * radius), 2 * round(0.75 * radius) + 1)
    over_top = heights / (np.maximum(_smoothed(top, 0.4 * radius), 0) + 0.15)
    return np.stack([heights / np.sqrt(1 + np.abs(heights)), over_top.clip(-3, 3)])


def contrast_of(specimen: specimens.Specimen, seed: int) -> float:
    """A usual particle's height, as roughly as the engine knows it."""
    if np.ptp(specimen.things) == 0:
        return 1.0
    heights = ndimage.mean(heights_of(specimen.brightness), specimen.things, np.unique(specimen.things)[1:])
    return np.float64(max(np.median(heights), 0.1) * np.exp(np.random.default_rng(seed).normal(0.1, 0.3)))


def example(dimension: int, seed: int) -> Array:
    """Two inputs and two targets. The engine tries both signs and many scales, so some hold no particle."""
    if seed % 9:
        specimen = specimens.generate(dimension, seed)
        return np.array(
            [*views_of(specimen.brightness, contrast_of(specimen, seed)), specimen.inside, specimen.centrality],
            np.float16,
        )
    is_inverted = seed % 18 == 0
    specimen = specimens.generate(dimension, seed, 1 if is_inverted else 0.28)
    brightness = -specimen.brightness if is_inverted else specimen.brightness
    views = views_of(brightness, np.quantile(_smoothed(heights_of(brightness), 2), 0.95).clip(0.02))
    # A volume may be left without a particle so small, and then has no levels.
    return np.array([*np.nan_to_num(views), *np.zeros_like(views)], np.float16)


def batch_of(examples: list[Array], rng: np.random.Generator) -> torch.Tensor:
    """Cropped, mirrored and turned. Now and then the crop is a thin slab, or the slices lie along another axis."""
    dimension = examples[0].ndim - 1
    sides = [int(rng.integers(1, 12)) if rng.random() < 0.06 else CROP[dimension], *[CROP[dimension]] * (dimension - 1)]
    crops = []
    for number in rng.integers(len(examples), size=BATCH[dimension]):
        axes = rng.permutation(dimension) if dimension == 2 or rng.random() < 0.15 else [0, *1 + rng.permutation(2)]
        turned = np.flip(
            examples[number].transpose(*np.add(axes, 1), 0), tuple(np.flatnonzero(rng.random(dimension) < 0.5))
        )
        starts = rng.integers(0, specimens.SIDE[dimension] + 1 - np.array(sides))
        crops.append(turned[tuple(slice(start, start + side) for start, side in zip(starts, sides, strict=True))])
    return torch.from_numpy(np.ascontiguousarray(crops)).float().movedim(-1, 1)


def learn(examples: list[Array], steps: int) -> unet.Level:
    dimension, rng = examples[0].ndim - 1, np.random.default_rng(SEED)
    assert all(np.isfinite(each).all() for each in examples)
    torch.manual_seed(SEED)
    network = unet.Level(dimension, 2, WIDTHS[dimension], 2)

    def next_loss() -> torch.Tensor:
        batch = batch_of(examples, rng)
        errors = functional.binary_cross_entropy_with_logits(network(batch[:, :2]), batch[:, 2:], reduction="none")
        return errors[:, 0].mean() + 3 * errors[:, 1].mean()

    unet.learn(network, next_loss, steps)
    return network


def main(dimension: int, output: Path) -> None:
    torch.set_num_threads(1)
    examples = [example(dimension, SEED * 10**6 + number) for number in range(SPECIMENS[dimension])]
    unet.save(learn(examples, STEPS[dimension]), output)


if __name__ == "__main__":
    main(int(sys.argv[1]), Path(sys.argv[2]))
