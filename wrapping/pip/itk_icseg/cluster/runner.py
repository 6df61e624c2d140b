"""Runs the engine's passes as Dask tasks, one for each column. Only the region graph comes to the client."""

import itertools
import math
import operator
import sys
import traceback
import uuid
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import dask
import dask.array as da
import numpy as np
from dask.highlevelgraph import HighLevelGraph
from numpy.typing import NDArray

from itk_icseg import _engine
from itk_icseg.arrays import Sources, shape_of, three
from itk_icseg.cluster import blocks
from itk_icseg.cluster.scheduling import Batch, current_client, number_of_workers
from itk_icseg.painting import Content, Painting
from itk_icseg.runner import Progress, Runner


class _Sealed:
    """Keeps Dask from looking into a value for things to compute."""

    def __init__(self, sources: Sources) -> None:
        self.sources = sources


# Each task takes the runs last, one by one. From a list, Dask would copy their keys and let go of the data behind them.
def _column(
    poll: Progress, sealed: _Sealed, footprint: _engine.Box, order: bytes, excerpt: bytes, *runs: bytes
) -> tuple[bytes, bytes, bytes]:
    sources = sealed.sources
    axis, shape = sources.dimension - 1 - sources.grid.slice_axis, shape_of(footprint, sources.dimension)
    slices = blocks.slices_per_piece(sources.images[0].array, axis, math.prod(shape) // shape[axis])
    return _engine.work_on_column(order, excerpt, runs, sources.readers(footprint), slices, poll)


def _paint(
    painting: Painting, sealed: _Sealed | None, box: _engine.Box, description: bytes, excerpt: bytes, *runs: bytes
) -> NDArray[Any]:
    readers = sealed.sources.readers(sealed.sources.grid.around(box, _engine.FRACTION_MARGIN)) if sealed else None
    return painting.paint(_engine.restore(description, excerpt, runs), box, readers, 1)


def _constant(value: object) -> Any:
    return dask.delayed(value, name=f"icseg-constant-{uuid.uuid4().hex}", traverse=False)


class ClusterRunner(Runner):
    def __init__(self, sources: Sources, threads: int) -> None:
        super().__init__(sources, threads)
        arrays = (*sources.images, sources.mask, sources.labels)
        self._chunks = next(each for each in arrays if isinstance(each, da.Array)).chunks[:-1]
        *images, mask, labels = map(self._parcel, arrays)
        sealed = _constant(_Sealed(replace(sources, images=images, mask=mask, labels=labels)))
        self._sealed = client.persist(sealed) if (client := current_client()) else sealed

    def _parcel(self, array: Any) -> blocks.Parcel | None:
        if array is None:
            return None
        if not isinstance(array, da.Array):
            array = da.from_array(array, (*blocks.paint_chunks(self._chunks), -1), name=False, asarray=False)
        return blocks.Parcel(array, "distributed" in sys.modules and bool(sys.modules["distributed"].futures_of(array)))

    def run(self, task: _engine.Task, parameters: _engine.Parameters, progress: Progress) -> _engine.Segmentation:
        if _engine.traits_of(task).guidance == _engine.Guidance.Prompts:
            return super().run(task, parameters, progress)
        grid, has_labels = self.sources.grid, self.sources.labels is not None
        try:
            return _engine.run_on_cluster(
                task, grid, has_labels, parameters, number_of_workers(), self._pass, self.threads, progress
            )
        except BaseException as failure:
            # An interactive Python keeps the traceback, whose frames would keep the workers' memory in use.
            traceback.clear_frames(failure.__traceback__)
            del self._sealed
            raise

    def measure(
        self,
        found: _engine.Segmentation,
        geometry: _engine.Geometry,
        parameters: _engine.Parameters,
        columns: _engine.MeasureSet,
    ) -> list[_engine.TableColumn]:
        return _engine.measure_on_cluster(found, geometry, parameters, number_of_workers(), self._pass, columns)

    def _pass(self, plan: _engine.PassPlan, advance: Progress) -> tuple[list[bytes], list[Any], list[Any]]:
        batch, order, earlier = Batch(), _constant(plan.order), plan.earlier_runs
        tasks = [
            batch.task(
                _column,
                self._sealed,
                column.footprint,
                order,
                column.excerpt.message,
                *(earlier[index] for index in column.excerpt.columns),
            )
            for column in plan.columns
        ]
        graphs, runs, notes = ([dask.delayed(operator.getitem)(task, part) for task in tasks] for part in range(3))
        fetched, kept = batch.run(graphs, advance, runs + notes)
        return fetched, kept[: len(runs)], kept[len(runs) :]

    def _blocks(self, found: _engine.Segmentation, margin: int) -> Iterator[tuple[Any, ...]]:
        """For each block in raster order, its box and what restores the result there."""
        description, runs = _constant(_engine.describe(found)), _engine.runs_of(found)
        edges = [np.cumsum([0, *sizes]).tolist() for sizes in blocks.paint_chunks(self._chunks)]
        for spans in itertools.product(*map(itertools.pairwise, edges)):
            begin, end = zip(*reversed(spans), strict=True)
            box = _engine.Box(three(begin, 0), three(end, 1))
            excerpt = _engine.excerpt_of(found, self.sources.grid.around(box, margin))
            yield box, description, excerpt.message, *(runs[index] for index in excerpt.columns)

    def paint(self, found: _engine.Segmentation, painting: Painting) -> Any:
        reads = painting.content is Content.FRACTIONS
        margin, sealed, plan = (
            _engine.FRACTION_MARGIN if reads else 0,
            self._sealed if reads else None,
            _constant(painting),
        )
        tasks = [dask.delayed(_paint)(plan, sealed, *block) for block in self._blocks(found, margin)]
        components = tuple((size,) for size in painting.components)
        chunks, name = blocks.paint_chunks(self._chunks) + components, f"icseg-image-{uuid.uuid4().hex}"
        layer = {(name, *index): task.key for index, task in zip(np.ndindex(*map(len, chunks)), tasks, strict=True)}
        array = da.Array(HighLevelGraph.from_collections(name, layer, tasks), name, chunks, painting.dtype)
        return array.rechunk(self._chunks + components, method="tasks")
