"""Usage: fit_boxes.py DIMENSION OUTPUT. Fits the network that answers boxes and clicks, on generated scenes.

OUTPUT is the file of weights to write. It takes one core.
"""

import sys
from pathlib import Path
from typing import NamedTuple

import numpy as np
import torch
from scipy import ndimage
from torch.nn import functional

import anatomy
import bodies
import scenes
import subjects
import unet
from canvas import Array
from prompts import Episode
from scenes import Kind

SEED = 0
WIDTHS = {2: (16, 32, 48, 48, 48), 3: (8, 32, 48, 48)}  # By level, as in icsegBoxNetwork.cxx.
SCENES = {2: 5000, 3: 2400}
STEPS = {2: 9000, 3: 15000}
BATCH = {2: 12, 3: 4}
KINDS = (
    Kind(subjects.subject, 0.45, sides=(52, 52, 52), side=160),
    Kind(subjects.uptake, 0.08, sides=(44, 44, 44), side=100),
    Kind(bodies.trunk, 0.14, sides=(56, 84, 96)),
    Kind(bodies.head, 0.02, sides=(48, 72, 80)),
    Kind(anatomy.tumours, 0.08),
    Kind(anatomy.organs, 0.06),
    Kind(anatomy.viscera, 0.06),
    Kind(anatomy.particles, 0.04),
    Kind(anatomy.shapes, 0.025),
    Kind(anatomy.cords, 0.02),
    Kind(anatomy.cells, 0.015),
    Kind(anatomy.stones, 0.01),
)


class Subjects(NamedTuple):
    scene: scenes.Scene
    appeals: Array  # Of pointing at each thing.


def draw(dimension: int, seed: int) -> Subjects:
    """People point at things that are whole, compact and not tiny, and seldom at what fills the image."""
    rng = np.random.default_rng([dimension, seed])
    kind = KINDS[rng.choice(len(KINDS), p=[each.share for each in KINDS])]
    scene = scenes.render(kind._replace(volumes=dimension - 2), rng)
    sizes = np.bincount(scene.things.ravel())
    appeals = np.zeros(len(sizes))
    for thing, where in enumerate(ndimage.find_objects(scene.things), 1):
        if where and scene.worths[thing] > 0.3:
            hull = scene.things[where].size
            appeals[thing] = (
                scene.worths[thing] * min(sizes[thing] / hull / 0.2, 1) ** 2 * (hull < 0.7 * scene.things.size)
            )
    if kind.draw is subjects.subject and (middle := scene.things[tuple(np.array(scene.things.shape) // 2)]):
        appeals[middle] *= 4
    return Subjects(
        scene._replace(pixels=scene.pixels.astype(np.float32), things=scene.things.astype(np.uint16)), appeals
    )


def start(pool: list[Subjects], rng: np.random.Generator) -> Episode:
    """Mirrored and turned, with other grey values, and now and then cut off by the image's end."""
    scene, appeals = pool[rng.integers(len(pool))]
    dimension = scene.pixels.ndim
    pixels, thing = scene.pixels, scene.things == rng.choice(len(appeals), p=appeals / appeals.sum())
    if rng.random() < 0.15:
        (layers,) = np.nonzero(thing.reshape(len(thing), -1).any(1))
        first, last = np.quantile(layers, [rng.uniform(0, 0.45), rng.uniform(0.55, 1)]).astype(int)
        part = slice(first, last + 2 if rng.random() < 0.4 else None)
        pixels, thing = pixels[part], thing[part]
    pixels = (pixels - pixels.min()) / (np.ptp(pixels) + 1e-9)
    pixels = pixels ** np.float32(np.exp(rng.normal(0, 0.3))) if rng.random() < 0.4 else pixels
    axes = (
        rng.permutation(dimension) if dimension == 2 or rng.random() < 0.3 else np.array([0, *1 + rng.permutation(2)])
    )
    flips = tuple(np.flatnonzero(rng.random(dimension) < 0.5))
    pixels, thing = (np.flip(each.transpose(axes), tuple(map(int, flips))) for each in (pixels, thing))
    return Episode(-pixels if rng.random() < 0.12 else pixels, thing, np.array(scene.spacing)[axes], rng)


def learn(drawn: list[Subjects], steps: int) -> unet.Level:
    """Each answer is the next input of its episode, so the network learns to mend its own faults."""
    pool = [each for each in drawn if each.appeals.any()]
    dimension, rng = pool[0].scene.pixels.ndim, np.random.default_rng(SEED)
    torch.manual_seed(SEED)
    network = unet.Level(dimension, 8, WIDTHS[dimension], 1)
    episodes = [start(pool, rng) for _ in range(16 * BATCH[dimension])]

    def next_loss() -> torch.Tensor:
        places = rng.choice(len(episodes), BATCH[dimension], replace=False)
        inputs, truth, counts = (
            torch.from_numpy(np.stack(each))
            for each in zip(*(episodes[place].example() for place in places), strict=True)
        )
        log_odds = network(inputs.movedim(-1, 1))[:, 0]
        shares = log_odds.sigmoid() * counts
        for place, answer in zip(places, shares.detach().numpy(), strict=True):
            if not episodes[place].answer(answer):
                episodes[place] = start(pool, rng)
        errors = functional.binary_cross_entropy_with_logits(log_odds, truth, reduction="none") * counts
        sizes = (shares + truth).flatten(1).sum(1) + 10
        misfits = errors.flatten(1).sum(1) / (sizes.detach() + 0.05 * truth[0].numel())
        return (0.5 * misfits + ((shares - truth) ** 2).flatten(1).sum(1) / sizes * 2).mean()

    unet.learn(network, next_loss, steps, 0.008)
    return network


def main(dimension: int, output: Path) -> None:
    torch.set_num_threads(1)
    unet.save(
        learn([draw(dimension, SEED * 10**6 + number) for number in range(SCENES[dimension])], STEPS[dimension]), output
    )


if __name__ == "__main__":
    main(int(sys.argv[1]), Path(sys.argv[2]))
