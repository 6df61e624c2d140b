"""The widget, in a real viewer. It needs a display, such as Xvfb."""

import threading
import time

import napari
import numpy as np
import pytest
from napari.utils.notifications import notification_manager
from qtpy.QtWidgets import QApplication

import itk_icseg as icseg

PLACING = {"scale": (2, 1, 1), "translate": (5, -3, 8)}


@pytest.fixture
def viewer():
    viewer = napari.Viewer()
    yield viewer
    viewer.close()


@pytest.fixture
def widget(viewer):
    return viewer.window.add_plugin_dock_widget("itk-informationcriterionsegmentation", "Segment")[1]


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
