"""The engine as a stage of an itk pipeline."""

import sys
import weakref
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

import itk
import numpy as np

from itk_icseg import _engine, images
from itk_icseg.arrays import shape_of
from itk_icseg.painting import Content, painting_of
from itk_icseg.ties import tie

# The worker's inputs. Further channels follow them.
IMAGE, LABELS, MASK, FIRST_CHANNEL = range(4)
_ONE_PIXEL = _engine.Box([0, 0, 0], [1, 1, 1])


class _Input(NamedTuple):
    image: Any
    ties: list[Any]
    is_array: bool  # Then it has no grid of its own.


class Stage:
    """Drives a PyImageFilter, called the worker, for the filter that users hold, called the owner.

    They are one object, unless the owner is a cast to a label type for which itk has no PyImageFilter.
    """

    def __init__(self, task: _engine.Task, owner: Any, worker: Any, worker_type: Any, worker_input_type: Any) -> None:
        self.parameters = _engine.Parameters()
        self.coordinate_tolerance = max(worker_type.GetCoordinateTolerance(worker), _engine.GRID_TOLERANCE)
        self.direction_tolerance = max(worker_type.GetDirectionTolerance(worker), _engine.GRID_TOLERANCE)
        self.measures: dict[str, list[float]] = {}
        self._cache = _engine.ResultCache(task)
        self._inputs: dict[int, _Input] = {}
        self._task, self._traits = task, _engine.traits_of(task)
        self._worker_type = worker_type
        self._input_type = worker_input_type
        self._is_called_directly = False
        self._failure: BaseException | None = None

        # The worker holds this object through its callbacks, where Python's collector cannot see it.
        self._owner, self._worker = weakref.proxy(owner), weakref.proxy(worker)
        worker._SetSelf(self)
        worker.SetPyGenerateInputRequestedRegion(self._request_first_piece)
        worker.SetPyGenerateData(self._generate_data)
        # The engine compares the grids itself, and names the input that differs.
        worker_type.SetCoordinateTolerance(worker, sys.float_info.max)
        worker_type.SetDirectionTolerance(worker, sys.float_info.max)

    @property
    def result(self) -> _engine.Segmentation:
        return self._cache.result

    def input(self, role: int) -> Any:
        return self._inputs[role].image if role in self._inputs else None

    def further_channels(self) -> list[int]:
        return sorted(role for role in self._inputs if role >= FIRST_CHANNEL)

    def set(self, name: str, value: object) -> None:
        if getattr(self.parameters, name) == value:
            return
        try:
            setattr(self.parameters, name, value)
        except TypeError:
            raise TypeError(f"{value!r} is of the wrong type, or out of range, for {name}.") from None
        self._keeping_search(self._worker.Modified)

    def prompt(self, **changes: Any) -> None:
        """Replaces some of the boxes and points."""
        self._set_prompts(**changes)
        self._keeping_search(self._worker.Modified)

    def _set_prompts(self, **changes: Any) -> None:
        names = ("boxes", "inside", "outside", "start")
        self.parameters.prompts = _engine.Prompts(
            *(changes.get(name, getattr(self.parameters.prompts, name)) for name in names)
        )

    def set_tolerances(self, coordinate: float, direction: float) -> None:
        if (coordinate, direction) != (self.coordinate_tolerance, self.direction_tolerance):
            self.coordinate_tolerance, self.direction_tolerance = float(coordinate), float(direction)
            self._worker.Modified()

    def connect(self, role: int, value: Any) -> None:
        """Sets or removes an input."""
        image = images.as_image(value, is_image=role not in (LABELS, MASK))
        if image is self.input(role):
            return
        ties = [] if image is None else tie(image, self._input_type, self._name_of(role))
        connect = partial(self._worker_type.SetInput, self._worker, role, ties[-1].GetOutput() if ties else image)
        if self._are_seeds(role):
            self._keeping_search(connect)
        else:
            connect()
        if image is None:
            del self._inputs[role]
        else:
            self._inputs[role] = _Input(image, ties, isinstance(value, np.ndarray))

    def _are_seeds(self, role: int) -> bool:
        return role == LABELS and self._traits.guidance == _engine.Guidance.Seeds

    def _name_of(self, role: int) -> str:
        names = ("The image", f"The {self._traits.name_of_label_image}", "The mask")
        return names[role] if role < FIRST_CHANNEL else f"Further channel {role - FIRST_CHANNEL + 1}"

    def _keeping_search(self, change: Callable[[], None]) -> None:
        before = self._worker.GetMTime()
        change()
        self._cache.keep_search_across(before, self._worker.GetMTime())

    def call_directly(self, update: Callable[[], None]) -> None:
        """itk would print an exception from a callback and raise a vague one, so it is carried around itk."""
        self._is_called_directly = True
        try:
            update()
        finally:
            self._is_called_directly = False
            self._request_whole_again()
        failure, self._failure = self._failure, None
        if failure is not None:
            self._owner.GetOutput().ReleaseData()
            self._worker.Modified()
            raise failure

    def compute(self, further: bool = True) -> None:
        """Brings the result up to date without painting it."""
        for given in self._inputs.values():
            given.image.UpdateOutputInformation()
        try:
            self._refresh(further)
        finally:
            self._request_whole_again()

    def measure(self) -> None:
        """Further channels are only measured, and do not say which pixels count."""
        self.compute(further=False)
        geometry = images.geometry_of(self.input(IMAGE))
        geometry.millimetres_per_unit = 1.0
        try:
            table = self.result.measure(
                self._readers(), geometry, self.parameters, self._workers(), _engine.MeasureSet.Full
            )
        finally:
            self._request_whole_again()
        self.measures = {column.name: column.values for column in table}

    def image_of(self, content: Content, channel: int | None = None) -> Any:
        self.compute()
        geometry = images.geometry_of(self.input(IMAGE))
        painting = painting_of(content, self.result, geometry.dimension)
        try:
            pixels = painting.paint(self.result, geometry.grid.whole, self._readers(), self._workers())
        finally:
            self._request_whole_again()
        if channel is not None:
            pixels = pixels.reshape(*shape_of(geometry.grid.whole, geometry.dimension), -1)[..., channel]
        return images.image_like(self.input(IMAGE), pixels)

    def _refresh(self, further: bool = True) -> None:
        task, parameters = self._task, self.parameters
        readers = partial(self._readers, further)
        self._cache.update(
            self._change_times,
            parameters,
            lambda: _engine.run(task, readers(), parameters, self._workers(), self._progress),
            lambda earlier: _engine.revise(task, earlier, readers(), parameters, self._workers(), self._progress),
        )

    def _change_times(self) -> _engine.ChangeTimes:
        times = {role: images.time_of(given.image) for role, given in self._inputs.items()}
        labels, now = times.pop(LABELS, 0), itk.TimeStamp()
        now.Modified()
        return _engine.ChangeTimes(self._worker.GetMTime(), max(times.values(), default=0), labels, now.GetMTime())

    def _readers(self, further: bool = True) -> _engine.Readers:
        if IMAGE not in self._inputs:
            raise RuntimeError("An input image is required.")
        geometry = images.geometry_of(self.input(IMAGE))
        for role, given in self._inputs.items():
            other = images.geometry_of(given.image)
            if not given.is_array or other.grid.size != geometry.grid.size:
                geometry.verify_same_grid(
                    other, self._name_of(role), self.coordinate_tolerance, self.direction_tolerance
                )
        readers = {role: partial(images.pull, given.image) for role, given in self._inputs.items()}
        channels = [readers[role] for role in (IMAGE, *(self.further_channels() if further else ()))]
        return _engine.Readers(geometry.grid, channels, readers.get(MASK), readers.get(LABELS))

    def _request_whole_again(self) -> None:
        for given in self._inputs.values():
            images.request_whole_again(given.image)

    def _workers(self) -> int:
        return int(min(self._owner.GetNumberOfWorkUnits(), self._owner.GetMultiThreader().GetMaximumNumberOfThreads()))

    def _progress(self, fraction: float) -> None:
        self._owner.UpdateProgress(fraction)
        if self._owner.GetAbortGenerateData():
            self._owner.AbortGenerateDataOff()
            self._owner.InvokeEvent(itk.AbortEvent())
            raise RuntimeError("The filter was aborted.")

    def _request_first_piece(self, _worker: object) -> None:
        for image, ties, _ in self._inputs.values():
            geometry = images.geometry_of(image)
            piece = geometry.grid.first_piece(self.parameters.NumberOfStreamDivisions)
            if self._traits.guidance == _engine.Guidance.Prompts:
                self._set_prompts(start=images.geometry_of(self.input(IMAGE)).start)
                piece = _ONE_PIXEL
                # The update itself names a bad box, where the error can reach the caller.
                with suppress(_engine.Error):
                    piece = self.parameters.prompts.surroundings(geometry.grid, self.parameters.FollowThroughSlices)
            images.request(ties[-1].GetOutput() if ties else image, _ONE_PIXEL if ties else piece)

    def _generate_data(self, _: object) -> None:
        try:
            output = self._worker.GetOutput()
            output.SetBufferedRegion(output.GetRequestedRegion())
            output.Allocate()
            self._refresh()
            pixels, box = images.buffer_of(output)
            paint = self.result.paint_means if self._traits.paints_means else self.result.paint_labels
            paint(box, pixels, self._workers())
        except BaseException as failure:
            if not self._is_called_directly:
                raise
            self._failure = failure
        finally:
            self._request_whole_again()
