"""What the widget asks of the plain functions, taken from the layers so that another thread can work on it."""

from collections.abc import Callable
from typing import Any

import numpy as np

import itk_icseg
from itk_icseg.kinds import picture_of
from itk_icseg.napari_plugin import layers

MODES = ("objects", "particles", "box", "regions", "classes", "seeds")


def _snapshot(layer: Any) -> Any:
    """The user may go on painting while the work runs."""
    data = None if layer is None else layers.finest_of(layer)
    return data.copy() if isinstance(data, np.ndarray) else data


def _boxes(shapes: Any, image: Any, slices: tuple[int, int] | None) -> list[tuple[slice, ...]]:
    """In a volume a rectangle is flat along one axis, and `slices` give it a depth unless it is followed."""
    boxes = []
    for outline in () if shapes is None else shapes.data:
        corners = layers.pixels_under(shapes, outline, image)
        first, last = corners.min(axis=0), corners.max(axis=0)
        if image.ndim == 3 and slices is not None:
            axis = np.argmin(last - first)
            if not min(slices) <= first[axis] <= max(slices):
                raise ValueError(f"The rectangle is in slice {first[axis]}. Set the first and last slice around it.")
            first[axis], last[axis] = sorted(slices)
        boxes.append(tuple(map(slice, first.tolist(), (last + 1).tolist())))
    return boxes


class Request:
    def __init__(self, form: Any) -> None:
        """`form` is the widget, whose values are read now."""
        images, mask, self.mode = form.images.value, form.mask.value, form.find.value
        if not images:
            raise ValueError("Choose an image layer.")
        first, seeds = images[0], form.seeds.value if self.mode == "seeds" else None
        if self.mode == "seeds" and seeds is None:
            raise ValueError("Choose a Labels layer of seeds, or add one and paint on it.")
        for other in (each for each in (*images[1:], mask, seeds) if each is not None):
            layers.verify_alike(other, first)

        self.name, self.placing = f"{first.name} {self.mode}", layers.placing_of(first)
        self._images = [(layers.finest_of(layer), layer.rgb) for layer in images]
        self._spacing, self._mask, self._seeds = layers.spacing_of(first), _snapshot(mask), _snapshot(seeds)
        self._keywords: dict[str, Any] = {"bias_correct": form.bias_correct.value}
        self._points: list[Any] = []
        if self.mode == "classes":
            self._keywords["count"] = form.classes.value or None
        elif self.mode == "particles":
            self._keywords = {"dark": form.dark.value or None}
        elif self.mode == "box":
            slices = None if form.follow.value else (form.first_slice.value, form.last_slice.value)
            self._keywords = {"boxes": _boxes(form.box.value, first, slices), "follow": form.follow.value}
            self._points = [
                () if marks is None else layers.pixels_under(marks, marks.data, first)
                for marks in (form.inside.value, form.outside.value)
            ]
            if not self._keywords["boxes"]:
                if not len(self._points[0]):
                    raise ValueError(
                        "Add the layers for a box and points. Draw a rectangle, or click inside the thing."
                    )
                self._keywords["inside"], self._points[0] = self._points[0][:1].tolist(), self._points[0][1:]
        pixels = [layers.fingerprint_of(data) for data in (*(data for data, _ in self._images), self._mask)]
        self._subject = self.mode, pixels, layers.corners_of(first).tolist(), self._keywords
        self._uncorrected: itk_icseg.Result | None = None

    def corrects(self, earlier: "Request") -> bool:
        """Whether only seeds or points differ."""
        return self.mode in ("seeds", "box") and self._subject == earlier._subject

    def carry_out(self, earlier: "Request | None", progress: Callable[[float], None]) -> itk_icseg.Result:
        reusable = earlier._uncorrected if earlier is not None and self.corrects(earlier) else None
        self._uncorrected = result = reusable or self._search(progress)
        if self.mode == "box":
            return result.correct(*self._points)
        return result.regrow(self._seeds) if reusable else result

    def _search(self, progress: Callable[[float], None]) -> itk_icseg.Result:
        # Opacity is no channel.
        channels = [picture_of(data, "image", -1 if is_rgb else None).array[..., :3] for data, is_rgb in self._images]
        function = getattr(itk_icseg, {"seeds": "grow", "box": "pick"}.get(self.mode, self.mode))
        result: itk_icseg.Result = function(
            channels,
            *([self._seeds] if self.mode == "seeds" else []),
            mask=self._mask,
            spacing=self._spacing,
            channel_axis=-1,
            progress=progress,
            full_output=True,
            **self._keywords,
        )
        return result
