"""The widget that segments."""

import threading
from concurrent.futures import CancelledError
from functools import partial
from typing import Any

import napari
import numpy as np
from magicgui import widgets
from napari.qt.threading import create_worker
from napari.utils.notifications import show_error
from qtpy.QtCore import QTimer

from itk_icseg import Result
from itk_icseg.napari_plugin.layers import choices_in, fingerprint_of, placing_of, shape_of
from itk_icseg.napari_plugin.request import MODES, Request

_PROGRESS_MILLISECONDS = 50
_MOST_SLICES = 10**6


class SegmentationWidget(widgets.Container):  # type: ignore[misc]
    def __init__(self, viewer: "napari.viewer.Viewer") -> None:
        self._viewer = viewer
        self._done: tuple[Request, Result] | None = None
        self._layer: Any = None
        self._fingerprint = 0  # Of the labels as they were put into that layer.
        self._worker: Any = None
        self._has_new_points = False
        self._cancelled, self._fraction = threading.Event(), 0.0
        self._timer = QTimer(interval=_PROGRESS_MILLISECONDS, timeout=self._show_progress)

        image, labels, points = napari.layers.Image, napari.layers.Labels, napari.layers.Points

        def optional(name: str, *kinds: Any) -> Any:
            return widgets.ComboBox(name=name, choices=choices_in(viewer, *kinds), nullable=True, value=None)

        super().__init__(
            widgets=[
                widgets.Select(name="images", choices=choices_in(viewer, image), tooltip="Several layers are channels"),
                optional("mask", labels, image),
                widgets.ComboBox(name="find", choices=MODES),
                widgets.SpinBox(name="classes", max=255, tooltip="0 finds their number"),
                optional("seeds", labels),
                widgets.PushButton(name="add_seeds", text="Add a layer for seeds"),
                widgets.PushButton(name="add_box", text="Add layers for a box and points"),
                optional("box", napari.layers.Shapes),
                widgets.SpinBox(name="first_slice", max=_MOST_SLICES),
                widgets.SpinBox(name="last_slice", max=_MOST_SLICES),
                widgets.CheckBox(name="follow", text="Follow it through the slices"),
                optional("inside", points),
                optional("outside", points),
                widgets.CheckBox(name="dark", text="Darker than the background", tooltip="Otherwise the sign is found"),
                widgets.CheckBox(name="bias_correct", text="Correct the bias field"),
                widgets.PushButton(name="run", text="Segment"),
                widgets.PushButton(name="cancel", text="Cancel"),
                widgets.ProgressBar(name="progress", min=0, max=100),
                widgets.FloatSlider(
                    name="coarseness", min=-3, max=3, step=0.05, tooltip="The object weight is 2 to this power"
                ),
                widgets.Label(name="found"),
            ]
        )
        self.native.layout().addStretch()
        self.images.max_height = 100
        self.run.clicked.connect(self._start)
        self.cancel.clicked.connect(self._cancel)
        self.add_seeds.clicked.connect(self._add_seeds)
        self.add_box.clicked.connect(self._add_box)
        self.find.changed.connect(self._show_what_applies)
        self.coarseness.changed.connect(self._repaint)
        self.native.destroyed.connect(partial(lambda cancelled, *_: cancelled.set(), self._cancelled))
        for event in (viewer.layers.events.inserted, viewer.layers.events.removed):
            event.connect(self._follow_layers)
        self._follow_layers()
        self._show_what_applies()

    @property
    def is_busy(self) -> bool:
        return self._worker is not None

    def _follow_layers(self, *_: object) -> None:
        self.reset_choices()
        for layer in self.inside.choices:
            if layer is not None:
                layer.events.data.connect(self._follow_points)
        if not self.images.value:
            self.images.value = list(self.images.choices[:1])

    def _show_what_applies(self, *_: object) -> None:
        mode = self.find.value
        self.classes.visible = mode == "classes"
        self.seeds.visible = self.add_seeds.visible = mode == "seeds"
        for control in (
            self.add_box,
            self.box,
            self.first_slice,
            self.last_slice,
            self.follow,
            self.inside,
            self.outside,
        ):
            control.visible = mode == "box"
        self.dark.visible = mode == "particles"
        self.bias_correct.visible = mode not in ("box", "particles")
        self.coarseness.visible = mode == "objects"
        self.coarseness.enabled = self._done is not None and self._done[0].mode == "objects" and not self.is_busy
        self.run.enabled = not self.is_busy
        self.cancel.visible = self.progress.visible = self.is_busy

    def _add_seeds(self, *_: object) -> None:
        if not self.images.value:
            show_error("Choose an image layer.")
            return
        image = self.images.value[0]
        layer = self._viewer.add_labels(np.zeros(shape_of(image), np.uint16), name="seeds", **placing_of(image))
        layer.mode = "paint"
        self.seeds.value = layer

    def _add_box(self, *_: object) -> None:
        if not self.images.value:
            show_error("Choose an image layer.")
            return
        image = self.images.value[0]
        placing = placing_of(image) | {"ndim": image.ndim}
        self.inside.value = self._viewer.add_points(name="inside", face_color="lime", size=3, **placing)
        self.outside.value = self._viewer.add_points(name="outside", face_color="red", size=3, **placing)
        self.box.value = self._viewer.add_shapes(name="box", face_color="transparent", edge_color="yellow", **placing)
        self.box.value.mode = "add_rectangle"

    def _follow_points(self, event: Any) -> None:
        is_ours = any(event.source is control.value for control in (self.inside, self.outside))
        is_complete = event.action in ("added", "removed", "changed")
        if is_ours and is_complete and self.find.value == "box" and (self._done or self.is_busy):
            self._has_new_points = True
            if not self.is_busy:
                self._start()

    def _start(self, *_: object) -> None:
        self._has_new_points = False
        try:
            request = Request(self)
        except ValueError as error:
            show_error(str(error))
            return
        self._cancelled.clear()
        self._fraction = 0.0
        self._worker = create_worker(
            self._work,
            request,
            self._done[0] if self._done else None,
            _connect={"returned": self._show, "errored": self._complain, "finished": self._finish},
            _start_thread=False,
        )
        self._show_what_applies()
        self._timer.start()
        self._worker.start()

    def _work(self, request: Request, earlier: Request | None) -> tuple[Request, Result]:
        """Runs off the window's thread, and so touches no widget."""
        result = request.carry_out(earlier, self._advance)
        _ = result.labels
        return request, result

    def _advance(self, fraction: float) -> None:
        self._fraction = fraction
        if self._cancelled.is_set():
            raise CancelledError

    def _show_progress(self) -> None:
        self.progress.value = round(100 * self._fraction)

    def _cancel(self, *_: object) -> None:
        self._cancelled.set()

    def _complain(self, error: BaseException) -> None:
        if not isinstance(error, CancelledError):
            show_error(str(error) or type(error).__name__)

    def _finish(self) -> None:
        self._worker = None
        self._timer.stop()
        self._show_what_applies()
        if self._has_new_points and not self._cancelled.is_set():
            self._start()

    def _show(self, done: tuple[Request, Result]) -> None:
        if self._cancelled.is_set():
            return
        request, result = done
        # A correction replaces the labels that it corrects. Any other result gets a layer of its own.
        is_correction = self._done is not None and request.corrects(self._done[0])
        self._done = done
        with self.coarseness.changed.blocked():
            self.coarseness.value = 0
        self._display(result, is_new=not is_correction)
        if request.mode == "seeds" and self.seeds.value in self._viewer.layers:
            layers = self._viewer.layers
            layers.move(layers.index(self.seeds.value), len(layers))
            layers.selection.active = self.seeds.value

    def _repaint(self, power: float) -> None:
        if self._done is not None and self._done[0].mode == "objects":
            self._display(self._done[1].at_weight(2**power), is_new=False)

    def _display(self, result: Result, *, is_new: bool) -> None:
        assert self._done is not None
        request = self._done[0]
        # Painting must not reach the result, and a layer that was painted on is the user's to keep.
        labels = result.labels.copy()
        if is_new or self._layer not in self._viewer.layers or fingerprint_of(self._layer.data) != self._fingerprint:
            self._layer = self._viewer.add_labels(labels, name=request.name, opacity=0.4, **request.placing)
        else:
            self._layer.data = labels
        self._fingerprint = fingerprint_of(self._layer.data)
        self.found.value = f"{result.report['regions']} labels"
