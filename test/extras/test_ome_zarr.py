"""icseg-zarr, on images that zarr itself writes."""

import csv
import json
import re
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import ome_zarr_models
import pytest
import zarr

import itk_icseg as icseg
from itk_icseg.ome_zarr import command, staging

PROGRAM = Path(sys.executable).with_name("icseg-zarr")
SCALE, ORIGIN = {"z": 2.0, "y": 0.5, "x": 0.5}, {"z": -5.0, "y": 3.0, "x": 7.0}


def write_image(path, pixels, axes="zyx", version="0.5", shards=None):
    """The second level keeps every other pixel along y and x."""
    group = zarr.create_group(path, zarr_format=3 if version == "0.5" else 2)
    datasets = []
    for level, step in enumerate((1, 2)):
        options = {"dimension_names": list(axes), "shards": shards} if version == "0.5" else {}
        chunks = tuple(2 if name in "tc" else 32 for name in axes)
        group.create_array(f"s{level}", data=pixels[..., ::step, ::step], chunks=chunks, **options)
        scale = [SCALE.get(name, 1.0) * (step if name in "yx" else 1) for name in axes]
        translation = {"type": "translation", "translation": [ORIGIN.get(name, 0.0) for name in axes]}
        datasets.append(
            {"path": f"s{level}", "coordinateTransformations": [{"type": "scale", "scale": scale}, translation]}
        )
    kinds = {"t": {"type": "time"}, "c": {"type": "channel"}}
    described = [{"name": name, **kinds.get(name, {"type": "space", "unit": "micrometer"})} for name in axes]
    multiscale = {"axes": described, "datasets": datasets}
    if version == "0.5":
        group.attrs["ome"] = {"version": version, "multiscales": [multiscale]}
    else:
        group.attrs["multiscales"] = [{"version": version, **multiscale}]
    return path


def run(*arguments):
    return subprocess.run(
        [PROGRAM, *map(str, arguments)], capture_output=True, encoding="utf-8", timeout=300, check=False
    )


def succeed(*arguments):
    done = run(*arguments)
    assert done.returncode == 0, done.stderr
    return done


def contents(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


@pytest.fixture
def image(scan, tmp_path):
    return write_image(tmp_path / "a.zarr", scan)


@pytest.mark.filterwarnings("ignore:Consolidated metadata")
@pytest.mark.parametrize(("version", "shards"), [("0.4", None), ("0.5", (64, 64, 96))])
def test_labels_are_valid_and_leave_the_image_alone(scan, tmp_path, client, version, shards):
    path = write_image(tmp_path / "Größe 1.zarr", scan, version=version, shards=shards)
    zarr.consolidate_metadata(path)
    pixels = contents(path / "s0")
    assert "100%" in succeed(path, "--objects", "--name", 'my "cells"', "--scheduler", client.scheduler.address).stderr

    root = zarr.open_group(path, mode="r", use_consolidated=True)
    labels = root['labels/my "cells"']
    ome_zarr_models.open_ome_zarr(labels)
    ome_zarr_models.open_ome_zarr(root)
    expected = icseg.objects(scan, spacing=(2, 0.5, 0.5))
    assert np.array_equal(labels["0"], expected) and np.array_equal(labels["1"], expected[:, ::2, ::2])
    ours, theirs = (dict(each.attrs).get("ome", each.attrs)["multiscales"][0] for each in (labels, root))
    assert ours["axes"] == theirs["axes"]
    assert ours["datasets"][1]["coordinateTransformations"] == theirs["datasets"][1]["coordinateTransformations"]
    assert contents(path / "s0") == pixels


def test_time_channels_and_masks(scan, tmp_path):
    pixels = scan[[10, 11, 30, 31, 50, 51]].reshape(3, 2, *scan.shape[1:])
    path = write_image(tmp_path / "a.zarr", pixels, "tcyx")
    assert "--channels" in run(path).stderr
    succeed(path, "--channels", 2, "--classes", 2, "--workers", 1)
    table, report = tmp_path / "t.csv", tmp_path / "r.json"
    succeed(path, "--channels", "all", "--seeds", "classes", "--table", table, "--report", report)

    labels = zarr.open_group(path / "labels", mode="r")
    assert labels.attrs["ome"]["labels"] == ["classes", "seeds"]
    expected = np.array([[icseg.classes(frame[1], 2)] for frame in pixels])
    assert np.array_equal(labels["classes/0"], expected) and np.array_equal(labels["seeds/0"], expected)
    assert [each["channels"] for each in json.loads(report.read_text())] == [2, 2, 2]
    last = list(csv.DictReader(table.read_text().splitlines()))[-1]
    assert last["time"] == "2"
    assert float(last["centroid_x"]) == pytest.approx(7 + 0.5 * np.nonzero(expected[2, 0] == 2)[1].mean())


def test_labels_are_replaced_only_when_asked(image):
    succeed(image, "--max-regions", 2)
    before = contents(image)
    assert "--overwrite" in run(image).stderr
    assert "Cannot make" in run(image, "--overwrite", "--regions", 10**9).stderr
    assert contents(image) == before
    succeed(image, "--overwrite", "--regions", 5, "--mask", "regions")
    assert zarr.open_array(image / "labels/regions/0")[:].max() == 5


@pytest.mark.parametrize("name", ["../s0", "..", "", "a/b", "/tmp", ".zattrs", "zarr.json", "a\\b"])
def test_a_name_stays_inside_labels(image, name):
    before = contents(image.parent)
    done = run(image, "--name", name, "--overwrite")
    assert done.returncode == 1 and "--name" in done.stderr
    assert contents(image.parent) == before


def test_refusals(image, tmp_path, scan):
    other = write_image(tmp_path / "b.zarr", scan[1:])
    for arguments, words in {
        (tmp_path / "absent",): "no such folder",
        (image / "s0",): "not an OME-Zarr image",
        (image, "--mask", other): "another size",
        (image, "--channels", 2): "has 1",
        (image, "--table", image / "zarr.json"): "outside the image",
        (image, "--objects", "--regions", 3): "does not apply",
    }.items():
        assert words in run(*arguments).stderr
    (image / "s0/c/1/1/1").write_bytes(b"damaged")
    before = contents(image)
    assert run(image).returncode == 1
    assert contents(image) == before


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
@pytest.mark.parametrize("sign", [".icseg-*/new", ".icseg-*/new/0/c"])
def test_an_interrupt_leaves_the_store_as_it_was(scan, tmp_path, number, sign):
    path = write_image(tmp_path / "a.zarr", np.tile(scan, (2, 2, 2)))
    before = contents(path)
    with subprocess.Popen([PROGRAM, path], preexec_fn=lambda: signal.signal(number, signal.SIG_DFL)) as child:
        while child.poll() is None and not list(path.glob(sign)):
            time.sleep(0.002)
        child.send_signal(number)
    assert child.returncode == 128 + number
    assert contents(path) == before


@pytest.mark.parametrize("has_labels", [False, True])
def test_a_failure_at_the_last_step_is_undone(image, monkeypatch, has_labels):
    if has_labels:
        succeed(image, "--max-regions", 2)
    before, list_labels = contents(image), staging.Staging._list_labels

    def fail(self):
        list_labels(self)
        raise OSError("the disk is full")

    monkeypatch.setattr(staging.Staging, "_list_labels", fail)
    monkeypatch.setattr(command.signal, "signal", lambda *_: signal.SIG_DFL)
    assert command.main([str(image), "--overwrite"]) == 1
    assert contents(image) == before


def test_napari_shows_the_labels_on_the_image(image):
    from napari.components import ViewerModel

    succeed(image, "--objects")
    scan, labels = ViewerModel().open(str(image), plugin="napari-ome-zarr")
    assert type(labels).__name__ == "Labels" and labels.multiscale
    assert np.array_equal(labels.extent.world, scan.extent.world)


def test_the_manuals_command_and_python(scan, tmp_path, monkeypatch):
    manual = (Path(__file__).parents[2] / "docs/cluster.md").read_text("utf-8")
    monkeypatch.chdir(tmp_path)
    expected = icseg.objects(scan, spacing=(2, 0.5, 0.5))
    write_image(tmp_path / "scan.zarr", np.stack([-scan[::-1], scan]), "czyx")
    succeed(*re.search(r"^    icseg-zarr (.*)", manual, re.M)[1].split())
    assert np.array_equal(np.squeeze(zarr.open_array("scan.zarr/labels/cells/0")), expected)

    zarr.create_array("volume.zarr", data=scan)
    exec(re.search(r"```python\n(.*?)```", manual, re.DOTALL)[1], {})
    assert np.array_equal(zarr.open_array("labels.zarr"), expected)
