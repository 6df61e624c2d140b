"""Runs the engine in this process."""

from collections.abc import Callable
from typing import Any

from itk_icseg import _engine
from itk_icseg.arrays import Sources
from itk_icseg.painting import Painting

Progress = Callable[[float], None]


class Runner:
    def __init__(self, sources: Sources, threads: int) -> None:
        self.sources, self.threads = sources, threads

    def run(self, task: _engine.Task, parameters: _engine.Parameters, progress: Progress) -> _engine.Segmentation:
        return _engine.run(task, self.sources.readers(), parameters, self.threads, progress)

    def paint(self, found: _engine.Segmentation, painting: Painting) -> Any:
        return painting.paint(found, self.sources.grid.whole, self.sources.readers(), self.threads)

    def measure(
        self,
        found: _engine.Segmentation,
        geometry: _engine.Geometry,
        parameters: _engine.Parameters,
        columns: _engine.MeasureSet,
    ) -> list[_engine.TableColumn]:
        return found.measure(self.sources.readers(), geometry, parameters, self.threads, columns)
