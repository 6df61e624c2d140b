"""Makes the classes and snake-case functions that itk expects of a wrapped module."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import itk
import numpy as np
from itk.support import helpers, template_class

from itk_icseg import catalog, filters, images
from itk_icseg.stage import Stage

_MODULE = "itk.InformationCriterionSegmentationPython"


def _make_class(instantiation: catalog.Instantiation) -> type:
    def image_type(pixel: str) -> Any:
        return itk.Image[getattr(itk, pixel), instantiation.dimension]

    # itk has no PyImageFilter for 32-bit integers. Doubles hold them exactly.
    input_pixel, output_pixel = (*(image.scalar or "F" for image in instantiation.images), "US")[:2]
    worker_input = image_type("D" if input_pixel == "SI" else input_pixel)
    needs_cast = output_pixel == "UI"
    worker_base = itk.PyImageFilter[worker_input, image_type("D" if needs_cast else output_pixel)]
    base = itk.CastImageFilter[image_type("D"), image_type("UI")] if needs_cast else worker_base
    methods = getattr(filters, instantiation.name)

    def create() -> Any:
        owner = base.__New_orig__()
        owner.__class__ = made
        # Only the owner keeps a separate worker alive.
        owner._separate_worker = worker_base.__New_orig__() if needs_cast else None
        worker = owner._separate_worker if needs_cast else owner
        if needs_cast:
            base.SetInput(owner, worker.GetOutput())
        owner._stage = Stage(methods._task, owner, worker, worker_base, worker_input)
        return owner

    def new(*arguments: Any, **keywords: Any) -> Any:
        """Makes an instance. Positional arguments are its inputs, and each keyword calls a Set method."""
        return template_class.New(create(), *arguments, **keywords)

    members = {
        "__doc__": methods.__doc__,
        "__module__": _MODULE,
        "__New_orig__": staticmethod(create),
        "New": staticmethod(new),
        "GetNameOfClass": lambda _: instantiation.name,
    }
    made = type(instantiation.mangled_name, (methods, base), members)
    return made


@dataclass
class _Gridless:
    """Keeps itk from making an array into an image, which would give it a grid of its own."""

    array: Any


def _make_function(name: str) -> Callable[..., Any]:
    def call(*arguments: Any, **keywords: Any) -> Any:
        def opened(value: Any) -> Any:
            return value.array if isinstance(value, _Gridless) else value

        template = getattr(itk, name)[keywords.pop("ttype")] if "ttype" in keywords else getattr(itk, name)
        instance = template.New(*arguments[:1], **{key: opened(value) for key, value in keywords.items()})
        for index, value in enumerate(arguments[1:], 1):
            instance.SetInput(index, opened(value))
        instance.UpdateLargestPossibleRegion()
        return instance.GetOutput() if catalog.CLASSES[name].outputs else instance

    call_with_arrays = helpers.accept_array_like_xarray_torch(call)

    def function(*arguments: Any, **keywords: Any) -> Any:
        def prepared(value: Any, is_first: bool) -> Any:
            if not isinstance(value, np.ndarray):
                return value
            return images.viewable(value, is_image=True) if is_first else _Gridless(value)

        has_arrays = any(isinstance(value, np.ndarray) for value in (*arguments, *keywords.values()))
        output = call_with_arrays(
            *(prepared(value, index == 0) for index, value in enumerate(arguments)),
            **{key: prepared(value, key.lower() in ("input", "image")) for key, value in keywords.items()},
        )
        return itk.array_view_from_image(output) if has_arrays and isinstance(output, itk.Image) else output

    methods = getattr(filters, name)
    keywords = sorted(catalog.snake_case(method[3:]) for method in dir(methods) if method.startswith("Set"))
    function.__name__ = function.__qualname__ = catalog.snake_case(name)
    function.__doc__ = f"{methods.__doc__.strip()}\n\nThis runs itk.{name}. Keywords: {', '.join(keywords)}."
    return function


def _make_members() -> dict[str, Any]:
    members: dict[str, Any] = {"itkInformationCriterionEnums": filters.InformationCriterionEnums}
    for instantiation in catalog.instantiations():
        members[instantiation.mangled_name] = _make_class(instantiation)
    for name in catalog.CLASSES:
        members[catalog.snake_case(name)] = _make_function(name)
        members[catalog.snake_case(name) + "_init_docstring"] = lambda: None
    return members


MEMBERS = _make_members()
# pickle finds the functions here by name, also in a process that has not used them yet.
globals().update(MEMBERS)
