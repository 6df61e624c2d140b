"""Three tissues under a bias field, beside N4 and Atropos at their best.

The brain is the ICBM152 2009a average that nilearn carries, at 2 mm. It is model-labelled, by its own tissue maps.
"""

from functools import cache
from pathlib import Path

import numpy as np
import SimpleITK as sitk
from nilearn import datasets
from scipy import ndimage

from comparison import Setting, print_table, sweep
from phantoms import Array


def _brain() -> tuple[Array, Array]:
    loaders = (datasets.load_mni152_template, datasets.load_mni152_gm_template, datasets.load_mni152_wm_template)
    t1, grey, white = (load(1).get_fdata()[::2, ::2, ::2].T for load in loaders)
    tissue = 1 + np.argmax([1 - grey - white, grey, white], axis=0)
    return t1 / t1[tissue == 3].mean(), tissue * (t1 > 0.2)


def _write(path: Path, pixels: Array) -> Path:
    image = sitk.GetImageFromArray(pixels)
    image.SetSpacing((2, 2, 2))
    sitk.WriteImage(image, str(path))
    return path


def compare_tissues(folder: Path, strength: float, noise: float) -> None:
    """The gain spans `strength` within the brain. The noise is a share of white matter's level."""
    random, (t1, tissue) = np.random.default_rng(0), _brain()
    inside = tissue > 0
    field = ndimage.zoom(random.normal(size=(3, 3, 3)), np.divide(t1.shape, 3), order=2, mode="nearest")
    gain = 1 + strength * ((field - field[inside].min()) / np.ptp(field[inside]) - 0.5)
    source = _write(folder / "t1.mha", np.abs(100 * random.normal(t1 * gain, noise)).astype(np.float32))
    _write(folder / "mask.mha", inside.astype(np.uint8))

    @cache
    def accuracy(setting: Setting) -> float:
        return float((setting.labels(source) == tissue)[inside].mean())

    def loss(setting: Setting) -> float:
        return round(1 - accuracy(setting), 3)

    ours = Setting("icseg --classes 3 --bias-correct --mask mask.mha")
    alone = sweep(Setting("Atropos", 0.1), loss)
    corrected = min((Setting(f"N4 in {levels} levels and Atropos", alone.parameter) for levels in (2, 3, 4)), key=loss)
    cells = {setting: [f"{accuracy(setting):.3f}"] for setting in (ours, alone, sweep(corrected, loss))}
    print(f"\nTissues under a field of {strength:.0%}, with noise of {noise:.0%}")
    print_table(source, list(cells), ["Accuracy"], cells.__getitem__)
