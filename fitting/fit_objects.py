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
from anatomy import Array
from weights_file import write_source

SEED = 0
SCENES, HELD_OUT = 1000, 100
EPOCHS_BY_ROUND = (3, 4, 16)
FEATURES, HIDDEN = 40, (48, 16)  # As in icsegJoinNetwork.h.
STOPS = np.arange(-2, 0.6, 0.5)  # As in icsegJoinScenes.cxx.
MOST_PAIRS_PER_SCENE = 1200
WORKERS = os.cpu_count() or 1


def write_scene(folder: Path, number: int) -> Path:
    path = folder / f"{number}.scene"
    if not path.exists():
        scenes.generate(SEED * 10**6 + number).save(path)
    return path


def join(joiner: str, network: Path | None, scene: Path) -> tuple[Array, Array]:
    """The pairs that were met, and a row of scores. No scene may outvote the others by its number of things."""
    pairs = scene.with_suffix(".pairs")
    printed = subprocess.run([joiner, network or "-", pairs, scene], check=True, capture_output=True).stdout
    rows = np.fromfile(pairs, np.float32).reshape(-1, FEATURES + 1)
    pairs.unlink()
    return np.random.default_rng(SEED).permutation(rows)[:MOST_PAIRS_PER_SCENE], np.array(printed.split(), float)


def join_all(joiner: str, network: Path | None, paths: list[Path]) -> tuple[Array, Array]:
    with ThreadPoolExecutor(WORKERS) as pool:
        pairs, scores = zip(*pool.map(partial(join, joiner, network), paths), strict=True)
    return np.concatenate(pairs), np.array(scores)


class Network:
    def __init__(self, features: Array) -> None:
        self._lowest, self._highest = np.quantile(features, [0.0002, 0.9998], axis=0).astype(np.float32)
        self._mean, self._deviation = features.mean(0), features.std(0)
        self._model = MLPClassifier(HIDDEN, alpha=0.02, batch_size=512, random_state=SEED, shuffle=False)

    def learn(self, pairs: Array, epochs: int) -> None:
        rng = np.random.default_rng(SEED)
        inputs = (pairs[:, :-1].clip(self._lowest, self._highest) - self._mean) / self._deviation
        for rate in np.geomspace(4e-3, 2e-4, epochs):
            # scikit-learn reads the rate only when it makes its optimiser.
            vars(self._model).pop("_optimizer", None)
            order = rng.permutation(len(pairs))
            self._model.set_params(learning_rate_init=rate).partial_fit(inputs[order], pairs[order, -1], classes=[0, 1])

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
    with ProcessPoolExecutor(WORKERS) as pool:
        paths = list(pool.map(partial(write_scene, folder), range(HELD_OUT + SCENES), chunksize=10))
    held_out, training, saved = paths[:HELD_OUT], paths[HELD_OUT:], folder / "network"

    pairs, _ = join_all(joiner, None, training[: SCENES // 6])
    network = Network(pairs[:, :-1])
    for turn, epochs in enumerate(EPOCHS_BY_ROUND):
        if turn > 0:
            is_last = turn + 1 == len(EPOCHS_BY_ROUND)
            pairs = np.concatenate([pairs[::3], join_all(joiner, saved, training if is_last else training[::3])[0]])
        network.learn(pairs, epochs)
        saved.write_bytes(b"".join(each.tobytes() for each in network.arrays()))
    scores = join_all(joiner, saved, held_out)[1]
    print(f"{len(pairs)} pairs. On scenes that were held out, at the stops {STOPS}:")
    print("  Dice", scores[:, 2::2].mean(0).round(3))
    print("  objects for each thing", np.exp(np.log(scores[:, 3::2] / scores[:, :1]).mean(0)).round(2), flush=True)
    numbers = (f"{value:.4f}F" for array in network.arrays() for value in array.ravel())
    declaration = "const itk::icseg::JoinNetwork itk::icseg::JoinNetwork::Fitted"
    write_source(output, SEED, "graph/icsegJoinNetwork.h", {declaration: numbers})


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]), Path(sys.argv[3]))
