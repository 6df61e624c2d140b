"""Objects, seeds, boxes and particles, on images whose things are known, beside each peer at its best."""

from functools import cache
from pathlib import Path

import numpy as np
import tifffile
from scipy import ndimage

import phantoms
from common import BUILD
from comparison import Setting, print_table, sweep
from phantoms import Array
from scores import dice, f1


def _smooth_noise(random: np.random.Generator, shape: tuple[int, ...], width: float) -> Array:
    noise = ndimage.gaussian_filter(random.normal(size=shape), width, mode="wrap")
    return np.asarray(noise / noise.std())


def generate(shape: tuple[int, ...], count: int, radius: float) -> tuple[Array, Array]:
    """Lumpy things of unequal brightness, some of which touch. Returns the image, of sigma 1, and their labels."""
    random = np.random.default_rng(count)
    places = np.moveaxis(np.indices(shape), 0, -1)
    nearest, things = np.ones(shape), np.zeros(shape, np.int64)
    lumps = 1 + 0.1 * _smooth_noise(random, shape, radius / 2)
    centres: list[Array] = []
    while len(centres) < count:
        centre = random.uniform(radius, np.subtract(shape, radius))
        if all(np.linalg.norm(centre - other) > 1.8 * radius for other in centres):
            centres.append(centre)
            distance = (
                np.linalg.norm((places - centre) / random.uniform(0.7, 1.2, len(shape)), axis=-1) / radius * lumps
            )
            things[distance < nearest] = len(centres)
            nearest = np.minimum(nearest, distance)
    levels = np.append(0, random.uniform(4, 16, count))[things] * (1 + 0.08 * _smooth_noise(random, shape, 2))
    image = (
        ndimage.gaussian_filter(levels, 1.2)
        + 1.5 * _smooth_noise(random, shape, 3 * radius)
        + random.normal(size=shape)
    )
    return image.astype(np.float32), things


def demo_nuclei() -> tuple[Array, Array]:
    """The image, and its labels, numbered without gaps."""
    [folder] = BUILD.glob("demo/samples/lib/*/site-packages/stardist/data/images")
    labels = tifffile.imread(folder / "mask2d.tif")
    return tifffile.imread(folder / "img2d.tif"), np.unique(labels, return_inverse=True)[1].reshape(labels.shape)


def compare_objects(folder: Path, image: Array, things: Array) -> None:
    source = phantoms.write(folder / "things.mha", image)

    @cache
    def score(setting: Setting) -> tuple[int, float]:
        labels = setting.regions(source)
        return int(labels.max()) + 1, dice(things, labels).max(axis=1).mean()

    settings = [Setting("icseg --objects"), Setting("icseg")]
    settings.append(sweep(Setting("Watershed", 0.25), lambda setting: 1 - score(setting)[1]))
    cells = {setting: [f"{score(setting)[0]:,}", f"{score(setting)[1]:.3f}"] for setting in settings}
    print(f"\n{things.max()} things in {things.shape}")
    print_table(source, settings, ["Labels", "Dice"], cells.__getitem__)


def _compare_prompted(source: Path, things: Array, ours: Setting, peers: tuple[Setting, ...], first_label: int) -> None:
    """Each thing is scored with the label that was asked for it. Each peer's sweep starts at the given setting."""

    @cache
    def score(setting: Setting) -> float:
        return float(dice(things, setting.labels(source)).diagonal(first_label).mean())

    settings = [ours, *(sweep(start, lambda setting: round(1 - score(setting), 3)) for start in peers)]
    cells = {setting: [f"{score(setting):.3f}"] for setting in settings}
    print_table(source, settings, ["Dice"], cells.__getitem__)


def compare_seeds(folder: Path, shape: tuple[int, ...], count: int, radius: float) -> None:
    """Each thing has a seed in its core, and the background a grid of lines in the middle slice."""
    image, things = generate(shape, count, radius)
    seeds = np.zeros(shape, np.uint8)
    middle = seeds[shape[0] // 2]
    middle[::16] = middle[:, ::16] = 1
    seeds[ndimage.distance_transform_edt(things == 0) < 4] = 0
    for thing in range(1, count + 1):
        depth = ndimage.distance_transform_edt(things == thing)
        seeds[depth > 0.75 * depth.max()] = thing + 1
    source = phantoms.write(folder / "things.mha", image)
    phantoms.write(folder / "seeds.mha", seeds)

    peers = Setting("GrowCut", 0.1), Setting("Random walker", 260)
    print(f"\nSeeds in {count} things in {shape}")
    _compare_prompted(source, things, Setting("icseg --seeds seeds.mha"), peers, first_label=2)


def compare_boxes(folder: Path, shape: tuple[int, ...], count: int, radius: float) -> None:
    """Each box is two pixels loose. GrowCut gets the boxes' middles as seeds, and all outside them as background."""
    image, things = generate(shape, count, radius)
    boxes = [
        [(max(span.start - 2, 0), min(span.stop + 2, side)) for span, side in zip(spans, shape, strict=True)]
        for spans in ndimage.find_objects(things)
    ]
    seeds = np.full(shape, count + 1, np.uint8)
    for box in boxes:
        seeds[tuple(slice(*span) for span in box)] = 0
    for thing, box in enumerate(boxes, 1):
        seeds[tuple(slice((2 * first + end) // 3, (first + 2 * end) // 3) for first, end in box)] = thing
    source = phantoms.write(folder / "things.mha", image)
    phantoms.write(folder / "seeds.mha", seeds)
    np.save(folder / "boxes.npy", boxes)
    corners = (np.flip(box, axis=0).T - [[0], [1]] for box in boxes)
    flags = "".join(f" --box {','.join(map(str, each.ravel()))}" for each in corners)

    peers = Setting("Otsu in the box", 1), Setting("GrowCut", 0.1)
    print(f"\nBoxes around {count} things in {shape}")
    _compare_prompted(source, things, Setting("icseg" + flags), peers, first_label=1)


def compare_particles(folder: Path, shape: tuple[int, ...], count: int, radius: float, copies: int) -> None:
    """The peer is tuned on one scene, and raced on so many copies of it along each axis."""
    image, things = generate(shape, count, radius)
    source = phantoms.write(folder / "things.mha", image)
    peer = sweep(Setting("Threshold and watershed", radius / 2), lambda setting: 1 - f1(things, setting.labels(source)))

    numbers = np.kron(np.arange(copies ** len(shape)).reshape([copies] * len(shape)), np.ones(shape, np.int32))
    things = np.tile(things, [copies] * len(shape))
    things += count * numbers * (things > 0)
    phantoms.write(source, np.tile(image, [copies] * len(shape)))
    cells = {setting: [f"{f1(things, setting.labels(source)):.3f}"] for setting in (Setting("icseg --particles"), peer)}
    print(f"\n{things.max()} particles in {things.shape}")
    print_table(source, list(cells), ["F1"], cells.__getitem__)
