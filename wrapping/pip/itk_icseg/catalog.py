"""The classes and pixel types on offer. itk reads this on every import, so it imports nothing heavy."""

import re
from collections.abc import Iterator
from typing import NamedTuple

CPP_TYPES = {
    "UC": "unsigned char",
    "SS": "signed short",
    "US": "unsigned short",
    "SI": "signed int",
    "UI": "unsigned int",
    "F": "float",
    "D": "double",
}
INPUT_TYPES = ("UC", "SS", "US", "SI", "F", "D")

# New() prefers an output of the input's type, and else takes the first. So 16 bits come first, and nothing narrower.
LABEL_TYPES = ("US", "UI")
OUTPUT_TYPES: dict[str, tuple[str, ...]] = {
    "InformationCriterionSegmentationImageFilter": LABEL_TYPES,
    "RegionFusionImageFilter": LABEL_TYPES,
    "InformationCriterionMergeImageFilter": LABEL_TYPES,
    "RegionCompetitionImageFilter": LABEL_TYPES,
    "InformationCriterionClassifierImageFilter": LABEL_TYPES,
    "RegionMeanImageFilter": ("F", "D"),
    "InformationCriterionCalculator": (),
}


class Instantiation(NamedTuple):
    """A class with its template arguments: the input's pixel type, then the output's if it has one."""

    name: str
    pixel_types: tuple[str, ...]
    dimension: int

    @property
    def mangled_name(self) -> str:
        return "itk" + self.name + "".join(f"I{pixel}{self.dimension}" for pixel in self.pixel_types)

    @property
    def cpp_arguments(self) -> str:
        return ", ".join(f"itk::Image< {CPP_TYPES[pixel]},{self.dimension} >" for pixel in self.pixel_types)


def instantiations() -> Iterator[Instantiation]:
    for name, outputs in OUTPUT_TYPES.items():
        for dimension in (2, 3):
            for pixel in INPUT_TYPES:
                pairs: list[tuple[str, ...]] = [(pixel, output) for output in outputs]
                for pixel_types in pairs or [(pixel,)]:
                    yield Instantiation(name, pixel_types, dimension)


def snake_case(name: str) -> str:
    return re.sub("(?<!^)(?=[A-Z])", "_", name).lower()
