"""One run of icseg-zarr. Everything that can be checked is checked before the work starts."""

from argparse import Namespace
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import dask
import numpy as np

from itk_icseg.cluster.clients import connected
from itk_icseg.functions import segment
from itk_icseg.kinds import MILLIMETRES_IN
from itk_icseg.ome_zarr import reports
from itk_icseg.ome_zarr.image import Image
from itk_icseg.ome_zarr.pyramid import Pyramid
from itk_icseg.ome_zarr.staging import Staging
from itk_icseg.progress import following

_SHARE_OF_SEARCH = 0.85


class Job:
    def __init__(self, options: Namespace) -> None:
        self._options = options
        self._image = image = Image(options.image)
        self._per_own_unit = image.millimetres / MILLIMETRES_IN[options.unit] if image.millimetres else 1.0
        self._staging = Staging(image, options.name, options.overwrite) if options.labels is None else None
        self._measured = [image.companion(name) for name in options.measure_in]
        files = [Path(name).resolve() for name in (options.report, options.table, options.measures) if name]
        if len(set(files)) < len(files):
            raise ValueError("One file is named for two outputs.")
        self._further = [image.companion(name) for name in options.add_channel]
        self._mask, self._labels = (
            self._overlay(options.mask),
            self._overlay(options.seeds or options.initial or options.labels),
        )
        channels = image.size_along("channel")
        if options.channels is None and channels > 1:
            raise ValueError(f"{image.name} has {channels} channels. Choose with --channels all, or --channels 1.")
        if isinstance(options.channels, list) and max(options.channels) >= channels:
            raise ValueError(f"--channels names channel {max(options.channels) + 1}, and {image.name} has {channels}.")

    def _overlay(self, name: str | None) -> Image | None:
        overlay = None if name is None else self._image.companion(name)
        if overlay and overlay.size_along("channel") > 1:
            raise ValueError(f"{name} has several channels, and a mask, seeds or labels must have one.")
        return overlay

    def _scheduler(self, stack: ExitStack) -> None:
        options = self._options
        if options.scheduler is None and options.workers is None:
            stack.enter_context(dask.config.set(scheduler="threads", num_workers=options.threads))
            return
        stack.enter_context(connected(options.scheduler, options.workers))

    def _segment(self, time: int, progress: Callable[[float], None]) -> Any:
        options, volume = self._options, self._image.volume(time)
        chosen = (
            [volume[index : index + 1] for index in options.channels]
            if isinstance(options.channels, list)
            else [volume]
        )
        scale = self._image.in_usual_order(self._image.finest.scale)
        keywords = options.keywords | {
            "mask": self._mask and self._mask.volume(time)[0],
            "spacing": options.spacing or [step * self._per_own_unit for step in scale],
            "unit": options.unit if options.spacing or self._image.millimetres else None,
            "channel_axis": 0,
            "threads": options.threads,
            "progress": progress,
            "full_output": True,
        }
        images = chosen + [each.volume(time) for each in self._further]
        return segment(options.task, images, self._labels and self._labels.volume(time)[0], keywords)

    def run(self) -> list[int]:
        """Returns the number of labels at each time point."""
        options, image, times = self._options, self._image, self._image.size_along("time")
        with ExitStack() as stack:
            inputs = [each for each in (image, self._mask, self._labels, *self._further, *self._measured) if each]
            report, table, measures = (
                stack.enter_context(reports.staged_file(name, inputs))
                for name in (options.report, options.table, options.measures)
            )
            self._scheduler(stack)
            staging = self._staging
            pyramid = Pyramid(image, stack.enter_context(staging).folder, options.name) if staging else None
            show = stack.enter_context(following(not options.quiet))

            def part(start: float, share: float) -> Callable[[float], None]:
                return lambda fraction: show((start + share * fraction) / times)

            figures = []
            for time in range(times):
                result = self._segment(time, part(time, _SHARE_OF_SEARCH))
                if pyramid:
                    pyramid.write(
                        time,
                        result.labels.transpose(*np.argsort(image.order).tolist()),
                        part(time + _SHARE_OF_SEARCH, 1 - _SHARE_OF_SEARCH),
                    )
                figures.append(result.report)
                if table:
                    columns = reports.in_own_unit(result.table, 1.0 if options.spacing else self._per_own_unit)
                    reports.append_table(table, reports.placed(columns, image, 1.0), time, image)
                if measures:
                    others = [channel for each in self._measured for channel in each.volume(time)]
                    columns = result.measure(*others, names=dict(options.label_name))
                    reports.append_table(measures, reports.placed(columns, image, self._per_own_unit), time, image)
            if report:
                reports.write_report(report, figures, image)
            if staging:
                staging.commit()
            show(1)
        return [each["regions"] for each in figures]
