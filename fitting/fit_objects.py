"""Usage: fit_objects.py JOINER FOLDER OUTPUT. Fits the network that joins atoms into objects, on generated scenes.

JOINER is the program icsegJoinScenes, FOLDER takes the scenes and other scratch files, and OUTPUT is the C++ source to
write. The first round learns from pairs that the truth would join, and each later one also from the pairs that the
network so far meets (Nunez-Iglesias et al., 2013).
"""

import os
import subprocess
import sys
import warnings
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np
from sklearn.neural_network import MLPClassifier

import scenes
from canvas import Array
from weights_file import write_source

SEED = 0
SCENES, HELD_OUT_OF = 2000, 8  # Every eighth scene is held out.
FEATURES, HIDDEN = 53, (48, 16)  # As in icsegJoinNetwork.h.
# Places among the features.
SPRAWLS, NEAR_STEP, SLOPE, IS_VOLUME, CONTRAST, TAPERS = [10, 27], 40, 46, 47, 49, [51, 52]
STAKES, OBJECT_WEIGHTS = 7, (0.6, 0.8, 1.0, 1.25, 1.6)  # As in icsegJoinScenes.cxx.
ROUNDS = ((6, 3), (3, 4), (1, 8), (1, 36))  # Each joins every so many scenes, and then learns for so many epochs.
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


def weighed(rows: Array, worth: float) -> Array:
    """Each pair's features, the share of its stakes that joining would lose, and its weight in the fit."""
    loss, gain, bulk, are_two, share, width, rate = rows[:, FEATURES:].T
    taper = np.exp2(rows[:, TAPERS].max(1))
    is_hidden = (rows[:, SLOPE] < 0) & (rows[:, NEAR_STEP] < 0.5) & ((taper > TAPER_OF_NECK) | (share > 0.4))
    loss = (loss + PRICE_OF_MIXING * bulk.clip(max=1) * are_two) * np.where(is_hidden, WORTH_OF_HIDDEN, 1)
    gain = (gain + PRICE_OF_OBJECT * bulk.clip(max=1)) * (1 + SHARE_OF_NECK / USUAL_SHARE)
    gain /= 1 + np.min([SHARE_OF_NECK / share, WIDTH_OF_NECK / width, (TAPER_OF_NECK / taper) ** 3], 0)

    # A sheet, such as a cortex, is all necks. In pieces of one level, it looks worse than its score.
    are_sheets = (rows[:, SPRAWLS].min(1) - np.where(rows[:, IS_VOLUME], 3.9, 3.2)).clip(0, 1)
    favour = FAVOUR_FOR_SHEETS ** (are_sheets * (0.5 - rows[:, CONTRAST]).clip(-1, 1))
    loss, gain = loss * np.maximum(1 / favour, 1), gain * np.maximum(favour, 1)

    # Pairs of large parts are few, but they decide what a user sees. No scene may outvote others by its many things.
    weight = (loss + gain) / rate * bulk.clip(min=1) ** 0.35 / max(worth, 3) ** 0.7
    chance = np.minimum(PAIRS_PER_SCENE * np.sqrt(weight) / np.sqrt(weight).sum(), 1)
    is_kept = np.random.default_rng(SEED).random(len(rows)) < chance
    pairs = np.column_stack([rows[:, :FEATURES], loss / (loss + gain), weight / chance])
    return np.asarray(pairs[is_kept], np.float32)


def join(joiner: str, network: Path | None, scene: Path) -> tuple[Array, Array]:
    """The pairs that were met. Then the scene's worth, and at each object weight its score and number of objects."""
    pairs = scene.with_suffix(".pairs")
    printed = subprocess.run([joiner, network or "-", scene, pairs], check=True, capture_output=True).stdout
    rows, scores = np.fromfile(pairs, np.float32).reshape(-1, FEATURES + STAKES), np.array(printed.split(), float)
    pairs.unlink()
    return weighed(rows, scores[0]), scores


def join_all(joiner: str, network: Path | None, paths: list[Path]) -> tuple[Array, Array]:
    with ThreadPoolExecutor(WORKERS) as pool:
        pairs, scores = zip(*pool.map(partial(join, joiner, network), paths), strict=True)
    return np.concatenate(pairs), np.array(scores)


class Network:
    """Its output comes to be the logarithm of a join's expected loss over its expected gain."""

    def __init__(self, features: Array) -> None:
        self._lowest, self._highest = np.quantile(features, [0.0002, 0.9998], axis=0).astype(np.float32)
        self._mean, self._deviation = features.mean(0), features.std(0)
        self._model = MLPClassifier(HIDDEN, alpha=0.04, batch_size=1024, random_state=SEED, shuffle=False)

    def learn(self, pairs: Array, epochs: int) -> None:
        rng = np.random.default_rng(SEED)
        inputs = (pairs[:, :FEATURES].clip(self._lowest, self._highest) - self._mean) / self._deviation
        weights = np.minimum(pairs[:, -1], np.quantile(pairs[:, -1], 0.999), dtype=float)
        for rate in np.geomspace(6e-3, 1.5e-4, epochs):
            # scikit-learn reads the rate only when it makes its optimiser.
            vars(self._model).pop("_optimizer", None)
            drawn = rng.choice(len(pairs), min(len(pairs), PAIRS_PER_EPOCH), p=weights / weights.sum())
            loses = rng.random(len(drawn)) < pairs[drawn, -2]
            self._model.set_params(learning_rate_init=rate).partial_fit(inputs[drawn], loses, classes=[0, 1])

    def arrays(self) -> list[Array]:
        """In the order of JoinNetwork's members. The first layer takes over the standardising."""
        weights, biases = list(self._model.coefs_), list(self._model.intercepts_)
        weights[0] = weights[0] / self._deviation[:, None]
        biases[0] = biases[0] - self._mean @ weights[0]
        layers = [each for layer in zip(weights, biases, strict=True) for each in layer]
        return [np.round(each, 4).astype(np.float32) for each in (self._lowest, self._highest, *layers)]


def main(joiner: str, folder: Path, output: Path) -> None:
    warnings.simplefilter("ignore")
    folder.mkdir(parents=True, exist_ok=True)
    wanted = [(kind, number) for kind in scenes.KINDS for number in range(round(kind.share * SCENES))]
    with ProcessPoolExecutor(WORKERS) as pool:
        paths = list(pool.map(partial(write_scene, folder), *zip(*wanted, strict=True), chunksize=10))
    held_out, saved = paths[::HELD_OUT_OF], folder / "network"
    training = [path for path in paths if path not in held_out]

    pairs = join_all(joiner, None, training[:: ROUNDS[0][0]])[0]
    network = Network(pairs[:, :FEATURES])
    for turn, (step, epochs) in enumerate(ROUNDS):
        if turn > 0:
            pairs = np.concatenate([pairs[::2], join_all(joiner, saved, training[::step])[0]])
        network.learn(pairs, epochs)
        saved.write_bytes(b"".join(each.tobytes() for each in network.arrays()))
    scores = join_all(joiner, saved, held_out)[1]
    print(f"{len(pairs)} pairs. On scenes that were held out, at the object weights {OBJECT_WEIGHTS}:")
    print("  Dice", (scores[:, 1::2] / scores[:, :1]).mean(0).round(3))
    print("  objects for each thing", np.exp(np.log(scores[:, 2::2] / scores[:, :1]).mean(0)).round(2), flush=True)
    numbers = (f"{value:.4f}F" for array in network.arrays() for value in array.ravel())
    declaration = "const itk::icseg::JoinNetwork itk::icseg::JoinNetwork::Fitted"
    write_source(output, SEED, "graph/icsegJoinNetwork.h", {declaration: numbers})


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]), Path(sys.argv[3]))
