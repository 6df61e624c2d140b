"""The widget that measures any labels layer."""

import csv
from typing import Any

import napari
import numpy as np
from magicgui import widgets
from napari.utils.notifications import show_error
from qtpy.QtWidgets import QFileDialog

import itk_icseg
from itk_icseg.napari_plugin import layers
from itk_icseg.napari_plugin.files import staged
from itk_icseg.tables import cell_of

_SHOWN = ("label", "volume_ml", "volume", "diameter", "mean", "max")


class MeasuresWidget(widgets.Container):  # type: ignore[misc]
    def __init__(self, viewer: "napari.viewer.Viewer") -> None:
        self._viewer = viewer
        self._columns: dict[str, Any] = {}
        self._layer: Any = None
        self._middles: Any = None
        super().__init__(
            widgets=[
                widgets.ComboBox(name="image", choices=layers.choices_in(viewer, napari.layers.Image)),
                widgets.ComboBox(name="layer", label="labels", choices=layers.choices_in(viewer, napari.layers.Labels)),
                widgets.PushButton(name="run", text="Measure"),
                widgets.Table(name="table", label=""),
                widgets.PushButton(name="export", text="Save as CSV", enabled=False),
            ]
        )
        self.table.read_only = True
        self.table.native.verticalHeader().hide()
        self.run.clicked.connect(self._measure)
        self.export.clicked.connect(self._save)
        self.table.native.currentCellChanged.connect(self._show_row)
        for event in (viewer.layers.events.inserted, viewer.layers.events.removed):
            event.connect(self.reset_choices)

    def _measure(self, *_: object) -> None:
        image, layer = self.image.value, self.layer.value
        try:
            if image is None or layer is None:
                raise ValueError("Choose an image layer and a labels layer.")
            layers.verify_alike(layer, image)
            spacing, pixels = tuple(layers.spacing_of(image)), layers.finest_of(image)
            channel_axis = -1 if image.rgb else None
            unit: Any = "mm" if layers.is_calibrated(image) else None
            columns = itk_icseg.measure(
                pixels, layers.finest_of(layer), spacing=spacing, unit=unit, channel_axis=channel_axis
            )
        except ValueError as error:
            show_error(str(error))
            return
        centroids = [f"centroid_{axis}" for axis in "zyx"[-image.ndim :]]
        self._layer, self._middles = layer, np.transpose([columns[name] for name in centroids]) / spacing
        places = layers.corners_of(image)[0] + self._middles @ layers.steps_of(image)
        columns |= dict(zip(centroids, places.T, strict=True))
        self._columns = columns
        self.table.value = {
            name: [str(each) if name == "label" else f"{each:.4g}" for each in self._columns[name]]
            for name in _SHOWN
            if np.isfinite(self._columns[name]).all()
        }
        self.export.enabled = True

    def _show_row(self, row: int, *_: object) -> None:
        if 0 <= row < len(self._middles):
            self._layer.selected_label = int(self._columns["label"][row])
            self._layer.show_selected_label = True
            place = self._layer.data_to_world(np.rint(self._middles[row]))
            self._viewer.dims.set_point(range(self._viewer.dims.ndim - len(place), self._viewer.dims.ndim), place)

    def _save(self, *_: object) -> None:
        path, _filter = QFileDialog.getSaveFileName(self.native, "Save the measures", "measures.csv", "CSV (*.csv)")
        if not path:
            return
        try:
            with staged(path) as scratch, scratch.open("w", encoding="utf-8", newline="") as file:
                cells = [map(cell_of, column.tolist()) for column in self._columns.values()]
                csv.writer(file, lineterminator="\n").writerows([self._columns, *zip(*cells, strict=True)])
        except OSError as error:
            show_error(f"{path} cannot be written: {error.strerror}.")
