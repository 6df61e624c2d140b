"""What the plain functions return with `full_output=True`."""

import time
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from importlib import metadata
from typing import Any

import numpy as np
from numpy.typing import NDArray

from itk_icseg import _engine, kinds
from itk_icseg.job import Job, value_errors
from itk_icseg.painting import Content, painting_of
from itk_icseg.parameters import parameters_from
from itk_icseg.prompts import Points
from itk_icseg.runner import Runner


class Result:
    """The labels, and all that the command can write about them. Each is worked out when it is first used.

    Images are of the kind that was given. Those with several values for each pixel have them on a last axis.
    """

    def __init__(self, job: Job, found: _engine.Segmentation, start: float) -> None:
        self._job, self._found, self._seconds = job, found, time.perf_counter() - start

    @cached_property
    def _found(self) -> _engine.Segmentation:
        """Only a result that was pickled has to search again, which gives the same labels."""
        return self._job.run()

    def __getstate__(self) -> dict[str, Any]:
        usual = {name: getattr(self, name) for name in ("labels", "report", "table")}
        return {name: value for name, value in (vars(self) | usual).items() if name != "_found"}

    def _image(self, content: Content, real: Any = np.float32) -> Any:
        picture, runner = self._job.picture, self._job.runner
        with value_errors():
            pixels = runner.paint(self._found, painting_of(content, self._found, picture.dimension, real))
            is_lazy_by_chance = kinds.is_lazy(pixels) and not kinds.is_lazy(picture.array)
            return picture.dress(pixels.compute() if is_lazy_by_chance else pixels)

    @cached_property
    def labels(self) -> Any:
        """16-bit, or 32-bit if need be. 0 is outside the mask."""
        return self._image(Content.LABELS)

    @cached_property
    def fitted(self) -> Any:
        """Each pixel replaced with its label's mean."""
        is_wide = self._job.picture.array.dtype.itemsize > np.dtype(np.float32).itemsize
        return self._image(Content.MEANS, np.float64 if is_wide else np.float32)

    @cached_property
    def bias_field(self) -> Any:
        """The gain that `bias_correct` divided out, with a mean of 1 inside the mask."""
        return self._image(Content.BIAS_FIELD)

    @cached_property
    def fractions(self) -> Any:
        """For classes: each one's share of each pixel. This reads the image again, which must be as it was."""
        if self._job.task != _engine.Task.Classes:
            raise ValueError("Only classes have fractions.")
        return self._image(Content.FRACTIONS)

    @cached_property
    def report(self) -> dict[str, Any]:
        """The criterion's value and what was estimated, under the keys of the command's report."""
        report: dict[str, Any] = {"version": metadata.version("itk-informationcriterionsegmentation")}
        for entry in self._found.summary.report(self._job.task, self._job.parameters, self._job.picture.dimension):
            (report.setdefault(entry.group, {}) if entry.group else report)[entry.key] = entry.value
        return report | {"seconds": self._seconds}

    @cached_property
    def table(self) -> dict[str, NDArray[Any]]:
        """The columns of the command's table, as `pandas.DataFrame` takes them. An array's last axis is x."""
        columns = self._job.measure(self._found, (), _engine.MeasureSet.Brief)
        return {column.name: np.array(column.values, np.int64 if column.is_whole else float) for column in columns}

    @cached_property
    def path(self) -> dict[str, NDArray[Any]]:
        """For regions: the criterion along the merge path."""
        steps = self._found.summary.merge_path
        return {
            "regions": np.array([step.regions for step in steps]),
            "value": np.array([step.value for step in steps]),
        }

    def measure(self, *others: Any, names: Mapping[int, str] | None = None) -> dict[str, NDArray[Any]]:
        """The columns of the command's measures, in the image, which must be as it was, and then in any others."""
        with value_errors():
            table = self._job.measure(self._found, others, _engine.MeasureSet.Full)
        columns = {column.name: np.array(column.values, np.int64 if column.is_whole else float) for column in table}
        labels = columns["label"]
        name = np.array([(names or {}).get(label, "") for label in labels.tolist()], object)
        unit = np.full(len(labels), self._job.picture.unit or "unknown", object)
        return {"label": labels, "name": name, "pixels": columns["pixels"], "unit": unit} | columns

    def correct(self, inside: Points = (), outside: Points = ()) -> "Result":
        """For boxes: adds points. The image must be as it was, since what was found in it is reused."""
        if self._job.task != _engine.Task.Boxes:
            raise ValueError("Only a result of pick() can be corrected by points.")
        with value_errors():
            start, job = time.perf_counter(), self._job.with_prompts(None, inside, outside)
            return Result(job, job.run(self._found), start)

    def at_weight(self, weight: float) -> "Result":
        """For objects: those at another weight, from the hierarchy. Nothing is read or searched."""
        if self._job.task != _engine.Task.Objects:
            raise ValueError("Only objects have a hierarchy of weights.")
        start, parameters = time.perf_counter(), _engine.Parameters(self._job.parameters)
        parameters.ObjectPenaltyWeight = parameters_from(self._job.task, {"weight": weight}).ObjectPenaltyWeight
        found = self._found.at_object_weight(parameters.ObjectPenaltyWeight)
        return Result(replace(self._job, parameters=parameters), found, start)

    def regrow(self, seeds: Any) -> "Result":
        """For seeds: grows others on the same image, which must be as it was. In memory, its regions are reused."""
        if self._job.task != _engine.Task.Seeds:
            raise ValueError("Only a result of grow() can be grown again.")
        with value_errors():
            start, job = time.perf_counter(), self._job.with_seeds(seeds)
            is_in_memory = type(job.runner) is type(self._job.runner) is Runner
            return Result(job, job.run(self._found if is_in_memory else None), start)
