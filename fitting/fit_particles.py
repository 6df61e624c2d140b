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
from canvas import Array
from weights_file import write_weights

SEED = 0
WIDTHS = {2: (16, 32, 32, 32), 3: (8, 24, 24)}  # By level, as in icsegParticleNetwork.cxx.
WEIGHT_UNIT = 1 / 256  # As in icsegConvolution.h.
SPECIMENS = {2: 5000, 3: 1800}
STEPS = {2: 10000, 3: 8000}
BATCH = {2: 8, 3: 3}
CROP = {2: 72, 3: 28}


def views_of(brightness: Array, contrast: float) -> Array:
    """The network's inputs, as icsegParticleNetwork.cxx makes them."""
    heights, smooth = heights_of(brightness)
    radius = specimens.RADIUS[brightness.ndim]
    top = ndimage.gaussian_filter(
        ndimage.maximum_filter(smooth, 2 * round(0.75 * radius) + 1), 0.4 * radius, mode="nearest"
    )
    heights /= contrast
    return np.stack(
        [heights / np.sqrt(1 + np.abs(heights)), (heights / (np.maximum(top / contrast, 0) + 0.15)).clip(-3, 3)]
    )


def heights_of(brightness: Array) -> tuple[Array, Array]:
    """Above the background, sharp and smoothed."""
    radius = specimens.RADIUS[brightness.ndim]
    smooth = ndimage.gaussian_filter(brightness, 0.35 * radius, mode="nearest")
    opened = ndimage.grey_opening(smooth, 2 * round(2.5 * radius) + 1, mode="nearest")
    background = ndimage.gaussian_filter(opened, 0.5 * radius, mode="nearest")
    return brightness - background, smooth - background


def contrast_of(specimen: specimens.Specimen, seed: int) -> float:
    """A usual particle's height, as roughly as the engine knows it."""
    heights = ndimage.mean(heights_of(specimen.brightness)[0], specimen.things, np.unique(specimen.things)[1:])
    return np.float64(max(np.median(heights), 0.1) * np.exp(np.random.default_rng(seed).normal(0.1, 0.3)))


def example(dimension: int, seed: int) -> Array:
    """Two inputs and two targets."""
    specimen = specimens.generate(dimension, seed)
    views = views_of(specimen.brightness, contrast_of(specimen, seed))
    return np.array([*views, specimen.inside, specimen.centrality], np.float16)


class Layer(torch.nn.Module):
    def __init__(self, dimension: int, inputs: int, outputs: int, side: int) -> None:
        super().__init__()
        self.shape = (outputs, *[side] * dimension, inputs)
        terms = inputs * side**dimension
        self.weight = torch.nn.Parameter(torch.randn(outputs, terms) * (1.5 / terms) ** 0.5)
        self.bias = torch.nn.Parameter(torch.zeros(outputs))

    def forward(self, values: torch.Tensor) -> torch.Tensor:
        convolve = functional.conv2d if values.ndim == 4 else functional.conv3d
        return convolve(values, self.weight.view(self.shape).movedim(-1, 1), self.bias, padding=self.shape[1] // 2)


class Level(torch.nn.Module):
    """One level of a U-Net, with all coarser ones. Its result has `outputs` channels."""

    def __init__(self, dimension: int, inputs: int, widths: tuple[int, ...], outputs: int) -> None:
        super().__init__()
        self.enter = Layer(dimension, inputs, widths[0], 3)
        self.coarser = Level(dimension, widths[0], widths[1:], widths[0]) if widths[1:] else None
        self.leave = Layer(dimension, widths[0], widths[0], 3)
        self.mix = Layer(dimension, widths[0], outputs, 1)

    def forward(self, values: torch.Tensor) -> torch.Tensor:
        values = self.enter(values).relu_()
        if self.coarser:
            pool = functional.max_pool2d if values.ndim == 4 else functional.max_pool3d
            coarse = functional.interpolate(self.coarser(pool(values, 2, ceil_mode=True)), scale_factor=2)
            values = values + coarse[tuple(map(slice, values.shape))]
        mixed: torch.Tensor = self.mix(self.leave(values).relu_())
        return mixed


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


def learn(examples: list[Array], steps: int) -> Level:
    dimension, rng = examples[0].ndim - 1, np.random.default_rng(SEED)
    torch.manual_seed(SEED)
    network = Level(dimension, 2, WIDTHS[dimension], 2)
    hidden = [each for each in network.parameters() if each.ndim == 2 and each is not network.mix.weight]
    others = [each for each in network.parameters() if each.ndim == 1 or each is network.mix.weight]
    optimisers = (
        torch.optim.Muon(hidden, 0.012, weight_decay=0.02),
        torch.optim.Adam(others, 0.004),
    )
    schedules = [
        torch.optim.lr_scheduler.LambdaLR(each, lambda step: min((step + 1) / 50, 1 - step / steps))
        for each in optimisers
    ]
    losses = []
    for step in range(steps):
        batch = batch_of(examples, rng)
        targets = batch[:, 2:]
        errors = functional.binary_cross_entropy_with_logits(network(batch[:, :2]), targets, reduction="none")
        loss = errors[:, 0].mean() + 3 * errors[:, 1].mean()
        network.zero_grad()
        torch.autograd.backward(loss)
        torch.nn.utils.clip_grad_norm_(network.parameters(), 1.0)
        for optimiser, schedule in zip(optimisers, schedules, strict=True):
            optimiser.step()
            schedule.step()
        losses.append(loss.item())
        if (step + 1) % (steps // 10) == 0:
            print(f"{dimension}D, step {step + 1}: loss {np.mean(losses[-steps // 10 :]):.4f}", flush=True)
    return network


def save(network: Level, output: Path) -> None:
    """Also rounds the network's own weights, so that it is the one that the engine will run."""
    for each in network.parameters():
        each.data = (each.data / WEIGHT_UNIT).round() * WEIGHT_UNIT
    weights = torch.cat([each.detach().ravel() for each in network.parameters()]) / WEIGHT_UNIT
    write_weights(output, map(str, weights.int().tolist()))


def main(dimension: int, output: Path) -> None:
    torch.set_num_threads(1)
    examples = [example(dimension, SEED * 10**6 + number) for number in range(SPECIMENS[dimension])]
    save(learn(examples, STEPS[dimension]), output)


if __name__ == "__main__":
    main(int(sys.argv[1]), Path(sys.argv[2]))
