"""The plain functions, on NumPy arrays."""

import doctest
import pickle
import signal
import subprocess
import sys

import numpy as np
import pytest

icseg = pytest.importorskip("itk_icseg", reason="a feature of the pip package")


def run_python(program):
    return subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=False)


def test_the_examples_in_the_docstrings():
    failed, attempted = doctest.testmod(icseg.functions)
    assert failed == 0 and attempted > 10


def test_no_optional_library_is_loaded():
    program = "import sys, itk_icseg; itk_icseg.objects([[1, 1], [2, 2]]); print(*sys.modules)"
    loaded = run_python(program).stdout.split()
    assert "numpy" in loaded
    assert not {"itk", "dask", "zarr", "nibabel", "xarray", "SimpleITK", "napari"} & set(loaded)


@pytest.mark.parametrize("dtype", ["u1", ">i2", "i8", "u4", "f2", ">f8", np.longdouble])
def test_any_real_type_and_layout(array, truth, dtype):
    pixels = array.astype(dtype)
    assert np.array_equal(icseg.regions(pixels), truth)
    assert np.array_equal(icseg.regions(np.asfortranarray(pixels), stream_divisions=3), truth)
    assert np.array_equal(icseg.regions(pixels[20, ::-1]), truth[20, ::-1])


def test_masks(array, truth):
    assert np.array_equal(icseg.regions(array, mask=truth == 2), truth - 1)
    assert np.array_equal(icseg.regions(np.ma.masked_array(array.astype(int), truth == 1)), truth - 1)
    assert np.array_equal(icseg.regions(array, mask=np.ma.masked_array(truth, truth == 1)), truth - 1)
    assert not icseg.objects(array, mask=truth == 0).any()


def test_channels(array, truth):
    noise = np.random.default_rng(1).normal(size=array.shape)
    assert np.array_equal(icseg.regions([noise, array]), truth)
    for axis in (0, 1, -1):
        result = icseg.regions(np.stack([noise, array], axis), channel_axis=axis, full_output=True)
        assert np.array_equal(result.labels, truth)
    assert result.fitted[20, 20, 20] == pytest.approx([0, 160], abs=0.2)
    assert result.table["mean_2"] == pytest.approx([80, 160], abs=0.2)
    assert np.array_equal(icseg.regions(array[..., 20:23], channel_axis=None), truth[..., 20:23])


def test_the_table_follows_the_arrays_axes(array):
    table = icseg.regions(array, spacing=(3, 2, 0.5), full_output=True).table
    brick = {name: column[1] for name, column in table.items()}
    assert (brick["pixels"], brick["volume"]) == (22 * 26 * 28, 22 * 26 * 28 * 3)
    assert [brick[f"centroid_{axis}"] for axis in "zyx"] == pytest.approx([18.5 * 3, 22.5 * 2, 25.5 * 0.5])


def test_labels_widen_when_they_must():
    inside = np.indices((400, 400)).sum(axis=0) % 2 == 0
    assert np.array_equal(icseg.regions(inside, mask=inside)[inside], np.arange(1, 80001))


def test_results_can_be_revised(array, truth):
    found = icseg.objects(array, full_output=True)
    assert found.at_weight(1e6).labels.max() == 1
    assert np.array_equal(found.at_weight(1e6).at_weight(1).labels, truth)

    seeds = np.zeros(truth.shape, int)
    seeds[0, 0, 0], seeds[20, 20, 20] = 1, 2
    first = icseg.grow(array, seeds, full_output=True)
    second = first.regrow(seeds * 70000)
    assert np.array_equal(second.labels, truth.astype(int) * 70000)
    assert second.report["passes"] < first.report["passes"]
    assert np.array_equal(first.labels, truth)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda image: icseg.regions(image[:, :, :3]), "channel_axis=-1.*channel_axis=None"),
        (lambda image: icseg.regions(image[None]), "2 or 3 axes"),
        (lambda image: icseg.regions(image, channel_axis=3), "channel_axis=3"),
        (lambda image: icseg.regions(np.ones((9, 9, 65)), channel_axis=2), "65 channels"),
        (lambda image: icseg.regions(image * 1j), "real numbers"),
        (lambda image: icseg.regions(image[:0]), "no pixels"),
        (lambda image: icseg.regions(image, spacing=(1, 0, 1)), "spacing"),
        (lambda image: icseg.regions(image, mask=image[1:]), "mask has the shape"),
        (lambda image: icseg.regions(image, noise="white"), "noise.*'gaussian', 'speckle'"),
        (lambda image: icseg.regions(image, regions=2.5), "regions=2.5"),
        (lambda image: icseg.regions(image, penalty_weight=-1), "penalty_weight=-1"),
        (lambda image: icseg.regions(image, bias_correct="no"), "bias_correct"),
        (lambda image: icseg.regions(image, threads=0), "threads"),
        (lambda image: icseg.objects(image, max_regions=3), "no keyword 'max_regions'"),
        (lambda image: icseg.classes(image, 2**40), "count"),
        (lambda image: icseg.classes(-image, 2, bias_correct=True), "negative"),
        (lambda image: icseg.grow(image, image * 0), "no seeds"),
        (lambda image: icseg.regions(image, full_output=True).fractions, "Only classes"),
    ],
)
def test_mistakes_are_named(array, call, words):
    with pytest.raises(ValueError, match=words):
        call(array)


def test_progress(array, capsys):
    seen = []
    icseg.objects(array, progress=seen.append)
    assert seen == sorted(seen) and seen[0] < seen[-1] == 1
    assert capsys.readouterr().err == ""
    icseg.objects(array, progress=True)
    assert capsys.readouterr().err.endswith("100%\n")
    with pytest.raises(ZeroDivisionError):
        icseg.objects(array, progress=lambda fraction: fraction / 0)


def test_ctrl_c_stops_the_engine():
    done = run_python("""
import pickle
import signal, itk_icseg, numpy as np
signal.signal(signal.SIGINT, signal.default_int_handler)
itk_icseg.regions(np.ones((99, 99, 99)), progress=lambda done: print(done) or signal.raise_signal(signal.SIGINT))
""")
    assert done.returncode == -signal.SIGINT
    assert float(done.stdout) < 0.5


def test_a_result_survives_pickling(array, truth):
    result = pickle.loads(pickle.dumps(icseg.regions(array, full_output=True)))
    assert np.array_equal(result.labels, truth)
    assert result.table["pixels"].tolist() == np.bincount(truth.ravel())[1:].tolist()


def test_a_correction_gives_what_a_new_call_gives(array):
    box, point = [np.s_[6:32, 8:38, 10:42]], [(10, 12, 14)]
    first = icseg.pick(array, box, full_output=True)
    corrected = first.correct(outside=point).labels
    assert (first.labels[point[0]], corrected[point[0]]) == (1, 0)
    assert np.array_equal(corrected, icseg.pick(array, box, outside=point))


def test_measures_agree_with_numpy(array, truth):
    table = icseg.measure([array, -array], 5 * (truth - 1), spacing=(2, 1, 1))
    values = array[truth == 2]
    assert (table["label"].tolist(), table["volume"].tolist()) == ([5], [2 * values.size])
    assert (table["mean"][0], table["max_2"][0]) == pytest.approx((values.mean(), -values.min()))
    assert [table[name][0] for name in ("q1", "median", "q3")] == pytest.approx(
        np.percentile(values, [25, 50, 75]), abs=1
    )
