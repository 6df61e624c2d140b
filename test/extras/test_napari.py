"""The widget, in a real viewer. It needs a display, such as Xvfb."""

import csv
import os
import threading
import time

import itk
import napari
import numpy as np
import pytest
import tifffile
from napari.utils.notifications import notification_manager
from qtpy.QtWidgets import QApplication, QFileDialog

import itk_icseg as icseg
from itk_icseg.napari_plugin import files
from itk_icseg.napari_plugin.files import reader_for

PLUGIN = "itk-informationcriterionsegmentation"
PLACING = {"scale": (2, 1, 1), "translate": (5, -3, 8)}


@pytest.fixture
def viewer():
    viewer = napari.Viewer()
    yield viewer
    viewer.close()


@pytest.fixture
def widget(viewer):
    return viewer.window.add_plugin_dock_widget(PLUGIN, "Segment")[1]


@pytest.fixture
def notices():
    seen = []

    def note(notification):
        seen.append(notification.message)

    notification_manager.notification_ready.connect(note)
    yield seen
    notification_manager.notification_ready.disconnect(note)


def wait_for(widget):
    deadline = time.monotonic() + 120
    while widget.is_busy:
        assert time.monotonic() < deadline
        QApplication.processEvents()
        time.sleep(0.01)


def segment(widget):
    widget.run.native.click()
    wait_for(widget)


def test_objects_and_the_slider(viewer, widget, scan):
    image = viewer.add_image([scan, scan[::2, ::2, ::2]], **PLACING)
    segment(widget)
    labels = viewer.layers[-1]
    assert np.array_equal(labels.data, icseg.objects(scan, spacing=(2, 1, 1)))
    assert np.array_equal(labels.extent.world, image.extent.world)
    assert np.ptp(viewer.screenshot(flash=False)[..., :3], axis=-1).mean() > 10, "the labels tint the grey image"
    widget.coarseness.value = 3
    assert np.array_equal(labels.data, icseg.objects(scan, 8, spacing=(2, 1, 1)))
    assert len(viewer.layers) == 2


def test_classes_of_several_layers_in_a_mask(viewer, widget, scan):
    colours = scan[:3].transpose(1, 2, 0).astype(np.uint8)
    layers = [viewer.add_image(colours, rgb=True), viewer.add_image(scan[3])]
    widget.images.value, widget.mask.value = layers, viewer.add_labels((scan[0] > 45).astype(int))
    widget.find.value, widget.classes.value = "classes", 2
    segment(widget)
    expected = icseg.classes(np.dstack([colours, scan[3]]), 2, channel_axis=-1, mask=scan[0] > 45)
    assert np.array_equal(viewer.layers[-1].data, expected)


def test_seeds_are_painted_and_corrected(viewer, widget, scan):
    viewer.add_image(scan, **PLACING)
    widget.find.value = "seeds"
    widget.add_seeds.native.click()
    seeds = viewer.layers["seeds"]
    for label, place in enumerate([(5, 5, 5), (30, 60, 60), (60, 100, 20)], 1):
        seeds.paint(place, label)
        segment(widget)
        assert np.array_equal(viewer.layers["scan seeds"].data, icseg.grow(scan, seeds.data, spacing=(2, 1, 1)))
    assert len(viewer.layers) == 3 and viewer.layers.selection.active is seeds


def test_cancelling(viewer, widget, scan, monkeypatch, notices):
    viewer.add_image(scan)
    go, threads, objects = threading.Event(), [], icseg.objects

    def held_back(*arguments, **keywords):
        threads.append(threading.current_thread())
        go.wait(60)
        threads.append(objects(*arguments, **keywords))

    monkeypatch.setattr(icseg, "objects", held_back)
    widget.run.native.click()
    widget.cancel.native.click()
    go.set()
    wait_for(widget)
    assert len(threads) == 1 and threads[0] is not threading.main_thread()
    assert len(viewer.layers) == 1 and widget.run.enabled and not notices


def test_errors_are_notifications(viewer, widget, scan, notices):
    segment(widget)
    viewer.add_image(-scan)
    widget.mask.value = viewer.add_labels(np.ones(scan.shape, int), name="moved", translate=(1, 0, 0))
    segment(widget)
    widget.mask.value, widget.bias_correct.value = None, True
    segment(widget)
    for notice, words in zip(notices, ["Choose an image", "moved has another", "negative"], strict=True):
        assert words in notice


def measure(viewer, labels, path, monkeypatch):
    measures = viewer.window.add_plugin_dock_widget(PLUGIN, "Measure")[1]
    measures.layer.value = labels
    measures.run.native.click()
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(path), ""))
    measures.export.native.click()
    for _ in range(5):
        QApplication.processEvents()
    return measures, list(csv.DictReader(path.read_text("utf-8").splitlines()))


def test_a_tumour_from_a_file_to_labels_and_millilitres(viewer, widget, tmp_path, monkeypatch):
    z, y, x = np.indices((30, 80, 90))
    tumour = np.hypot(2 * (z - 15), np.hypot(y - 40, x - 50)) < 16
    scan = itk.image_from_array(np.random.default_rng(0).normal(100 + 60 * tumour, 8).astype(np.int16))
    scan.SetSpacing((1, 1, 2)), scan.SetOrigin((10, -20, 30)), scan.SetDirection(np.diag([-1.0, -1, 1]))
    itk.imwrite(scan, str(tmp_path / "pet.nii.gz"))
    viewer.open(tmp_path / "pet.nii.gz", plugin=PLUGIN)

    widget.find.value = "box"
    widget.add_box.native.click()
    viewer.layers["box"].add_rectangles([[15, 23, 33], [15, 23, 67], [15, 57, 67], [15, 57, 33]])
    widget.first_slice.value, widget.last_slice.value = 7, 23
    segment(widget)
    labels = viewer.layers["pet box"]
    measures, (row,) = measure(viewer, labels, tmp_path / "tumour.csv", monkeypatch)
    assert float(row["volume_ml"]) == pytest.approx(tumour.sum() * 2 / 1000, rel=0.03)
    assert [float(row[f"centroid_{axis}"]) for axis in "xyz"] == pytest.approx([-40, -60, 60], abs=0.2)
    viewer.dims.set_point(0, 30)
    measures.table.native.setCurrentCell(0, 0)
    assert viewer.dims.point[0] == pytest.approx(60)
    viewer.screenshot(tmp_path / "tumour.png", canvas_only=False, flash=False)

    viewer.layers["outside"].add([15, 40, 62])
    wait_for(widget)
    assert (labels.data[15, 40, 50], labels.data[15, 40, 62]) == (1, 0)
    labels.save(str(tmp_path / "tumour.nrrd"), plugin=PLUGIN)
    saved = itk.imread(str(tmp_path / "tumour.nrrd"))
    assert np.array_equal(saved, labels.data)
    for name in ("origin", "spacing", "direction"):
        assert saved[name] == pytest.approx(scan[name])


def test_a_click_in_a_sagittal_scan(viewer, widget, tmp_path):
    z, y, x = np.indices((40, 50, 60))
    tumour = np.hypot(z - 14, np.hypot(y - 20, x - 35)) < 9
    scan = itk.image_from_array(np.random.default_rng(0).normal(100 + 60 * tumour, 8).astype(np.int16))
    scan.SetDirection(np.array([[0.0, 0, -1], [1, 0, 0], [0, -1, 0]]))
    itk.imwrite(scan, str(tmp_path / "side.nrrd"))
    viewer.open(tmp_path / "side.nrrd", plugin=PLUGIN)
    widget.find.value = "box"
    widget.add_box.native.click()
    viewer.layers["inside"].add([14, 20, 35])
    segment(widget)
    viewer.layers["side box"].save(str(tmp_path / "tumour.nrrd"), plugin=PLUGIN)
    saved = itk.imread(str(tmp_path / "tumour.nrrd"))
    assert np.sum(np.asarray(saved) != tumour) < 0.1 * tumour.sum()
    assert saved["direction"] == pytest.approx(scan["direction"])


def test_nuclei_from_a_tiff_to_a_table(viewer, widget, tmp_path, monkeypatch):
    tifffile.imwrite(tmp_path / "plate.tif", viewer.open_sample(PLUGIN, "nuclei")[0].data)
    viewer.layers.clear()
    viewer.open(tmp_path / "plate.tif", plugin="napari")
    widget.find.value = "particles"
    segment(widget)
    _, rows = measure(viewer, viewer.layers[-1], tmp_path / "nuclei.csv", monkeypatch)
    assert (len(rows), rows[0]["unit"], rows[0]["volume_ml"]) == (64, "unknown", "")
    viewer.screenshot(tmp_path / "nuclei.png", canvas_only=False, flash=False)


def test_painted_edits_survive_the_slider(viewer, widget, scan):
    viewer.add_image(scan[30])
    segment(widget)
    painted = viewer.layers[-1]
    painted.paint((50, 50), 999)
    for power in (1, 0):
        widget.coarseness.value = power
    assert painted.data[50, 50] == 999 and len(viewer.layers) == 3
    assert np.array_equal(viewer.layers[-1].data, icseg.objects(scan[30]))


def test_a_correction_sees_an_edited_image_and_time_is_refused(viewer, widget, scan, notices):
    image = viewer.add_image(scan[30].copy())
    widget.find.value = "seeds"
    widget.add_seeds.native.click()
    seeds = viewer.layers["seeds"].data
    seeds[5, 5], seeds[100, 120] = 1, 2
    segment(widget)
    image.data[:, 20:] += 500
    segment(widget)
    assert np.array_equal(viewer.layers[-2].data, icseg.grow(image.data, seeds))
    image.axis_labels = ("time", "x")
    segment(widget)
    assert "is time" in notices[-1]


def test_files_that_itk_would_misread_need_the_command(tmp_path, scan, monkeypatch):
    for name in ("cut.nii", "small.mha"):
        itk.imwrite(itk.image_from_array(scan), str(tmp_path / name))
    os.truncate(tmp_path / "cut.nii", 100000)
    header = (tmp_path / "small.mha").read_bytes()
    (tmp_path / "small.mha").write_bytes(header.replace(b"DimSize", b"DistanceUnits = um\nDimSize", 1))
    ((_, placing, _),) = reader_for(str(tmp_path / "small.mha"))(str(tmp_path / "small.mha"))
    assert placing["scale"] == pytest.approx([0.001] * 3)
    monkeypatch.setattr(files, "find_program", lambda _: None)
    for name, cause in {"cut.nii": "truncated", "small.mha": "unit um"}.items():
        with pytest.raises(ValueError, match=cause):
            reader_for(str(tmp_path / name))(str(tmp_path / name))


def test_a_dicom_folder_opens_unless_a_slice_is_missing(tmp_path):
    image = itk.image_from_array(np.arange(600, dtype=np.int16).reshape(1, 20, 30))
    dicom = itk.GDCMImageIO.New(KeepOriginalUID=True)
    for index in range(5):
        image.SetOrigin((1, 2, 3 * index))
        image["0008|0060"], image["0020|000d"], image["0020|000e"] = "CT", "1.2.3", "1.2.4"
        image["0008|0016"], image["0008|0018"] = "1.2.840.10008.5.1.4.1.1.2", f"1.2.4.{index}"
        image["0020|0032"] = f"1\\2\\{3 * index}"
        itk.imwrite(image, str(tmp_path / f"{index}.dcm"), imageio=dicom)
    read = reader_for(str(tmp_path))
    ((pixels, placing, _),) = read(str(tmp_path))
    assert (pixels.shape, placing["scale"][0]) == ((5, 20, 30), 3)
    (tmp_path / "2.dcm").unlink()
    with pytest.raises(ValueError, match="slice is missing"):
        read(str(tmp_path))
