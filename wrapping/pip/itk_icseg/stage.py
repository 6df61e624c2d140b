"""The engine as a stage of an itk pipeline. It mirrors itkRegionImageFilterBase.hxx."""

import sys
import weakref
from collections.abc import Callable
from functools import partial
from typing import Any

import itk

from itk_icseg import _engine, images

IMAGE, MASK, LABELS = "The image", "The mask", "The label image"
_ONE_PIXEL = _engine.Box([0, 0, 0], [1, 1, 1])


class Stage:
    """Drives a PyImageFilter, called the worker, for the filter that users hold, called the owner.

    They are one object, unless the owner is a cast to a label type for which itk has no PyImageFilter.
    """

    def __init__(self, task: _engine.Task, owner: Any, worker: Any, worker_type: Any, worker_input_type: Any) -> None:
        self.parameters = _engine.Parameters()
        self.result = _engine.Segmentation()
        self.inputs: dict[str, Any] = {}
        self._task = task
        self._worker_type = worker_type
        self._input_type = worker_input_type
        self._casts: dict[str, Any] = {}
        self._result_times: list[int] | None = None
        self._is_called_directly = False
        self._failure: BaseException | None = None

        # The worker holds this object through its callbacks, where Python's collector cannot see it.
        self._owner, self._worker = weakref.proxy(owner), weakref.proxy(worker)
        worker._SetSelf(self)
        worker.SetPyGenerateInputRequestedRegion(self._request_first_piece)
        worker.SetPyGenerateData(self._generate_data)
        # The engine compares the grids itself, and names the input that differs.
        worker.SetCoordinateTolerance(sys.float_info.max)
        worker.SetDirectionTolerance(sys.float_info.max)

    def modified(self) -> None:
        self._worker.Modified()

    def connect(self, role: str, value: Any) -> None:
        """Sets or removes an input.

        The worker takes inputs of one type only. Others are tied in through a cast, which passes their changes on. It
        is asked for one pixel, since the engine reads the original.
        """
        image = images.as_image(value)
        index = (IMAGE, LABELS, MASK).index(role)
        cast = None
        if image is not None and type(image) is not self._input_type:
            if (type(image), self._input_type) not in itk.CastImageFilter.keys():  # noqa: SIM118 (not a dict)
                dimension = self._input_type.GetImageDimension()
                raise TypeError(f"{role} must be a scalar image of {dimension} dimensions, not {type(image).__name__}.")
            cast = itk.CastImageFilter[type(image), self._input_type].New(image, InPlace=False)
        if image is self.inputs.get(role):
            return
        self._worker_type.SetInput(self._worker, index, image if cast is None else cast.GetOutput())
        self._casts[role] = cast
        self.inputs = {name: given for name, given in {**self.inputs, role: image}.items() if given is not None}

    def call_directly(self, update: Callable[[], None]) -> None:
        """itk would print an exception from a callback and raise a vague one, so it is carried around itk."""
        self._is_called_directly = True
        try:
            update()
        finally:
            self._is_called_directly = False
        failure, self._failure = self._failure, None
        if failure is not None:
            self._owner.GetOutput().ReleaseData()
            self.modified()
            raise failure

    def refresh(self) -> None:
        """Runs the engine, unless nothing has changed since it last succeeded."""
        if self._result_times == self._times():
            return
        self.result, self._result_times = _engine.Segmentation(), None
        if IMAGE not in self.inputs:
            raise RuntimeError("An input image is required.")
        geometry = images.geometry_of(self.inputs[IMAGE])
        for role, image in self.inputs.items():
            geometry.verify_same_grid(images.geometry_of(image), role)
        readers = {role: partial(images.pull, image) for role, image in self.inputs.items()}
        mask, labels = readers.get(MASK), readers.get(LABELS)
        self.result = _engine.run(
            self._task, geometry, readers[IMAGE], mask, labels, self.parameters, self._workers(), self._progress
        )
        self._result_times = self._times()

    def _times(self) -> list[int]:
        return [self._worker.GetMTime(), *map(images.time_of, self.inputs.values())]

    def _workers(self) -> int:
        return int(min(self._owner.GetNumberOfWorkUnits(), self._owner.GetMultiThreader().GetMaximumNumberOfThreads()))

    def _progress(self, fraction: float) -> None:
        self._owner.UpdateProgress(fraction)
        if self._owner.GetAbortGenerateData():
            self._owner.AbortGenerateDataOff()
            self._owner.InvokeEvent(itk.AbortEvent())
            raise RuntimeError("The filter was aborted.")

    def _request_first_piece(self, _: object) -> None:
        for role, image in self.inputs.items():
            if self._casts[role] is None:
                images.request(image, images.geometry_of(image).first_piece(self.parameters.number_of_stream_divisions))
            else:
                images.request(self._casts[role].GetOutput(), _ONE_PIXEL)

    def _generate_data(self, _: object) -> None:
        try:
            output = self._worker.GetOutput()
            output.SetBufferedRegion(output.GetRequestedRegion())
            output.Allocate()
            self.refresh()
            pixels, box = images.buffer_of(output)
            self.result.paint(box, pixels, self._task == _engine.Task.Average, self._workers())
        except BaseException as failure:
            self._result_times = None
            if not self._is_called_directly:
                raise
            self._failure = failure
