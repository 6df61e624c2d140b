"""Usage: fit_objects.py MERGER FOLDER OUTPUT. Fits the network that merges superpixels, on generated scenes.

MERGER is the program icsegMergeScenes, FOLDER takes the scenes and other scratch files, and OUTPUT is the file of
weights to write. The first round learns from pairs that the truth would merge, and each later one also from the pairs
that the network so far meets (Nunez-Iglesias et al., 2013).
"""

import os
import subprocess
import sys
import warnings
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import cache, partial
from pathlib import Path

import numpy as np
from numpy.lib.recfunctions import structured_to_unstructured
from sklearn.neural_network import MLPClassifier

import scenes
from canvas import Array
from weights_file import write_weights

SEED = 0
SCENES, HELD_OUT_OF = 2000, 8  # Every eighth scene is held out.
HIDDEN = (48, 16)  # As in icsegMergeNetwork.h.
OBJECT_WEIGHTS = (0.6, 0.8, 1.0, 1.25, 1.6)  # As in icsegMergeScenes.cxx.
ROUNDS = ((6, 3), (3, 4), (1, 8), (1, 36))  # Each merges every so many scenes, and then learns for so many epochs.
PAIRS_PER_SCENE, PAIRS_PER_EPOCH = 1200, 600_000
WORKERS = os.cpu_count() or 1

# Beside the Dice score of a whole thing, which is 1. Both are less for a part that is narrower than 11 pixels.
PRICE_OF_OBJECT, PRICE_OF_MIXING = 0.07, 0.3
# A contact that is small by all three measures is a neck, where nobody minds a cut.
SHARE_OF_NECK, WIDTH_OF_NECK, TAPER_OF_NECK = 0.25, 15, 0.6
USUAL_SHARE = 0.3  # At which a gain counts in full.
WORTH_OF_HIDDEN = 0.1  # Nobody expects a boundary that neither an edge nor a neck shows.
FAVOUR_FOR_SHEETS = 5


def write_scene(folder: Path, kind: scenes.Kind, number: int) -> Path:
    path = folder / f"{kind.draw.__name__}-{number}.scene"
    if not path.exists():
        scenes.generate(kind, SEED * 10**6 + number).save(path)
    return path


@cache
def row_type(merger: str) -> np.dtype[np.void]:
    """The engine names the features and the targets of a pair."""
    lines = subprocess.run([merger], check=True, capture_output=True, encoding="utf-8").stdout.splitlines()
    features, targets = ([(name, np.float32) for name in line.split()] for line in lines)
    return np.dtype([("features", features), ("targets", targets)])


def weighed(rows: Array, worth: float) -> Array:
    """Each pair's features, the share of its stakes that merging would lose, and its weight in the fit."""
    features, targets = rows["features"], rows["targets"]
    loss, gain, bulk, are_two, share, width, rate = (
        targets[name] for name in ("loss", "gain", "bulk", "are_two", "share", "width", "rate")
    )
    taper = np.exp2(np.maximum(features["smaller_taper"], features["larger_taper"]))
    is_hidden = (features["slope"] < 0) & (features["near_step"] < 0.5) & ((taper > TAPER_OF_NECK) | (share > 0.4))
    loss = (loss + PRICE_OF_MIXING * bulk.clip(max=1) * are_two) * np.where(is_hidden, WORTH_OF_HIDDEN, 1)
    gain = (gain + PRICE_OF_OBJECT * bulk.clip(max=1)) * (1 + SHARE_OF_NECK / USUAL_SHARE)
    gain /= 1 + np.min([SHARE_OF_NECK / share, WIDTH_OF_NECK / width, (TAPER_OF_NECK / taper) ** 3], 0)

    # A sheet, such as a cortex, is all necks. In pieces of one level, it looks worse than its score.
    sprawl = np.minimum(features["smaller_sprawl"], features["larger_sprawl"])
    are_sheets = (sprawl - np.where(features["is_volume"], 3.9, 3.2)).clip(0, 1)
    favour = FAVOUR_FOR_SHEETS ** (are_sheets * (0.5 - features["contrast"]).clip(-1, 1))
    loss, gain = loss * np.maximum(1 / favour, 1), gain * np.maximum(favour, 1)

    # Pairs of large parts are few, but they decide what a user sees. No scene may outvote others by its many things.
    weight = (loss + gain) / rate * bulk.clip(min=1) ** 0.35 / max(worth, 3) ** 0.7
    chance = np.minimum(PAIRS_PER_SCENE * np.sqrt(weight) / np.sqrt(weight).sum(), 1)
    is_kept = np.random.default_rng(SEED).random(len(rows)) < chance
    pairs = np.column_stack([structured_to_unstructured(features), loss / (loss + gain), weight / chance])
    return np.asarray(pairs[is_kept], np.float32)


def merge(merger: str, network: Path | None, scene: Path) -> tuple[Array, Array]:
    """The pairs that were met. Then the scene's worth, and at each object weight its score and number of objects."""
    pairs = scene.with_suffix(".pairs")
    printed = subprocess.run([merger, network or "-", scene, pairs], check=True, capture_output=True).stdout
    rows, scores = np.fromfile(pairs, row_type(merger)), np.array(printed.split(), float)
    pairs.unlink()
    return rows, scores


def merge_all(merger: str, network: Path | None, paths: list[Path]) -> tuple[Array, Array]:
    with ThreadPoolExecutor(WORKERS) as pool:
        results = pool.map(partial(merge, merger, network), paths)
        pairs, scores = zip(*((weighed(rows, scores[0]), scores) for rows, scores in results), strict=True)
    return np.concatenate(pairs), np.array(scores)


class Network:
    """Its output comes to be the logarithm of a merge's expected loss over its expected gain."""

    def __init__(self, features: Array) -> None:
        self._lowest, self._highest = np.quantile(features, [0.0002, 0.9998], axis=0).astype(np.float32)
        self._mean, self._deviation = features.mean(0), features.std(0)
        self._model = MLPClassifier(HIDDEN, alpha=0.04, batch_size=1024, random_state=SEED, shuffle=False)

    def _inputs_of(self, features: Array) -> Array:
        return np.asarray((features.clip(self._lowest, self._highest) - self._mean) / self._deviation)

    def chance_of_loss(self, features: Array) -> Array:
        return np.asarray(self._model.predict_proba(self._inputs_of(features))[:, 1])

    def learn(self, pairs: Array, epochs: int) -> None:
        rng = np.random.default_rng(SEED)
        inputs = self._inputs_of(pairs[:, :-2])
        weights = np.minimum(pairs[:, -1], np.quantile(pairs[:, -1], 0.999), dtype=float)
        for rate in np.geomspace(6e-3, 1.5e-4, epochs):
            # scikit-learn reads the rate only when it makes its optimiser.
            vars(self._model).pop("_optimizer", None)
            drawn = rng.choice(len(pairs), min(len(pairs), PAIRS_PER_EPOCH), p=weights / weights.sum())
            loses = rng.random(len(drawn)) < pairs[drawn, -2]
            self._model.set_params(learning_rate_init=rate).partial_fit(inputs[drawn], loses, classes=[0, 1])

    def save(self, path: Path) -> None:
        """In the order of MergeNetwork's members. The first layer takes over the standardising."""
        weights, biases = list(self._model.coefs_), list(self._model.intercepts_)
        weights[0] = weights[0] / self._deviation[:, None]
        biases[0] = biases[0] - self._mean @ weights[0]
        layers = [each for layer in zip(weights, biases, strict=True) for each in layer]
        write_weights(path, (f"{value:.4f}" for each in (self._lowest, self._highest, *layers) for value in each.flat))


def main(merger: str, folder: Path, output: Path) -> None:
    warnings.simplefilter("ignore")
    folder.mkdir(parents=True, exist_ok=True)
    wanted = [(kind, number) for kind in scenes.KINDS for number in range(round(kind.share * SCENES))]
    with ProcessPoolExecutor(WORKERS) as pool:
        paths = list(pool.map(partial(write_scene, folder), *zip(*wanted, strict=True), chunksize=10))
    held_out, saved = paths[::HELD_OUT_OF], folder / "network"
    training = [path for path in paths if path not in held_out]

    pairs = merge_all(merger, None, training[:: ROUNDS[0][0]])[0]
    network = Network(pairs[:, :-2])
    for turn, (step, epochs) in enumerate(ROUNDS):
        if turn > 0:
            pairs = np.concatenate([pairs[::2], merge_all(merger, saved, training[::step])[0]])
        network.learn(pairs, epochs)
        network.save(saved)
    scores = merge_all(merger, saved, held_out)[1]
    print(f"{len(pairs)} pairs. On scenes that were held out, at the object weights {OBJECT_WEIGHTS}:")
    print("  Dice", (scores[:, 1::2] / scores[:, :1]).mean(0).round(3))
    print("  objects for each thing", np.exp(np.log(scores[:, 2::2] / scores[:, :1]).mean(0)).round(2), flush=True)
    network.save(output)


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]), Path(sys.argv[3]))
