"""The plugin's one widget."""

import threading
from collections.abc import Callable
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
from itk_icseg.napari_plugin.request import MODES, Request, placing_of, shape_of

_PROGRESS_MILLISECONDS = 50


class SegmentationWidget(widgets.Container):  # type: ignore[misc]
    def __init__(self, viewer: "napari.viewer.Viewer") -> None:
        self._viewer = viewer
        self._done: tuple[Request, Result] | None = None
        self._layer: Any = None
        self._worker: Any = None
        self._cancelled, self._fraction = threading.Event(), 0.0
        self._timer = QTimer(interval=_PROGRESS_MILLISECONDS, timeout=self._show_progress)

        image, labels = napari.layers.Image, napari.layers.Labels
        super().__init__(
            widgets=[
                widgets.Select(name="images", choices=self._layers(image), tooltip="Several layers are channels"),
                widgets.ComboBox(name="mask", choices=self._layers(labels, image), nullable=True, value=None),
                widgets.ComboBox(name="find", choices=MODES),
                widgets.SpinBox(name="classes", max=255, tooltip="0 finds their number"),
                widgets.ComboBox(name="seeds", choices=self._layers(labels), nullable=True, value=None),
                widgets.PushButton(name="add_seeds", text="Add a layer for seeds"),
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

    def _layers(self, *kinds: Any) -> Callable[[object], list[tuple[str, Any]]]:
        return lambda _: [(layer.name, layer) for layer in self._viewer.layers if isinstance(layer, kinds)]

    def _follow_layers(self, *_: object) -> None:
        self.reset_choices()
        if not self.images.value:
            self.images.value = list(self.images.choices[:1])

    def _show_what_applies(self, *_: object) -> None:
        mode = self.find.value
        self.classes.visible = mode == "classes"
        self.seeds.visible = self.add_seeds.visible = mode == "seeds"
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

    def _start(self, *_: object) -> None:
        try:
            request = Request(
                self.find.value,
                self.images.value,
                self.mask.value,
                self.seeds.value,
                self.classes.value,
                self.bias_correct.value,
            )
        except ValueError as error:
            show_error(str(error))
            return
        reusable = self._done[1] if self._done and request.differs_only_in_seeds(self._done[0]) else None
        self._cancelled.clear()
        self._fraction = 0.0
        self._worker = create_worker(
            self._work,
            request,
            reusable,
            _connect={"returned": self._show, "errored": self._complain, "finished": self._finish},
            _start_thread=False,
        )
        self._show_what_applies()
        self._timer.start()
        self._worker.start()

    def _work(self, request: Request, reusable: Result | None) -> tuple[Request, Result]:
        """Runs off the window's thread, and so touches no widget."""
        result = request.carry_out(reusable, self._advance)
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

    def _show(self, done: tuple[Request, Result]) -> None:
        if self._cancelled.is_set():
            return
        request, result = done
        # A correction replaces the labels that it corrects. Any other result gets a layer of its own.
        is_correction = self._done is not None and request.differs_only_in_seeds(self._done[0])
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
        if is_new or self._layer not in self._viewer.layers:
            self._layer = self._viewer.add_labels(result.labels, name=request.name, opacity=0.4, **request.placing)
        else:
            self._layer.data = result.labels
        self.found.value = f"{result.report['regions']} labels"
