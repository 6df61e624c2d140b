"""One call of a plain function, with its arguments checked."""

import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from itk_icseg import _engine, kinds
from itk_icseg.arrays import Sources
from itk_icseg.parameters import CommonKeywords, parameters_from
from itk_icseg.progress import following
from itk_icseg.prompts import Boxes, Points, prompts_for
from itk_icseg.runner import Runner


@contextmanager
def value_errors() -> Iterator[None]:
    """The filters raise RuntimeError, as ITK's do, and the plain functions ValueError."""
    try:
        yield
    except _engine.Error as error:
        raise ValueError(str(error)) from None


def _threads(given: object) -> int:
    if given is None:
        return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    if not isinstance(given, int | np.integer) or not 0 < given < 2**32:
        raise ValueError(f"threads={given!r} must be a positive whole number, or None.")
    return int(given)


def _runner(sources: Sources, threads: int) -> Runner:
    if not any(map(kinds.is_lazy, (*sources.images, sources.mask, sources.labels))):
        return Runner(sources, threads)
    from itk_icseg.cluster.runner import ClusterRunner

    return ClusterRunner(sources, threads)


@dataclass(frozen=True)
class Job:
    task: _engine.Task
    parameters: _engine.Parameters
    picture: kinds.Picture  # What the results are dressed as.
    unspaced: kinds.Picture  # What other inputs must lie on.
    runner: Runner
    progress: Any

    @staticmethod
    def of(task: _engine.Task, image: Any, labels: Any, keywords: Mapping[str, Any]) -> "Job":
        common = CommonKeywords.__annotations__
        parameters = parameters_from(task, {key: value for key, value in keywords.items() if key not in common})
        channel_axis = keywords.get("channel_axis", kinds.UNSAID)
        first, *others = image if kinds.is_list_of_images(image) else [image]
        unspaced = kinds.picture_of(first, "image", channel_axis)
        images = [unspaced.reorder(unspaced.array)]
        for number, other in enumerate(others, 2):
            images.append(kinds.picture_of(other, f"image number {number}", channel_axis).pixels_on(unspaced))
        if (channels := sum(each.shape[-1] for each in images)) > _engine.MAXIMUM_CHANNELS or channels == 0:
            raise ValueError(
                f"channel_axis gives {channels} channels, and 1 to {_engine.MAXIMUM_CHANNELS} can be used."
            )

        picture = unspaced.scaled(keywords.get("spacing"), keywords.get("unit"))
        mask = _overlay(keywords.get("mask"), "mask", unspaced)
        labels = _overlay(labels, _engine.traits_of(task).name_of_label_image, unspaced)
        sources = Sources(picture.geometry().grid, picture.dimension, images, mask, labels)
        runner = _runner(sources, _threads(keywords.get("threads")))
        return Job(task, parameters, picture, unspaced, runner, keywords.get("progress", False))

    def with_seeds(self, seeds: Any) -> "Job":
        sources = replace(self.runner.sources, labels=_overlay(seeds, "seed image", self.unspaced))
        return replace(self, runner=_runner(sources, self.runner.threads))

    def with_prompts(self, boxes: Boxes | None, inside: Points, outside: Points) -> "Job":
        """Without boxes, the points are added to those that it has."""
        parameters, old = _engine.Parameters(self.parameters), self.parameters.prompts
        new = prompts_for(self.unspaced, () if boxes is None else boxes, inside, outside)
        more = _engine.Prompts(old.boxes, old.inside + new.inside, old.outside + new.outside, old.start)
        parameters.prompts = more if boxes is None else new
        return replace(self, parameters=parameters)

    def measure(
        self, found: _engine.Segmentation, others: Iterable[Any], columns: _engine.MeasureSet
    ) -> list[_engine.TableColumn]:
        further = [_overlay(each, "image to measure", self.unspaced) for each in others]
        sources = replace(self.runner.sources, images=self.runner.sources.images + further)
        runner = _runner(sources, self.runner.threads) if further else self.runner
        return runner.measure(found, self.picture.geometry(), self.parameters, columns)

    def __reduce__(self) -> tuple[Any, ...]:
        values = {each.name: getattr(self.parameters, each.name) for each in _engine.descriptions()}
        prompts = [getattr(self.parameters.prompts, name) for name in ("boxes", "inside", "outside", "start")]
        return _restored, (
            self.task,
            values,
            prompts,
            self.picture,
            self.unspaced,
            self.runner.sources,
            self.runner.threads,
        )

    def run(self, earlier: _engine.Segmentation | None = None) -> _engine.Segmentation:
        """With an earlier result of this process, that is only revised."""
        with following(self.progress) as progress:
            if earlier is None:
                return self.runner.run(self.task, self.parameters, progress)
            readers = self.runner.sources.readers()
            return _engine.revise(self.task, earlier, readers, self.parameters, self.runner.threads, progress)


def _restored(
    task: _engine.Task,
    values: Mapping[str, Any],
    prompts: list[Any],
    picture: kinds.Picture,
    unspaced: kinds.Picture,
    sources: Sources,
    threads: int,
) -> Job:
    parameters = _engine.Parameters()
    for name, value in values.items():
        setattr(parameters, name, value)
    parameters.prompts = _engine.Prompts(*prompts)
    return Job(task, parameters, picture, unspaced, _runner(sources, threads), False)


def _overlay(value: Any, name: str, image: kinds.Picture) -> Any:
    return None if value is None else kinds.picture_of(value, name).pixels_on(image)
