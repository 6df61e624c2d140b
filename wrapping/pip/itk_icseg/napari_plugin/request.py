"""What the widget asks of the plain functions, taken from the layers so that another thread can work on it."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

import itk_icseg
from itk_icseg.kinds import picture_of

MODES = ("objects", "regions", "classes", "seeds")
_PLACING = ("scale", "translate", "rotate", "shear", "units", "axis_labels")


def placing_of(layer: Any) -> dict[str, Any]:
    """The keywords that put a new layer where this one is."""
    known = {name: getattr(layer, name) for name in _PLACING if hasattr(layer, name)}
    return known | {"affine": layer.affine.affine_matrix}


def finest_of(layer: Any) -> Any:
    return layer.data[0] if layer.multiscale else layer.data


def shape_of(layer: Any) -> tuple[int, ...]:
    return tuple(finest_of(layer).shape[: layer.ndim])


def _corners(layer: Any) -> Any:
    """Where the first pixel and the far end of each axis lie in the world."""
    return np.array([layer.data_to_world(point) for point in (np.zeros(layer.ndim), *np.diag(shape_of(layer)))])


def _snapshot(layer: Any) -> Any:
    """The user may go on painting while the work runs."""
    data = None if layer is None else finest_of(layer)
    return data.copy() if isinstance(data, np.ndarray) else data


class Request:
    def __init__(self, mode: str, images: Sequence[Any], mask: Any, seeds: Any, count: int, bias_correct: bool) -> None:
        if not images:
            raise ValueError("Choose an image layer.")
        if mode == "seeds" and seeds is None:
            raise ValueError("Choose a Labels layer of seeds, or add one and paint on it.")
        first, seeds = images[0], seeds if mode == "seeds" else None
        corners = _corners(first)
        self._spacing = np.linalg.norm(corners[1:] - corners[0], axis=1) / shape_of(first)
        for other in (each for each in (*images[1:], mask, seeds) if each is not None):
            is_alike = shape_of(other) == shape_of(first)
            if not is_alike or not np.allclose(_corners(other), corners, rtol=0, atol=1e-3 * self._spacing.min()):
                raise ValueError(f"The layer {other.name} has another size, scale or position than {first.name}.")

        self.mode, self.name, self.placing = mode, f"{first.name} {mode}", placing_of(first)
        self._images = [(finest_of(layer), layer.rgb) for layer in images]
        self._mask, self._seeds = _snapshot(mask), _snapshot(seeds)
        self._count, self._bias_correct = count or None, bias_correct

    def differs_only_in_seeds(self, earlier: "Request") -> bool:
        is_plain = isinstance(self._mask, np.ndarray) and isinstance(earlier._mask, np.ndarray)
        return (
            self.mode == earlier.mode == "seeds"
            and [id(data) for data, _ in self._images] == [id(data) for data, _ in earlier._images]
            and (np.array_equal(self._mask, earlier._mask) if is_plain else self._mask is earlier._mask)
            and np.array_equal(self._spacing, earlier._spacing)
            and self._bias_correct == earlier._bias_correct
        )

    def carry_out(self, reusable: itk_icseg.Result | None, progress: Callable[[float], None]) -> itk_icseg.Result:
        if reusable is not None:
            return reusable.regrow(self._seeds)
        # Opacity is no channel.
        channels = [picture_of(data, "image", -1 if is_rgb else None).array[..., :3] for data, is_rgb in self._images]
        function = itk_icseg.grow if self.mode == "seeds" else getattr(itk_icseg, self.mode)
        arguments = {"seeds": [self._seeds], "classes": [self._count]}.get(self.mode, [])
        result: itk_icseg.Result = function(
            channels,
            *arguments,
            mask=self._mask,
            spacing=self._spacing,
            channel_axis=-1,
            bias_correct=self._bias_correct,
            progress=progress,
            full_output=True,
        )
        return result
