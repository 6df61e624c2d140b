"""The plain functions."""

from __future__ import annotations

import inspect
import time
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from itk_icseg import _engine
from itk_icseg.job import Job, value_errors
from itk_icseg.kinds import is_list_of_images
from itk_icseg.parameters import DEFAULTS, keywords_of
from itk_icseg.prompts import Boxes, Points
from itk_icseg.result import Result

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from itk_icseg._generated import (
        BoxesKeywords,
        ClassesKeywords,
        GivenLabelsKeywords,
        ObjectsKeywords,
        ParticlesKeywords,
        RegionsKeywords,
        SeedsKeywords,
    )

Function = TypeVar("Function", bound=Callable[..., Any])

_SHARED_PARAMETERS = """Parameters
----------
image
    A 2D or 3D NumPy, xarray, Dask or Zarr array, or an ITK, SimpleITK, VTK or nibabel image. A list is channels.
mask
    Pixels where this is 0 are left out, as are those that are masked or not finite.
spacing
    In the order of the array's axes, or of an ITK image's own spacing, which it replaces.
unit : {'mm', 'um', 'nm', 'm'}
    That of `spacing`, and of all lengths in keywords and measures. An array has none unless this is given.
channel_axis
    The axis that holds channels. None insists that there is none.
threads
    By default, one for each processor. They do not change the labels.
progress
    True shows a bar. A function is called with the share that is done, and may raise to stop the work.
full_output
    Return a `Result`, with the report, the table and more.
"""
_RETURNS = """
Returns
-------
Labels of the kind that `image` is, with its geometry. A Dask or Zarr array gives a lazy Dask array.

"""


def _documented(task: _engine.Task) -> Callable[[Function], Function]:
    """Puts the parameters into the docstring, before its examples."""

    def document(function: Function) -> Function:
        text = _SHARED_PARAMETERS
        for keyword, description in keywords_of(task).items():
            choices = f" : {{{', '.join(map(repr, description.choices))}}}" if description.choices else ""
            text += f"{keyword}{choices}\n    {description.help}.\n"
        function.__doc__ = (inspect.getdoc(function) or "").replace(
            "Examples\n", text + ("\n" if task == _engine.Task.GivenLabels else _RETURNS) + "Examples\n"
        )
        return function

    return document


def segment(task: _engine.Task, image: Any, labels: Any, keywords: Mapping[str, Any]) -> Any:
    """What the functions share. `labels` are seeds or initial labels."""
    with value_errors():
        start, job = time.perf_counter(), Job.of(task, image, labels, keywords)
        result = Result(job, job.run(), start)
    return result if keywords.get("full_output") else result.labels


@_documented(_engine.Task.Regions)
def regions(image: Any, *, initial: Any = None, **keywords: Unpack[RegionsKeywords]) -> Any:
    """Splits an image into connected regions of one level each, and finds their number.

    The search starts from the connected pieces of `initial`, if those labels are given.

    Examples
    --------
    >>> import numpy as np
    >>> image = np.random.default_rng(0).normal(size=(60, 90)) + np.repeat([0, 8, 0], 30)
    >>> regions(image)[0, ::30].tolist()
    [1, 2, 3]
    """
    return segment(_engine.Task.Regions, image, initial, keywords)


@_documented(_engine.Task.Objects)
def objects(image: Any, weight: float = DEFAULTS.ObjectPenaltyWeight, **keywords: Unpack[ObjectsKeywords]) -> Any:
    """Splits an image into objects: a boundary stays only where the image has an edge.

    Examples
    --------
    A spot on a ramp is two objects.

    >>> import numpy as np
    >>> image = np.random.default_rng(0).normal(size=(80, 80)) + np.linspace(0, 12, 80)
    >>> image[25:55, 25:55] += 20
    >>> result = objects(image, full_output=True)
    >>> result.table["pixels"].tolist()
    [5500, 900]
    >>> result.at_weight(1e6).report["regions"]
    1
    """
    return segment(_engine.Task.Objects, image, None, {**keywords, "weight": weight})


@_documented(_engine.Task.Classes)
def classes(image: Any, count: int | None = None, **keywords: Unpack[ClassesKeywords]) -> Any:
    """Sorts pixels into tissue classes, numbered by rising mean. Without a `count`, it finds their number.

    Examples
    --------
    >>> import numpy as np
    >>> image = np.random.default_rng(0).normal(size=(60, 90)) + np.repeat([8, 0, 8], 30)
    >>> classes(image)[0, ::30].tolist()
    [2, 1, 2]
    """
    return segment(_engine.Task.Classes, image, None, {**keywords, "count": count})


@_documented(_engine.Task.Seeds)
def grow(image: Any, seeds: Any, **keywords: Unpack[SeedsKeywords]) -> Any:
    """Gives each pixel the value of one of the `seeds`, in which 0 is unmarked.

    Examples
    --------
    >>> import numpy as np
    >>> image = np.random.default_rng(0).normal(size=(60, 90)) + np.repeat([0, 8, 8], 30)
    >>> seeds = np.zeros(image.shape, int)
    >>> seeds[30, 10], seeds[30, 80] = 7, 4
    >>> grow(image, seeds)[0, ::30].tolist()
    [7, 4, 4]
    """
    return segment(_engine.Task.Seeds, image, seeds, keywords)


@_documented(_engine.Task.Particles)
def particles(image: Any, **keywords: Unpack[ParticlesKeywords]) -> Any:
    """Labels roundish things, such as nuclei, cells, pores or grains, and parts their clumps. The background is 0.

    Their sign is found, unless `dark` is True or False.

    Examples
    --------
    >>> import numpy as np
    >>> y, x = np.indices((60, 90))
    >>> discs = (np.hypot(y - 30, x - 35) < 12) | (np.hypot(y - 30, x - 55) < 12)
    >>> particles(20 * discs + np.random.default_rng(0).normal(size=discs.shape))[30, 10::25].tolist()
    [0, 1, 2, 0]
    """
    sign = {"bright": True} if keywords.get("dark") is False else {}
    return segment(_engine.Task.Particles, image, None, {**keywords, **sign})


@_documented(_engine.Task.Boxes)
def pick(
    image: Any, boxes: Boxes = (), inside: Points = (), outside: Points = (), **keywords: Unpack[BoxesKeywords]
) -> Any:
    """Finds the thing in each of the `boxes`. That in the k-th gets the label k, and all else is 0.

    Without a box, it finds the thing at the points `inside`.
    The pixels `inside` belong to a thing, and those `outside` do not. Boxes and points are in the order of the array's
    axes, or of an ITK or SimpleITK image's own index. What sticks out of the image is clipped, negative indices too.

    Examples
    --------
    >>> import numpy as np
    >>> image = np.random.default_rng(0).normal(size=(60, 90))
    >>> image[20:40, 30:60] += 10
    >>> pick(image, [np.s_[18:42, 28:63]])[30, 15::30].tolist()
    [0, 1, 0]
    """
    with value_errors():
        start, job = (
            time.perf_counter(),
            Job.of(_engine.Task.Boxes, image, None, keywords).with_prompts(boxes, inside, outside),
        )
        result = Result(job, job.run(), start)
    return result if keywords.get("full_output") else result.labels


@_documented(_engine.Task.GivenLabels)
def measure(
    image: Any, labels: Any, names: Mapping[int, str] | None = None, **keywords: Unpack[GivenLabelsKeywords]
) -> dict[str, Any]:
    """Measures each label's size, grey values and shape, as a dict of columns that `pandas.DataFrame` takes.

    0 is no label. Of a list of images, the first says which pixels count, and the others are measured too.

    Examples
    --------
    >>> import numpy as np
    >>> table = measure(np.arange(12).reshape(2, 6), np.array([[0, 4, 4, 4, 0, 0]] * 2), names={4: "bar"})
    >>> table["name"].tolist(), table["median"].tolist()
    (['bar'], [5.0])
    """
    first, *others = image if is_list_of_images(image) else [image]
    result: Result = segment(_engine.Task.GivenLabels, first, labels, {**keywords, "full_output": True})
    return result.measure(*others, names=names)
