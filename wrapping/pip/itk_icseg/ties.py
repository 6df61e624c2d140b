"""A PyImageFilter takes inputs of one type only. Others are tied in through filters that pass their changes on."""

from typing import Any

import itk


def tie(image: Any, wanted: Any, name: str) -> list[Any]:
    """The filters that lead from the image to one of the wanted type. They are asked for one pixel."""
    chain: list[Any] = []
    if type(image) is not wanted and (type(image), wanted) not in itk.CastImageFilter.keys():  # noqa: SIM118 (no dict)
        pairs = itk.VectorIndexSelectionCastImageFilter.keys()
        component = next((output for given, output in pairs if given is type(image)), None)
        if component is None or component.GetImageDimension() != wanted.GetImageDimension():
            dimension = wanted.GetImageDimension()
            raise TypeError(f"{name} must be a real image of {dimension} dimensions, not {type(image).__name__}.")
        chain.append(itk.VectorIndexSelectionCastImageFilter[type(image), component].New(image))
        image = chain[0].GetOutput()
    if type(image) is not wanted:
        chain.append(itk.CastImageFilter[type(image), wanted].New(image, InPlace=False))
    return chain
